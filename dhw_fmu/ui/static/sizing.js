// The view "Store sizing": its few inputs, the curve of store against heater, and the peaks.
import { byId, el, fill } from "./dom.js";
import { row } from "./fields.js";
import { askWithProgress, Fault, sourcesAsSent } from "./server.js";
import { changed, declared, shown, t, work } from "./work.js";

const PATIENCE_MS = 500; // after a change, as the next key is likely to follow

let latest, drawnFor;

export function buildSizing() {
  fill(byId("brief"), Object.entries(declared.sizing).map(([name, key]) => {
    const oninput = ({ target }) => ((work.sizing[name] = target.value), changed());
    const placeholder = key.kind === "text" ? t("never") : shown(key.default);
    const control = el("input", { id: `sizing ${name}`, "data-key": name, value: work.sizing[name] ?? "", placeholder, "data-default": placeholder, autocomplete: "off", oninput });
    return row(control, t(key.label), { unit: key.unit, help: t(key.help) });
  }));
}

// The view's data-sizing is "busy", "curve" while the peaks are still to come, "good" or "fault".
export async function refreshSizing() {
  const order = { sources: work.sources.slice(0, 1), sizing: work.sizing }, view = byId("sizing");
  const wanted = work.view === "sizing" && JSON.stringify([sourcesAsSent(order.sources), work.sizing, work.language]);
  if (wanted === latest?.wanted) return;
  latest?.abort();
  const { signal } = (latest = Object.assign(new AbortController(), { wanted }));
  if (!wanted || (wanted === drawnFor && view.dataset.sizing === "good")) return;
  view.dataset.sizing = "busy";
  const bar = el("progress", { max: 1, value: 0 }), onShare = (share) => (bar.value = share);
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
    fill(byId("sizing-status"), t("Give a heater power to get its store, a volume to get its heater, or both to check your own design."));
    [view.dataset.sizing, drawnFor] = ["good", wanted];
  } catch (fault) {
    if (signal.aborted) return;
    if (!(fault instanceof Fault)) throw fault;
    fill(byId("sizing-status"), el("span", { className: "failed", role: "alert" }, fault.message));
    fault.keys.map((key) => byId(`sizing ${key}`)).find(Boolean)?.setAttribute("aria-invalid", "true");
    view.dataset.sizing = "fault";
  }
}
