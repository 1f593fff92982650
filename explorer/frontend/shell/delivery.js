// Files and text on their way out: downloading, copying and links.

import { closing, showDialog } from "../core/dialog.js";
import { h } from "../core/dom.js";
import { bytesOf } from "../core/store.js";

/** @param {Store} store */
function showText(store, title, text) {
  const select = ({ target }) => target.select();
  const area = h("textarea", {
    rows: 5,
    readonly: true,
    autofocus: true,
    value: text,
    "aria-label": title,
    onfocus: select,
  });
  showDialog(
    store,
    title,
    area,
    h(
      "div",
      { class: "row" },
      closing("Copy", () => copy(store, text), { class: "primary" }),
    ),
  );
}

/** The clipboard is closed to pages that are not on localhost or HTTPS. There, fall back on a selection.
 *  @param {Store} store */
async function copy(store, text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const area = store.root.appendChild(h("textarea", { value: text, style: "position: fixed; opacity: 0" }));
    area.select();
    const copied = document.execCommand("copy");
    area.remove();
    if (!copied) return showText(store, "Press Ctrl+C to copy", text);
  }
  store.tell("Copied.");
}

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content]));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Store} store
 *  @param {Py.Post} message */
export function receive(store, message) {
  if (message.post === "download") saveFile(message.name, bytesOf(message.content));
  else if (message.post === "clipboard") copy(store, message.text);
  else showText(store, "A link to this view", `${location.href.split("#")[0]}#${message.fragment}`);
}
