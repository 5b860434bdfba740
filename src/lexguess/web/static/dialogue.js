// The questions about one word, on the pages Guess and Review.

import { call, find, notify, onClick, onSubmit } from "./page.js";

/** The word with its hints and answers. Each request sends them all. */
export let current = null;

/** Each accepted, rejected or skipped word: where its dialogue stood, and how to take it back. */
const decisions = [];
let afterUndo = async () => {};

export async function show(state) {
  const reply = state ? await call("turn", state) : { html: "" };
  current = state && { ...state, answers: state.answers.slice(0, reply.kept) };
  find("#turn").innerHTML = reply.html;
  find("#turn").focus({ preventScroll: true });
  return reply;
}

export function onUndo(handler) {
  afterUndo = handler;
}

export function remember(retraction, message) {
  decisions.push({ state: current, retraction, message });
  offerUndo();
}

export function offerUndo() {
  const last = decisions.at(-1);
  if (!last) return notify();
  const button = Object.assign(document.createElement("button"), { className: "plain", textContent: "Undo " });
  button.append(Object.assign(document.createElement("kbd"), { textContent: "U", ariaHidden: "true" }));
  Object.assign(button.dataset, { action: "retract", key: "u" });
  notify(last.message, "done", button);
}

export async function accept(button, queued) {
  const { entry } = button.closest(".card").dataset;
  const reply = await call("accept", { word: current.word, gloss: current.gloss, entry, queued });
  remember(
    { entry: reply.new ? entry : "", word: queued ? current.word : "" },
    reply.new ? ["Saved ", reply.lemma, ` to ${reply.file}.`] : ["", reply.lemma, " is in the lexicon already."],
  );
}

async function answer(verdict, form, tags = "") {
  const answers = [...current.answers, { verdict, form, tags }];
  const reply = await show({ ...current, answers });
  if (!tags && reply.kept < answers.length) {
    // A refused form is most often mistyped.
    const box = find(".another input");
    box.value = verdict === "no" ? `-${form}` : form;
    box.focus();
  }
}

const judge = (verdict) => (button) =>
  answer(verdict, button.closest("[data-form]").dataset.form, button.closest("[data-tags]").dataset.tags);

onClick({
  yes: judge("yes"),
  no: judge("no"),
  unsure: judge("unsure"),
  undo: () => show({ ...current, answers: current.answers.slice(0, -1) }),
  tables: () => find("#turn").classList.toggle("whole"),
  async retract() {
    const { state, retraction } = decisions.at(-1);
    await call("undo", retraction);
    decisions.pop();
    offerUndo();
    await afterUndo(state);
  },
});

onSubmit(".another", (form) => {
  const [, sign, text] = form.elements.form.value.trim().match(/^([-+−]?)(.*)$/s);
  return answer(sign && sign !== "+" ? "no" : "yes", text);
});
