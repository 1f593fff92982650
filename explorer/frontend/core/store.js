// The browser's state: the payloads from Python, and what only the browser knows, such as the active tool.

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

export class Store {
  constructor(config, transmit) {
    this.config = config;
    this.transmit = transmit;
    this.state = {};
    this.watchers = [];
    this.cleanups = [];
    this.beforeSending = () => {};
  }

  get live() {
    return this.config.mode !== "static";
  }

  send(action, details = {}) {
    this.beforeSending();
    this.transmit({ action, ...details });
  }

  /** Send an action that refers to cells or intervals of the scene in view. */
  sendAbout(action, details) {
    this.send(action, { serial: this.state.shell.serial, ...details });
  }

  set(changes) {
    Object.assign(this.state, changes);
    for (const watcher of this.watchers) {
      for (const key of watcher.keys) if (key in changes && watcher !== this.running) watcher.changed.add(key);
    }
    queueMicrotask(() => this.flush());
  }

  /** Call `listener(state, changed)` soon, and after any of these keys is set by anyone else.
   *  Listeners that were added earlier run first, so put those that derive state before those that draw. */
  watch(keys, listener) {
    this.watchers.push({ keys, listener, changed: new Set(keys.filter((key) => key in this.state)) });
  }

  flush() {
    const serials = new Set(OF_ONE_SCENE.map((key) => this.state[key]?.serial));
    if (serials.size > 1 || serials.has(undefined)) return;
    while ((this.running = this.watchers.find(({ changed }) => changed.size))) {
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
