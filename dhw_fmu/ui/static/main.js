// Starts the page, and ties its parts together.
import { byId, keepingFocus, toast } from "./dom.js";
import { buildDownloads } from "./downloads.js";
import { buildForm } from "./form.js";
import { refresh } from "./picture.js";
import { buildReading } from "./reading.js";
import { ask, restoreFiles } from "./server.js";
import { buildSources, ofDefault, openFiles } from "./sources.js";
import { changed, declared, on, t, work } from "./work.js";

const languageButtons = document.querySelectorAll(".languages button");

async function speak(language) {
  document.documentElement.lang = work.language = language;
  Object.assign(declared, await ask("start"));
  for (const node of document.querySelectorAll("[data-text]")) node.textContent = t(node.dataset.text);
  for (const node of languageButtons) node.ariaPressed = node.lang === language;
}

function takeDrops() {
  const withFiles = (act) => (event) => event.dataTransfer.types.includes("Files") && (event.preventDefault(), act(event));
  addEventListener("dragover", withFiles(() => (byId("drop").hidden = false)));
  byId("drop").ondragleave = () => (byId("drop").hidden = true);
  addEventListener("drop", withFiles((event) => {
    byId("drop").hidden = true;
    openFiles([...event.dataTransfer.files]);
  }));
}

async function start() {
  await speak(work.language);
  await restoreFiles();
  if (!work.sources.length) work.sources = [await ofDefault()];
  on("rebuild", () => keepingFocus(() => [buildSources, buildReading, buildForm, buildDownloads].forEach((build) => build())));
  on("edit", refresh);
  document.querySelector("main").hidden = false;
  takeDrops();
  changed({ rebuild: true });
}

const tell = (fault) => toast(fault.message);
for (const node of languageButtons) node.onclick = () => speak(node.lang).then(() => changed({ rebuild: true }), tell);
start().catch(tell);
