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

/** Returns what acts on Python's posts.
 *  @param {Store} store */
export function receiver(store) {
  const downloads = new Map();
  return (/** @type {Py.Post} */ message) => {
    if (message.post === "download") {
      const { name, content, start, size } = message;
      const [key, part] = [`${size} ${name}`, bytesOf(content)];
      if (!start) downloads.set(key, new Uint8Array(size));
      downloads.get(key)?.set(part, start);
      if (start + part.length < size || !downloads.has(key)) return;
      saveFile(name, downloads.get(key));
      downloads.delete(key);
    } else if (message.post === "clipboard") copy(store, message.text);
    else if (message.post === "link")
      showText(store, "A link to this view", `${location.href.split("#")[0]}#${message.fragment}`);
  };
}

/** Without the server, what was drawn or opened can still be saved from the record that the browser keeps.
 *  @param {Store} store */
export function saveKept(store) {
  const { source, files = [] } = JSON.parse(store.state.kept.record);
  if (source) saveFile(`${store.state.shell.title}.json`, JSON.stringify(source));
  for (const [name, content] of files) saveFile(name, bytesOf(content));
}

/** @param {State} state */
export function hasKeptWork({ kept, shell }) {
  return Boolean(kept?.record && kept.lineage === shell.lineage && !shell.sample);
}
