// The entry for Panel: payloads arrive as parameters of the component, and actions leave as its messages.

import { mount } from "./app.js";
import { decode, Store } from "./core/store.js";
import { CHANNELS } from "./generated/constants.js";
import { receive } from "./shell/delivery.js";
import { keeping } from "./shell/keeping.js";

const LOST = "The server has stopped. Your work is kept in this browser: start the server again, then reload.";

export function render({ model, view }) {
  const store = new Store(JSON.parse(model.config), (message) => model.send_msg(JSON.stringify(message)));
  const names = ["diagram", "upper", "lower"].filter((name) => model[name]);
  const root = mount(
    store,
    Object.fromEntries(names.map((name) => [name, { model: model[name], element: model.get_child(name) }])),
  );
  const resume = store.config.mode === "page" && keeping(store);

  for (const channel of CHANNELS) {
    const take = () => model[channel] && store.set({ [channel]: decode(model[channel]) });
    model.on(channel, take);
    take();
  }
  model.on("msg:custom", (message) => receive(store, decode(message)));
  model.on("remove", () => {
    for (const cleanup of store.cleanups) cleanup();
  });
  if (resume) {
    const lost = () =>
      store.set({ busy: {}, notice: { text: LOST, error: true, offer: "Reload", action: () => location.reload() } });
    view.model.document.on_event("connection_lost", lost);
    setTimeout(resume);
  }
  return root;
}
