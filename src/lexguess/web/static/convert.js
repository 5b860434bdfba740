import { offerUndo, onUndo, remember } from "./changes.js";
import { call, download, find, kept, notify, onClick, onSubmit, work } from "./page.js";

const key = kept("key");
let downloads = {};

function show(reply) {
  downloads = reply.downloads;
  key.set(reply.key);
  find("#result").innerHTML = reply.html;
  find("#result").focus({ preventScroll: true });
}

const refresh = async () => key.get() && show(await call("conversion", { key: key.get() }));

onSubmit("#upload", async (form) => {
  find("#result").replaceChildren();
  key.set(null);
  notify(["Converting…"], "working");
  show(await call("convert", new FormData(form)));
  offerUndo();
});

onClick({
  download: ({ value }) => download(downloads[value][0], new Blob([downloads[value][1]], { type: "text/plain" })),
  async add() {
    notify(["Adding the entries…"], "working");
    remember(await call("add", { key: key.get() }));
    await refresh();
  },
});

onUndo(refresh);
work(() => refresh().catch(() => key.set(null)));
