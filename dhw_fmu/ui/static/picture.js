// Keeps the figures and charts up with the work.
import { byId, el, fill, withCode } from "./dom.js";
import { clearFault, showFault, tell } from "./faults.js";
import { showImplied } from "./fields.js";
import { dropAnswer, showQuestion, showTaken } from "./reading.js";
import { ask, Fault } from "./server.js";
import { nextPicture } from "./waiting.js";
import { work } from "./work.js";

const PATIENCE_MS = 350; // before a fault is shown, as a half-typed value is often a wrong one

let drawing = Promise.resolve();

// The body's data-state is "busy", "good" or "fault", and data-pictures counts those drawn.
export async function refresh() {
  const signal = nextPicture();
  try {
    const answer = await ask("picture", {}, signal);
    drawing = drawing.catch(() => {}).then(() => signal.aborted || draw(answer));
    await drawing;
    if (byId("figures").open) byId("table").innerHTML = (await ask("all_figures", {}, signal)).table;
    else fill(byId("table"));
    if (!signal.aborted) document.body.dataset.state = "good";
  } catch (fault) {
    if (signal.aborted) return;
    if (!(fault instanceof Fault)) throw fault;
    if (!fault.option || document.activeElement.type === "text")
      await new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    if (signal.aborted) return;
    if (fault.needless && dropAnswer(fault)) return tell(fault.message);
    showTaken([]);
    showFault(fault, fault.option && showQuestion(fault));
    document.body.dataset.state = "fault";
  }
}

async function draw({ sources, leading, notes, taken, implied, plots }) {
  clearFault();
  showImplied(implied);
  showTaken(taken);
  // The server has escaped users' text in these.
  for (const [id, html] of Object.entries({ sources, leading })) byId(id).innerHTML = html;
  const caveats = work.sources.flatMap((source) => source.fit?.caveats[work.language] ?? []);
  fill(
    byId("notes"),
    [...new Set([...notes, ...caveats])].map((note) => el("li", {}, withCode(note))),
  );
  document.body.dataset.pictures = Number(document.body.dataset.pictures ?? 0) + 1;
  if (work.view === "demand") await Plots.show(byId("charts"), plots);
}
