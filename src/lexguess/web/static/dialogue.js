// The questions about one word, on the pages Guess and Review.

import { remember } from "./changes.js";
import { call, find, kept, notify, onClick, onSubmit, steady } from "./page.js";
import { annotation, onTable, render, requireClosed, shownTable, typedAnswer } from "./table.js";

export const stored = kept("word");
/** The word with its hints and answers, and the last change `seen`. Each request sends them all. */
export let current = null;

function keep(state) {
  current = state;
  stored.set(state);
}

const isCorrected = () => current.answers.some(({ verdict }) => verdict === "fix") || !find(".sheet")?.dataset.entry;

export async function show(state, follows = false) {
  const reply = state ? await call("turn", state) : { html: "" };
  if (follows && reply.kept < state.answers.length) throw new Error(reply.message);
  keep(state && { ...state, tags: reply.tags, seen: state.seen ?? reply.seen, answers: state.answers.slice(0, reply.kept) });
  render(reply.html, state ?? {}, follows);
  if (state && !isCorrected()) keep({ ...current, known: find(".sheet .known") && { ...find(".sheet").dataset, forms: "" } });
}

/** Send a decision on the word, and go on with `next`. So it does if another tab was quicker. */
export async function decide(path, fields, next) {
  requireClosed();
  const { word, queued, seen } = current;
  const reply = await call(path, { word, queued, seen, ...annotation(), ...fields }).catch(async (error) => {
    if (error.status === 409) await next({ word, answers: [] });
    throw error;
  });
  if (reply.change) remember(reply, current);
  else notify(["", reply.lemma, " is in the lexicon already."], "done");
  await next(null);
}

/** Say what comes after a word is saved. */
export function onSaved(next) {
  onClick({
    accept() {
      const { entry, lemma } = find(".sheet").dataset;
      if (!isCorrected()) return decide("accept", { entry }, next);
      // A correction of a known word leaves its homonyms alone.
      const replaces = current.known?.lemma === lemma ? current.known.entry : "";
      return decide("teach", { ...shownTable(), replaces }, next);
    },
    uninflected: () => decide("teach", { uninflected: true }, next),
  });
}

const answer = (given) => show({ ...current, answers: [...current.answers, given] }, true);

const judge = (verdict) => async (button) => {
  const { form, tags } = button.closest("[data-form]").dataset;
  await answer({ verdict, form, tags });
};

onClick({
  yes: judge("yes"),
  no: judge("no"),
  unsure: judge("unsure"),
  pick: (button) => answer({ verdict: "pick", form: button.closest(".card").dataset.entry }),
  undo: () => show({ ...current, answers: current.answers.slice(0, -1) }, true).then(steady),
  kind: (button) => show({ ...current, tags: button.value, entry: "", percent: 0, answers: [] }),
  anyway: () => show({ ...current, anyway: true }),
});

onSubmit(".another", (form) => answer(typedAnswer(form)));

onTable({
  fix: (tags, form) => answer({ verdict: "fix", tags, form }),
  refresh: () => show(current),
  typed: (said) => keep({ ...current, ...said }),
});
