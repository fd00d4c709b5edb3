"""Takes the guides' pictures, and stores in each what it was made from.

In tests/, run: python -m helpers.pictures. It needs Playwright and Chromium.
"""

import json
import re
import shlex
import shutil
import tempfile
from contextlib import chdir
from pathlib import Path
from xml.sax.saxutils import escape, unescape

from helpers.files import ROOT
from helpers.page_visitor import Visitor, serving
from helpers.processes import python
from PIL import Image
from PIL.PngImagePlugin import PngInfo

DOCS = ROOT / "docs"
GUIDES = ("tutorial.md", "tutorial.de.md", "sizing.md", "sizing.de.md")
OF_THE_PAGE = {"page.png": "en-GB", "page.de.png": "de-DE"}
_BUILDING = {"Flats": "24", "Persons": "48", "Circulation loss per flat": "100"}
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def commands_by_picture(guide):
    """For each chart of a guide, the last command above it, after any that wrote its model."""
    for_the_model, last, found = [], "", {}
    for line in (DOCS / guide).read_text(encoding="utf-8").splitlines():
        picture = re.fullmatch(r"!\[.*\]\((.*)\)", line)
        if line.startswith("dhw-fmu init "):
            for_the_model.append(line)
        elif line.startswith("dhw-fmu "):
            last = line
        elif picture and picture[1] not in OF_THE_PAGE:
            found[picture[1]] = [*for_the_model, last]
    return found


def inputs_of(picture):
    """The `commands` that make what the picture shows, and the `result` that they gave then."""
    path = DOCS / picture
    if path.suffix == ".svg":
        stored = re.search("<desc>(.*)</desc>", path.read_text(encoding="utf-8"))[1]
        return json.loads(unescape(stored))
    with Image.open(path) as image:
        return json.loads(image.text["Inputs"])


def _keep(made, picture, **inputs):
    stored = json.dumps(inputs)
    if made.suffix == ".svg":
        drawing = made.read_text(encoding="utf-8")
        described = drawing.replace("</svg>", f"<desc>{escape(stored)}</desc>\n</svg>")
        (DOCS / picture).write_text(described, encoding="utf-8", newline="\n")
        return
    chunks = PngInfo()
    chunks.add_text("Inputs", stored)
    with Image.open(made) as image:
        image.convert("RGB").save(DOCS / picture, pnginfo=chunks, optimize=True)


def _take_chart(picture, commands):
    for line in commands:
        _, *arguments = shlex.split(line)
        printed = python("-m", "dhw_fmu", *arguments)
    result = printed.splitlines()[0] if "store-size" in arguments else ""
    _keep(Path(arguments[-1]), picture, commands=commands, result=result)


def _take_page(picture, user):
    for label, text in _BUILDING.items():
        user.types(label, text)
    user.page.evaluate("document.activeElement.blur()")
    user.page.screenshot(path=picture)
    _, commands = user.downloads("Model file")
    _keep(Path(picture), picture, commands=commands, result=user.figure())


def take_all():
    from playwright.sync_api import sync_playwright

    for guide in GUIDES:
        for picture, commands in commands_by_picture(guide).items():
            with tempfile.TemporaryDirectory() as folder, chdir(folder):
                _take_chart(picture, commands)
    with sync_playwright() as playwright, serving() as address:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        for picture, locale in OF_THE_PAGE.items():
            context = browser.new_context(locale=locale, viewport={"width": 1366, "height": 768})
            with tempfile.TemporaryDirectory() as folder, chdir(folder):
                _take_page(picture, Visitor(context, address))


if __name__ == "__main__":
    take_all()
