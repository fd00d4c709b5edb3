// The first screen: the size of the building, its place, its temperatures and its circulation.
import { isMetered, usersOf } from "./building.js";
import { byId, el, fill } from "./dom.js";
import { field } from "./fields.js";
import { placeFields } from "./place.js";
import { get } from "./settings.js";
import { declared, t, work } from "./work.js";

const PLACE_KEYS = ["calendar.country", "calendar.region"];
const TAP = "temperatures.tap_temp_c";

// By the heading of their group, the keys to show for this kind of building, and any other that is given.
function groups() {
  const [source] = work.sources,
    isHome = !usersOf(source);
  const given = (key) => get(key.split(".")) !== undefined;
  const ofHomes = (key) => (isHome || given(key)) && key;
  const losses = [
    ofHomes("circulation.loss_per_household_w"),
    (!isHome || given("circulation.loss_w")) && "circulation.loss_w",
  ];
  // There is one field for the store's temperature: the key that the sizing takes.
  const temperatures = [
    TAP,
    "temperatures.cold_temp_c",
    given("sizing.set_temp_c") ? "sizing.set_temp_c" : "temperatures.supply_temp_c",
  ];
  if (!source.isModel)
    return [
      { label: "Temperatures and circulation", keys: [...temperatures, "circulation.loss_w", "circulation.hours"] },
    ];
  return [
    { keys: [ofHomes("households"), "persons", ofHomes("floor_area_m2"), "daily_volume_l"] },
    { label: "Place and time", keys: [...PLACE_KEYS, "year", "step_s"] },
    { label: "Temperatures and circulation", keys: [...temperatures, ...losses, "circulation.hours"] },
  ];
}

export const firstKeys = () =>
  groups()
    .flatMap((group) => group.keys)
    .filter(Boolean);

// A meter's file has this beside its button for the fit.
export function meterTemperature() {
  const path = TAP.split("."),
    key = { ...declared.keys.temperatures.tap_temp_c, label: "Temperature of the metered water", help: "" };
  return [
    field(path, key),
    el(
      "small",
      { className: "hint", id: "meter-question" },
      t(
        "How hot is the water that the meter counts? Behind the store it is often 60 °C. The heat and the store's size depend on it.",
      ),
    ),
  ];
}

function control(dottedKey) {
  if (PLACE_KEYS.includes(dottedKey)) return dottedKey === PLACE_KEYS[0] && placeFields();
  if (dottedKey === TAP && isMetered(work.sources[0])) return work.sources[0].isModel && meterTemperature();
  const path = dottedKey.split("."),
    key = declared.keys[path.at(-2) ?? ""][path.at(-1)];
  const users = dottedKey === "persons" && usersOf(work.sources[0]);
  const made = field(path, users ? { ...key, label: users } : key);
  const or = ["floor_area_m2", "daily_volume_l"].includes(dottedKey);
  if (or) made.querySelector("label").before(el("span", { className: "either" }, `${t("or")} `));
  return [
    made,
    dottedKey === "circulation.loss_per_household_w" &&
      el("small", { className: "hint" }, t("Left empty, there is no circulation. 100 W per flat is usual.")),
  ];
}

export function buildFirst() {
  fill(
    byId("first"),
    groups().map(({ label, keys }) => [label && el("h2", {}, t(label)), keys.filter(Boolean).map(control)]),
  );
}
