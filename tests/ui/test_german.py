"""Every text of the page has its German, and a Message names fields by their labels."""

import ast
import html
import re
import string
from pathlib import Path

import pytest
from helpers.files import ROOT
from helpers.page_visitor import answered, english_in, guides_of_the_page

from dhw_fmu import InputError, generate, load_model
from dhw_fmu.analysis.labels import german_labels, label_of
from dhw_fmu.core.as_text import shown
from dhw_fmu.core.messages import Message, message_of
from dhw_fmu.core.settings.declarations import KEYS, SHARE
from dhw_fmu.loading import presets
from dhw_fmu.loading.preset_evidence import EVIDENCE
from dhw_fmu.ui import form
from dhw_fmu.ui.messages import fault, for_page, texts, unforeseen
from dhw_fmu.ui.tools import TOOLS

GERMAN = texts("de")
DECLARED = form.declarations("de")
SAME_IN_BOTH = {None, "", "%", "°C", "K", "h", "s", "d", "min", "l", "l/h", "kWh", "kW", "W", "m²"}


def has_german(guide):
    return (ROOT / "docs" / guide.partition("#")[0]).with_suffix(".de.md").exists()


def english():
    sections = [*DECLARED["keys"].values(), {"share": SHARE._asdict()}]
    for key in (key for section in sections for key in section.values()):
        yield from (key["label"], key["unit"], key["help"])
    for texts_of_a_key in DECLARED["withoutFlats"].values():
        yield from texts_of_a_key.values()
    for preset in DECLARED["presets"]:
        yield from (preset["group"], preset["text"], preset["users"])
    for tool in TOOLS.values():
        yield from (tool.label, tool.title, *tool.steps, tool.random_step)
    for field in DECLARED["reading"].values():
        yield from (field["label"], field["help"], *field["choices"].values())
    for path in (ROOT / "dhw_fmu/ui/static").iterdir():
        code = path.read_text(encoding="utf-8")
        yield from re.findall(r'(?:\bt\(\s*|data-text=|\blabel: )"([^"]+)"', code)
    yield "“{}”"
    yield from (guide for guide in guides_of_the_page() if has_german(guide))


def test_the_catalogues_are_complete():
    wanted = set(english()) - SAME_IN_BOTH - {"ms"}
    assert sorted(wanted - set(GERMAN)) == []
    assert sorted(set(GERMAN) - wanted) == []


def test_every_preset_is_offered_and_it_and_its_fixtures_have_german_names():
    assert sorted(one["name"] for one in DECLARED["presets"]) == sorted(presets.names())
    names = [*(one["title"] for one in DECLARED["presets"]), *DECLARED["fixtures"].values()]
    assert english_in(" ".join(names)) == []
    assert DECLARED["fixtures"]["shower"] == "Dusche"


def test_a_translation_keeps_the_places_for_values_and_the_code():
    def kept(text):
        places = [name for _, name, *_ in string.Formatter().parse(text) if name is not None]
        return sorted(places), sorted(re.findall("`[^`]*`", text))

    assert [text for text, german in GERMAN.items() if kept(text) != kept(german)] == []


def test_the_search_for_english_finds_it():
    assert english_in("Die Dusche hat 5 l/min. Give a number.") == ["give", "number"]
    assert english_in("Erhöhen Sie daily_volume_l oder --unit.") == ["--unit", "daily_volume_l"]


def test_a_key_becomes_its_label_as_a_value_but_never_inside_a_text():
    message = Message(
        "{key} and {name}: {command}",
        key="categories.short.share_percent",
        name=shown("households"),
        command="--vary daily_volume_l=1,2",
    )
    assert for_page(message, "de") == '„Anteil“ and "households": `--vary daily_volume_l=1,2`'
    assert fault(message, "en")["fault"]["keys"] == ["categories.short.share_percent"]


@pytest.mark.parametrize(
    "slip",
    [
        {"households": 0},
        {"daily_volume_l": "much"},
        {"step_s": 7},
        {"daily_volume_per_person_l": 30},
        {"max_flow_l_per_h": 2},
        {"calendar.country": "DE"},
        {"calendar.region": "BY"},
        {"year": 2027, "calendar.country": "Land"},
        {"year": 2027, "calendar.country": "DE", "calendar.region": "X"},
        {"year": 2027, "calendar.time_zone": "Europe/Berln"},
        {"categories.short.share_percent": 20},
        {"categories.short.duration_s": None},
        {"daily_shape.weekday.07:00-08:00": 1},
        {"daily_shape.weekday.07:00-08:00": None},
        {"daily_shape.weekday.07:30-08:00": 1},
        {"daily_shape.weekday.noon": 1},
        {"daily_shape.weekend": None},
        {"season.monthly_percent": [0] * 12},
        {"season.monthly_percent": [-1] * 12},
        {"holidays": [{}]},
        {"holidays": [{"first": "July", "last": "1.8."}]},
        {"holidays": [{"first": "31.6.", "last": "1.8."}]},
        {"holidays": [{"first": "1.1.", "last": "31.12."}]},
        {"household_holidays": {"first": "1.7.", "last": "5.7."}},
        {"temperatures.tap_temp_c": 5},
        {"fixed_day.draws": [{}]},
    ],
    ids=str,
)
def test_the_usual_slips_are_told_in_german(slip):
    with pytest.raises(InputError) as error:
        generate(load_model(**slip))
    german = for_page(message_of(error.value), "de").removeprefix("single-family: ")
    assert english_in(re.sub('"[^"]*"', "", german)) == [], german


def test_the_limits_of_the_presets_and_their_advice_are_german():
    notes = [limit.text for evidence in EVIDENCE.values() for limit in evidence.limits]
    notes += load_model("single-family", households=24).notes
    assert [word for note in notes for word in english_in(for_page(note, "de"))] == []


def slips_in(name, key):
    """What can be typed into a field: wrong things, and the ends of its range."""
    if key.kind in ("number", "whole"):
        is_costly = name in ("households", "days", "seeds", "step_s")
        ends = ["7"] if is_costly else [str(key.low), str(key.high), "1.500", None]
        return ["viel", str(key.low - 1), *ends]
    if key.kind in ("numbers", "shape"):
        return [["viel"], ["1", "2"], *([value] * (key.length or 24) for value in ("-1", "0", "1"))]
    return {
        "flag": [True, False],
        "dates": [["viel"], ["24.12."]],
        "date lists": [[["viel"]], [["24.12."]], [["1.1.", "2.2."]]],
    }.get(key.kind, ["viel", "12", "31.02.", "07:00-07:00"])


PEAK = {"time": "07:00", "sigma_min": 30, "share_percent": 50}
# For the keys of a section: the preset, what it needs first, and what stands before the key.
PLACES = {
    "": ("flats-europe", {}, ""),
    "categories": ("flats-europe", {}, "categories.shower."),
    "draws": ("rdp1", {}, "fixed_day.draws.1."),
    "holidays": ("office", {"holidays": [{"first": "2.1.", "last": "3.1."}]}, "holidays.1."),
    "household_holidays": ("multi-family", {}, "household_holidays."),
    "peaks": (
        "flats-europe",
        {"daily_shape.weekday": {"00:00-24:00": 50, "peaks": [PEAK]}},
        "daily_shape.weekday.peaks.1.",
    ),
}


def shown_of(answer):
    if "fault" in answer:
        return answer["fault"]["message"]
    markup = answer["section"]["html"] if "section" in answer else answer["sources"]
    return " ".join([html.unescape(re.sub("<[^>]*>", " ", markup)), *answer.get("notes", ())])


@pytest.mark.parametrize("section", sorted(KEYS.keys() - {"fixed_day"}))
def test_whatever_is_typed_into_any_field_is_answered_in_german(section):
    preset, needed, before = PLACES.get(section, ("flats-europe", {}, f"{section}."))
    jobs = ["picture", "store_size"] if section in ("sizing", "circulation") else ["picture"]
    answers = {
        shown_of(
            answered(job, preset, {"days": 7, "sizing.seeds": 2, **needed, before + name: slip})
        )
        for name, key in KEYS[section].items()
        if key.kind not in ("section", "rows", "named sections") and name != "format"
        for slip in slips_in(name, key)
        for job in jobs
    }
    assert len(answers) > len(KEYS[section]) / 2
    assert [text for text in answers if english_in(text)] == []
    assert for_page(unforeseen(), "de") not in answers


def test_every_key_that_a_message_names_has_a_german_label():
    named = {
        argument.value.value
        for path in (ROOT / "dhw_fmu").rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("Message", "refusal")
        for argument in call.keywords
        if str(argument.arg).endswith("key") and isinstance(argument.value, ast.Constant)
    }
    assert "band_k" in named
    assert [key for key in named if label_of(key) not in german_labels()] == []
    labels = {key["label"] for keys in DECLARED["keys"].values() for key in keys.values()}
    assert labels <= german_labels().keys()


@pytest.mark.parametrize(
    ("language", "label"), [("en", "“Daily volume”"), ("de", "„Tagesvolumen“")]
)
def test_the_report_names_a_key_by_its_label(language, label):
    answer = answered("download", "office", {"days": 7}, language, tool="report")
    report = Path(*answer["files"]).read_text(encoding="utf-8")
    notes = " ".join(re.findall(r'<ul class="notes">(.*?)</ul>', report))
    assert label in notes and "_" not in notes


def test_a_missing_date_is_asked_for_as_a_date():
    said = answered("picture", "flats", {"holidays": [{"use_percent": 0}]})["fault"]["message"]
    assert said == "„Erster Tag“ fehlt. Erwartet wird ein Datum wie „14.07.“."


def test_a_meters_note_names_the_field_that_its_form_has(client):
    Path("a.csv").write_text("Zeit;l/h\n06.01.2025 00:00;1\n06.01.2025 01:00;2\n", encoding="utf-8")
    files = client.upload(Path("a.csv"))
    said = " ".join(client.ask("picture", "a.csv", files)["notes"])
    assert "“Temperature of the metered water” and “Cold water”" in said
