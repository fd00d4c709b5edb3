// Links to the manual. The page's texts give a guide's place in their language, if it has one.
import { el } from "./dom.js";
import { t, work } from "./work.js";

export const guideAddress = (guide) => `help/docs/${t(guide)}`;

export function guideLink(guide) {
  const isForeign = work.language !== "en" && t(guide) === guide;
  return el("a", { href: guideAddress(guide), target: "help" }, isForeign ? t("Guide (in English)") : t("Guide"));
}
