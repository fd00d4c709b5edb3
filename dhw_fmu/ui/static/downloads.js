// "Download for": a tool's steps, its files, and the command that makes the same.
import { saidOf } from "./building.js";
import { button, byId, el, fill, withCode } from "./dom.js";
import { row } from "./fields.js";
import { guideLink } from "./guides.js";
import { ask } from "./server.js";
import { declared, save as keep, t, work } from "./work.js";

const PAPERS = ["model", "report"]; // these are for no tool, and stand apart

export function buildDownloads() {
  const offered = Object.keys(declared.tools).filter(
    (tool) => !declared.tools[tool].needsModel || work.sources[0].isModel,
  );
  const buttons = (arePapers) =>
    offered
      .filter((tool) => PAPERS.includes(tool) === arePapers)
      .map((tool) =>
        button(t(declared.tools[tool].label), () => open(tool), {
          id: `tool-${tool}`,
          title: t(declared.tools[tool].title),
        }),
      );
  fill(byId("tools"), buttons(false));
  fill(byId("papers"), buttons(true));
}

// A line must not wrap between the hyphens of an option.
const unbroken = (text) => text.split(/(?<= )(--?[a-z-]+)/).map((part, k) => (k % 2 ? el("span", {}, part) : part));

function codeBox(id, caption, text) {
  const copy = button(t("Copy"), () =>
    navigator.clipboard.writeText(text).then(
      () => fill(copy, t("Copied")),
      () => {},
    ),
  );
  return el(
    "div",
    { className: "command" },
    el("small", {}, caption),
    copy,
    el("pre", { id, tabIndex: 0 }, unbroken(text)),
  );
}

// Until the user says otherwise, a report has today's date, and the sizing once that has been looked at.
const reportChoices = () => ({
  date: new Date().toLocaleDateString(work.language === "de" ? "de" : "sv", {
    day: "2-digit",
    month: "2-digit",
    year: "numeric",
  }),
  withSizing: work.view === "sizing" || saidOf(work.sources[0]).some((key) => key.startsWith("sizing.")),
  ...work.report,
});

function orderFor(tool) {
  if (tool !== "report") return { tool };
  const { withSizing, ...titleBlock } = reportChoices();
  const caveats = work.sources.flatMap((source) => source.fit?.caveats[work.language] ?? []);
  return { tool, report: { ...titleBlock, caveats, ...(withSizing && { sizing: true }) } };
}

function reportFields(onChange) {
  function input(name, property, properties) {
    const oninput = ({ target }) => {
      work.report[name] = target[property];
      keep();
      onChange();
    };
    return el("input", { id: `report-${name}`, [property]: reportChoices()[name] ?? "", oninput, ...properties });
  }
  return el(
    "div",
    { className: "title-block" },
    row(input("project", "value"), t("Project")),
    row(input("author", "value"), t("Author")),
    row(input("date", "value"), t("Date")),
    row(input("withSizing", "checked", { type: "checkbox" }), t("With store sizing")),
  );
}

function open(tool) {
  const dialog = byId("download"),
    waiting = new AbortController(),
    { title, guide } = declared.tools[tool];
  const body = el("div", {}, el("progress")),
    status = el("p", { role: "status" });
  const told = el("ul", { className: "notes" });
  const tell = (notes) =>
    fill(
      told,
      notes.map((note) => el("li", {}, withCode(note))),
    );
  const save = button(t("Download"), download, { id: "save", className: "primary", disabled: true });
  fill(
    dialog,
    el("h2", { id: "download-title" }, t(title), guideLink(guide)),
    tool === "report" && reportFields(instruct),
    told,
    body,
    el(
      "div",
      { className: "actions" },
      status,
      button(t("Close"), () => dialog.close()),
      save,
    ),
  );
  dialog.onclose = () => dialog.open || waiting.abort();
  dialog.showModal();
  instruct().then(() => tool === "report" || save.focus());

  async function instruct() {
    const order = orderFor(tool),
      isCurrent = () => JSON.stringify(order) === JSON.stringify(orderFor(tool));
    try {
      const { steps, snippet, lines, notes } = await ask("instructions", order, waiting.signal);
      // A fitted model's file is not on the user's disk, so its command comes first.
      const commands = [work.sources[0].fit?.command ?? [], lines].flat().join("\n");
      if (!isCurrent()) return;
      fill(
        body,
        el(
          "ol",
          {},
          steps.map((step) => el("li", {}, withCode(step))),
        ),
        snippet && codeBox("snippet", t("Example"), snippet),
        lines.length && codeBox("command", t("The same download from the command line"), commands),
      );
      tell(notes);
      save.disabled = false;
    } catch (fault) {
      fill(body, el("p", { className: "failed" }, fault.message));
      save.disabled = true;
    }
  }

  async function download() {
    if (save.ariaBusy) return;
    save.ariaBusy = "true";
    fill(status, el("progress"), t("Making the files…"));
    try {
      const { file, notes } = await ask("download", orderFor(tool), waiting.signal),
        href = URL.createObjectURL(file);
      el("a", { href, download: file.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60e3);
      fill(status, t("{} is in your downloads.", file.name));
      tell(notes);
    } catch (fault) {
      fill(status, el("span", { className: "failed" }, fault.message));
    }
    save.ariaBusy = null;
  }
}
