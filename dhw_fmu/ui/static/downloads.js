// "Download for": a tool's steps, its files, and the command that makes the same.
import { button, byId, el, fill } from "./dom.js";
import { ask } from "./server.js";
import { declared, t, work } from "./work.js";

export function buildDownloads() {
  const offered = Object.keys(declared.tools).filter((tool) => tool !== "model" || work.sources[0].isModel);
  fill(byId("tools"), offered.map((tool) => button(t(declared.tools[tool]), () => open(tool), { id: `tool-${tool}` })));
}

const withCode = (text) => text.split("`").map((part, k) => (k % 2 ? el("code", {}, part) : part));

// A line must not wrap between the hyphens of an option.
const unbroken = (text) => text.split(/(?<= )(--?[a-z-]+)/).map((part, k) => (k % 2 ? el("span", {}, part) : part));

async function open(tool) {
  const dialog = byId("download"), waiting = new AbortController();
  const body = el("div", {}, el("progress")), status = el("p", { role: "status" });
  const told = el("ul", { className: "notes" });
  const save = button(t("Download"), download, { id: "save", className: "primary", disabled: true });
  fill(dialog, el("h2", { id: "download-title" }, t(declared.tools[tool])), body, told,
    el("div", { className: "actions" }, status, button(t("Close"), () => dialog.close()), save));
  dialog.onclose = () => dialog.open || waiting.abort();
  dialog.showModal();

  async function download() {
    if (save.ariaBusy) return;
    save.ariaBusy = "true";
    fill(status, el("progress"), t("Making the files…"));
    try {
      const { file, notes } = await ask("download", { tool }, waiting.signal), href = URL.createObjectURL(file);
      el("a", { href, download: file.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60e3);
      fill(status, t("{} is in your downloads.", file.name));
      fill(told, notes.map((note) => el("li", {}, note)));
    } catch (fault) {
      fill(status, el("span", { className: "failed" }, fault.message));
    }
    save.ariaBusy = null;
  }

  try {
    const { steps, lines } = await ask("instructions", { tool }, waiting.signal);
    // A fitted model's file is not on the user's disk, so its command comes first.
    lines.unshift(...new Set(work.sources.slice(0, tool === "report" ? 2 : 1).flatMap((source) => source.madeBy ?? [])));
    const copy = button(t("Copy"), () => navigator.clipboard.writeText(lines.join("\n")).then(() => fill(copy, t("Copied")), () => {}));
    fill(body, el("ol", {}, steps.map((step) => el("li", {}, withCode(step)))),
      el("div", { className: "command" }, el("small", {}, t("The same from the command line")), copy,
        el("pre", { id: "command", tabIndex: 0 }, unbroken(lines.join("\n")))));
    save.disabled = false;
    save.focus();
  } catch (fault) {
    fill(body, el("p", { className: "failed" }, fault.message));
  }
}
