// Building a talk: each step is a recorded view, with a caption and perhaps a question.

import { button, dropdown, h, iconButton, redraw, textBox } from "../core/dom.js";
import { cameraOf } from "../panes/camera.js";

/** Add what is on show to the talk.
 *  @param {Store} store */
export function capture(store) {
  store.send("capture", { camera: cameraOf(store.state) });
}

/** @param {Store} store
 *  @param {Watch} watch */
export function talkBuilder(store, watch) {
  const element = h("div", { class: "talk" });
  let count = null;
  watch(["talk", "lessons"], ({ talk }) => {
    const steps = talk?.steps ?? [];
    const take = (label, suffix, title) => button(label, () => store.send("take", { suffix }), { title });
    const add = button("Add this view", () => capture(store), {
      class: "primary",
      title: "Add this view to your talk (A)",
    });
    const title = { value: talk?.title, "aria-label": "Title of the talk", "data-key": "title" };
    element.classList.toggle("begun", steps.length > 0);
    redraw(
      element,
      h(
        "div",
        { class: "row" },
        h("h3", null, "Your talk"),
        steps.length > 0 && textBox(title, (text) => store.send("retitle", { title: text })),
      ),
      steps.length
        ? h(
            "ol",
            null,
            steps.map((step, at) => entry(store, step, at, steps.length)),
          )
        : h("p", { class: "muted" }, "Set up a view, add it, and type a caption. Or drop a lesson’s file on the page."),
      h(
        "div",
        { class: "row wrap" },
        add,
        steps.length > 0 && [
          button("Play", () => store.send("play", { at: 0 }), { "aria-label": "Play the talk" }),
          take("Save the talk", ".toml", "A lesson file, to open again"),
          take("Export as a page", ".html", "One file that needs no Python, to take home"),
        ],
      ),
    );
    if (steps.length === (count ?? 0) + 1 && !steps.at(-1).text)
      [...element.querySelectorAll("textarea")].at(-1).focus();
    count = steps.length;
  });
  return element;
}

/** @param {Store} store
 *  @param {Py.TalkStep} step */
function entry(store, { text, about, question, clickable }, at, count) {
  const name = `step ${at + 1}`;
  const questions = [
    ["", "No question"],
    clickable && ["click", "Click this one"],
    ["upper", "Predict β, upper"],
    ["lower", "Predict β, lower"],
    question === "other" && ["other", "Its own question"],
  ];
  let timer = null;
  const commit = () => {
    clearTimeout(timer);
    if (caption.dataset.typed && caption.value !== text) store.send("revise", { at, text: caption.value });
  };
  const caption = h("textarea", {
    rows: 2,
    value: text,
    placeholder: "Caption",
    "aria-label": `Caption of ${name}`,
    "data-key": `caption ${at}`,
    oninput: () => {
      caption.dataset.typed = "yes";
      clearTimeout(timer);
      timer = setTimeout(commit, 700);
    },
    onblur: commit,
  });
  const move = (icon, label, to) =>
    iconButton(icon, label, () => store.send("move", { at, to }), { disabled: to !== null && (to < 0 || to >= count) });
  return h(
    "li",
    null,
    button(`${at + 1}. ${about}`, () => store.send("play", { at }), { class: "link meaning", title: "Play from here" }),
    caption,
    h(
      "div",
      { class: "row" },
      dropdown(
        { "aria-label": `Question of ${name}`, "data-key": `question ${at}` },
        questions.filter(Boolean),
        question,
        (own) => store.send("revise", { at, question: own }),
      ),
      h("span", { class: "spacer" }),
      move("up", `Move ${name} earlier`, at - 1),
      move("down", `Move ${name} later`, at + 1),
      move("delete", `Delete ${name}`, null),
    ),
  );
}
