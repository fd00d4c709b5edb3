// What the user said about the building. It stays when the preset changes, and a compared preset takes it too.
import { isHomePreset } from "./homes.js";
import { put } from "./settings.js";
import { declared, work } from "./work.js";

const SCHOOL = "calendar.school_holidays";
const METERED = "temperatures.tap_temp_c";
export const HOUSE = "house"; // in the list of kinds: the preset for homes, with one household
export const FLATS = "homes";

const at = (settings, key) => key.split(".").reduce((holder, part) => holder?.[part], settings);
export const presetOf = (source) =>
  source.origin in source.files ? undefined : declared.presets.find((one) => one.name === source.origin);

// What the building's persons are, if it is not made of flats.
export const usersOf = (source) => presetOf(source)?.users ?? source.users;
export const isMetered = (source) => !source.isModel || Boolean(source.settings.from_meter);
// A key that only flats have is hidden for another building, unless it is given.
export const suitsKind = (source, key) =>
  !usersOf(source) || !declared.ofHomes.includes(key) || at(source.settings, key) !== undefined;

// The dotted keys of the building that `settings` hold.
const buildingKeys = (settings) =>
  [...new Set(declared.building)]
    .filter((name) => name in settings)
    .flatMap((name) => (name in declared.keys ? Object.keys(settings[name]).map((key) => `${name}.${key}`) : [name]));

// All that a file says counts as said. Work that an earlier version kept has no list, but its changes show.
export function saidOf(source) {
  const isOwn = (key) =>
    !presetOf(source) || JSON.stringify(at(source.settings, key)) !== JSON.stringify(at(source.original, key));
  source.said ??= buildingKeys(source.settings).filter(isOwn);
  return source.said;
}

// As pairs of a dotted key and its value.
export const buildingOf = (source) =>
  [
    ...(source.aside ?? []),
    ...saidOf(source).map((key) => [key, at(source.settings, key)]),
    ["households", source.households || undefined],
  ].filter(([, value]) => value !== undefined);

// The kinds of building that share a size: a house, flats, and each other kind by itself.
export function familyOf(source) {
  if (usersOf(source)) return source.origin;
  return Number(Object.fromEntries(buildingOf(source)).households) === 1 ? HOUSE : FLATS;
}

const isSize = ([key]) => declared.size.includes(key);

// The building as one of another family. Its size waits in `sizes` until the user comes back.
export function movedTo(family, source) {
  // A preset's litres are at the tap, whatever the temperature at a meter.
  const own = buildingOf(source).filter(([key]) => key !== METERED || !isMetered(source));
  const sizes = { ...source.sizes, [familyOf(source)]: own.filter(isSize) };
  return { building: new Map([...own.filter((pair) => !isSize(pair)), ...(sizes[family] ?? [])]), sizes };
}

// Gives `source` this building in place of its own.
export function rehouse(source, building) {
  const { settings, original } = source;
  for (const name of declared.building) {
    if (name in original) settings[name] = structuredClone(original[name]);
    else delete settings[name];
  }
  for (const [key, value] of building) put(settings, key.split("."), structuredClone(value));
  source.said = building.map(([key]) => key);
  setAsideSchoolHolidays(source);
  return source;
}

// A region's school holidays act only through a daily shape of their own. Without one they wait for the next preset.
export function setAsideSchoolHolidays(source) {
  const { settings } = source,
    hasShape = [settings, ...Object.values(settings.categories ?? {})].some((one) => one?.daily_shape?.school_holiday);
  source.aside = at(settings, SCHOOL) === true && !hasShape ? [[SCHOOL, true]] : [];
  if (source.aside.length) put(settings, SCHOOL.split("."), undefined);
}

// Two presets are always compared for the same number of flats, even if the user gave none.
export function follow() {
  const [first, second] = work.sources;
  if (!second?.follows) return;
  const households = first.isModel ? [["households", first.settings.households ?? 1]] : [];
  const building = [...households, ...buildingOf(first)],
    areFlats = !usersOf(first) && !usersOf(second);
  // Two hotels may have the same size, but a hotel has no flats.
  const fits = ([key]) =>
    areFlats || !isSize([key]) || (usersOf(first) && usersOf(second) && !declared.ofHomes.includes(key));
  rehouse(second, building.filter(fits));
  // Without a number of flats, the chosen block would show as a house.
  if (usersOf(first) && isHomePreset(second.origin)) second.settings.households = declared.homes.households;
}
