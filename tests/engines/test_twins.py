"""The C engine and the NumPy engine give the same bytes, notes and refusals."""

import pytest
from helpers.random_models import outcome, random_model, random_settings
from release.checksums import RECORDED, checksum

from dhw_fmu import InputError, generate, load_model
from dhw_fmu.core.messages import Message, message_of
from dhw_fmu.core.method import generator
from dhw_fmu.core.settings.declarations import KEYS
from dhw_fmu.engines import compiled, generation

MODELS = 400


@pytest.fixture(autouse=True)
def _in_c(monkeypatch):
    monkeypatch.setenv("DHW_FMU_ENGINE", "c")


def content(profile):
    return [(temp_c, flow.tobytes()) for temp_c, flow in profile.tap_flows], profile.notes


def in_numpy(model):
    return outcome(lambda: content(generator.generate(model)))


def in_c(model, threads):
    return outcome(lambda: content(generator.generate(model, generation.chosen_engine(threads))))


@pytest.mark.parametrize("first", range(0, MODELS, 50))
def test_random_models_agree_bit_for_bit_on_one_thread_and_on_three(first, monkeypatch):
    monkeypatch.setattr(compiled, "_CHUNK_L", 1)  # so that even two households are split
    made = 0
    for number in range(first, first + 50):
        expected = in_numpy(model := random_model(number))
        assert in_c(model, 1) == expected and in_c(model, 3) == expected, number
        made += not isinstance(expected, str)
    assert made > 30


@pytest.mark.parametrize(
    "settings",
    [
        {"daily_volume_l": 5000, "max_flow_l_per_h": 150},
        {"daily_volume_l": 5000, "one_draw_at_a_time": True},
        {"daily_volume_l": 5e7, "max_flow_l_per_h": 1e7},
        {"set": {"categories.shower.weekday_factors": [0, 0, 0, 0, 0, 0, 1]}, "days": 2},
    ],
)
def test_a_refusal_of_c_can_be_translated_and_an_fmu_has_the_same_words(settings, monkeypatch):
    seen, error_of = [], compiled._error

    def noted(failure, model):
        seen.append((failure.text.decode(), message_of(error_of(failure, model))))
        return error_of(failure, model)

    monkeypatch.setattr(compiled, "_error", noted)
    model = load_model(**settings)
    with pytest.raises(InputError) as refused:
        generator.generate(model, generation.chosen_engine(1))
    ((words_of_c, message),) = seen
    assert isinstance(message, Message) and message == words_of_c
    assert str(refused.value) == in_numpy(model)


def test_the_random_models_cover_every_key_that_reaches_an_engine():
    def keys(value, section):
        for key, inner in value.items() if isinstance(value, dict) else ():
            yield section, key
            inners = (
                inner.values()
                if key == "categories"
                else inner
                if isinstance(inner, list)
                else [inner]
            )
            for one in inners:
                yield from keys(one, key)

    covered = {pair for number in range(MODELS) for pair in keys(random_settings(number), "")}
    missing = {key for name in KEYS for key in KEYS[name] if (name, key) not in covered}
    # Loading turns these into others, and a fixed day needs no engine.
    assert missing == {
        *("format", "name", "weekday", "region", "file", "column"),
        *("epw_file", "coldest_day", "southern_hemisphere", "fixed_day", "draws", *KEYS["draws"]),
        *("dwellings", "from_meter", "sizing", *KEYS["sizing"]),  # which change no draw
    }


@pytest.mark.parametrize("engine", ["c", "numpy"])
def test_the_released_checksums_hold_in_each_engine(engine, monkeypatch):
    monkeypatch.setenv("DHW_FMU_ENGINE", engine)
    assert {name: checksum(name) for name in RECORDED} == RECORDED


def test_without_a_library_numpy_serves_unless_c_is_asked_for(monkeypatch):
    monkeypatch.setattr(generation, "library", lambda: None)
    with pytest.raises(InputError, match="no library fits"):
        generate(load_model())
    monkeypatch.delenv("DHW_FMU_ENGINE")
    assert checksum("single-family") == RECORDED["single-family"]
