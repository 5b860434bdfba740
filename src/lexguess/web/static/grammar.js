import { call, complain, find, kept, onClick, onSubmit, work } from "./page.js";
import { onTable } from "./table.js";

const stored = kept("lookup");
const { query, form: expected } = find("#lookup").elements;
let asked = stored.get();
let version = null;

async function lookUp(question) {
  const reply = await call("lookup", question);
  if (question === asked) find("#result").innerHTML = reply.html;
}

function ask(verb) {
  asked = { verb, query: query.value, form: expected.value };
  stored.set(asked);
  find("#result").replaceChildren();
  return lookUp(asked);
}

async function showTags() {
  find("#tags div").innerHTML = (await call("tags")).html;
}

onSubmit("#lookup", (_, button) => ask(button?.value ?? "analyze"));
onTable({ refresh: showTags });
find("#tags").addEventListener("toggle", ({ target }) => target.open && work(showTags));

onClick({
  generate({ value }) {
    query.value = value;
    return ask("generate");
  },
});

expected.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  find("#lookup").requestSubmit(find("[value=explain]"));
});

// A new build answers the last question again, so that the effect of an edit shows by itself.
document.addEventListener("build", async ({ detail }) => {
  const isNew = detail.version !== version;
  version = detail.version;
  try {
    find("#findings").innerHTML = (await call("findings")).html;
    if (asked && isNew) await lookUp(asked);
  } catch (error) {
    complain(error.message);
  }
});

if (asked) [query.value, expected.value] = [asked.query, asked.form];
