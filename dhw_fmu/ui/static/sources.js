// Where the work starts from: a kind of building or files, a second source to compare, and the fit.
import { buildingOf, FLATS, familyOf, HOUSE, movedTo, presetOf, rehouse, saidOf } from "./building.js";
import { button, byId, el, fileButton, fill, onChoice, toast } from "./dom.js";
import { tell } from "./faults.js";
import { homePresetIn, isHomePreset, mayChangePreset, suitedHomePreset } from "./homes.js";
import { ask, upload } from "./server.js";
import { lastEdit } from "./settings.js";
import { holdPicture } from "./waiting.js";
import { changed, declared, t, work } from "./work.js";

async function opened(origin, files = {}) {
  const answer = await ask("opened", { sources: [{ origin, files }] });
  const source = { ...answer, files, original: structuredClone(answer.settings), questions: [] };
  saidOf(source);
  return source;
}

const ofFiles = async (files) => opened(undefined, await upload(files));

// `make` resolves to the new sources.
async function replace(make) {
  holdPicture();
  try {
    work.sources = await make();
    toast();
  } catch (fault) {
    if (fault.name === "AbortError") toast();
    else tell(fault.message);
  }
  lastEdit.key = null;
  changed({ rebuild: true });
}

const replaceFirst = (make) => replace(async () => [await make(), ...work.sources.slice(1)]);
const replaceSecond = (make) => replace(async () => [work.sources[0], await make()]);
export const openFiles = (files) => replaceFirst(() => ofFiles(files));

const isHouse = (source) => isHomePreset(source.origin) && Number(source.settings.households ?? 1) === 1;

const presetOfHouse = (before) =>
  isHomePreset(before.origin) ? before.origin : suitedHomePreset(before.settings.calendar?.country);

// A block starts with some flats. That number is not the user's, so it does not go on to another preset.
async function ofKind(kind, before) {
  const isBlock = isHomePreset(kind),
    from = before && familyOf(before);
  const isOtherHome = !isBlock && kind !== HOUSE && !declared.presets.find((one) => one.name === kind).users;
  const to = isBlock ? FLATS : isOtherHome ? (from === HOUSE ? HOUSE : FLATS) : kind;
  const { building, sizes } = before ? movedTo(to, before) : { building: new Map(), sizes: {} };
  if (kind === HOUSE) building.set("households", 1);
  if (isBlock && Number(building.get("households")) === 1) building.delete("households");
  const source = rehouse(await opened(kind === HOUSE ? presetOfHouse(before) : kind), [...building]);
  source.sizes = sizes;
  source.isSuggested = kind === HOUSE && (before.isSuggested || !isHomePreset(before.origin));
  if (isBlock && !building.has("households")) source.settings.households = declared.homes.households;
  return source;
}

export const ofDefault = async () => ({ ...(await ofKind(suitedHomePreset())), isSuggested: true });

// Until the user chooses a preset, the one for homes follows the country. Without a country, only an untouched start follows the language.
export async function suitPlace() {
  const [source] = work.sources,
    country = source.settings.calendar?.country;
  const preset = country ? homePresetIn(country) : !source.said.length && suitedHomePreset();
  if (!preset || preset === source.origin || !mayChangePreset(source)) return;
  const suited = rehouse(await opened(preset), buildingOf(source));
  suited.settings.households = source.settings.households;
  work.sources[0] = { ...suited, sizes: source.sizes, isSuggested: true };
  if (country) toast(t("For this country, the building is now: {}.", presetOf(suited).title));
}

export function startAgain() {
  delete work.report.project; // or the next building's report would bear it
  return replace(async () => [await ofDefault()]);
}

async function fitted() {
  const meter = work.sources[0],
    waiting = new AbortController();
  byId("fit").disabled = true;
  toast(
    el("progress"),
    t("Fitting a model…"),
    button(t("Cancel"), () => waiting.abort()),
  );
  const { name, text, command, caveats } = await ask(
    "fit",
    { sources: [meter], households: meter.households },
    waiting.signal,
  );
  return [{ ...(await ofFiles([new File([text], name)])), fit: { command, caveats, meter: meter.origin } }, meter];
}

export const fit = () => replace(fitted);

function kindChoice(properties, chosen, withHouse, ...others) {
  const option = (value, text) => el("option", { value, selected: value === chosen }, text);
  const options = ({ name, title }) => [
    option(name, title),
    withHouse && name === declared.homes.other && option(HOUSE, t("Single-family house")),
  ];
  const groups = [...new Set(declared.presets.map((one) => one.group))];
  return el(
    "select",
    properties,
    others,
    groups.map((group) =>
      el("optgroup", { label: t(group) }, declared.presets.filter((one) => one.group === group).map(options)),
    ),
  );
}

// The list follows the number of flats as it is typed.
export function showKind() {
  const [source] = work.sources;
  if (presetOf(source)) byId("preset").value = isHouse(source) ? HOUSE : source.origin;
}

export function buildSources() {
  const [source, second] = work.sources,
    preset = presetOf(source);
  const choose = (kind) => replaceFirst(() => ofKind(kind, source));
  fill(
    byId("origin"),
    el("label", { htmlFor: "preset" }, preset ? t("Building") : t("File")),
    kindChoice(
      { id: "preset", ...onChoice(choose) },
      null,
      true,
      !preset && el("option", { value: "", disabled: true, selected: true }, source.origin),
    ),
    preset && el("small", {}, t("Preset: {}.", t(preset.text))),
    el(
      "div",
      { className: "actions" },
      fileButton(t("Open a file…"), "open", openFiles),
      button(t("DHWcalc's default"), () => choose(declared.dhwcalcPreset), { id: "dhwcalc" }),
    ),
  );
  byId("open").title = t(
    "A model file, a DHWcalc ini file or log, or a meter's file, up to {} MB. You can also drop it on the page.",
    declared.uploadBytes / 1e6,
  );
  fill(byId("compare"), second ? comparing(source, second) : comparison());
}

function comparison() {
  const take = (name) => replaceSecond(async () => ({ ...(await opened(name)), follows: true }));
  return el(
    "details",
    { className: "menu" },
    el("summary", { id: "compare-menu" }, t("Compare with…")),
    el(
      "div",
      {},
      kindChoice(
        { id: "compare-preset", ariaLabel: t("Another preset for this building…"), ...onChoice(take) },
        null,
        false,
        el("option", { value: "" }, t("Another preset for this building…")),
      ),
      button(t("The settings as they are now"), () => replaceSecond(() => structuredClone(work.sources[0])), {
        id: "pin",
      }),
      fileButton(t("A file…"), "compare-file", (files) => replaceSecond(() => ofFiles(files))),
    ),
  );
}

function comparing(source, second) {
  const swapped = () => [
    { ...second, follows: false },
    { ...source, follows: second.follows && Boolean(presetOf(source)) },
  ];
  return [
    button(t("Swap"), () => replace(swapped), { id: "swap", title: t("Edit the other source") }),
    button(t("End the comparison"), () => replace(() => [source]), { id: "compare-menu" }),
  ];
}
