import { onUndo } from "./changes.js";
import { current, decide, onSaved, show, stored } from "./dialogue.js";
import { call, find, notify, onClick, onSubmit, steady, work } from "./page.js";

let isWaiting = false;

/** Show the word whose turn it is. If that is the word of `state`, its answers are kept. */
async function advance(state = null) {
  const queue = await call("queue");
  const place = JSON.stringify(queue.next && [queue.next.word, queue.next.entry, queue.next.tags]);
  isWaiting = queue.busy;
  await steady();
  if (!queue.next && !queue.busy) find("#sources").open = true;
  try {
    if (state?.place !== place) await show(queue.next && { ...queue.next, place, queued: true, answers: [] });
    else if (state !== current) await show(state);
  } catch (error) {
    await show(null);
    throw error;
  } finally {
    find("#progress").innerHTML = queue.html;
  }
}

async function leave(verdict) {
  const { word, entry } = find("#word").dataset;
  if (!current) return call("decide", { word, entry, verdict }).then(() => advance());
  const typed = current.answers.filter((it) => it.verdict === "fix" || (it.verdict === "yes" && !it.tags));
  await decide("decide", { entry, verdict, forms: typed.map((it) => it.form).join("; ") }, advance);
}

onSaved(advance);
onUndo((state) => advance(state && { ...state, seen: undefined }));

onClick({
  rejected: () => leave("rejected"),
  skipped: () => leave("skipped"),
  async again() {
    await call("again", {});
    find("#sources").open = false;
    await advance();
  },
});

onSubmit("#source", async (form) => {
  const { saved } = await call("queue", new FormData(form));
  if (saved) notify([`Saved the marked entries: ${saved}.`], "done");
  form.reset();
  find("#sources").open = false;
  await advance();
  scrollTo(0, 0);
});

setInterval(() => isWaiting && work(() => advance(current)), 700);
work(() => advance(stored.get()));
