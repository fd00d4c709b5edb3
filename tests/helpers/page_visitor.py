"""A server of the local page, and a user of it."""

import http.client
import io
import json
import os
import re
import shlex
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from helpers.files import ROOT

from dhw_fmu.core.settings.keys import overridden
from dhw_fmu.ui import form, worker
from dhw_fmu.ui.jobs import Order, PageListener
from dhw_fmu.ui.messages import say, texts
from dhw_fmu.ui.server import STATIC
from dhw_fmu.ui.source import Source
from dhw_fmu.ui.tools import TOOLS
from dhw_fmu.writing.languages import german

# Words of the English texts that are German too, or are names, units or endings of files.
_ALSO_GERMAN = """
also amplitude april august bad berlin bit block blocks brief browser burch christensen code costic
csv deck decks details dhw dhwcalc dialog die digital din download dymola energyplus epw europe
excel exponent export fall falls filter fmi fmpy fmu fmus form format gas halifax hat hotel hotels
html idf iea inf info ini jordan kelvin kit kwh log man maximum median min minimum minus minute
modelica mwh name nan normal november null oft openmodelica optional original parameter parameters
parquet pause pdf per person phase plan plus position profile python rate region relative rest
restaurant sap seed sensor september server shc signal simulation simulink standard start status
still studio system task taste terminal test text toml trend trnsys txt type utc utf vajen version
was will windows winter xls xlsx xxl xxs zip zone
"""
# All that a user can read or point at, but for code, and for the names of other countries.
_READABLE = """(root) => {
  const texts = [], skipped = "script, style, noscript, code, pre, [hidden], .languages, " +
    "[data-key^='calendar.'] option:not(:checked)";
  for (const node of root.querySelectorAll("*")) {
    if (node.closest(skipped)) continue;
    const own = [...node.childNodes].filter((child) => child.nodeType === Node.TEXT_NODE);
    texts.push(...own.map((child) => child.data), node.title, !node.value && node.placeholder,
      node.ariaLabel, node.label);
  }
  return texts.filter((text) => typeof text === "string").join("\\n");
}"""


@cache
def _english_words():
    """All that the package can say in English, so that none of it passes unnoticed."""
    sources = [*german(), *texts("de"), *form.declarations("en")["fixtures"]]
    text = re.sub(r"\{[^}]*\}|`[^`]*`", " ", " ".join(sources)).lower()
    words = {*re.findall(r"[a-z]{3,}", text), "be", "by", "if", "is", "it", "no", "of", "or", "to"}
    return words - set(_ALSO_GERMAN.split())


def english_in(text):
    """The English words, the model's keys and the commands' flags in what should be German."""
    text = re.sub(r"\S+\.(csv|fmu|html|ini|toml|txt|zip)\b|Model Exchange|\b[A-Z]{2}\b", " ", text)
    words = set(re.findall(r"(?:--)?\w+", text.lower()))
    return sorted(w for w in words if w in _english_words() or re.match(r"--\w|[a-z]+_", w))


def english_on(page):
    return english_in(page.locator("body").evaluate(_READABLE))


def guides_of_the_page():
    """The places in docs/ to which the English page links."""
    scripts = (path.read_text(encoding="utf-8") for path in STATIC.glob("*.js"))
    named = re.findall(r'guide(?:Address|Link)\("(.*?)"', " ".join(scripts))
    return {*named, *(tool.guide for tool in TOOLS.values())}


@contextmanager
def serving(port=0):
    command = [sys.executable, "-m", "dhw_fmu", "ui", "--no-browser", "--port", str(port)]
    env = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env, cwd=ROOT) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


def answered(job, origin, settings=(), language="de", **order):
    """What a worker answers for a preset with some dotted keys changed. Needs no server."""
    settings = overridden(Source(origin).original, dict(settings))
    source = {"origin": origin, "files": {}, "settings": settings}
    values = {"sources": [source], "language": language, **order}
    return json.loads(worker.answer(job, Order(values, PageListener(id)), os.getcwd()))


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


class Client:
    """Asks the server as the page does, without a browser."""

    def __init__(self, address):
        self.host = urlsplit(address).netloc

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection(self.host, timeout=120)
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        response.content = response.read()
        connection.close()
        return response

    def upload(self, *paths, name=None):
        sent = (
            self.request("POST", f"/api/upload?name={quote(name or p.name)}", p.read_bytes())
            for p in paths
        )
        return dict(json.loads(response.content) for response in sent)

    def ask(self, job, origin="single-family", files=None, settings=None, **order):
        source = {"origin": origin, "files": files or {}, "settings": settings}
        response = self.request("POST", f"/api/{job}", json.dumps({"sources": [source], **order}))
        if name := response.getheader("Content-Disposition"):
            return unpacked(unquote(name.partition("''")[2]), response.content)
        return json.loads(response.content)

    def fault(self, *source, **settings):
        return self.ask("picture", *source, settings=settings or None)["fault"]["message"]


class Visitor:
    """Finds controls by their English names, whatever the language of the page."""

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

    @property
    def language(self):
        return self.page.get_attribute("html", "lang")

    def checks_the_language(self):
        if self.language == "de":
            english = english_on(self.page)
            assert not english, english

    def settled(self):
        """Waits for the picture, and says whether it is "good" or has a "fault"."""
        body = self.page.wait_for_selector("body[data-state=good], body[data-state=fault]")
        self.checks_the_language()
        return body.get_attribute("data-state")

    @contextmanager
    def redrawn(self):
        """Around what changes the picture only after a word with the server."""
        self.page.evaluate("delete document.body.dataset.state")
        yield
        self.settled()

    def field(self, label):
        fields = self.page.get_by_label(say(label, self.language), exact=True)
        return fields.locator("visible=true").first

    def types(self, label, text):
        self.field(label).fill(text)
        return self.settled()

    def chooses(self, label, value=None, text=None):
        with self.redrawn():
            self.field(label).select_option(value, label=text)

    def clicks(self, name):
        self.page.get_by_text(say(name, self.language), exact=True).locator(
            "visible=true"
        ).first.click()

    def opens(self, *paths, button="Open a file…"):
        with self.redrawn():
            with self.page.expect_file_chooser() as chooser:
                self.clicks(button)
            chooser.value.set_files(list(paths))

    def reads(self, selector):
        return " ".join(self.page.inner_text(selector).split())

    def figure(self, key="daily_volume_l"):
        return self.reads(f"[data-figure={key}] dd")

    def numbers(self, key):
        """A leading figure of each source."""
        cells = self.page.locator(f"[data-figure={key}] dd").all_inner_texts()
        return [float(re.sub(r"[^\d.]", "", cell.replace(",", "."))) for cell in cells]

    def number(self, key):
        return self.numbers(key)[0]

    def sized(self):
        """Waits for the sizing, and says whether it is "good" or has a "fault"."""
        view = self.page.wait_for_selector("[data-sizing=good], [data-sizing=fault]")
        self.checks_the_language()
        return view.get_attribute("data-sizing")

    def downloads(self, tool):
        """The files by name, and the command lines that the page shows for them."""
        self.clicks(tool)
        return self.saves()

    def saves(self):
        """As `downloads`, from a dialog that is open."""
        with self.page.expect_download() as download:
            self.page.click("#save")
        assert 3 <= self.page.locator("dialog ol li").count() <= 4
        self.checks_the_language()
        lines = "\n".join(self.page.locator("#command").all_inner_texts()).splitlines()
        self.page.keyboard.press("Escape")
        file = download.value
        return unpacked(file.suggested_filename, Path(file.path()).read_bytes()), lines
