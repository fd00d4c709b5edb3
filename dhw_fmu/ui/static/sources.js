// Where the work starts from: a preset or files, a second source to compare, and the fit.
import { button, byId, el, fileButton, fill, toast } from "./dom.js";
import { tell, withLabels } from "./faults.js";
import { ask, upload } from "./server.js";
import { lastEdit } from "./settings.js";
import { changed, declared, t, work } from "./work.js";

// When and where is simulated does not change with the building.
const CARRIED = ["step_s", "year", "seed", "calendar"];

async function opened(origin, files = {}) {
  const answer = await ask("opened", { sources: [{ origin, files }] });
  return { ...answer, files, original: structuredClone(answer.settings), questions: [] };
}

const ofFiles = async (files) => opened(undefined, await upload(files));
export const ofDefault = () => opened(declared.defaultPreset);
const differs = (a, b) => JSON.stringify(a) !== JSON.stringify(b);
const isEdited = (source) => differs(source.settings, source.original);

// `make` resolves to the new sources. Settings that this throws away can be had back.
async function replace(make) {
  const before = work.sources;
  try {
    work.sources = await make();
  } catch (fault) {
    changed({ rebuild: true });
    return fault.name === "AbortError" ? toast() : tell(withLabels(fault.message));
  }
  lastEdit.key = null;
  changed({ rebuild: true });
  const lost = before.some((source) => isEdited(source) && !work.sources.includes(source));
  const undo = () => ((work.sources = before), changed({ rebuild: true }), toast());
  if (lost) toast(t("Your settings were replaced."), button(t("Undo"), undo), button(t("Close"), () => toast()));
  else toast();
}

const replaceFirst = (make) => replace(async () => [await make(), ...work.sources.slice(1)]);
const replaceSecond = (make) => replace(async () => [work.sources[0], await make()]);
export const openFiles = (files) => replaceFirst(() => ofFiles(files));

async function ofPreset(name) {
  const { settings, original, isModel } = work.sources[0], source = await opened(name);
  for (const key of CARRIED.filter((one) => isModel && one in settings && differs(settings[one], original[one])))
    source.settings[key] = structuredClone(settings[key]);
  return source;
}

async function fitted() {
  const meter = work.sources[0], waiting = new AbortController();
  byId("fit").disabled = true;
  toast(el("progress"), t("Fitting a model…"), button(t("Cancel"), () => waiting.abort()));
  const { file, notes, command } = await ask("fit", { sources: [meter], households: meter.households }, waiting.signal);
  return [{ ...(await ofFiles([file])), madeBy: command, notes }, meter];
}

export const fit = () => replace(fitted);

function presetChoice(properties, chosen, ...others) {
  const option = ({ name, text }) => el("option", { value: name, selected: name === chosen }, `${name} · ${t(text)}`);
  const group = (label, fixed) => el("optgroup", { label }, declared.presets.filter((one) => one.fixed === fixed).map(option));
  return el("select", properties, others, group(t("Random draws"), false), group(t("The same every day"), true));
}

export function buildSources() {
  const [source, second] = work.sources, isFile = source.origin in source.files;
  const preset = declared.presets.find((one) => !isFile && one.name === source.origin);
  const onchange = ({ target }) => replaceFirst(() => ofPreset(target.value));
  const reset = () => replaceFirst(() => ({ ...source, settings: structuredClone(source.original) }));
  fill(byId("origin"),
    el("label", { htmlFor: "preset" }, isFile ? t("File") : t("Building")),
    presetChoice({ id: "preset", onchange }, preset?.name, isFile && el("option", { value: "", disabled: true, selected: true }, source.origin)),
    preset && el("small", {}, t(preset.text)),
    el("div", { className: "actions" },
      fileButton(t("Open a file…"), "open", openFiles),
      button(t("Reset"), reset, { id: "reset" })),
    el("small", {}, t("Or drop one here: a model file, a DHWcalc ini file or log, or a meter's file, up to {} MB.", declared.uploadBytes / 1e6)));
  fill(byId("compare"), second ? comparing(source, second) : comparison());
}

function comparison() {
  const onchange = ({ target }) => replaceSecond(() => opened(target.value));
  return el("details", { className: "menu" }, el("summary", { id: "compare-menu" }, t("Compare with…")),
    el("div", {},
      button(t("The settings as they are now"), () => replaceSecond(() => structuredClone(work.sources[0])), { id: "pin" }),
      fileButton(t("A file…"), "compare-file", (files) => replaceSecond(() => ofFiles(files))),
      presetChoice({ id: "compare-preset", ariaLabel: t("A preset…"), onchange }, null, el("option", { value: "" }, t("A preset…")))));
}

const comparing = (source, second) => [
  button(t("Swap"), () => replace(() => [second, source]), { id: "swap", title: t("Edit the other source") }),
  button(t("End the comparison"), () => replace(() => [source]), { id: "compare-menu" }),
];
