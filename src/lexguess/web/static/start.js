// The first tables of a language. Each keystroke is kept in the browser, and soon on the disk.

import { call, complain, find, kept, make, notify, onClick, work } from "./page.js";

const SPARE_ROWS = 2;
const TYPING_PAUSE = 350;
const stored = kept("draft", localStorage);
const form = find("#begin");
/** Each part has its layout as typed, and its words: the texts of their cells, by the cells' names. */
let draft = { language: "", text: "", parts: [] };
/** For each part, its element and the forms that are proposed. */
const views = new WeakMap();
let dropped = null;
let timer;
let asking = Promise.resolve();

const labels = (text) => [...new Set(text.split(/[,;،、]/).map((label) => label.trim()).filter(Boolean))];
const keyOf = (cell) => cell.join(", ");
const keysOf = (part) => [...cellsOf(part).map(keyOf), ""]; // The last is the gloss.

function cellsOf(part) {
  const [rows, columns] = [labels(part.rows), labels(part.columns)];
  const cells = columns.flatMap((column) => (rows.length ? rows.map((row) => [row, column]) : [[column]]));
  return [...labels(part.first).map((label) => [label]), ...(columns.length ? cells : rows.map((row) => [row]))];
}

const asSent = (part) => ({
  name: part.name,
  cells: cellsOf(part),
  words: part.words.map((word) => keysOf(part).map((key) => word[key] ?? "")),
});

function drawRow(part, number) {
  const row = views.get(part).element.querySelector("tbody").insertRow();
  for (const key of keysOf(part)) {
    const box = make("input", { type: "text", dir: "auto", autocapitalize: "none", autocomplete: "off", spellcheck: false });
    Object.assign(box, { value: part.words[number]?.[key] ?? "", ariaLabel: `Word ${number + 1}: ${key || "gloss"}` });
    row.insertCell().append(box);
  }
}

function drawGrid(part) {
  const table = views.get(part).element.querySelector("table");
  table.replaceChildren();
  if (!cellsOf(part).length) return;
  const titles = keysOf(part).map((key) => make("th", { scope: "col", dir: "auto", textContent: key || "gloss" }));
  table.createTHead().insertRow().append(...titles);
  table.createTBody();
  addRows(part);
}

function addRows(part) {
  const { rows } = views.get(part).element.querySelector("tbody");
  while (rows.length < part.words.length + SPARE_ROWS) drawRow(part, rows.length);
}

const boxAt = (part, row, column) => views.get(part).element.querySelector("tbody")?.rows[row]?.cells[column]?.firstChild;

function showProposals(part, proposals) {
  views.get(part).proposals = proposals;
  for (const box of views.get(part).element.querySelectorAll("td input")) {
    const cell = box.parentElement;
    box.placeholder = proposals[cell.parentElement.sectionRowIndex]?.[cell.cellIndex] ?? "";
  }
  const count = draft.parts.flatMap((it) => views.get(it)?.proposals.flat() ?? []).filter(Boolean).length;
  find("#proposed").textContent = count ? `The proposed forms (${count}) are saved as shown. Check them first.` : "";
}

async function propose(part) {
  const sent = asSent(part);
  const isReady = part.name.trim() && sent.cells.length && part.words.length > 1;
  const { proposals } = isReady ? await call("start/propose", sent) : { proposals: [] };
  if (JSON.stringify(sent) === JSON.stringify(asSent(part))) showProposals(part, proposals);
}

const unsent = new Set();

function send() {
  clearTimeout(timer);
  const parts = [...unsent];
  unsent.clear();
  asking = asking
    .then(async () => {
      await call("start/draft", { draft });
      for (const part of parts) await propose(part);
      complain("");
    })
    .catch((error) => complain(error.message));
}

function changed(part) {
  stored.set(draft);
  if (part) unsent.add(part);
  clearTimeout(timer);
  timer = setTimeout(send, TYPING_PAUSE);
}

function put(part, row, column, text) {
  const key = keysOf(part)[column];
  if (key === undefined) return;
  while (part.words.length <= row) part.words.push({});
  part.words[row][key] = text;
  addRows(part);
  if (boxAt(part, row, column).value !== text) boxAt(part, row, column).value = text;
}

/** A label that is retyped keeps its column's forms, and so does one that only moves. */
function relabel(part, name, text) {
  const old = keysOf(part);
  part[name] = text;
  const keys = keysOf(part);
  const [gone, come] = [old.filter((key) => !keys.includes(key)), keys.filter((key) => !old.includes(key))];
  for (const word of part.words) {
    come.forEach((key, index) => (word[key] = word[gone[index]] ?? word[key]));
  }
  drawGrid(part);
  showProposals(part, []);
}

function drawPart(part) {
  const element = find("#part").content.firstElementChild.cloneNode(true);
  views.set(part, { element, proposals: [] });
  for (const box of element.querySelectorAll("[data-layout]")) box.value = part[box.dataset.layout];
  const placeOf = ({ parentElement: cell }) => [cell.parentElement.sectionRowIndex, cell.cellIndex];
  element.addEventListener("input", ({ target }) => {
    if (target.dataset.layout) relabel(part, target.dataset.layout, target.value);
    else put(part, ...placeOf(target), target.value);
    changed(part);
  });
  element.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!event.target.matches("td input") || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const [row, column] = placeOf(event.target);
    text.split(/\r?\n/).forEach((line, down) => {
      line.split("\t").forEach((own, across) => put(part, row + down, column + across, own.trim()));
    });
    changed(part);
  });
  element.addEventListener("keydown", (event) => {
    const down = { ArrowDown: 1, ArrowUp: -1, Enter: 1 }[event.key];
    if (!down || event.isComposing || !event.target.matches("td input")) return;
    event.preventDefault();
    const [row, column] = placeOf(event.target);
    boxAt(part, row + down, event.key === "Enter" ? 0 : column)?.focus();
  });
  find("#parts").append(element);
  drawGrid(part);
  unsent.add(part);
}

function add(part) {
  draft.parts.push(part);
  drawPart(part);
  changed(part);
  (part.name ? boxAt(part, 0, 0) : views.get(part).element.querySelector("input"))?.focus();
}

onClick({
  preset: ({ dataset: { name, first, rows, columns } }) => add({ name, first, rows, columns, words: [] }),
  drop(button) {
    dropped = draft.parts.find((part) => views.get(part).element.contains(button));
    draft.parts = draft.parts.filter((part) => part !== dropped);
    views.get(dropped).element.remove();
    changed();
    const undo = make("button", { type: "button", className: "plain", textContent: "Undo" });
    undo.dataset.action = "restore";
    notify(["Removed the table ", dropped.name, "."], "done", undo);
  },
  restore() {
    add(dropped);
    notify();
  },
  async make() {
    if (!form.reportValidity()) return;
    // Only the proposals that have been on the page are saved.
    const parts = draft.parts.map((part) => {
      const { proposals } = views.get(part);
      const sent = asSent(part);
      const words = sent.words.map((texts, row) => texts.map((text, column) => text || (proposals[row]?.[column] ?? "")));
      return { ...sent, words };
    });
    const fields = new FormData(form);
    fields.set("parts", JSON.stringify(parts));
    notify(["Learning the grammar…"], "working");
    clearTimeout(timer);
    await asking;
    await call("start", fields);
    stored.set(null);
    location.assign("/grow");
  },
});

form.addEventListener("submit", (event) => event.preventDefault());

form.addEventListener("input", ({ target }) => {
  if (!["language", "text"].includes(target.name)) return;
  draft[target.name] = target.value;
  changed();
});

work(async () => {
  draft = stored.get() ?? (await call("start/draft")).draft ?? draft;
  for (const name of ["language", "text"]) draft[name] = form.elements[name].value ||= draft[name];
  draft.parts.forEach(drawPart);
  if (draft.parts.length) send();
});
