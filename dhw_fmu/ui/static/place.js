// Country and region, from lists. A country brings a year, its holidays, and its time zone for the daylight saving.
import { setAsideSchoolHolidays } from "./building.js";
import { el, onChoice, select } from "./dom.js";
import { tell } from "./faults.js";
import { marks, row } from "./fields.js";
import { ask } from "./server.js";
import { edit, get } from "./settings.js";
import { suitPlace } from "./sources.js";
import { holdPicture } from "./waiting.js";
import { changed, declared, t, work } from "./work.js";

const [COUNTRY, REGION, ZONE, SCHOOL] = ["country", "region", "time_zone", "school_holidays"].map((name) => [
  "calendar",
  name,
]);
const THIS_YEAR = new Date().getFullYear();
const known = new Map(); // the server's answers, by language and country

const code = (path) => String(get(path) ?? "");
const nameInCache = (country) => `${work.language} ${country.toUpperCase()}`;

async function load(country) {
  const name = nameInCache(country);
  if (!known.has(name))
    known.set(name, await ask("place", { country: country.toUpperCase(), year: THIS_YEAR, sources: [] }));
  return known.get(name);
}

async function choose(country, regionCode) {
  holdPicture();
  const place = country ? await load(country).catch((fault) => tell(fault.message)) : null;
  const brought = place?.regions.find((one) => one.code === regionCode) ?? place;
  edit(COUNTRY, country || undefined);
  edit(REGION, regionCode || undefined);
  edit(ZONE, brought?.timeZone ?? undefined);
  if (!Array.isArray(get(SCHOOL))) edit(SCHOOL, brought?.hasSchoolHolidays || undefined);
  if (country && get(["daylight_saving"]) === false) edit(["daylight_saving"], undefined);
  if (country && get(["year"]) === undefined) edit(["year"], THIS_YEAR);
  setAsideSchoolHolidays(work.sources[0]);
  if (country && !regionCode) await suitPlace().catch((fault) => tell(fault.message));
  changed({ rebuild: true });
}

// A file may spell a place in another way than the list does. It is then offered as it stands.
function choice(path, label, none, options, take) {
  const given = code(path),
    listed = options.find((option) => option.some((text) => text.toLowerCase() === given.toLowerCase()));
  const sorted = options.sort((a, b) => a[1].localeCompare(b[1], work.language));
  const all = [["", none], ...sorted, ...(given && !listed ? [[given, given]] : [])];
  const control = select({ ...marks(path), disabled: all.length < 2, ...onChoice(take) }, all, listed?.[0] ?? given);
  return row(control, label);
}

export function placeFields() {
  const country = code(COUNTRY),
    place = known.get(nameInCache(country));
  if (country && !place)
    load(country).then(
      () => changed({ rebuild: true }),
      () => {},
    );
  const names = new Intl.DisplayNames(work.language, { type: "region" });
  const regions = place?.regions ?? [],
    here = regions.find((one) => one.code === code(REGION)) ?? place;
  return [
    choice(
      COUNTRY,
      t("Country"),
      t("None"),
      declared.countries.map((one) => [one, names.of(one)]),
      (value) => choose(value, ""),
    ),
    choice(
      REGION,
      t("Region"),
      country ? t("Whole country") : t("None"),
      regions.map((one) => [one.code, one.name]),
      (value) => choose(country, value),
    ),
    el(
      "small",
      { className: "hint" },
      whatItBrings(),
      " ",
      here?.isSouthern && t("The presets have their winter in January. Check “Season” and “Temperatures” below."),
    ),
  ];
}

function whatItBrings() {
  if (!code(COUNTRY)) return t("A country brings its public holidays and daylight saving.");
  const hasZone = code(ZONE) && get(["daylight_saving"]) !== false;
  const parts = [t("public holidays"), get(SCHOOL) && t("school holidays"), hasZone && t("clock changes")];
  return t("With {}.", new Intl.ListFormat(work.language === "de" ? "de" : "en-GB").format(parts.filter(Boolean)));
}
