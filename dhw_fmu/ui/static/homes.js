// Which of the two presets for homes suits the user's place.
import { declared, work } from "./work.js";

export const isHomePreset = (name) => name === declared.homes.european || name === declared.homes.other;

// Undefined for a country that is neither in Europe nor in North America.
export const homePresetIn = (country) => declared.homes.byCountry[String(country ?? "").toUpperCase()];

// The building's country decides. Without one, the page's language does, and then the browser's own country.
export function suitedHomePreset(country) {
  if (homePresetIn(country)) return homePresetIn(country);
  if (work.language === "de") return declared.homes.european;
  return homePresetIn(browserCountry()) ?? declared.homes.other;
}

function browserCountry() {
  try {
    return new Intl.Locale(navigator.language).maximize().region;
  } catch {
    return undefined; // some systems report a language such as "C"
  }
}

// Whether the page chose this preset, and another would lose nothing that the user has entered.
export function mayChangePreset({ isSuggested, settings, original }) {
  const names = Object.keys({ ...settings, ...original }).filter((name) => !declared.building.includes(name));
  return (
    Boolean(isSuggested) && names.every((name) => JSON.stringify(settings[name]) === JSON.stringify(original[name]))
  );
}
