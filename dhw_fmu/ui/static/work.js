// The user's work, which the browser keeps, and what the server declared at the start.
//
// work.sources holds the source in the form and perhaps a second one to compare. Each is
// { origin, files, isModel, original, settings, said, questions }. In `settings`, what was typed stays
// text. `said` lists the keys of the building that the user gave, and a second source that `follows` takes
// them from the first. A meter also has the `households` for its fit, and a fitted model has its `fit`.
// `sizes` keeps how large the user made the other kinds of building.

const PLACE = "dhw-fmu work 1";
const STORES = ["sessionStorage", "localStorage"]; // this tab's own work, and the latest for a new tab
const MOST_STEPS = 200;
const PAUSE_MS = 1500; // typing in one field without such a pause is one step to undo

// Storage may be off or full. The page then still works, until it is closed.
function attempt(act) {
  try {
    return act();
  } catch {
    return null;
  }
}

export const work = {
  language: navigator.language.startsWith("de") ? "de" : "en",
  sources: [],
  report: {},
  view: "demand",
  open: [],
  ...STORES.map((store) => attempt(() => JSON.parse(window[store].getItem(PLACE)))).find(Boolean),
};
export const declared = {};

export const history = { past: [], future: [], now: null, field: null, time: 0 };
const snapshot = () => JSON.stringify({ sources: work.sources });

// For a change that is no step of its own.
export function save() {
  history.now = snapshot();
  for (const store of STORES) attempt(() => window[store].setItem(PLACE, JSON.stringify(work)));
}

function remember() {
  if (history.now === null || history.now === snapshot()) return;
  const field = document.activeElement.matches("input:not([type=checkbox]), textarea")
    ? document.activeElement.id
    : null;
  const goesOn = field && field === history.field && performance.now() - history.time < PAUSE_MS;
  if (!goesOn) history.past = [...history.past, history.now].slice(-MOST_STEPS);
  Object.assign(history, { future: [], field, time: performance.now() });
}

function travel(from, to) {
  if (!from.length) return;
  to.push(history.now);
  Object.assign(history, { now: from.pop(), field: null });
  Object.assign(work, JSON.parse(history.now));
  changed({ rebuild: true });
}

export const undo = () => travel(history.past, history.future);
export const redo = () => travel(history.future, history.past);

// "change": the work is about to be kept. "rebuild": the form is out of date. "edit": so are the results.
const events = new EventTarget();
export const on = (name, act) => events.addEventListener(name, act);

export function changed({ rebuild = false } = {}) {
  events.dispatchEvent(new Event("change"));
  remember();
  save();
  if (rebuild) events.dispatchEvent(new Event("rebuild"));
  events.dispatchEvent(new Event("edit"));
}

// The text in the page's language, with `values` in place of its {}.
export const t = (english, ...values) => (declared.texts?.[english] ?? english).replaceAll("{}", () => values.shift());

export const shown = (value) =>
  typeof value === "number" && work.language === "de" ? String(value).replace(".", ",") : String(value ?? "");
