// Files and text, in and out: choosing, dropping, pasting, downloading and copying.

import { h } from "../core/dom.js";
import { isTyping } from "./keys.js";
import { bytesOf } from "../core/store.js";

const PART_BYTES = 3 * 2 ** 20;
const MOST_BYTES = 200e6;
const MOST_PASTED = 5e6;

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result.split(",")[1] ?? ""),
      onerror: () => reject(reader.error),
    });
    reader.readAsDataURL(blob);
  });
}

export function transfer(store, root) {
  /** Send files in parts. An action that uses them must follow. */
  store.upload = async (blobs) => {
    for (const [number, blob] of blobs.entries()) {
      for (let start = 0; start === 0 || start < blob.size; start += PART_BYTES) {
        store.send("part", {
          number,
          first: start === 0,
          content: await base64Of(blob.slice(start, start + PART_BYTES)),
        });
      }
    }
  };

  async function open(files) {
    if (files.length > 2) return store.tell("Open one file, or two images.", true);
    if (files.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES)
      return store.tell("An upload is at most 200 MB. Open the file with bipath serve FILE.", true);
    try {
      await store.upload(files);
    } catch {
      return store.tell(`${files[0].name} could not be read. If it is a folder, open a file inside it.`, true);
    }
    if (files.length) store.send("open", { names: files.map(({ name }) => name) });
  }

  const input = h("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange: () => open([...input.files]).then(() => (input.value = "")),
  });
  store.chooseFiles = () => input.click();

  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  store.listen(root, "dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    root.classList.add("dropping");
  });
  store.listen(root, "dragleave", () => root.classList.remove("dropping"));
  store.listen(root, "drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    root.classList.remove("dropping");
    open([...event.dataTransfer.files]);
  });

  store.listen(store.fillsWindow ? document : root, "paste", (event) => {
    const text = event.clipboardData.getData("text");
    const intoTable =
      event.composedPath().some((element) => element.matches?.("table.editable")) && /\t|\n./.test(text);
    if (!text.trim() || (isTyping(event) && !intoTable)) return;
    event.preventDefault();
    if (text.length > MOST_PASTED) store.tell("That is too much to paste. Save it as a file and open that.", true);
    else store.send("paste", { text });
  });

  /** The clipboard is closed to pages that are not on localhost or HTTPS. There, fall back on a selection. */
  store.copy = async (text) => {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      const area = root.appendChild(h("textarea", { value: text, style: "position: fixed; opacity: 0" }));
      area.select();
      const copied = document.execCommand("copy");
      area.remove();
      if (!copied) return store.showText("Press Ctrl+C to copy", text);
    }
    store.tell("Copied.");
  };

  store.receive = ({ name, content, link }) => {
    if (link) return store.showText("A link to this view", `${location.href.split("#")[0]}#${link}`);
    if (!name) return store.copy(new TextDecoder().decode(bytesOf(content)));
    const href = URL.createObjectURL(new Blob([bytesOf(content)]));
    h("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
  return input;
}
