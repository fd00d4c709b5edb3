// Starts the page, and ties its parts together.
import { follow, saidOf } from "./building.js";
import { byId, keepingFocus, toast } from "./dom.js";
import { buildDownloads } from "./downloads.js";
import { buildFirst } from "./first.js";
import { buildForm } from "./form.js";
import { guideAddress } from "./guides.js";
import { refresh } from "./picture.js";
import { buildReading } from "./reading.js";
import { ask, restoreFiles } from "./server.js";
import { adoptKeptSizing, buildSizing, refreshSizing } from "./sizing.js";
import { buildSources, ofDefault, openFiles, showKind, startAgain, suitPlace } from "./sources.js";
import { holdPicture } from "./waiting.js";
import { changed, declared, history, on, redo, t, undo, work } from "./work.js";

const languageButtons = document.querySelectorAll(".languages button");
const viewButtons = document.querySelectorAll("[data-view]");
const BUILDERS = [buildSources, buildReading, buildFirst, buildForm, buildSizing, buildDownloads];

async function speak(language) {
  holdPicture();
  document.documentElement.lang = work.language = language;
  Object.assign(declared, await ask("start"));
  for (const node of document.querySelectorAll("[data-text]")) node.textContent = t(node.dataset.text);
  for (const node of languageButtons) node.ariaPressed = node.lang === language;
  byId("help").href = guideAddress("page.md");
}

function showFrame() {
  byId("undo").disabled = !history.past.length;
  byId("redo").disabled = !history.future.length;
  for (const node of viewButtons) {
    const isShown = node.dataset.view === work.view;
    node.ariaPressed = isShown;
    byId(node.dataset.view).hidden = !isShown;
  }
}

function takeDrops() {
  const withFiles = (act) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    act(event);
  };
  addEventListener(
    "dragover",
    withFiles(() => (byId("drop").hidden = false)),
  );
  byId("drop").ondragleave = () => (byId("drop").hidden = true);
  addEventListener(
    "drop",
    withFiles((event) => {
      byId("drop").hidden = true;
      openFiles([...event.dataTransfer.files]);
    }),
  );
}

function takeUndo() {
  byId("reset").onclick = startAgain;
  byId("undo").onclick = undo;
  byId("redo").onclick = redo;
  addEventListener("keydown", (event) => {
    const act = { z: event.shiftKey ? redo : undo, y: redo }[event.key?.toLowerCase()];
    if (!act || !(event.ctrlKey || event.metaKey) || byId("download").open) return;
    event.preventDefault();
    act();
  });
}

async function start() {
  await speak(work.language);
  await restoreFiles();
  if (!work.sources.length) work.sources = [await ofDefault()];
  work.sources.forEach(saidOf);
  adoptKeptSizing();
  on("change", follow);
  on("rebuild", () =>
    keepingFocus(() => {
      for (const build of BUILDERS) build();
    }),
  );
  for (const act of [showFrame, showKind, refresh, refreshSizing]) on("edit", act);
  for (const node of viewButtons) {
    node.onclick = () => {
      work.view = node.dataset.view;
      changed();
    };
  }
  byId("figures").ontoggle = ({ target }) => target.open && refresh();
  document.querySelector("main").hidden = false;
  takeDrops();
  takeUndo();
  changed({ rebuild: true });
}

const tell = (fault) => toast(fault.message);
for (const node of languageButtons)
  node.onclick = () =>
    speak(node.lang)
      .then(suitPlace)
      .then(() => changed({ rebuild: true }), tell);
start().catch(tell);
