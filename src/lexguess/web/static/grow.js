import { onUndo, remember } from "./changes.js";
import { call, complain, find, kept, notify, onClick, onSubmit, steady, work } from "./page.js";
import { annotation, onTable, render, requireClosed, typedAnswer } from "./table.js";

const said = kept("annotation");
/** The word and the turn on offer. Each answer names them. */
let current = {};

function show(reply, follows = false) {
  const { word, turn, seen, busy } = reply;
  current = { word, turn, seen: follows ? current.seen : seen, busy };
  render(reply.html, said.get()?.word === word ? said.get() : {}, follows);
  if (reply.problem) complain(reply.problem);
  if (!word && !busy) find("#sources").open = true;
}

const refresh = async (kind = "") => show(await call("grow", { kind }));

/** If another tab was quicker, say so, and show what is on offer now. */
const send = (path, fields) =>
  call(path, { ...current, ...fields }).catch(async (error) => {
    if (error.status === 409) await refresh();
    throw error;
  });

const answer = async (given) => show(await send("grow/answer", given), true);

const decide = (ending) => async () => {
  requireClosed();
  const reply = await send("grow/decide", { ending, ...annotation() });
  remember(reply, said.get());
  await steady();
  show(reply);
  scrollTo(0, 0);
};

onClick({
  saved: decide("saved"),
  uninflected: decide("uninflected"),
  skipped: decide("skipped"),
  rejected: decide("rejected"),
  undo: () => answer({ verdict: "undo" }).then(steady),
  kind: (button) => refresh(button.value),
  async harvest() {
    notify(["Finding the sure words in the whole text…"], "working");
    const reply = await send("grow/harvest", {});
    remember(reply);
    show(reply);
  },
});

onTable({
  fix: (tags, form) => answer({ verdict: "fix", tags, form }),
  refresh,
  typed: (typed) => said.set({ word: current.word, ...typed }),
});

onUndo((state) => {
  if (state) said.set(state);
  return refresh();
}, "grow/revert");

onSubmit(".another", (form) => answer(typedAnswer(form)));

onSubmit("#source", async (form) => {
  await call("grow/text", new FormData(form));
  form.reset();
  find("#sources").open = false;
  await refresh();
});

setInterval(() => current.busy && work(refresh), 500);
work(refresh);
