// Noticing that Python is out of reach, and finding the way back.

const PAGE_WORDS = "The connection to the server is lost. This page will come back by itself.";
const NOTEBOOK_WORDS = "No answer from Python. Unless the kernel is busy, run this cell again.";
const [PATIENCE_OF_PAGE, PATIENCE_OF_NOTEBOOK] = [10_000, 4000]; // milliseconds
const [TICK, SLEPT] = [1000, 8000];

/** Sets `offline` while Python does not answer. On a page, `comeBack` is called once the server is there again.
 *  Returns what to call when something is `sent` and when something is `heard`.
 *  @param {Store} store */
export function connection(store, ping, comeBack = null) {
  let [deadline, lastHeard, lastTick, closed, probing] = [null, -Infinity, Date.now(), false, false];
  const lose = () => store.set({ offline: comeBack ? PAGE_WORDS : NOTEBOOK_WORDS, busy: {}, sketch: null });

  function ask() {
    if (deadline !== null || closed) return;
    deadline = performance.now() + (comeBack ? PATIENCE_OF_PAGE : PATIENCE_OF_NOTEBOOK);
    ping();
  }

  async function probe() {
    if (probing) return;
    probing = true;
    const script = /** @type {HTMLScriptElement} */ (document.querySelector("script[src*=bokeh]"));
    const options = { method: "HEAD", cache: /** @type {const} */ ("no-store"), signal: AbortSignal.timeout(3000) };
    const answer = await fetch(script.src, options).catch(() => null);
    if (answer?.ok && store.state.offline) comeBack();
    else probing = false;
  }

  const timer = setInterval(() => {
    // After a sleep, the browser may take a connection for open that the server has long closed.
    if (Date.now() > lastTick + SLEPT && !document.hidden) {
      deadline = null;
      ask();
    }
    if (!document.hidden) lastTick = Date.now();
    if (deadline !== null && performance.now() > deadline && !store.state.offline) lose();
    if (store.state.offline && comeBack) probe();
  }, TICK);
  store.cleanups.push(() => clearInterval(timer));
  store.listen(window, "online", ask);
  if (!comeBack) setTimeout(ask);

  return {
    sent: () => !comeBack && performance.now() > lastHeard + PATIENCE_OF_NOTEBOOK && ask(),
    heard() {
      [deadline, lastHeard] = [null, performance.now()];
      if (store.state.offline && !closed) store.set({ offline: "" });
    },
    closed() {
      closed = true;
      lose();
    },
  };
}
