"""A server of the local page, and a user of it."""

import io
import os
import shlex
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path

from support import ROOT


@contextmanager
def serving(port=0):
    command = [sys.executable, "-m", "dhw_fmu", "ui", "--no-browser", "--port", str(port)]
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env, cwd=ROOT) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


def unpacked(name, content):
    if not name.endswith(".zip"):
        return {name: content}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {entry: archive.read(entry) for entry in archive.namelist()}


def written_by(lines, cli):
    """The files that the last of some command lines writes in the current folder."""
    for line in lines:
        before = set(Path().rglob("*"))
        program, *arguments = shlex.split(line)
        outcome = cli(*arguments)
        assert program == "dhw-fmu" and outcome.status == 0, outcome.err
    new = set(Path().rglob("*")) - before
    return {path.as_posix(): path.read_bytes() for path in new if path.is_file()}


class Visitor:
    def __init__(self, context, address):
        self.page, self.faults = context.new_page(), []
        page, fault = self.page, self.faults.append
        page.set_default_timeout(90_000)
        page.on("console", lambda said: said.type in ("error", "warning") and fault(said.text))
        page.on("pageerror", fault)
        own = (address, f"blob:{address}", "data:")
        context.on("request", lambda sent: sent.url.startswith(own) or fault(sent.url))
        page.goto(address)
        self.settled()

    def settled(self):
        """Waits for the picture, and says whether it is "good" or has a "fault"."""
        body = self.page.wait_for_selector("body[data-state=good], body[data-state=fault]")
        return body.get_attribute("data-state")

    @contextmanager
    def redrawn(self):
        """Around what changes the picture only after a word with the server."""
        self.page.evaluate("delete document.body.dataset.state")
        yield
        self.settled()

    def field(self, label):
        return self.page.get_by_label(label, exact=True).locator("visible=true").first

    def types(self, label, text):
        self.field(label).fill(text)
        return self.settled()

    def chooses(self, label, value):
        with self.redrawn():
            self.field(label).select_option(value)

    def clicks(self, name):
        self.page.get_by_text(name, exact=True).locator("visible=true").first.click()

    def opens(self, *paths, button="Open a file…"):
        with self.redrawn():
            with self.page.expect_file_chooser() as chooser:
                self.clicks(button)
            chooser.value.set_files(list(paths))

    def reads(self, selector):
        return " ".join(self.page.inner_text(selector).split())

    def figure(self, key="daily_volume_l"):
        return self.reads(f"[data-figure={key}] dd")

    def downloads(self, tool):
        """The files by name, and the command lines that the page shows for them."""
        self.page.get_by_role("button", name=tool, exact=True).click()
        with self.page.expect_download() as download:
            self.page.click("#save")
        assert 3 <= self.page.locator("dialog ol li").count() <= 4
        lines = self.page.inner_text("#command").splitlines()
        self.page.keyboard.press("Escape")
        file = download.value
        return unpacked(file.suggested_filename, Path(file.path()).read_bytes()), lines
