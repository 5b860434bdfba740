// What all pages share: requests, the notice, keys and the build's status.
// HTML comes only from the server's templates, which escape every word. Here text stays text.

export const find = (selector) => document.querySelector(selector);

const actions = {};
const STATES = { ready: "Up to date", building: "Building…", failed: "Build failed", lost: "Not connected" };

export async function call(path, body) {
  const options = body === undefined ? {} : { method: "POST", body };
  if (body instanceof FormData) {
    const limit = Number(document.body.dataset.megabytes);
    if (body.get("file").size > limit * 2 ** 20) throw new Error(`The upload is past the limit of ${limit} MB.`);
  } else if (body !== undefined) {
    Object.assign(options, { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } });
  }
  const response = await fetch(`/api/${path}`, options).catch(() => {
    throw new Error("The workbench does not answer. Start lexguess serve again, and retry.");
  });
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

/** Show a message, which may have a button. Every second part is a word, in its own direction. */
export function notify(parts = [], kind = "", button = null) {
  const text = document.createElement("span");
  parts.forEach((part, index) => {
    text.append(index % 2 ? Object.assign(document.createElement("bdi"), { textContent: part }) : part);
  });
  find("#notice").className = `notice ${kind}`;
  find("#notice").replaceChildren(...(parts.length ? [text] : []), ...(button ? [button] : []));
}

/** Do one thing at a time: a key pressed too early must not decide a word that nobody has seen. */
export async function work(task) {
  const main = find("main");
  if (main.ariaBusy === "true") return;
  main.ariaBusy = "true";
  try {
    await task();
  } catch (error) {
    notify([error.message], "problem");
  } finally {
    main.ariaBusy = "false";
  }
}

/** Say what the buttons with each data-action do. */
export function onClick(handlers) {
  Object.assign(actions, handlers);
}

export function onSubmit(selector, handler) {
  document.addEventListener("submit", (event) => {
    if (!event.target.matches(selector)) return;
    event.preventDefault();
    work(() => handler(event.target, event.submitter));
  });
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-action]");
  if (button) work(() => actions[button.dataset.action](button));
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target.matches("input[type=text]")) {
    if (event.key === "Escape") (find("#turn") ?? event.target).focus();
    return;
  }
  // On a keyboard of another script, a letter is known by its place.
  const key = /^[ -~]$/.test(event.key) ? event.key : event.code.replace("Key", "");
  const wanted = key === "1" ? "a" : key.toLowerCase();
  const target = [...document.querySelectorAll("[data-key]")].findLast((it) => it.dataset.key === wanted);
  if (!target || event.repeat) return;
  event.preventDefault();
  if (target.matches("input")) {
    target.focus();
    target.select();
  } else target.click();
});

let lastStatus = "";

async function followBuild() {
  const status = await call("status").catch(() => ({ state: "lost" }));
  if (JSON.stringify(status) !== lastStatus) {
    lastStatus = JSON.stringify(status);
    find("#status").dataset.state = status.state;
    find("#status").textContent = STATES[status.state];
    if (status.state !== "lost") document.dispatchEvent(new CustomEvent("build", { detail: status }));
  }
  setTimeout(followBuild, 1000);
}

followBuild();
