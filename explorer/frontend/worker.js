// The entry for the static site's web worker. It starts Python, and gives hosts/worker.py its actions and its turns.
// shell/python.js is the page's side.

const DOWNLOAD_FAILED = "download";

const inbox = []; // the texts of the actions that Python has yet to see
/** The flags that the page will lower when it next sends something.
 *  @type {Flags} */
let flags = null;
let worker = null; // Python's, once it has started
let timer = null;

/** @param {FromWorker} message */
function tell(message) {
  postMessage(message);
}

async function download(url) {
  try {
    const response = await fetch(url);
    if (response.ok) return await response.arrayBuffer();
  } catch {
    // There is no connection, which is reported like a missing file.
  }
  throw new Error(`${url} could not be downloaded`, { cause: DOWNLOAD_FAILED });
}

/** Python cannot wait for a promise, so this blocks, as a worker may. Returns undefined if the request fails. */
function downloadNow(url) {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  return request.status === 200 ? new Uint8Array(request.response) : undefined;
}

/** Pyodide waits for ever if one of its files fails, or if the host does not call WebAssembly by its proper type.
 *  So we download the files, and give it blobs. */
async function startPyodide(folder) {
  const asBlob = async (name, type) => URL.createObjectURL(new Blob([await download(`${folder}/${name}`)], { type }));
  const asModule = async (name) => import(await asBlob(name, "text/javascript"));
  const [{ loadPyodide }, { default: createPyodideModule }, wasm, stdLibURL, lockFileURL] = await Promise.all([
    asModule("pyodide.js"),
    asModule("pyodide.asm.js"),
    asBlob("pyodide.asm.wasm", "application/wasm"),
    asBlob("python_stdlib.zip", "application/zip"),
    asBlob("pyodide-lock.json", "application/json"),
  ]);
  // It adds a file's name to `indexURL`. After a #, that changes nothing.
  return loadPyodide({ indexURL: `${wasm}#`, createPyodideModule, stdLibURL, lockFileURL });
}

/** @param {Py.SitePaths} paths */
async function start({ runtime, content, libraries, wheel, index }) {
  const wheelUrls = [...libraries.map((name) => `${runtime}/${name}`), `${content}/${wheel}`];
  const [pyodide, storedIndex, ...wheels] = await Promise.all([
    startPyodide(runtime),
    download(`${content}/${index}`),
    ...wheelUrls.map(download),
  ]);
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const archive of wheels) pyodide.unpackArchive(archive, "wheel", { extractDir });
  worker = pyodide.pyimport("explorer.hosts.worker").start({
    send: (update) => tell({ update }),
    turnEnded: (isSettled) => tell({ isSettled }),
    actionIsWaiting: () => !downloadNow(flags.action),
    cancelIsWaiting: () => !downloadNow(flags.cancel),
    fetchNow: (path) => (path === index ? new Uint8Array(storedIndex) : downloadNow(`${content}/${path}`)),
  });
  takeTurn();
}

/** Between turns, further actions can arrive. */
function takeTurn() {
  clearTimeout(timer);
  const seconds = worker.turn(...inbox.splice(0));
  if (seconds !== undefined) timer = setTimeout(takeTurn, 1000 * seconds);
}

self.onmessage = ({ data }) => {
  flags = data.flags;
  if (data.paths) {
    start(data.paths).catch((error) => {
      console.error(error);
      tell({ failure: error.cause === DOWNLOAD_FAILED ? "download" : "start" });
    });
    return;
  }
  inbox.push(data.action);
  if (worker) takeTurn();
};
