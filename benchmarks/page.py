"""Times the local page from a keystroke to its new charts: python benchmarks/page.py [--quick]

Needs Playwright and Chromium. Prints Markdown. The peer is what a user would do without the page:
run `dhw-fmu report` again and load its file, in the same browser.
"""

import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright
from timing import COMMAND, QUICK

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
# Types a value, and waits until the figures and all charts have been drawn and painted.
CHANGE = """([key, value]) => new Promise((done, fail) => {
  const field = document.querySelector(`[data-key="${key}"]`), start = performance.now();
  field.value = value;
  field.dispatchEvent(new Event("input"));
  new MutationObserver((_, observer) => {
    observer.disconnect();
    if (document.body.dataset.state !== "good") fail(new Error("no picture"));
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  }).observe(document.body, { attributeFilter: ["data-state"] });
})"""

# Types a heater's power, and waits for the curve. Counts the values that the progress bar showed.
SIZE = """(power) => new Promise((done, fail) => {
  const field = document.getElementById("key sizing.heater_power_w"), start = performance.now();
  const view = document.getElementById("sizing"), shares = new Set();
  field.value = power;
  field.dispatchEvent(new Event("input"));
  if (view.hidden) document.querySelector("[data-view=sizing]").click();
  new MutationObserver((_, observer) => {
    if (view.dataset.sizing === "busy") return shares.add(view.querySelector("progress").value);
    observer.disconnect();
    if (view.dataset.sizing === "fault") fail(new Error("no curve"));
    requestAnimationFrame(() => setTimeout(() => done([performance.now() - start, shares.size])));
  }).observe(view, { subtree: true, attributeFilter: ["data-sizing", "value"] });
})"""


def curve_ms(page, households):
    """Also the number of values that the progress bar showed meanwhile."""
    page.evaluate(CHANGE, ["households", str(households)])
    taken_ms, shares = page.evaluate(SIZE, str(households))
    page.wait_for_selector("[data-sizing=good]")
    page.click("[data-view=demand]")
    page.wait_for_selector("body[data-state=good]")
    return taken_ms, shares


def redraws_ms(page, households):
    page.evaluate(CHANGE, ["households", str(households)])
    seeds = range(2, 4 if QUICK else 22)
    return [page.evaluate(CHANGE, ["seed", str(seed)]) for seed in seeds]


def report_ms(browser, households):
    with tempfile.TemporaryDirectory() as folder:
        path, page, start = Path(folder, "a.html"), browser.new_page(), time.perf_counter()
        options = ["flats", "--households", str(households), "-o", path]
        subprocess.run([*COMMAND, "report", *options], check=True, capture_output=True)
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-drawn]")
        taken_s = time.perf_counter() - start
        page.close()
        return taken_s * 1000


def measure(address):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(address)
        page.wait_for_selector("body[data-state=good]")
        print("| Flats | Median redraw | Slowest | `report` and loading it | Ratio |")
        print("|---|---|---|---|---|")
        for households in (1, 100):
            times, peer = redraws_ms(page, households), report_ms(browser, households)
            median = statistics.median(times)
            cells = [f"{ms:.0f} ms" for ms in (median, max(times), peer)]
            print(f"| {households} | {' | '.join(cells)} | {median / peer:.2f} |")
        print("\n| Flats | Sizing curve | Steps of the progress bar |\n|---|---|---|")
        for households in (2,) if QUICK else (24, 100):
            taken_ms, shares = curve_ms(page, households)
            print(f"| {households} | {taken_ms:.0f} ms | {shares} |")


if __name__ == "__main__":
    serve = [*COMMAND, "ui", "--no-browser", "--port", "0"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True) as server:
        try:
            measure(server.stdout.readline().strip())
        finally:
            server.terminate()
