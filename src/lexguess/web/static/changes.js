// Tell of each change to the lexicon, and offer to undo it.

import { call, kept, make, notify, onClick, steady } from "./page.js";

const REMEMBERED = 50;
/** This tab's changes, each with the state that the page was in. */
const stored = kept("changes");
const changes = stored.get() ?? [];
let settings = { path: "revert", restore: async () => {} };

/** Say which route undoes this page's changes, and how the page then gets back to a state. */
export function onUndo(restore, path = "revert") {
  settings = { path, restore };
}

function button(textContent, data) {
  const made = make("button", { className: "plain", textContent });
  if (data.key) made.append(" ", make("kbd", { textContent: "Ctrl+Z", ariaHidden: "true" }));
  Object.assign(made.dataset, data);
  return made;
}

const undoButton = (label) => button(label, { action: "retract", key: "Control+Z" });

export function offerUndo() {
  const last = changes.at(-1);
  notify(last?.summary, "done", undoButton("Undo"));
}

export function remember({ change, summary }, state = null) {
  changes.push({ change, summary, state });
  stored.set(changes.slice(-REMEMBERED));
  offerUndo();
}

/** Undo any change, and tell of that as of a change of its own. */
export async function revert(change) {
  remember(await call("revert", { change }));
  await steady();
  await settings.restore(null);
}

onClick({
  async retract() {
    const { change, state } = changes.at(-1);
    const forget = () => {
      changes.pop();
      stored.set(changes.slice(-REMEMBERED));
    };
    const reply = await call(settings.path, { change }).catch((error) => {
      if (error.status === 410) offerUndo(forget());
      throw error;
    });
    forget();
    await steady();
    const more = changes.length ? [undoButton("Undo more")] : [];
    notify(reply.summary, "done", button("Redo", { action: "redo", change: reply.change }), ...more);
    await settings.restore(state);
  },
  redo: (pressed) => revert(Number(pressed.dataset.change)),
});

offerUndo();
