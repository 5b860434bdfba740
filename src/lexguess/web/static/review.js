import { accept, current, onUndo, remember, show } from "./dialogue.js";
import { call, find, notify, onClick, onSubmit, work } from "./page.js";

let isWaiting = false;

/** Show the word whose turn it is. If that is the word of `state`, its answers are kept. */
async function advance(state = null) {
  const queue = await call("queue");
  find("#progress").innerHTML = queue.html;
  isWaiting = queue.busy;
  if (!queue.next && !queue.busy) find("#sources").open = true;
  const isSame = state && ["word", "entry", "tags"].every((key) => queue.next?.[key] === state[key]);
  if (isSame && state === current) return;
  const next = isSame ? state : queue.next && { ...queue.next, answers: [] };
  try {
    await show(next);
  } catch (error) {
    await show(null);
    throw error;
  }
}

const decide = (verdict, label) => async () => {
  const { word, entry } = find("#word").dataset;
  await call("decide", { word, entry, verdict });
  remember({ word }, [`${label} `, word, "."]);
  await advance();
};

onClick({
  async accept(button) {
    await accept(button, true);
    await advance();
  },
  rejected: decide("rejected", "Rejected"),
  skipped: decide("skipped", "Skipped"),
  async again() {
    await call("again", {});
    find("#sources").open = false;
    await advance();
  },
});

onUndo(advance);

onSubmit("#source", async (form) => {
  const { saved } = await call("queue", new FormData(form));
  notify(saved ? [`Saved the marked entries: ${saved}.`] : [], "done");
  form.reset();
  find("#sources").open = false;
  await advance();
  scrollTo(0, 0);
});

setInterval(() => isWaiting && work(() => advance(current)), 700);
work(advance);
