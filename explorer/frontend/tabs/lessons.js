// The Lessons tab. Python sets the views up and checks the answers.

import { button, h, redraw } from "../core/dom.js";

/** @type {Pane} */
export function lessonsPane(store, element, watch) {
  const body = h("div", { class: "scroll padded" });
  element.append(body);
  let shown = null;
  watch(["lessons"], ({ lessons }) => {
    if (!lessons) return;
    store.set({ covered: Boolean(lessons.page?.covered) });
    const place = `${lessons.page?.title} ${lessons.page?.at}`;
    if (place !== shown) body.querySelector("input")?.removeAttribute("data-typed");
    shown = place;
    redraw(body, lessons.menu ? menu(store, lessons.menu) : page(store, lessons.page));
  });
}

/** @param {Store} store */
function menu(store, lessons) {
  const entry = (/** @type {Py.LessonEntry} */ { title, summary }, number) =>
    button(
      [h("b", null, `${number + 1}. ${title}`), h("span", { class: "muted" }, summary)],
      () => store.send("lesson", { number }),
      { class: "lesson" },
    );
  return [
    lessons.map(entry),
    h("p", { class: "muted small" }, "A lesson is a small TOML file. Drop your own on the page to run it."),
  ];
}

/** @param {Store} store
 *  @param {Py.LessonPage} shown */
function page(store, shown) {
  const { title, at, count, text, input, task, right, feedback } = shown;
  const answer = (value) => store.send("answer", { answer: value });
  const box = h("input", {
    type: "number",
    min: 0,
    "aria-label": "Your answer",
    "data-key": "answer",
    oninput: () => (box.dataset.typed = "yes"),
    onkeydown: ({ key }) => key === "Enter" && answer(box.value),
  });
  const inputs = {
    number: [box, button("Check", () => answer(box.value), { class: "primary" })],
    "yes-no": [button("Yes", () => answer("yes")), button("No", () => answer("no"))],
  };
  const last = at + 1 === count;
  const onward = () => (last ? store.send("lesson", { number: null }) : store.send("turn", { at: at + 1 }));
  const done = right || !task;
  return [
    h(
      "div",
      { class: "row" },
      h("progress", { max: count, value: at + Number(done) }),
      h("span", { class: "muted" }, `${at + 1} of ${count}`),
      button("All lessons", () => store.send("lesson", { number: null })),
    ),
    h("h3", null, title),
    text.split("\n\n").map((paragraph) => h("p", { class: "prose" }, paragraph)),
    input && !right && h("div", { class: "row" }, inputs[input]),
    feedback && h("p", { class: `verdict ${right ? "right" : "wrong"}`, role: "status" }, feedback),
    h(
      "div",
      { class: "row onward" },
      button("Back", () => store.send("turn", { at: at - 1 }), { disabled: at === 0 }),
      button(done ? (last ? "Finish" : "Next") : "Skip", onward, {
        class: done ? "primary" : null,
        "data-key": "onward",
      }),
    ),
  ];
}
