// A word's table, on any page: correct a cell in place, and mark the cells that change.

import { call, complain, find, make, notify, onClick, onSubmit, work } from "./page.js";

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const cells = () => [...document.querySelectorAll(".sheet td[data-tags]")];
let page = {};

/** Say what the page does to `fix` a cell, to `refresh` itself, and when a word is `annotated`. */
export function onTable(handlers) {
  page = handlers;
}

/** Show a turn with its gloss and note. If it `follows` the last one, what has changed is marked. */
export function render(html, { gloss = "", note = "" } = {}, follows = false) {
  const before = new Map(cells().map((cell) => [cell.dataset.tags, cell.dataset.text]));
  find("#turn").innerHTML = html;
  if (!document.activeElement.matches("input[type=text], textarea") || !follows) {
    find("#turn").focus({ preventScroll: true });
  }
  for (const cell of follows ? cells() : []) {
    if ((before.get(cell.dataset.tags) ?? cell.dataset.text) === cell.dataset.text) continue;
    cell.classList.add("changed");
    cell.firstElementChild.append(make("span", { className: "unseen", textContent: " (changed)" }));
  }
  const boxes = find(".annotation")?.elements;
  if (boxes) [boxes.gloss.value, boxes.note.value] = [gloss, note];
  // A table of words that run from right to left does so too.
  const lemma = find(".sheet h2 .word");
  if (lemma) find(".grids").dir = getComputedStyle(lemma).direction;
}

export function annotation() {
  const boxes = find(".annotation")?.elements;
  return boxes ? { gloss: boxes.gloss.value, note: boxes.note.value } : {};
}

/** The table exactly as it is shown. */
export function shownTable() {
  const { lemma, forms } = find(".sheet").dataset;
  return { lemma, forms: JSON.parse(forms).map(([tags, form]) => ({ tags, form })) };
}

/** An open cell must not be lost, nor its table saved without it. */
export function requireClosed() {
  if (!find(".sheet td input")) return;
  find(".sheet td input").focus();
  throw new Error("Finish your correction with Enter, or leave it with Esc.");
}

function edit(button) {
  const cell = button.parentElement;
  const { tags, text, name } = cell.dataset;
  const box = make("input", { type: "text", value: text, dir: "auto", ariaLabel: name, spellcheck: false });
  Object.assign(box, { autocapitalize: "none", autocomplete: "off", size: Math.max(text.length + 2, 8) });
  let isDone = false;

  function close() {
    isDone = true;
    box.replaceWith(button);
  }

  async function send() {
    isDone = true;
    try {
      await page.fix(tags, box.value);
    } catch (error) {
      isDone = false;
      box.focus();
      throw error;
    }
  }

  box.addEventListener("keydown", (event) => {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key) || isDone) return;
    event.preventDefault();
    if (event.key === "Enter" && box.value !== text) return work(send);
    close();
    complain("");
    button.focus();
  });
  box.addEventListener("blur", () => {
    if (isDone || !document.hasFocus()) return;
    if (box.value === text) close();
    else if (!find("#problem span")) work(send);
  });
  button.replaceWith(box);
  box.focus();
  box.select();
}

onClick({ edit });

onSubmit(".annotation", async () => {
  await page.annotated?.(annotation());
  find("#turn").focus({ preventScroll: true });
});

document.addEventListener("input", ({ target }) => target.closest(".annotation") && page.typed?.(annotation()));

onSubmit(".names", async (form) => {
  const boxes = [...form.querySelectorAll("input")].filter((box) => box.value !== box.defaultValue);
  await call("names", { names: Object.fromEntries(boxes.map((box) => [box.name, box.value])) });
  await page.refresh();
  if (!find("#notice button")) notify(["The names are saved."], "done");
});

/** A typed form as an answer. With a minus sign, it is a wrong one. */
export function typedAnswer(form) {
  const [, sign, text] = form.elements.form.value.trim().match(/^([-+−]?)(.*)$/s);
  return { verdict: sign && sign !== "+" ? "no" : "yes", form: text, tags: "" };
}

document.addEventListener("keydown", (event) => {
  const step = STEPS[event.key];
  if (!step || event.altKey) return;
  let next = event.target.id === "turn" && event.key === "ArrowRight" ? cells()[0] : null;
  if (event.target.matches(".grid button")) {
    const cell = event.target.parentElement;
    const across = find(".grids").dir === "rtl" ? -step[1] : step[1];
    next = cell.closest("table").rows[cell.parentElement.rowIndex + step[0]]?.cells[cell.cellIndex + across];
    if (!next?.dataset.tags) next = cells()[cells().indexOf(cell) + step[0] + across];
  }
  if (!next) return;
  event.preventDefault();
  next.firstElementChild.focus();
});
