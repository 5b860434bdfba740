import { accept, current, offerUndo, onUndo, show } from "./dialogue.js";
import { find, onClick, onSubmit } from "./page.js";

const start = find("#start");
const { word, lemma, tags } = start.elements;

onSubmit("#start", async () => {
  await show({ word: word.value, lemma: lemma.checked, tags: tags.value, answers: [] });
  offerUndo();
  history.replaceState(null, "", `?${new URLSearchParams({ word: word.value })}`);
});

onClick({
  async accept(button) {
    await accept(button, false);
    await show(null);
    find("#turn").append(find("#between").content.cloneNode(true));
    word.value = "";
    history.replaceState(null, "", "/");
  },
});

onUndo(async (state) => {
  word.value = state.word;
  await show(state);
});

// Between words, Enter goes on to the next one.
find("#turn").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || current) return;
  event.preventDefault();
  word.focus();
});

word.value = new URLSearchParams(location.search).get("word") ?? "";
if (word.value) start.requestSubmit();
