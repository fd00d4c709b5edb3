"""The English and German guides agree with each other, with the page and with their pictures."""

import re
import shlex
from collections import Counter

import pytest
from helpers.page_visitor import written_by
from helpers.pictures import DOCS, GUIDES, OF_THE_PAGE, commands_by_picture, inputs_of

from dhw_fmu import load_model
from dhw_fmu.ui.messages import texts

TRANSLATED = sorted(path.name.removesuffix(".de.md") for path in DOCS.glob("*.de.md"))
RETAKE = "Take the pictures again: see tests/helpers/pictures.py"
# Their values are in the guide's language.
OWN_WORDS = ("-o", "--project", "--author")
FOR_GERMAN_USERS = ("--language de", "--format csv-deutsch")


def text(page):
    return (DOCS / page).read_text(encoding="utf-8")


def prose(page):
    """On one line, without code blocks and the targets of links."""
    return " ".join(re.sub(r"(?s)```.*?```|\]\(.*?\)", " ", text(page)).split())


def commands(page):
    for line in re.findall(r"(?m)^dhw-fmu .*", text(page)):
        for option in FOR_GERMAN_USERS:
            line = line.replace(option, "")
        words = shlex.split(line.replace("haus.", "block."))
        yield [
            word.partition(".")[2] if before in OWN_WORDS else word
            for before, word in zip(["", *words], words, strict=False)
        ]


def figures(page):
    return Counter(re.findall(r"\d+", prose(page)))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", text(page))
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def in_german(link):
    """The same place in the German file, if there is one."""
    path, _, anchor = link.partition("#")
    german = re.sub(r"(\.\w+)$", r".de\1", path)
    if not (DOCS / german).exists():
        return link
    return f"{german}#{anchors(german)[anchors(path).index(anchor)]}" if anchor else german


def links(page):
    """But the first, which leads to the other language."""
    return re.findall(r"\]\((.*?)\)", text(page))[1:]


@pytest.mark.parametrize("guide", TRANSLATED)
def test_both_languages_have_the_same_commands_figures_and_links(guide):
    english, german = f"{guide}.md", f"{guide}.de.md"
    assert f"[Deutsch]({german})" in text(english) and f"[English]({english})" in text(german)
    assert list(commands(german)) == list(commands(english))
    assert links(german) == list(map(in_german, links(english)))
    assert len(anchors(german)) == len(anchors(english))
    assert figures(german) == figures(english)


@pytest.mark.parametrize("guide", ["page", "sizing"])
def test_the_labels_that_a_guide_quotes_are_on_the_page(guide):
    """An answer in a list may be quoted up to its colon."""
    labels = {
        english.partition(": ")[0]: german.partition(": ")[0]
        for english, german in texts("de").items()
    }
    quoted = re.findall('"(.*?)"', prose(f"{guide}.md"))
    assert len(quoted) > 10 and set(quoted) <= labels.keys()
    assert re.findall("„(.*?)“", prose(f"{guide}.de.md")) == [labels[label] for label in quoted]


@pytest.mark.parametrize("guide", GUIDES)
def test_each_chart_was_made_by_the_commands_above_it(guide):
    charts = commands_by_picture(guide)
    assert charts
    for picture, lines in charts.items():
        inputs = inputs_of(picture)
        assert inputs["commands"] == lines, RETAKE
        if "store-size" in lines[-1]:
            assert f"{lines[-1]}\n```\n\n```text\n{inputs['result']}\n" in text(guide), RETAKE


@pytest.mark.parametrize("picture", OF_THE_PAGE)
def test_the_picture_of_the_page_shows_the_tutorials_building(picture, cli):
    tutorial = text(picture.replace("page", "tutorial").replace(".png", ".md"))
    inputs = inputs_of(picture)
    shown = written_by(inputs["commands"], cli)
    described = written_by(re.findall(r"(?m)^dhw-fmu init .*", tutorial), cli)
    assert f"]({picture})" in tutorial
    models = [load_model(*files, name="block") for files in (shown, described)]
    assert models[0].settings == models[1].settings, RETAKE
    assert f"({inputs['result']}/day)" in tutorial, RETAKE
