// What all pages share: requests, notices, keys, what outlasts a reload, and the build's status.
// HTML comes only from the server's templates, which escape every word. Here text stays text.

export const find = (selector) => document.querySelector(selector);
export const make = (tag, properties = {}) => Object.assign(document.createElement(tag), properties);
export const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

const actions = {};
const STATES = { ready: "Up to date", building: "Building…", failed: "Build failed", lost: "Not connected" };
const LOST = "The workbench does not answer. Start lexguess serve again, and retry.";
// A second click or key press within so many milliseconds is taken for a slip of the first.
const DOUBLE_CLICK = 600;
const DOUBLE_KEY = 300;

export async function request(path, body) {
  const options = body === undefined ? {} : { method: "POST", body };
  if (body instanceof FormData) {
    const limit = Number(document.body.dataset.megabytes);
    const size = [...body.values()].reduce((sum, value) => sum + (value.size ?? value.length), 0);
    if (size > limit * 2 ** 20) throw new Error(`The upload is past the limit of ${limit} MB.`);
  } else if (body !== undefined) {
    Object.assign(options, { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } });
  }
  const response = await fetch(`/api/${path}`, options).catch(() => {
    throw new Error(LOST);
  });
  if (!response.ok) throw Object.assign(new Error((await response.json()).error), { status: response.status });
  return response;
}

export const call = async (path, body) => (await request(path, body)).json();

export function download(name, blob) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A value of this page and project, which outlasts a reload of the tab. */
export function kept(name, storage = sessionStorage) {
  const key = `${document.body.dataset.project} ${location.pathname} ${name}`;
  return {
    get: () => JSON.parse(storage.getItem(key)),
    set(value) {
      try {
        storage.setItem(key, JSON.stringify(value));
      } catch {
        storage.removeItem(key); // It is too large to keep.
      }
    },
  };
}

/** Show a message with some buttons. Every second part is a word, in its own direction. */
export function notify(parts = [], kind = "", ...buttons) {
  const text = make("span");
  parts.forEach((part, index) => text.append(index % 2 ? make("bdi", { textContent: part }) : part));
  find("#notice").className = `notice ${kind}`;
  find("#notice").replaceChildren(...(parts.length ? [text, ...buttons] : []));
}

/** Show what went wrong. It stands beside the notice, so that it takes no Undo away. */
export function complain(message) {
  const close = make("button", { className: "plain", textContent: "×", ariaLabel: "Close", onclick: () => complain("") });
  find("#problem").replaceChildren(...(message ? [make("span", { textContent: message }), close] : []));
}

/** Do one thing at a time: a key pressed too early must not decide a word that nobody has seen. */
export async function work(task) {
  const main = find("main");
  if (main.ariaBusy === "true") return;
  main.ariaBusy = "true";
  complain("");
  try {
    await task();
  } catch (error) {
    complain(error.message);
  } finally {
    if (find("#notice.working")) notify();
    main.ariaBusy = "false";
  }
}

let slipsUntil = 0;

/** Wait until the last click or key cannot be doubled, so that its twin meets the same word. */
export const steady = () => pause(slipsUntil - performance.now());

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
  if (!button || event.detail > 1) return;
  work(() => {
    slipsUntil = performance.now() + (event.detail ? DOUBLE_CLICK : DOUBLE_KEY);
    return actions[button.dataset.action](button);
  });
});

let lastKey = -Infinity;

// No letter is a command. One that is typed outside a box goes into the page's own.
document.addEventListener("keydown", (event) => {
  const isHasty = event.timeStamp - lastKey < DOUBLE_KEY;
  if (event.key === "Enter" || /^\p{L}$/u.test(event.key)) lastKey = event.timeStamp;
  if (event.isComposing || event.defaultPrevented) return;
  if (event.target.matches("input[type=text], textarea")) {
    if (event.key === "Escape") find("#turn")?.focus({ preventScroll: true });
    return;
  }
  if (event.key === "Enter" && (isHasty || event.target.matches("a, button, input, summary"))) return;
  const held = event.ctrlKey || event.metaKey ? "Control+" : event.altKey ? "Alt+" : "";
  // On a keyboard of another script, a letter is known by its place.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace("Key", "");
  const wanted = held ? held + letter : event.key;
  const button = [...document.querySelectorAll("[data-key]")].findLast((it) => it.dataset.key === wanted);
  if (button && !(held && event.shiftKey) && !event.getModifierState("AltGraph")) {
    event.preventDefault();
    if (!event.repeat) button.click();
  } else if (!held && /^(\S|Dead|Process)$/u.test(event.key)) {
    find("[data-typing]")?.focus();
    find("[data-typing]")?.select();
  }
});

let lastStatus = "";

async function followBuild() {
  const status = await call("status").catch(() => ({ state: "lost" }));
  if (status.state !== "lost" && find("#problem span")?.textContent === LOST) complain("");
  if (JSON.stringify(status) !== lastStatus) {
    lastStatus = JSON.stringify(status);
    find("#status").dataset.state = status.state;
    find("#status").textContent = STATES[status.state];
    if (status.state !== "lost") document.dispatchEvent(new CustomEvent("build", { detail: status }));
  }
  setTimeout(followBuild, 1000);
}

if (find("#status")) followBuild();
