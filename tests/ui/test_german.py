"""Every text of the page and the report has its German, and no other is kept."""

import ast
import re
import string
import tomllib

import pytest
from support import ROOT

from dhw_fmu import InputError, generate, load_model
from dhw_fmu.analysis import charts, statistics
from dhw_fmu.core.settings.declarations import KEYS, SHARE
from dhw_fmu.loading import presets
from dhw_fmu.ui import reading
from dhw_fmu.ui.messages import CATALOGUES, page_language, translated
from dhw_fmu.ui.tools import TOOLS

PACKAGE = ROOT / "dhw_fmu"
GERMAN = page_language("de").texts
SAME_IN_BOTH = {"", "%", "°C", "K", "h", "s", "d", "min", "l", "l/h", "kWh"}


def sources(pattern):
    return [path.read_text(encoding="utf-8") for path in PACKAGE.glob(pattern)]


def english():
    keys = [SHARE, *(key for section in KEYS.values() for key in section.values())]
    yield from (text for key in keys for text in (key.label, key.unit, key.help))
    yield from map(presets.description, presets.names())
    yield from statistics.LABELS.values()
    yield from (text for _, *texts in charts._OVERLAID.values() for text in texts)
    yield from ("weekday", "weekend")
    yield from (
        text for tool in TOOLS.values() for text in (tool.label, *tool.steps, tool.random_step)
    )
    for field in reading.fields().values():
        yield from (field["label"], field["help"], *field["choices"].values())
    for code in sources("ui/static/*"):
        yield from re.findall(r'(?:\bt\(|data-text=|\blabel: )"([^"]+)"', code)
    for code in sources("analysis/*.py") + sources("ui/*.py"):
        for node in ast.walk(ast.parse(code)):
            if getattr(getattr(node, "func", None), "id", "") == "say":
                yield (
                    getattr(node.args[0], "value", "")
                    if isinstance(node.args[0], ast.Constant)
                    else ""
                )


def test_the_catalogues_are_complete():
    wanted = set(english()) - SAME_IN_BOTH
    assert sorted(wanted - set(GERMAN)) == []
    assert sorted(set(GERMAN) - wanted) == []


def test_a_translation_keeps_the_places_for_values_and_the_code():
    def kept(text):
        places = {
            name or k
            for k, (_, name, *_) in enumerate(string.Formatter().parse(text))
            if name is not None
        }
        return len(places), sorted(re.findall("`[^`]*`", text))

    messages = tomllib.loads((CATALOGUES / "messages.toml").read_text(encoding="utf-8"))
    assert [
        text for text, german in (GERMAN | messages).items() if kept(text) != kept(german)
    ] == []


def test_each_translated_message_is_still_worded_so_in_the_package():
    nodes = (node for code in sources("**/*.py") for node in ast.walk(ast.parse(code)))
    texts = " ".join(str(node.value) for node in nodes if isinstance(node, ast.Constant))
    messages = tomllib.loads((CATALOGUES / "messages.toml").read_text(encoding="utf-8"))
    # A message may be put together from parts, so its phrases are looked for one by one.
    phrases = (part.strip() for text in messages for part in re.split(r"\{\}|[.,:;()]", text))
    assert [phrase for phrase in phrases if phrase not in texts] == []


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
    german = translated(str(error.value).removeprefix("single-family: "), "de")
    assert not re.search(r"\b(the|a|is|of|to|or|not|and|must|you)\b", german), german
