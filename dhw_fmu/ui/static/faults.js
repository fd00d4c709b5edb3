// Puts a message beside the field that it is about.
import { button, byId, el, fill, toast } from "./dom.js";
import { lastEdit } from "./settings.js";
import { t } from "./work.js";

const GROUPS = "details, fieldset, th";
const sentence = (text) => text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
const controls = () => [...document.querySelectorAll("[data-key]")];
const ends = (node, key) => key.includes("_") && node.dataset.key.endsWith(`.${key}`);
const within = (key, outer) => `${key}.`.startsWith(`${outer}.`);

// The field that the message names. Of several, or of none, it is the one last edited.
function culprit({ keys }) {
  const all = controls(),
    last = all.find((node) => node.dataset.key === lastEdit.key);
  const named = keys.flatMap((key) => all.filter((node) => node.dataset.key === key || ends(node, key)));
  const isLastMeant = !named.length || named.some((node) => within(lastEdit.key, node.dataset.key));
  return (isLastMeant ? last : null) ?? named.at(0);
}

// For what has no field to stand beside.
export const tell = (message) =>
  toast(
    sentence(message),
    button(t("Close"), () => toast()),
  );

export function clearFault() {
  byId("fault")?.remove();
  for (const node of document.querySelectorAll("[aria-invalid]")) {
    node.removeAttribute("aria-invalid");
    node.removeAttribute("aria-errormessage");
  }
  byId("stale").hidden = true;
}

export function showFault(fault, asking) {
  clearFault();
  const text = sentence(fault.message);
  const node = asking || (fault.source === 0 && culprit(fault));
  const message = el("p", { id: "fault", role: "alert", className: fault.option ? "question" : "" }, text);
  if (node) {
    if (node.matches("details")) node.lastChild.prepend(message);
    else if (node.matches("fieldset")) node.firstChild.after(message);
    else if (node.closest(".week")) node.closest(".week").before(message);
    else (node.closest(".field, .interval, .cells") ?? node).after(message);
    if (!node.matches(GROUPS)) node.setAttribute("aria-invalid", "true");
    node.setAttribute("aria-errormessage", "fault");
    for (let fold = message.closest("details"); fold; fold = fold.parentNode.closest("details")) fold.open = true;
  }
  const go = () => {
    message.scrollIntoView({ block: "center" });
    (node.querySelector("input") ?? node).focus({ preventScroll: true });
  };
  const isInView = node && !node.closest("section[hidden]");
  const lead = fault.option ? t("The file leaves a question open.") : t("One setting is invalid.");
  fill(
    byId("stale"),
    isInView ? lead : text,
    " ",
    document.body.dataset.pictures && t("The charts show the last valid result."),
    " ",
    isInView && button(t("Show me"), go),
  ).hidden = false;
}
