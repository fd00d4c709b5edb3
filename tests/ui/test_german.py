"""Every text of the page has its German, and a Message names fields by their labels."""

import re
import string

import pytest
from helpers.files import ROOT
from helpers.page_visitor import english_in, guides_of_the_page

from dhw_fmu import InputError, generate, load_model
from dhw_fmu.core.as_text import shown
from dhw_fmu.core.messages import Message, message_of
from dhw_fmu.core.settings.declarations import SHARE
from dhw_fmu.loading import presets
from dhw_fmu.loading.preset_evidence import EVIDENCE
from dhw_fmu.ui import form
from dhw_fmu.ui.messages import fault, for_page, texts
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
