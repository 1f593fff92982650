// Keeping the visitor's work in their own browser, and following links.
//
// A tab keeps its own work in sessionStorage, so that two tabs do not overwrite each other. IndexedDB has
// the latest work of any tab, for a new one, and the last drawing, which opening a sample does not replace.

function shelf(method, ...values) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("bipath-explorer", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("work");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("work", method === "get" ? "readonly" : "readwrite");
      const request = transaction.objectStore("work")[method](...values);
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

function inTab(key, value) {
  try {
    if (value === undefined) return sessionStorage.getItem(key);
    sessionStorage.removeItem(key);
    sessionStorage.setItem(key, value);
  } catch {
    // Full or forbidden: IndexedDB still has the work.
  }
  return null;
}

export function keeping(store) {
  const key = (name) => `bipath ${store.config.shelf} ${name}`;
  const read = (name) => shelf("get", key(name)).catch(() => undefined);
  const warn = () => store.tell("This cannot be kept in the browser, so a reload would lose it. Use Save to keep it.");
  let [lineage, timer] = [null, null];

  async function restore(record, view) {
    await store.upload([new Blob([record])]);
    store.send("restore", { view: JSON.parse(view ?? "{}") });
  }

  store.lastDrawing = async () => {
    const record = await read("drawing");
    return record && (() => restore(record));
  };

  store.watch(["kept"], ({ kept, cells }) => {
    if (kept.record === "null") return warn();
    lineage = kept.lineage;
    inTab(key("record"), kept.record);
    const names = kept.edited && cells.count !== 0 ? ["record", "drawing"] : ["record"];
    Promise.all(names.map((name) => shelf("put", kept.record, key(name)))).catch(warn);
  });

  store.watch(["kept", "shell", "at", "selection"], ({ shell, at, selection }) => {
    if (shell.lineage !== lineage) return;
    const { field, degree, bipath } = shell;
    const view = JSON.stringify({
      field,
      degree,
      bipath,
      upper: at[0],
      lower: at[1],
      select: selection.selected?.index,
    });
    inTab(key("view"), view);
    clearTimeout(timer);
    timer = setTimeout(() => shelf("put", view, key("view")).catch(() => {}), 200);
  });

  /** Follow the link in the address, and take it out, so that a reload keeps any later edits. */
  function followLink() {
    const fragment = location.hash.slice(1);
    if (!fragment) return false;
    history.replaceState(null, "", location.pathname + location.search);
    store.send("follow", { fragment: fragment.slice(0, 100_000) });
    return true;
  }

  store.listen(window, "hashchange", followLink);
  return async () => {
    store.send("keep");
    if (followLink() || store.state.shell.lesson) return;
    const own = inTab(key("record"));
    const [record, view] = own ? [own, inTab(key("view"))] : [await read("record"), await read("view")];
    if (record) await restore(record, view);
  };
}
