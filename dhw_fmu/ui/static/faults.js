// Puts a message beside the field that it is about.
import { button, byId, el, fill, toast } from "./dom.js";
import { lastEdit } from "./settings.js";
import { declared, t } from "./work.js";

const GROUPS = "details, fieldset, th";
const sentence = (text) => text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
const controls = () => [...document.querySelectorAll("[data-key]")];
const ends = (node, word) => node.dataset.key === word || node.dataset.key.endsWith(`.${word}`);
const within = (key, outer) => `${key}.`.startsWith(`${outer}.`);

// The field last edited, unless the message names others only. A bare word such as "holidays"
// may be plain English, so a field counts before a section.
function culprit({ words }) {
  const all = controls(), last = all.find((node) => node.dataset.key === lastEdit.key);
  const named = words.flatMap((word) => all.filter((node) => node.dataset.key === word || (word.includes("_") && ends(node, word))));
  const fields = named.filter((node) => !node.matches(GROUPS));
  if (fields.length) return fields.includes(last) && !words[0].startsWith(fields[0].dataset.key) ? last : fields[0];
  return (!named.length || named.some((node) => within(lastEdit.key, node.dataset.key)) ? last : null) ?? named.at(0);
}

// The package names keys and options; the form shows their labels.
export function withLabels(message) {
  return message.replace(/"[^"]*"|(--)?[a-z][\w.:-]*\w/g, (word, flag, place) => {
    const option = flag && Object.values(declared.reading).find((one) => one.flag === word);
    if (option) return t("“{}”", t(option.label));
    const node = (place === 0 || /[._]/.test(word)) && controls().find((one) => ends(one, word));
    return node ? t("“{}”", node.dataset.label) : word;
  });
}

// For what has no field to stand beside.
export const tell = (message) => toast(sentence(message), button(t("Close"), () => toast()));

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
  const text = sentence(withLabels(fault.message));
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
  const go = () => (message.scrollIntoView({ block: "center" }), (node.querySelector("input") ?? node).focus({ preventScroll: true }));
  const lead = fault.option ? t("The file leaves a question open.") : t("A setting needs mending.");
  fill(byId("stale"), node ? lead : text, " ", document.body.dataset.pictures && t("This is the last good picture."), " ",
    node && button(t("Show me"), go)).hidden = false;
}
