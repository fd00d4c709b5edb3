// Keeps the figures and charts up with the work.
import { byId, el, fill } from "./dom.js";
import { clearFault, showFault, withLabels } from "./faults.js";
import { showImplied } from "./fields.js";
import { showQuestion, showTaken } from "./reading.js";
import { ask, Fault } from "./server.js";
import { work } from "./work.js";

const PATIENCE_MS = 350; // before a fault is shown, as a half-typed value is often a wrong one

let latest, drawing = Promise.resolve();

// The body's data-state is "busy", "good" or "fault", and data-pictures counts those drawn.
export async function refresh() {
  latest?.abort();
  const { signal } = (latest = new AbortController());
  document.body.dataset.state = "busy";
  try {
    const answer = await ask("picture", {}, signal);
    await (drawing = drawing.catch(() => {}).then(() => signal.aborted || draw(answer)));
    if (!signal.aborted) document.body.dataset.state = "good";
  } catch (fault) {
    if (signal.aborted) return;
    if (!(fault instanceof Fault)) throw fault;
    if (!fault.option || document.activeElement.type === "text") await new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    if (signal.aborted) return;
    showTaken([]);
    showFault(fault, fault.option && showQuestion(fault));
    document.body.dataset.state = "fault";
  }
}

async function draw({ sources, leading, table, notes, taken, implied, plots }) {
  clearFault();
  showImplied(implied);
  showTaken(taken);
  // The server has escaped users' text in these.
  for (const [id, html] of Object.entries({ sources, leading, table })) byId(id).innerHTML = html;
  fill(byId("notes"), [...new Set([...(work.sources[0].notes ?? []), ...notes])].map((note) => el("li", {}, withLabels(note))));
  document.body.dataset.pictures = Number(document.body.dataset.pictures ?? 0) + 1;
  await Plots.show(byId("charts"), plots);
}
