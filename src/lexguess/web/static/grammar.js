import { call, find, notify, onSubmit } from "./page.js";

let asked = null;
let version = null;

async function lookUp(question) {
  const reply = await call("lookup", question);
  if (question !== asked) return;
  find("#result").innerHTML = reply.html;
  notify();
}

onSubmit("#lookup", (form, button) => {
  const { query, form: expected } = form.elements;
  asked = { verb: button?.value ?? "analyze", query: query.value, form: expected.value };
  find("#result").replaceChildren();
  return lookUp(asked);
});

// A new build answers the last question again, so that the effect of an edit shows by itself.
document.addEventListener("build", async ({ detail }) => {
  const isNew = detail.version !== version;
  version = detail.version;
  try {
    find("#findings").innerHTML = (await call("findings")).html;
    if (asked && isNew) await lookUp(asked);
  } catch (error) {
    notify([error.message], "problem");
  }
});
