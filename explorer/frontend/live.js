// The entry for Panel: payloads arrive as parameters of the component, and actions leave as its messages.

import { mount } from "./app.js";
import { decode, Store } from "./core/store.js";
import { CHANNELS } from "./generated/constants.js";
import { connection } from "./shell/connection.js";
import { receiver } from "./shell/delivery.js";
import { browserHistory } from "./shell/history.js";
import { keeping } from "./shell/keeping.js";

export function render({ model, view }) {
  const transmit = (message) => model.send_msg(JSON.stringify(message));
  const store = new Store(JSON.parse(model.config), (message) => {
    if (store.state.offline) return;
    transmit(message);
    line.sent();
  });
  const names = ["diagram", "upper", "lower"].filter((name) => model[name]);
  const root = mount(
    store,
    Object.fromEntries(names.map((name) => [name, { model: model[name], element: model.get_child(name) }])),
  );
  const kept = store.config.mode === "page" ? keeping(store) : null;
  const line = connection(store, () => transmit({ action: "ping" }), kept?.reload);
  const receive = receiver(store);

  for (const channel of CHANNELS) {
    const take = () => model[channel] && store.set({ [channel]: decode(model[channel]) });
    model.on(channel, () => {
      line.heard();
      take();
    });
    take();
  }
  model.on("msg:custom", (message) => {
    line.heard();
    receive(decode(message));
  });
  model.on("remove", () => {
    for (const cleanup of store.cleanups) cleanup();
  });
  view.model.document.on_event("connection_lost", line.closed);
  if (kept) setTimeout(kept.resume);
  if (kept) browserHistory(store);
  return root;
}
