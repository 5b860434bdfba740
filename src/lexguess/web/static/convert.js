import { call, find, notify, onClick, onSubmit } from "./page.js";

let files = {};

onSubmit("#upload", async (form) => {
  find("#result").replaceChildren();
  notify(["Converting…"], "working");
  const reply = await call("convert", new FormData(form));
  files = reply.files;
  notify();
  find("#result").innerHTML = reply.html;
  find("#result").focus({ preventScroll: true });
});

onClick({
  download(button) {
    const href = URL.createObjectURL(new Blob([files[button.value]], { type: "text/plain" }));
    Object.assign(document.createElement("a"), { href, download: button.value }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
});
