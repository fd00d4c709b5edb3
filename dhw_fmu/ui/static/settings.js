// Reads and changes the form's settings. A path is a list of keys, and of places in lists.
import { changed, declared, work } from "./work.js";

const own = () => work.sources[0].settings;
export const isSection = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

// As in the package's messages, lists count from 1.
export const dotted = (path) => path.map((part) => (typeof part === "number" ? part + 1 : part)).join(".");

// A section that is left out shows the default that stands in for it.
export function get(path) {
  const top = path[0] in own() || "fixed_day" in own() ? own() : declared.defaults;
  return path.reduce((holder, part) => holder?.[part], top);
}

export const lastEdit = { key: null };

// `undefined` removes a key. Setting one removes those that say the same in another way.
export function put(settings, path, value) {
  const holder = path.slice(0, -1).reduce((outer, part) => (outer[part] ??= {}), settings);
  if (value === undefined) return remove(settings, path);
  holder[path.at(-1)] = value;
  for (const rival of rivals(path)) delete holder[rival];
}

// A change by the user, which may be one of several in a step.
export function edit(path, value) {
  if (path.length > 1 && get([path[0]])) own()[path[0]] ??= structuredClone(get([path[0]]));
  put(own(), path, value);
  if (value === undefined) restoreRivals(path);
  else noteAsSaid(path, true);
  lastEdit.key = dotted(path);
}

function noteAsSaid(path, isSaid) {
  const [source] = work.sources,
    key = dotted(path.slice(0, path[0] in declared.keys ? 2 : 1));
  if (declared.building.includes(path[0]))
    source.said = [...source.said.filter((other) => other !== key), ...(isSaid ? [key] : [])];
}

// What a key has replaced comes back when it is emptied, such as the preset's persons for each flat.
function restoreRivals(path) {
  const { original, origin, files } = work.sources[0],
    section = path.slice(0, -1);
  const holder = section.reduce((outer, part) => outer?.[part], original) ?? {};
  for (const name of rivals(path).filter((one) => one in holder)) {
    if (isDisplaced([...section, name])) continue;
    put(own(), [...section, name], structuredClone(holder[name]));
    noteAsSaid([...section, name], origin in files);
  }
}

export function set(path, value, { rebuild = false } = {}) {
  // Whether a key is given changes what its rivals show.
  rebuild ||= rivals(path).length > 0 && (value === undefined || get(path) === undefined);
  edit(path, value);
  changed({ rebuild });
}

export const isDisplaced = (path) => rivals(path).some((name) => get([...path.slice(0, -1), name]) !== undefined);

function rivals(path) {
  const section = path.slice(0, -1).findLast((part) => typeof part === "string") ?? "";
  const ways = Object.hasOwn(declared.rivals, section) ? declared.rivals[section] : [];
  const isOwn = (way) => way.includes(path.at(-1));
  return ways.some(isOwn) ? ways.filter((way) => !isOwn(way)).flat() : [];
}

// A declared section goes with its last key, as its mere presence may ask for others. Rows stay.
function remove(settings, path) {
  const outer = path.slice(0, -1),
    holder = outer.reduce((one, part) => one[part], settings);
  if (Array.isArray(holder)) holder.splice(path.at(-1), 1);
  else delete holder[path.at(-1)];
  if (!Object.keys(holder).length && Object.hasOwn(declared.keys, outer.at(-1))) remove(settings, outer);
}

// The same keys in the same order, but for one name.
export function rename(path, name, options) {
  const entries = Object.entries(get(path.slice(0, -1))).map(([key, value]) => [
    key === path.at(-1) ? name : key,
    value,
  ]);
  set(path.slice(0, -1), Object.fromEntries(entries), options);
}
