// Lists of numbers as cells: the seven days, the twelve months, the week table.
import { button, el } from "./dom.js";
import { marks, remover, row } from "./fields.js";
import { dotted, get, set } from "./settings.js";
import { shown, t, work } from "./work.js";

const dayName = (date, style) => date.toLocaleDateString(work.language, style);
const CAPTIONS = {
  7: (k) => dayName(new Date(2018, 0, 1 + k), { weekday: "short" }),
  12: (k) => dayName(new Date(2018, k, 1), { month: "short" }),
};
const START_BY_UNIT = { "%": 100, "°C": 10 };

// `spread` takes the rows of cells that were copied in a spreadsheet.
function cell(path, k, label, spread) {
  const oninput = ({ target }) => set([...path, k], target.value);
  function onpaste(event) {
    const rows = event.clipboardData
      .getData("text")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(/[\t;]/));
    if (rows.flat().length < 2) return;
    event.preventDefault();
    spread(rows);
  }
  return el("input", {
    className: "number",
    inputMode: "decimal",
    autocomplete: "off",
    value: shown(get(path)[k]),
    ariaLabel: label,
    oninput,
    onpaste,
    ...marks([...path, k]),
  });
}

function paste(path, first, values) {
  set(
    path,
    get(path).map((old, k) => values[k - first] ?? old),
    { rebuild: true },
  );
}

export function numberCells(path, key) {
  const label = t(key.label),
    values = get(path),
    help = t(key.help);
  if (!Array.isArray(values)) {
    const start = () => set(path, Array(key.length).fill(START_BY_UNIT[key.unit] ?? 1), { rebuild: true });
    return row(button(t("Enter values"), start, marks(path)), label, { help });
  }
  const caption = CAPTIONS[values.length] ?? ((k) => String(k + 1));
  const cells = values.map((_, k) =>
    el(
      "label",
      {},
      caption(k),
      cell(path, k, `${label}, ${caption(k)}`, (rows) => paste(path, k, rows.flat())),
    ),
  );
  return el(
    "fieldset",
    { ...marks(path) },
    el("legend", {}, key.unit ? `${label} (${t(key.unit)})` : label, remover(path, label)),
    el("div", { className: "cells", style: `--columns: ${values.length % 6 ? 7 : 6}` }, cells),
  );
}

// The first two letters tell only the single days of the week apart.
const shortHeads = () => ({
  all_days: t("All days"),
  weekday: t("Mo–Fr"),
  weekend: t("Sa–Su"),
  day_off: t("Day off"),
  school_holiday: t("School hols"),
});

// One column for each kind of day in `days`, which are pairs of a key and its label.
export function weekTable(path, days) {
  const head = (day, label) => (days.length > 3 ? (shortHeads()[day] ?? label.slice(0, 2)) : label);
  const spread = (column, hour) => (rows) =>
    days.slice(column, column + rows[0].length).forEach(([day], k) => {
      paste(
        [...path, day],
        hour,
        rows.map((line) => line[k]),
      );
    });
  const hours = Array.from({ length: 24 }, (_, hour) =>
    el(
      "tr",
      {},
      el("th", { scope: "row" }, `${hour}\u00a0h`),
      days.map(([day, label], column) =>
        el("td", {}, cell([...path, day], hour, `${label}, ${hour} h`, spread(column, hour))),
      ),
    ),
  );
  return el(
    "fieldset",
    { id: `${dotted(path)} table` },
    el("small", {}, t("Weights for each hour. You can paste a block of cells from a spreadsheet.")),
    el(
      "table",
      { className: "week" },
      el(
        "tr",
        {},
        el("td"),
        days.map(([day, label]) =>
          el("th", { scope: "col", title: label, ...marks([...path, day]) }, head(day, label)),
        ),
      ),
      hours,
    ),
  );
}
