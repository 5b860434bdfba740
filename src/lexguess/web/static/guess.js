import { onUndo } from "./changes.js";
import { onSaved, show, stored } from "./dialogue.js";
import { find, onSubmit, work } from "./page.js";

const start = find("#start");
const { word, lemma, tags } = start.elements;

/** Show a word, or with null be ready for the next. The hints are those of one word only. */
async function open(state) {
  await show(state);
  start.reset();
  word.value = state?.word ?? "";
  history.replaceState(null, "", state ? `?${new URLSearchParams({ word: state.word })}` : "/");
  if (state) return;
  find("#turn").append(find("#between").content.cloneNode(true));
}

async function ready(state) {
  // The next word may have been begun while this one was being saved.
  const begun = document.activeElement === word && !state ? word.value : "";
  await open(state);
  if (state) return;
  word.value = begun;
  word.focus();
}

onSubmit("#start", () => open({ word: word.value, lemma: lemma.checked, tags: tags.value, answers: [] }));
onSaved(ready);
onUndo((state) => ready(state && { ...state, seen: undefined }));

const named = new URLSearchParams(location.search).get("word");
const last = stored.get();
work(() => ready(named && named !== last?.word ? { word: named, answers: [] } : last));
