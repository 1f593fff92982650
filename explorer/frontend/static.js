// The entry for an exported page. It answers the few actions that need no Python from payloads made in advance.

import { mount } from "./app.js";
import { h } from "./core/dom.js";
import { symbol } from "./core/notation.js";
import { decode, Store } from "./core/store.js";
import { embedFigures } from "./drawing/embedding.js";
import { NOT_THIS_ONE, REGION_MEANINGS, THE_ANSWER } from "./generated/constants.js";
import { StoredAnswers } from "./shell/stored.js";

const ONLY_THE_LONGEST = "This page holds the cycles of the longest intervals only.";
const NEEDS_EDITING =
  "This stop needs editing, which only the app can do. Go on to the next stop, or open the lesson in the app.";

/** @type {Py.Export} */
const data = JSON.parse(document.getElementById("bipath-data").textContent);
const store = new Store({ mode: "static", shelf: "", fullVersion: "" }, ({ action, ...details }) =>
  ACTIONS[action]?.(details),
);
const { state } = store;
let lineage = 0;
/** @type {StoredAnswers} */
let answers = null;
/** @type {Py.ExportedStop} */
let stop = null;

/** @param {Py.ExportedView} view */
function setUp({ example: number, degree, steps, selection, pinned, group, camera }) {
  const example = data.examples[number];
  answers = new StoredAnswers(store, example, ONLY_THE_LONGEST);
  lineage += 1;
  store.set({
    shell: { ...decode(example.degrees[degree].shell), lineage, lesson: stop?.page.title },
    cells: { ...decode(example.cells), lineage, camera },
    steps: { at: steps },
  });
  ACTIONS.degree({ degree });
  if (group.length) answers.gather({ indices: group });
  const [selected, ...pins] = [selection, ...pinned].map((index) => (index === null ? null : answers.spelled(index)));
  answers.show({ selected, pinned: pins, waiting: "" });
}

/** The example beside a stop's own was stored in the stop's degree only. */
function showBeside() {
  store.set({ beside: stop?.view.degree === state.shell.degree ? decode(stop.beside) : null });
}

/** @returns {Py.Run} */
function plain(text) {
  return { text, term: null, formula: null };
}

function judge(right, words) {
  if (state.lessons.page.right) return;
  const feedback = [plain(`${words} `), ...(right ? stop.then : stop.wrong)];
  store.set({ lessons: { menu: null, page: { ...stop.page, right, feedback, covered: stop.page.covered && !right } } });
}

function reveal() {
  const [[index], { goal }] = [stop.right, stop];
  const tell = (answer) => judge(true, THE_ANSWER.replace("{answer}", answer));
  if (goal) {
    const [side, at] = goal;
    tell(`step ${symbol(state.poset, side, at)}`);
    store.set({ steps: { at: state.at.with(side, at) } });
  } else if (index !== undefined) {
    tell(answers.spelled(index).label);
    ACTIONS.select({ index });
  } else if (stop.answer) tell(stop.answer);
}

/** @type {{[K in keyof Py.Actions]?: (details: Partial<Py.Actions[K]>) => void}} */
const ACTIONS = {
  degree({ degree }) {
    answers.degree({ degree });
    showBeside();
  },
  select({ index }) {
    const { degree } = state.shell;
    answers.select({ index });
    if (state.shell.degree !== degree) showBeside();
    const { selected } = state.selection;
    if (!selected || stop?.page.ask !== "click") return;
    const missed = NOT_THIS_ONE.replace("{label}", selected.label).replace(
      "{meaning}",
      REGION_MEANINGS[selected.region],
    );
    judge(stop.right.includes(index), stop.right.includes(index) ? `Right: ${selected.label}.` : missed);
  },
  gather: ({ indices }) => answers.gather({ indices }),
  pin: ({ index }) => answers.pin({ index }),
  steps({ at }) {
    if (stop?.goal && at[stop.goal[0]] === stop.goal[1]) judge(true, "Right.");
  },
  turn({ at }) {
    stop = data.lesson[at];
    setUp(stop.view);
    store.set({
      lessons: { menu: null, page: { ...stop.page, feedback: stop.page.ask === "edit" ? [plain(NEEDS_EDITING)] : [] } },
    });
  },
  answer({ answer }) {
    if (answer === null) return reveal();
    const right = answer.trim().toLowerCase() === stop.answer;
    judge(right, right ? "Right." : "");
  },
};

const shadow = document.getElementById("bipath").attachShadow({ mode: "open" });
const figures = await embedFigures(data.figures);
shadow.append(h("style", null, data.style), mount(store, figures));
if (data.lesson.length) ACTIONS.turn({ at: 0 });
else setUp(data.view);
