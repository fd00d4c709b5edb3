// A meter's file: each question that it leaves open becomes a field, and stays one.
//
// A source's `questions` are { option, choices, answers }.
import { button, byId, el, fill, keepingFocus, select } from "./dom.js";
import { row } from "./fields.js";
import { meterTemperature } from "./first.js";
import { lastEdit } from "./settings.js";
import { fit } from "./sources.js";
import { changed, declared, save, t, work } from "./work.js";

const OTHER = "\n"; // no choice is spelt so

export function buildReading() {
  fill(
    byId("reading"),
    work.sources.map((source, place) => !source.isModel && [reading(source, place), place === 0 && fitting(source)]),
  );
}

// `lines` say for each source what was taken from its file.
export function showTaken(lines) {
  for (const node of document.querySelectorAll(".taken")) node.textContent = lines[node.dataset.place] ?? "";
}

// Takes back an answer that has no effect on the file. Says whether there was one.
export function dropAnswer({ source: place, option }) {
  const source = work.sources[place],
    others = source.questions.filter((one) => one.option !== option);
  if (others.length === source.questions.length) return false;
  source.questions = others;
  save();
  changed({ rebuild: true });
  return true;
}

// Returns the field of the question.
export function showQuestion({ source: place, option, choices }) {
  const { questions } = work.sources[place];
  // A table may need a condition on each of several columns.
  const isSame = (one) =>
    one.option === option && (option !== "where" || !one.answers.length || `${one.choices}` === `${choices}`);
  const question = questions.find(isSame) ?? questions[questions.push({ option, choices, answers: [] }) - 1];
  if (choices.length && !question.typed) question.choices = choices;
  save();
  keepingFocus(buildReading);
  return byId(`reading ${place} ${questions.indexOf(question)}`);
}

function reading({ origin, questions }, place) {
  const unasked = Object.entries(declared.reading).filter(
    ([option]) => !questions.some((one) => one.option === option),
  );
  const adder = select(
    { id: `reading ${place} add`, ariaLabel: t("Tell more about the file…") },
    [["", t("Tell more about the file…")], ...unasked.map(([option, { label }]) => [option, t(label)])],
    "",
  );
  const add = () => adder.value && showQuestion({ source: place, option: adder.value, choices: [] }).focus();
  return el(
    "fieldset",
    {},
    el("legend", {}, t("How to read {}", origin)),
    el("small", { className: "taken", "data-place": place }),
    questions.map((question, k) => field(question, `reading ${place} ${k}`)),
    el("div", { className: "actions" }, adder, button(t("Add"), add)),
  );
}

function fitting(meter) {
  const oninput = ({ target }) => {
    meter.households = target.value;
    changed();
  };
  const households = el("input", {
    id: "fit-households",
    inputMode: "numeric",
    autocomplete: "off",
    value: meter.households ?? "",
    oninput,
  });
  return el(
    "fieldset",
    {},
    el(
      "small",
      {},
      t(
        "A fitted model draws like this meter, and serves for other years and buildings. It needs two weeks of readings or more.",
      ),
    ),
    meterTemperature(),
    row(households, t("Flats on this meter"), { help: t("If you know") }),
    el("div", { className: "actions" }, button(t("Fit a model"), fit, { id: "fit", className: "primary" })),
  );
}

// A unit such as m3-total is that of a count.
function choiceText(option, choice) {
  if (option === "time_column" && choice === "none") return t("No column");
  return option === "unit" && choice.endsWith("-total")
    ? t("{}, a meter's count", choice.replace(/-total$/, ""))
    : choice;
}

function field(question, id) {
  const { label, help, choices: fixed } = declared.reading[question.option];
  const marks = { id, "data-key": id },
    texts = { help: t(help) };
  const isFixed = Object.keys(fixed).length > 0,
    choices = isFixed ? Object.keys(fixed) : question.choices;
  function answer(values) {
    question.answers = values.filter((value) => value.trim());
    lastEdit.key = id;
    changed();
  }
  if (question.typed || !choices.length) {
    const oninput = ({ target }) => answer([target.value]);
    return row(
      el("input", { ...marks, value: question.answers[0] ?? "", autocomplete: "off", oninput }),
      t(label),
      texts,
    );
  }
  if (question.option === "column") {
    const onchange = ({ currentTarget }) =>
      answer([...currentTarget.querySelectorAll(":checked")].map((box) => box.value));
    const box = (value, k) =>
      el(
        "label",
        {},
        el("input", { type: "checkbox", id: `${id} ${k}`, value, checked: question.answers.includes(value) }),
        value,
      );
    return row(
      el("div", { ...marks, className: "ticks", role: "group", ariaLabel: t(label), onchange }, choices.map(box)),
      t(label),
      texts,
    );
  }
  function onchange({ target }) {
    question.typed = target.value === OTHER;
    if (question.typed) keepingFocus(buildReading);
    answer([target.value]);
  }
  const options = [
    ["", t("Choose…")],
    ...choices.map((choice) => [choice, isFixed ? t(fixed[choice]) : choiceText(question.option, choice)]),
  ];
  return row(
    select(
      { ...marks, onchange },
      isFixed ? options : [...options, [OTHER, t("Something else…")]],
      question.answers[0],
    ),
    t(label),
    texts,
  );
}
