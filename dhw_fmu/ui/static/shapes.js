// Daily shapes: intervals with their shares and peaks, or the week table of hourly weights.
import { button, el, select } from "./dom.js";
import { tell } from "./faults.js";
import { marks, remover, textBox } from "./fields.js";
import { weekTable } from "./grids.js";
import { ask } from "./server.js";
import { dotted, get, isSection, rename, set } from "./settings.js";
import { declared, t } from "./work.js";

const REBUILD = { rebuild: true };
// A new shape starts as a copy of the one that has applied to its days so far.
const ON_WEEKDAYS = ["weekday", "all_days"];
const AT_WEEKENDS = ["weekend", "all_days"];
const STAND_INS = {
  weekend: ["all_days", "saturday", "sunday"],
  saturday: AT_WEEKENDS,
  sunday: AT_WEEKENDS,
  day_off: ["sunday", ...AT_WEEKENDS],
};

// `names` are the section's keys of the kind "shape"; `rowsOf` draws the peaks.
export function shapes(path, keys, names, rowsOf) {
  const given = names.filter((name) => get([...path, name]) !== undefined);
  const labelled = (list) => list.map((name) => [name, t(keys[name].label)]);
  const hourly = given.filter((name) => Array.isArray(get([...path, name])));
  function example(name) {
    const like = (STAND_INS[name] ?? ON_WEEKDAYS).find((other) => given.includes(other)) ?? given[0];
    return structuredClone(like ? get([...path, like]) : { "00:00-24:00": 100 });
  }
  const adder = select(
    { id: `${dotted(path)} add`, ariaLabel: t("Add a shape for…") },
    [["", t("Add a shape for…")], ...labelled(names.filter((name) => !given.includes(name)))],
    "",
  );
  const add = () => adder.value && set([...path, adder.value], example(adder.value), REBUILD);
  return [
    hourly.length && weekTable(path, labelled(hourly)),
    labelled(given.filter((name) => isSection(get([...path, name])))).map(([name, label]) =>
      intervals([...path, name], label, rowsOf),
    ),
    el("div", { className: "actions" }, adder, button(t("Add"), add, { id: `${dotted(path)} adding` })),
    el("div", { className: "actions" }, given.length && kindSwitch(path, hourly.length > 0)),
  ];
}

function kindSwitch(path, hourly) {
  const toTable = () =>
    ask("week_table", { shape: get(path), sources: [] }).then(
      (table) => set(path, table, REBUILD),
      (fault) => tell(fault.message),
    );
  const toDefault = () => set(path, structuredClone(declared.defaults.daily_shape), REBUILD);
  const id = `${dotted(path)} kind`;
  return hourly
    ? button(t("Replace by the default intervals"), toDefault, { id })
    : button(t("Change to a week table"), toTable, { id });
}

function intervals(path, label, rowsOf) {
  const spans = Object.keys(get(path)).filter((name) => !Object.hasOwn(declared.keys, name));
  const add = () => set([...path, unused(path, "")], 0, REBUILD);
  return el(
    "fieldset",
    { ...marks(path) },
    el("legend", {}, label, remover(path, label)),
    spans.map((span, k) => interval(path, span, k)),
    rowsOf(
      [...path, "peaks"],
      { label: "Peak" },
      button(t("Add an interval"), add, { id: `${dotted(path)} interval` }),
    ),
  );
}

// An interval's text is its key. Spaces, which the package ignores, keep two alike apart.
function unused(path, span, own) {
  while (span !== own && Object.hasOwn(get(path), span)) span += " ";
  return span;
}

function interval(path, span, k) {
  const own = [...path, span]; // the controls below all see its last part change
  function oninput({ target }) {
    const name = unused(path, target.value, own.at(-1));
    rename(own, name);
    own[own.length - 1] = name;
  }
  const id = `${dotted(path)} ${k}`;
  const share = textBox(own, declared.share, { ...marks(own), id: `${id} share`, ariaLabel: `${t("Share")}, ${span}` });
  share.oninput = () => set(own, share.value); // an empty share must not take its interval away
  return el(
    "div",
    { className: "interval" },
    el("input", {
      id,
      value: span.trim(),
      placeholder: "06:30-07:30",
      ariaLabel: t("Interval"),
      autocomplete: "off",
      oninput,
    }),
    el("div", { className: "control" }, share, el("span", { className: "unit" }, "%")),
    remover(own, span),
  );
}
