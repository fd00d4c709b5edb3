"""What holds for every public function: its errors, its notes, and the files that it read."""

import ast
import io
import json
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, make_dataclass
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas
import pytest
from helpers.files import ROOT, saved

import dhw_fmu
from dhw_fmu import InputError, ResultWarning

SHORT = {"days": 2}
# A call that works, for each function: its arguments by position and by name.
CALLS = {
    "generate": (["flats"], SHORT),
    "load_model": (["flats"], {"households": 2}),
    "write_profile": (
        ["flats", "b.txt", "type9"],
        {"columns": ["heat"], "field": "F9.1", "output_unit": "l/h"},
    ),
    "read_profile": (
        ["a.txt"],
        {"input_step_s": 60, "unit": "l/h", "column": 1, "sheet": 1, "decimal": "point"},
    ),
    "build_fmu": (["flats", "b.fmu"], {"runtime": "standalone", "fmi": 3, "variants": 2}),
    "write_modelica": (["flats", "B"], SHORT),
    "generate_series": (["flats", "b.txt"], {"vary": {"seed": [1, 2]}, "format": "csv"} | SHORT),
    "generate_district": (
        ["a.csv", "b"],
        {"format": "csv", "model": "flats", "map": {}, "jobs": 1} | SHORT,
    ),
    "write_report": ([["flats"], "b.svg"], {"figure": "daily", "language": "de"} | SHORT),
    "compare": (["flats", "hotel"], SHORT),
    "size_store": (
        ["flats"],
        {"heater_power_w": 3000, "seeds": 2, "blocked": "1-2", "loss_w": 9} | SHORT,
    ),
    "peaks": (["flats"], {"percentile": 90, "seeds": 2, "households": 2} | SHORT),
    "store_load": (["flats"], {"volume_l": 99, "heater_power_w": 3000, "band_k": 3} | SHORT),
    "store_test": (["eu-s"], {"volume_l": 99, "nodes": 5} | SHORT),
    "build_store_fmu": (["b.fmu"], {"volume_l": 99, "nodes": 5}),
}
WRONG = (object(), [object()], {1: 2}, "no such\0thing", "", -1, float("nan"), 1e308, b"flats")


@pytest.mark.parametrize("name", CALLS)
def test_any_argument_that_is_wrong_raises_input_error(name):
    saved("a.txt", "1\n2\n")
    saved("a.csv", "name\nA\n")
    function, (positional, named) = getattr(dhw_fmu, name), CALLS[name]
    function(*positional, **named)
    for place in [*range(len(positional)), *named, "unheard_of"]:
        refused = 0
        for wrong in WRONG:
            arguments = [wrong if k == place else value for k, value in enumerate(positional)]
            try:
                function(*arguments, **named | ({place: wrong} if isinstance(place, str) else {}))
            except InputError as error:
                assert not re.search(r"(^| )--[a-z]", str(error))
                refused += 1
        assert refused >= len(WRONG) - 3, place


def test_numbers_of_any_kind_will_do():
    assert dhw_fmu.build_fmu("flats", variants=np.int64(2), fmi=2.0, days=np.int32(2)).exists()
    with pytest.raises(InputError, match="`seeds` must be a whole number"):
        dhw_fmu.size_store("flats", seeds=2.5)


def test_arrays_and_none_will_do():
    def size(**options):
        return dhw_fmu.size_store("flats", seeds=2, days=2, **options)

    hours = ["17:00-21:00", "05:00-06:00"]
    assert size(heater_power_w=3000, blocked=hours) == size(
        heater_power_w=np.array(3000.0), blocked=np.array(hours), usable_percent=None
    )
    meter = saved("a.csv", "time,a,b\n2027-03-15 00:00,5,2\n2027-03-15 01:00,7,2")
    both = dhw_fmu.read_profile(meter, column=pandas.Index(["a", "b"]), unit="l", where={3: 2})
    assert both.volume_l == 16


def test_any_executor_will_do():
    with ThreadPoolExecutor(1) as pool:
        rows = dhw_fmu.generate_district(
            saved("a.csv", "name\nA"), "b", executor=SimpleNamespace(submit=pool.submit), sheet=None
        )
    assert rows[-1]["volume_l"] == pytest.approx(73_000, abs=1)


def test_a_misspelt_keyword_is_not_taken_for_a_key_of_the_model():
    with pytest.raises(InputError, match="Did you mean `volume_l`"):
        dhw_fmu.size_store("flats", volume=300)
    with pytest.raises(InputError, match='Did you mean "households"'):
        dhw_fmu.size_store("flats", housholds=3)


def test_a_key_with_two_values_is_refused_as_by_the_command():
    assert dhw_fmu.load_model(households=3, set={"households": 3}).households == 3
    with pytest.raises(InputError, match="disagree"):
        dhw_fmu.load_model(households=3, set={"households": 5})


def test_a_wrong_type_is_named():
    with pytest.raises(InputError, match="a text or a path, not a DataFrame"):
        dhw_fmu.generate_district(pandas.DataFrame({"name": ["A"]}), "b")
    with pytest.raises(InputError, match="`sources` must be"):
        dhw_fmu.write_report(iter(["flats", 3]), "a.html")


def test_no_message_holds_an_option_as_plain_text():
    """It would reach Python as a flag. Two are part of a whole command that a message gives."""
    found = []
    for path in (ROOT / "dhw_fmu").rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        texts = [n for n in ast.walk(tree) if isinstance(n, ast.Constant) and n not in docstrings]
        if path.parent.name not in ("cli", "ui"):
            found += [
                flag for n in texts for flag in re.findall(r"(?:^| )(--[a-z-]+)", str(n.value))
            ]
    assert sorted(found) == ["--format", "--vary"]


def test_a_format_that_changes_the_volume_warns(cli):
    with pytest.warns(ResultWarning) as caught:
        dhw_fmu.write_profile(dhw_fmu.generate("flats", days=30), "a.csv", "energyplus")
    command = cli("generate", "flats", "--set", "days=30", "-o", "a.csv", "--format", "energyplus")
    assert [f"Note: {one.message}" for one in caught] == command.err.splitlines() != []


def test_a_districts_notes_are_warnings():
    table = saved("a.csv", "name,households,days\nA,20,2\nB,1,2\nTotal,21,")
    with pytest.warns(ResultWarning) as caught:
        dhw_fmu.generate_district(table, "out", model="single-family")
    assert ["line 4" in str(caught[0].message), "notes on 1 of" in str(caught[1].message)] == [
        True
    ] * 2


def test_a_fitted_model_is_saved_as_the_command_writes_it(cli):
    dhw_fmu.write_profile("measured-uk", "meter.csv", days=21, year=2027, step_s=600)
    model = dhw_fmu.fit_model("meter.csv", set={"temperatures.tap_temp_c": 55})
    model.save("python.toml")
    assert (
        cli("fit", "meter.csv", "--set", "temperatures.tap_temp_c=55", "-o", "a.toml").status == 0
    )
    assert Path("python.toml").read_text() == Path("a.toml").read_text()
    dhw_fmu.load_model(model, households=7).save("seven.toml")
    assert dhw_fmu.load_model("seven.toml") == dhw_fmu.load_model(model, households=7)
    with pytest.raises(InputError, match="force=True"):
        model.save("seven.toml")


def test_results_are_still_plain_enough_to_store():
    size = dhw_fmu.size_store("flats", heater_power_w=3000, seeds=2, days=3)
    assert next(iter(size)) == "design_volume_l" and json.loads(json.dumps(size)) == size
    assert repr(pickle.loads(pickle.dumps(size))) == repr(size)
    assert asdict(make_dataclass("Variant", ["size"])(size)) == {"size": size}
    assert pickle.loads(pickle.dumps(dhw_fmu.generate("flats", days=2).plot("daily"))).axes


@pytest.fixture
def house():
    saved("occ.csv", "occupancy\n" + "1\n" * 24)
    return saved("house.toml", "days = 2\n[occupancy]\nfile = 'occ.csv'\nstep_s = 3600\n")


@pytest.mark.parametrize(
    "line",
    [
        "generate house.toml -o occ.csv",
        "generate house.toml -o house.toml --format csv",
        "convert house.toml -o ./occ.csv",
        "generate house.toml -o new/../occ.csv",
        "superpose house.toml house.toml -o occ.csv",
        "store-load house.toml --volume-l 99 --heater-power-w 3000 -o occ.csv",
        "convert a.txt -o a.dat --step 1h",  # whose deck would replace that of a.txt
        "series named.toml --vary seed=1:2 -o occ.csv",
        "district table.csv -o . --format csv",
    ],
)
def test_no_command_overwrites_a_file_that_it_read(line, house, cli):
    dhw_fmu.write_profile("flats", "a.txt", days=2)
    for name, file in (("named.toml", "occ_series.csv"), ("row.toml", "sum.csv")):
        saved(file, Path("occ.csv").read_text())
        saved(name, house.read_text().replace("occ.csv", file))
    saved("table.csv", "name,model\nA,row.toml")
    before = {path: path.read_bytes() for path in Path().rglob("*")}
    assert cli(*line.split()).refused("is an input")
    assert {path: path.read_bytes() for path in Path().rglob("*")} == before


def test_no_function_overwrites_a_file_of_its_model(house):
    model = dhw_fmu.load_model(house)
    for source in (house, model, dhw_fmu.generate(model)):
        with pytest.raises(InputError, match="is an input"):
            dhw_fmu.write_profile(source, "occ.csv")
    dhw_fmu.load_model(house, seed=5).save(house, force=True)
    assert dhw_fmu.load_model(house).seed == 5


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("time,flow l/h\n2027-03-15 00:00,60\n2027-03-15 01:00,0", ""),
        ("60\n0", "--input-step 1h --unit l/h"),
    ],
)
def test_a_conversion_to_the_same_stem_can_be_repeated(content, options, cli):
    saved("meter.csv", content)
    for _ in range(2):
        assert cli("convert", "meter.csv", "-o", "meter.txt", *options.split()).status == 0
    assert dhw_fmu.read_profile("meter.txt").volume_l == 60


def test_the_deck_of_a_conversion_does_not_change_how_its_meter_is_read():
    meter = saved("meter.csv", "time,flow l/h\n2027-03-15 00:00,60\n2027-03-15 01:00,0")
    before = dhw_fmu.read_profile(meter)
    dhw_fmu.write_profile(meter, "meter.txt", set={"temperatures.tap_temp_c": 60})
    after = dhw_fmu.read_profile(meter)
    assert (after.energy_kwh, after.notes) == (before.energy_kwh, before.notes)


def test_a_conversion_to_dhwcalcs_files_beside_its_meter_can_be_repeated():
    Path("run").mkdir()
    meter = saved("run/run.csv", "time,flow l/h\n2027-03-15 00:00,60\n2027-03-15 01:00,0")
    first, second = (dhw_fmu.write_profile(meter, "run", "dhwcalc") for _ in range(2))
    assert first == second
    with pytest.raises(InputError, match="is an input"):
        dhw_fmu.write_profile("run/run_DHW.txt", "run", "dhwcalc")


def test_a_districts_rows_are_a_plain_list_and_false_leaves_an_option_out():
    rows = dhw_fmu.generate_district(saved("a.csv", "name\nA"), "a", days=2, field=False)
    assert type(rows) is list and [row["name"] for row in rows] == ["A", "sum"]


@pytest.mark.parametrize(
    ("key", "said"),
    [
        ("foo", 'unknown key "foo". Choose from: name, year, start_day'),
        ("tap_temp_c", 'Did you mean "temperatures.tap_temp_c"'),
        ("temperature.tap_temp_c", 'Did you mean "temperatures"'),
        ("households", "is a setting of models"),
    ],
)
def test_only_a_models_key_is_called_one_beside_a_profile(key, said):
    with pytest.raises(InputError, match=said):
        dhw_fmu.write_profile(dhw_fmu.generate("flats", days=1), "a.csv", set={key: 50})


def test_a_scaled_profile_keeps_its_models_files():
    occupancy = "occupancy\n" + "1\n" * 8760
    saved("occ.csv", occupancy)
    profile = dhw_fmu.generate("flats", days=1, set={"occupancy.file": "occ.csv"})
    with pytest.raises(InputError, match="this is an input"):
        dhw_fmu.write_profile(2 * profile, "occ.csv")
    assert Path("occ.csv").read_text() == occupancy


def test_a_step_may_be_a_timedelta_and_a_table_is_called_one():
    profile = dhw_fmu.Profile([60, 0, 0, 0], 900)
    assert profile.resample(pandas.Timedelta("1h")).flow_l_per_h.tolist() == [15]
    assert dhw_fmu.Profile([60] * 4, pandas.Timedelta("15min")).volume_l == 60
    with pytest.raises(InputError, match="one column"):
        dhw_fmu.Profile(profile.to_pandas())


def test_an_empty_value_of_another_type_leaves_an_option_out():
    table = saved("a.csv", "name\nA")
    rows = dhw_fmu.generate_district(table, "a", days=2, map=[], field=0, sheet=0)
    assert rows == dhw_fmu.generate_district(table, "b", days=2)


def test_a_fraction_is_a_number():
    def size(share):
        return dhw_fmu.size_store("flats", volume_l=300, seeds=2, days=2, usable_percent=share)

    assert size(Fraction(125, 2)) == size(62.5)


def test_bad_input_is_shown_without_our_own_calls():
    with pytest.raises(InputError, match="unknown key") as caught:
        dhw_fmu.load_model("flats", household=3)
    assert len(caught.traceback) <= 2


def test_any_value_will_do_for_a_switch():
    def size(curve):
        return dhw_fmu.size_store("flats", heater_power_w=3000, seeds=2, days=2, curve=curve)

    assert size("yes") == size(True) != size(False) == size("")


@pytest.mark.parametrize(
    ("library", "dump_of"),
    [
        ("yaml", lambda yaml: yaml.safe_dump),
        ("yaml", lambda yaml: yaml.dump),
        ("ruamel.yaml", lambda yaml: yaml.YAML().dump),
        ("ruamel.yaml", lambda yaml: yaml.YAML(typ="safe").dump),
    ],
)
def test_yaml_writes_results_as_it_writes_a_dict(library, dump_of):
    model = dhw_fmu.load_model("flats-europe", days=2)
    results = [dhw_fmu.generate(model).stats(), dhw_fmu.size_store(model, seeds=2, curve=True)]
    yaml, ours, plain = pytest.importorskip(library), io.StringIO(), io.StringIO()
    dump_of(yaml)(results, ours)
    dump_of(yaml)(json.loads(json.dumps(results)), plain)
    assert ours.getvalue() == plain.getvalue() != ""
