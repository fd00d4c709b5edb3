// The first screen: the size of the building, its place, its temperatures and its circulation.
import { presetOf } from "./building.js";
import { byId, el, fill } from "./dom.js";
import { field } from "./fields.js";
import { placeFields } from "./place.js";
import { get } from "./settings.js";
import { declared, t, work } from "./work.js";

const PLACE_KEYS = ["calendar.country", "calendar.region"];

// By the heading of their group, the keys to show for this kind of building, and any other that is given.
function groups() {
  const [source] = work.sources, isHome = !presetOf(source)?.users;
  const given = (key) => get(key.split(".")) !== undefined;
  const ofHomes = (key) => (isHome || given(key)) && key;
  const losses = [ofHomes("circulation.loss_per_household_w"), (!isHome || given("circulation.loss_w")) && "circulation.loss_w"];
  const temperatures = ["tap_temp_c", "cold_temp_c", "supply_temp_c"].map((name) => `temperatures.${name}`);
  if (!source.isModel) return [{ label: "Temperatures", keys: temperatures }];
  return [
    { keys: [ofHomes("households"), "persons", ofHomes("floor_area_m2"), "daily_volume_l"] },
    { label: "Place and time", keys: [...PLACE_KEYS, "year", "step_s"] },
    { label: "Temperatures and circulation", keys: [...temperatures, ...losses, "circulation.hours"] },
  ];
}

export const firstKeys = () => groups().flatMap((group) => group.keys).filter(Boolean);

function control(dottedKey) {
  if (PLACE_KEYS.includes(dottedKey)) return dottedKey === PLACE_KEYS[0] && placeFields();
  const path = dottedKey.split("."), key = declared.keys[path.at(-2) ?? ""][path.at(-1)];
  const users = dottedKey === "persons" && presetOf(work.sources[0])?.users;
  const made = field(path, users ? { ...key, label: users } : key);
  const or = ["floor_area_m2", "daily_volume_l"].includes(dottedKey);
  if (or) made.querySelector("label").before(el("span", { className: "either" }, `${t("or")} `));
  return [
    made,
    dottedKey === "circulation.loss_per_household_w" && el("small", { className: "hint" }, t("Left empty, there is no circulation. 100 W per flat is usual.")),
  ];
}

export function buildFirst() {
  fill(byId("first"), groups().map(({ label, keys }) => [label && el("h2", {}, t(label)), keys.filter(Boolean).map(control)]));
}
