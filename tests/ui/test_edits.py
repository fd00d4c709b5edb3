"""The options that the page derives give exactly the form's settings."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dhw_fmu import InputError, load_model
from dhw_fmu.core.settings.keys import overridden
from dhw_fmu.loading import presets
from dhw_fmu.loading.model_toml import parse_toml
from dhw_fmu.ui.edits import assignments, overrides_of, typed

PRESETS = {name: parse_toml(presets.text(name)) for name in presets.names()}


def applied(original, form):
    return overridden(original, overrides_of(assignments(original, form)))


def test_any_preset_can_be_edited_into_any_other():
    for original in PRESETS.values():
        assert assignments(original, original) == {}
        for wanted in PRESETS.values():
            result = applied(original, wanted)
            assert result == wanted
            assert list(result.get("categories", ())) == list(wanted.get("categories", ()))


@settings(max_examples=200)
@given(
    st.text(st.characters(codec="utf-8")).filter(lambda text: text == text.lower()),
    st.floats(0, 1e9) | st.integers(0, 10**6).map(lambda whole: whole / 1000),
)
def test_any_text_and_any_number_arrive_unchanged(text, number):
    form = {
        "daily_volume_l": number,
        "calendar": {"country": text},
        "categories": {text: {"sigma_l_per_h": number}},
    }
    assert applied(PRESETS["single-family"], form) == form


@pytest.mark.parametrize(
    ("text", "number"),
    [("1,5", 1.5), (" 1.5 ", 1.5), (",5", 0.5), ("1 200", 1200), ("0,525", 0.525)],
)
def test_numbers_are_read_as_people_type_them(text, number):
    form = {"persons": text, "week": {"weekday_factors": [text]}, "name": text}
    assert typed(form) == {"persons": number, "week": {"weekday_factors": [number]}, "name": text}


def test_a_mark_that_may_group_thousands_is_asked_about():
    with pytest.raises(InputError, match=r"daily_volume_l: .*ambiguous"):
        load_model(**typed({"daily_volume_l": "1.200"}))
