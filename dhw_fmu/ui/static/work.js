// The user's work, which the browser keeps, and what the server declared at the start.
//
// work.sources holds the source in the form and perhaps a second one to compare. Each is
// { origin, files, isModel, original, settings, questions }, a meter also the `households` for its fit,
// and a fitted model the fit's `notes` and the command that it was `madeBy`. In `settings`, what was typed stays text.

const PLACE = "dhw-fmu work 1";

function stored() {
  try {
    return JSON.parse(localStorage.getItem(PLACE));
  } catch {
    return null;
  }
}

export const work = { language: navigator.language.startsWith("de") ? "de" : "en", sources: [], open: [], ...stored() };
export const declared = {};

export function save() {
  try {
    localStorage.setItem(PLACE, JSON.stringify(work));
  } catch {
    // Storage is off or full. The page still works, until it is closed.
  }
}

// "edit": the picture is out of date. "rebuild": so is the form.
const events = new EventTarget();
export const on = (name, act) => events.addEventListener(name, act);

export function changed({ rebuild = false } = {}) {
  save();
  if (rebuild) events.dispatchEvent(new Event("rebuild"));
  events.dispatchEvent(new Event("edit"));
}

// The text in the page's language, with `values` in place of its {}.
export const t = (english, ...values) => (declared.texts?.[english] ?? english).replaceAll("{}", () => values.shift());

export const shown = (value) =>
  typeof value === "number" && work.language === "de" ? String(value).replace(".", ",") : String(value ?? "");
