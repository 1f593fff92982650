// The static site's line to Python, which runs in a web worker. worker.js is the other end.

const PATIENCE = 40; // milliseconds, for which an interim update is held back in the hope of the final one
const FAILURES = {
  file: "This page was opened as a file, so it can only be viewed. To edit, put its folder on a web server.",
  download: "Python could not be downloaded, so this page can only be viewed. Check the connection, and reload.",
  start: "Python could not start in this browser, so this page can only be viewed. Try a recent Chrome or Firefox.",
  crash: "Python has stopped, perhaps for lack of memory. Reload the page to go on with the work that was kept.",
};

/** A busy worker gets no messages, and shared memory needs special headers. But it can ask for a blob, and so see
 *  whether the page has revoked the blob's address. That address is a flag, which the page can lower once. */
function raisedFlag() {
  return URL.createObjectURL(new Blob());
}

export class Python {
  /** Actions may be sent at once, and wait until Python has started.
   *  `onUpdates` gets the texts of the session's updates, and whether they are final. `onFailure` gets a sentence.
   *  @param {Py.SitePaths} paths
   *  @param {(updates: string[], isSettled: boolean) => void} onUpdates
   *  @param {(words: string) => void} onFailure */
  constructor(paths, onUpdates, onFailure) {
    this.onUpdates = onUpdates;
    this.onFailure = onFailure;
    this.hasStarted = false;
    this.held = [];
    this.timer = null;
    /** @type {Flags} */
    this.flags = { action: raisedFlag(), cancel: raisedFlag() };
    if (location.protocol === "file:") {
      onFailure(FAILURES.file);
      return;
    }
    const [runtime, content] = [paths.runtime, paths.content].map((path) => new URL(path, location.href).href);
    this.worker = new Worker(`${content}/worker.js`, { type: "module" });
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.worker.onerror = () => this.fail(this.hasStarted ? "crash" : "download");
    this.worker.postMessage({ paths: { ...paths, runtime, content }, flags: this.flags });
  }

  /** The worker gets the new flags with the action, so they count only once it has the action. */
  send(action) {
    const before = this.flags;
    // Sliders move all the time, so their actions interrupt no job.
    const interrupts = action.action !== "steps";
    const cancels = action.action === "cancel";
    this.flags = { action: interrupts ? raisedFlag() : before.action, cancel: cancels ? raisedFlag() : before.cancel };
    this.worker?.postMessage({ action: JSON.stringify(action), flags: this.flags });
    if (interrupts) URL.revokeObjectURL(before.action);
    if (cancels) URL.revokeObjectURL(before.cancel);
  }

  /** @param {FromWorker} message */
  receive({ update, isSettled, failure }) {
    if (failure) return this.fail(failure);
    if (update) this.held.push(update);
    else this.hasStarted = true; // it has caught up with all that was sent while it started
    if (isSettled) this.release(true);
    else if (this.hasStarted) this.timer ??= setTimeout(() => this.release(false), PATIENCE);
  }

  release(isSettled) {
    clearTimeout(this.timer);
    this.timer = null;
    this.onUpdates(this.held.splice(0), isSettled);
  }

  fail(reason) {
    this.worker.terminate();
    this.onFailure(FAILURES[reason]);
  }
}
