import { offerUndo, onUndo, remember, revert } from "./changes.js";
import { call, download, find, kept, notify, onClick, onSubmit, request, steady, work } from "./page.js";
import { annotation, onTable, render, requireClosed, shownTable } from "./table.js";

const { query } = find("#search").elements;
const stored = kept("word");
/** The open word: its entry, its corrections so far, and the gloss and note that are `saved`. */
let current = null;

async function open(state, follows = false) {
  const reply = state ? await call("word", state) : { html: "" };
  const saved = { gloss: reply.gloss, note: reply.note };
  current = state && { ...saved, ...state, saved };
  stored.set(current);
  render(reply.html, current ?? {}, follows);
}

async function search() {
  const reply = await call("search", { query: query.value });
  find("#found").innerHTML = reply.html;
  history.replaceState(null, "", query.value ? `?${new URLSearchParams({ query: query.value })}` : "/lexicon");
  return reply.entries;
}

/** Show all anew, with a word open if the lexicon has it. */
async function refresh(state = null) {
  find("#lists").innerHTML = (await call("lists")).html;
  const entries = await search();
  const first = query.value && entries.length ? { entry: entries[0], fixes: [] } : null;
  await open(state ?? first).catch(() => open(first));
}

async function change(path, fields, isGone = false) {
  const before = { entry: current.entry, fixes: [] };
  const reply = await call(path, { entry: current.entry, ...fields });
  remember(reply, before);
  await steady();
  await refresh(isGone ? null : { entry: reply.entry ?? current.entry, fixes: reply.entry ? [] : current.fixes });
  if (isGone) await open(null);
}

function save(table) {
  requireClosed();
  return change("teach", { word: shownTable().lemma, replaces: current.entry, ...annotation(), ...table });
}

const isAnnotated = () => current && ["gloss", "note"].some((key) => current[key] !== current.saved[key]);

onSubmit("#search", async () => {
  const [entry] = await search();
  await open(entry && query.value ? { entry, fixes: [] } : null);
});

onClick({
  open: (button) => open({ entry: button.value, fixes: [] }).then(() => find("#turn").scrollIntoView({ block: "nearest" })),
  undo: () => open({ ...current, fixes: current.fixes.slice(0, -1) }, true).then(steady),
  save: () => save(shownTable()),
  uninflected: () => save({ uninflected: true }),
  remove: () => change("remove", {}, true),
  revert: (button) => revert(Number(button.value)),
  async reopen(button) {
    remember(await call("reopen", { key: button.value }));
    await steady();
    await refresh(current);
  },
});

onTable({
  fix: (tags, form) => open({ ...current, fixes: [...current.fixes, { tags, form }] }, true),
  refresh: () => refresh(current),
  annotated: (said) => isAnnotated() && change("annotate", said),
  typed: (said) => stored.set(Object.assign(current, said)),
});

// A gloss is saved on leaving its boxes too, unless it can go with the table.
find("#turn").addEventListener("focusout", ({ target, relatedTarget }) => {
  const form = target.closest(".annotation");
  const isLeft = form && !form.contains(relatedTarget) && document.hasFocus();
  if (isLeft && isAnnotated() && !current.fixes.length) form.requestSubmit();
});

onUndo(refresh);

onSubmit("#export", async (form, button) => {
  notify(["Writing the file…"], "working");
  const response = await request("export", { ending: button.value, language: form.elements.language.value });
  const header = response.headers.get("Content-Disposition");
  download(decodeURIComponent(header.match(/.*filename(?:\*=UTF-8''|=)"?([^";]+)/)[1]), await response.blob());
  offerUndo();
});

query.value = new URLSearchParams(location.search).get("query") ?? "";
work(async () => {
  await refresh(stored.get());
  if (!current) query.focus();
});
