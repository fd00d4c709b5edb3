// One labelled field for each kind of key that holds a single value or a short list.
import { button, el, fileButton, select } from "./dom.js";
import { tell } from "./faults.js";
import { upload } from "./server.js";
import { dotted, get, isDisplaced, set } from "./settings.js";
import { declared, shown, t, work } from "./work.js";

const NUMERIC = ["number", "whole"];

// What faults.js needs to find a control by its key.
export const marks = (path) => ({ id: `key ${dotted(path)}`, "data-key": dotted(path) });

export function row(control, label, { unit, help } = {}, ...beside) {
  const helpId = `help ${control.id}`.replaceAll(" ", "-");
  if (help) control.setAttribute("aria-describedby", helpId);
  return el(
    "div",
    { className: "field", title: help ?? "" },
    el("div", {}, el("label", { htmlFor: control.id }, label), help && el("small", { id: helpId }, help)),
    el("div", { className: "control" }, control, unit && el("span", { className: "unit" }, unit), beside),
  );
}

export function field(path, key) {
  const label = t(key.label),
    help = t(key.help);
  if (key.kind === "file") return fileField(path, label, help);
  if (dotted(path) === "calendar.school_holidays") return schoolHolidays(path, label);
  const control = (dotted(path) === "step_s" ? stepChoice : (CONTROLS[key.kind] ?? textBox))(path, key, marks(path));
  return row(control, label, { unit: control.tagName === "INPUT" && t(key.unit), help });
}

export function textBox(path, key, properties) {
  const oninput = ({ target }) => set(path, target.value.trim() ? target.value : undefined);
  const placeholder = isDisplaced(path) || dotted(path) === "name" ? "" : shown(key.default);
  const box = el("input", {
    value: shown(get(path)),
    placeholder,
    "data-default": placeholder,
    autocomplete: "off",
    spellcheck: false,
    oninput,
    ...properties,
  });
  if (NUMERIC.includes(key.kind)) {
    const [low, high] = [key.low, key.high].map((limit) =>
      shown(limit).replace(/(?<=^\d+)(?=(\d{3})+$)/g, key.high > 9999 ? " " : ""),
    );
    Object.assign(box, { className: "number", title: t("From {} to {}", low, high) });
    if (key.low >= 0) box.inputMode = "decimal"; // a phone's number pad has no minus
  }
  return box;
}

function stepChoice(path, key, properties) {
  const chosen = Number(get(path) ?? key.default);
  const steps = [...new Set([...declared.steps, chosen])].sort((a, b) => a - b);
  const text = (s) => (s % 60 ? `${s} s` : s % 3600 ? `${s / 60} min` : `${s / 3600} h`);
  return select(
    { ...properties, onchange: ({ target }) => set(path, target.value) },
    steps.map((s) => [s, text(s)]),
    chosen,
  );
}

const items = (text) =>
  text
    .split(/[;\s]+/)
    .map((item) => item.replace(/,$/, ""))
    .filter(Boolean);
const joined = (list) => [list ?? []].flat().map(shown).join("; ");

function listBox(path, properties, value, read) {
  const oninput = ({ target }) => set(path, target.value.trim() ? read(target.value) : undefined);
  return el("textarea", { value, rows: 2, spellcheck: false, oninput, ...properties });
}

const CONTROLS = {
  flag: (path, key, properties) =>
    el("input", {
      type: "checkbox",
      checked: get(path) ?? key.default,
      onchange: ({ target }) => set(path, target.checked === key.default ? undefined : target.checked),
      ...properties,
    }),
  numbers: (path, _, properties) => listBox(path, properties, joined(get(path)), items),
  dates: (path, _, properties) =>
    listBox(path, { placeholder: "24.12.; 31.12.", ...properties }, joined(get(path)), items),
  "date lists": (path, _, properties) =>
    listBox(
      path,
      { placeholder: "01.08.\n14.07.; 08.08.", ...properties },
      [get(path) ?? []].flat().map(joined).join("\n"),
      (text) =>
        text
          .split("\n")
          .map(items)
          .filter((line) => line.length),
    ),
};

// Either true, for those of the region, or a list of periods.
function schoolHolidays(path, label) {
  const checked = get(path) === true,
    onchange = ({ target }) => set(path, target.checked || undefined, { rebuild: true });
  return [
    row(
      el("input", { type: "checkbox", checked, onchange, ...(checked ? marks(path) : { id: "school" }) }),
      t("School holidays of the region"),
    ),
    !checked &&
      row(CONTROLS["date lists"](path, null, { ...marks(path), placeholder: "01.08.; 14.09." }), label, {
        help: t("The first and the last day of each, on a line of its own"),
      }),
  ];
}

function fileField(path, label, help) {
  async function take([file]) {
    try {
      const added = await upload([file]);
      Object.assign(work.sources[0].files, added);
      set(path, Object.keys(added)[0], { rebuild: true });
    } catch (fault) {
      tell(fault.message);
    }
  }
  const [chooser, input] = fileButton(get(path) ?? t("Choose…"), `key ${dotted(path)}`, take);
  Object.assign(chooser.dataset, { key: dotted(path) });
  return row(chooser, label, { help }, input, get(path) && remover(path, label));
}

export const remover = (path, what, remove = () => set(path, undefined, { rebuild: true })) =>
  button("×", remove, { className: "remove", ariaLabel: t("Remove {}", what), title: t("Remove {}", what) });

// Empty fields show the value that follows from the others, or else the declared default.
export function showImplied(values) {
  for (const control of document.querySelectorAll("input[data-default], input[type=checkbox][data-key]")) {
    const { key } = control.dataset,
      value = values[key];
    if (control.type === "checkbox") control.checked = get(key.split(".")) ?? value ?? control.checked;
    else if (typeof value === "number")
      control.placeholder = shown(Number(value.toFixed(Math.abs(value) < 100 ? 2 : 0)));
    else control.placeholder = value ?? control.dataset.default;
  }
}
