// The browser's state: the payloads from Python, and what only the browser knows, such as the active tool.

import { h } from "./dom.js";

const [SOON, FRAME] = [120, 16]; // milliseconds
const ARRAYS = { u1: Uint8Array, u2: Uint16Array, i4: Int32Array, f4: Float32Array, f8: Float64Array };
// These describe one scene. Nothing is drawn while some have arrived and others have not.
const OF_ONE_SCENE = ["shell", "poset", "cells", "intervals", "selection"];

export function bytesOf(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function decode(text) {
  return JSON.parse(text, (_, value) => (value?.$ ? new ARRAYS[value.$](bytesOf(value.bytes).buffer) : value));
}

/** Nothing can be added to a store. Whatever else a script may call, it imports. */
export class Store {
  /** @param {Py.Config} config
   *  @param {(action: any) => void} transmit */
  constructor(config, transmit) {
    this.config = config;
    this.transmit = transmit;
    this.live = config.mode !== "static";
    this.isSite = Boolean(config.fullVersion); // the static site, whose Python runs in this browser
    this.fillsWindow = config.mode === "page" || config.mode === "static";
    this.root = h("div", { class: `app mode-${config.mode}`, tabindex: -1, "data-lm-suppress-shortcuts": "true" });
    this.state = /** @type {State} */ ({});
    this.watchers = [];
    this.running = null;
    this.cleanups = [];
    this.postponed = null;
    Object.seal(this);
  }

  /** @template {keyof Py.Actions} K
   *  @param {K} action
   *  @param {Details<Py.Actions[K]>} details */
  send(action, ...details) {
    this.sendPostponed();
    this.transmit({ action, ...details[0] });
  }

  /** Send an action that refers to cells or intervals of the scene in view.
   *  @template {keyof Py.Actions} K
   *  @param {K} action
   *  @param {Omit<Py.Actions[K], "serial">} details */
  sendAbout(action, details) {
    this.sendPostponed();
    this.transmit({ action, serial: this.state.shell.serial, ...details });
  }

  /** Send an action in a moment, or ahead of the next one, with its details as they are by then.
   *  @template {keyof Py.Actions} K
   *  @param {K} action
   *  @param {() => Py.Actions[K]} details */
  sendSoon(action, details) {
    this.postponed ??= { action, details, timer: setTimeout(() => this.sendPostponed(), SOON) };
  }

  sendPostponed() {
    if (!this.postponed) return;
    const { action, details, timer } = this.postponed;
    clearTimeout(timer);
    this.postponed = null;
    this.transmit({ action, ...details() });
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    Object.assign(this.state, changes);
    for (const watcher of this.watchers) {
      for (const key of watcher.keys) if (key in changes && watcher !== this.running) watcher.changed.add(key);
    }
    queueMicrotask(() => this.flush());
  }

  /** Call `listener(state, changed)` soon, and after any of these keys is set by anyone else.
   *  Listeners that were added earlier run first, so put those that derive state before those that draw.
   *  @param {(keyof State)[]} keys
   *  @param {Listener} listener */
  watch(keys, listener) {
    this.watchers.push({ keys, listener, changed: new Set(keys.filter((key) => key in this.state)) });
  }

  /** The same for a lesser pane. When any of the `busy` keys is set, it lets the figures be painted first, and
   *  follows a run of such changes only some times a second.
   *  @param {(keyof State)[]} keys
   *  @param {(keyof State)[]} busy
   *  @param {Listener} listener */
  watchAfter(keys, busy, listener) {
    let [due, last] = [null, -SOON];
    this.watch([...keys, "painted"], (state, changed) => {
      if (due && changed.has("painted")) {
        changed = new Set([...changed, ...due]);
        [due, last] = [null, performance.now()];
      } else if (due || busy.some((key) => changed.has(key))) {
        const wait = Math.max(FRAME, last + SOON - performance.now());
        if (!due) requestAnimationFrame(() => setTimeout(() => this.set({ painted: true }), wait));
        due = [...(due ?? []), ...changed];
        return;
      }
      changed.delete("painted");
      if (changed.size) listener(state, changed);
    });
  }

  flush() {
    const serials = new Set(OF_ONE_SCENE.map((key) => this.state[key]?.serial));
    if (serials.size > 1 || serials.has(undefined)) return;
    for (;;) {
      this.running = this.watchers.find(({ changed }) => changed.size);
      if (!this.running) return;
      const { listener, changed } = this.running;
      this.running.changed = new Set();
      try {
        listener(this.state, changed);
      } catch (error) {
        reportError(error);
      }
    }
  }

  /** Listen to a DOM event for as long as the app is on the page. */
  listen(target, type, listener, options) {
    target.addEventListener(type, listener, options);
    this.cleanups.push(() => target.removeEventListener(type, listener, options));
  }

  onResize(element, listener) {
    const observer = new ResizeObserver(() => element.clientWidth && requestAnimationFrame(listener));
    observer.observe(element);
    this.cleanups.push(() => observer.disconnect());
  }

  tell(text, error = false) {
    this.set({ notice: { text, error } });
  }
}
