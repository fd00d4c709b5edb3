// The view "Store sizing": its few inputs, the curve of store against heater, and the peaks.
import { byId, el, fill } from "./dom.js";
import { field, row, textBox } from "./fields.js";
import { guideLink } from "./guides.js";
import { askWithProgress, Fault, sourcesAsSent } from "./server.js";
import { edit, get, set } from "./settings.js";
import { declared, shown, t, work } from "./work.js";

const PATIENCE_MS = 500; // after a change, as the next key is likely to follow
const HEATER = "heater_power_w";

let latest, drawnFor;

export function buildSizing() {
  const keys = declared.keys.sizing,
    control = (name) => (name === HEATER ? heaterField(keys[name]) : field(["sizing", name], keys[name]));
  fill(byId("brief"), declared.sizing.fields.map(control));
}

// The model file has watts, and the field has kilowatts. What was typed keeps its unit for the server.
function heaterField(key) {
  const path = ["sizing", HEATER],
    given = get(path),
    { kilowatts } = declared.sizing;
  const value = typeof given === "number" ? shown(given / 1000) : String(given ?? "").replace(kilowatts, "");
  const oninput = ({ target }) => set(path, target.value.trim() ? target.value + kilowatts : undefined);
  const box = textBox(
    path,
    { ...key, high: key.high / 1000 },
    { id: `key sizing.${HEATER}`, "data-key": `sizing.${HEATER}`, value, oninput },
  );
  return row(box, t(key.label), { unit: "kW", help: t(key.help) });
}

// Version 1.2 kept these fields beside the model, in the browser.
export function adoptKeptSizing() {
  for (const [name, text] of Object.entries(work.sizing ?? {}).filter(([, typed]) => typed.trim())) {
    edit(["sizing", name], name === HEATER ? text + declared.sizing.kilowatts : text);
  }
  delete work.sizing;
}

// The view's data-sizing is "busy", "curve" while the peaks are still to come, "good" or "fault".
export async function refreshSizing() {
  const order = { sources: work.sources.slice(0, 1) },
    view = byId("sizing");
  const wanted = work.view === "sizing" && JSON.stringify([sourcesAsSent(order.sources), work.language]);
  if (wanted === latest?.wanted) return;
  latest?.abort();
  latest = Object.assign(new AbortController(), { wanted });
  const { signal } = latest;
  if (!wanted || (wanted === drawnFor && view.dataset.sizing === "good")) return;
  view.dataset.sizing = "busy";
  const bar = el("progress", { max: 1, value: 0 }),
    onShare = (share) => (bar.value = share);
  const say = (text) => fill(byId("sizing-status"), el("label", {}, bar, text));
  say(t("Simulating the store…"));
  for (const node of byId("brief").querySelectorAll("[aria-invalid]")) node.removeAttribute("aria-invalid");
  try {
    if (document.activeElement.matches("input")) await new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    const { section, hasPeaks } = await askWithProgress("store_size", order, signal, onShare);
    await Plots.section(byId("curve"), section);
    if (signal.aborted) return;
    view.dataset.sizing = "curve";
    byId("peaks").hidden = !hasPeaks;
    if (hasPeaks) {
      onShare(0);
      say(t("Finding the peaks…"));
      await Plots.section(byId("peaks"), (await askWithProgress("peaks", order, signal, onShare)).section);
    }
    if (signal.aborted) return;
    fill(
      byId("sizing-status"),
      t("Give a heater power to get its store, a volume to get its heater, or both to check your own design."),
      " ",
      guideLink("sizing.md"),
    );
    [view.dataset.sizing, drawnFor] = ["good", wanted];
  } catch (fault) {
    if (signal.aborted) return;
    if (!(fault instanceof Fault)) throw fault;
    fill(byId("sizing-status"), el("span", { className: "failed", role: "alert" }, fault.message));
    fault.keys
      .map((key) => byId(`key ${key}`) ?? byId(`key sizing.${key}`))
      .find(Boolean)
      ?.setAttribute("aria-invalid", "true");
    view.dataset.sizing = "fault";
  }
}
