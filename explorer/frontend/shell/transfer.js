// Files and text on their way in: choosing, dropping and pasting.

import { h, isTyping } from "../core/dom.js";
import { FULL_VERSION, MAX_PASTED_CHARACTERS, MAX_UPLOAD_BYTES, SITE_UPLOAD_BYTES } from "../generated/constants.js";

const PART_BYTES = 3 * 2 ** 20;

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(String(reader.result).split(",")[1] ?? ""),
      onerror: () => reject(reader.error),
    });
    reader.readAsDataURL(blob);
  });
}

/** Send files in parts. An action that uses them must follow.
 *  @param {Store} store */
export async function upload(store, blobs) {
  for (const [number, blob] of blobs.entries()) {
    for (let start = 0; start === 0 || start < blob.size; start += PART_BYTES) {
      store.send("part", {
        number,
        first: start === 0,
        content: await base64Of(blob.slice(start, start + PART_BYTES)),
      });
    }
  }
}

/** Takes files that are chosen or dropped, and rows that are pasted. Returns the hidden chooser.
 *  @param {Store} store */
export function transfer(store) {
  const { root } = store;
  async function open(files) {
    if (files.length > 2) return store.tell("Open one file, or two to compare.", true);
    const bytes = files.reduce((sum, { size }) => sum + size, 0);
    if (store.isSite && bytes > SITE_UPLOAD_BYTES)
      return store.tell(`A file of over ${SITE_UPLOAD_BYTES / 1e6} MB needs ${FULL_VERSION}.`, true);
    if (bytes > MAX_UPLOAD_BYTES)
      return store.tell(
        `An upload is at most ${MAX_UPLOAD_BYTES / 1e6} MB. Open the file with bipath serve FILE.`,
        true,
      );
    try {
      await upload(store, files);
    } catch {
      return store.tell(`${files[0].name} could not be read. If it is a folder, open a file inside it.`, true);
    }
    if (/\.toml$/i.test(files[0]?.name)) store.set({ lessonFile: files[0] });
    if (files.length) store.send("open", { names: files.map(({ name }) => name) });
  }

  const input = h("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange: () => open([...input.files]).then(() => (input.value = "")),
  });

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
    if (text.length > MAX_PASTED_CHARACTERS)
      store.tell("That is too much to paste. Save it as a file and open that.", true);
    else store.send("paste", { text });
  });

  return input;
}
