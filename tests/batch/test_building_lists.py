"""Lists of buildings that were made for another purpose: many columns, zeros and units."""

from pathlib import Path

import pandas as pd
import pytest
from helpers.files import saved

from dhw_fmu import InputError, generate_district, read_profile
from dhw_fmu.batch.buildings import read_buildings

CASES = Path(__file__).with_name("cases")
AREAS = {"Haus": "name", "WE": "households", "Fläche": "floor_area_m2"}


def district(cli, name, days, *options):
    options = ("-o", "out", "--jobs", 1, "--set", f"days={days}", *options)
    return cli("district", CASES / f"district-{name}.csv", *options)


def models(text, mapping=None, **overrides):
    notes = []
    table = saved("a.csv", text.replace("|", "\n"))
    found = read_buildings(table, overrides, mapping, notes=notes)
    return [building.model for building in found], " ".join(notes)


def test_with_a_mapping_the_other_columns_get_one_note(cli):
    refused = district(cli, "many-columns", 1)
    assert refused.refused("--map HEADER=KEY", '"storeys"') and "Did you" not in refused.err
    pairs = ("--map", "ref=name", "--map", "flats=households", "--map", "people=persons")
    said = district(cli, "many-columns", 1, *pairs).err
    assert 'column "built", "roof", "storeys", "east", "north", "fuel".' in said
    assert pd.read_csv("out/summary.csv")["volume_l"].iloc[-1] == pytest.approx(480, abs=0.5)


@pytest.mark.parametrize(
    "others", ["Name", "", "Occupancy", "Season;Season", "name.1", "floor_area_m2", "# a;b"]
)
def test_another_column_is_passed_over_whatever_it_is_called(others):
    cells = ";".join(["#N/A"] * len(others.split(";")))
    text = f"id;{others};people;households|A;{cells};3;2"
    (model,), said = models(text, {"id": "name", "people": "persons"})
    assert (model.name, model.households, model.daily_volume_l) == ("A", 2, 120)
    assert said.count("Passed over") == 1


def test_a_decimal_comma_that_shifts_the_columns_is_still_refused():
    with pytest.raises(InputError, match="without header"):
        models("id,people,roof|A,2,5,flat", {"id": "name", "people": "persons"})


def test_a_building_may_have_no_flats(cli):
    assert '"Garages"' in district(cli, "no-flats", 7).err
    litres = pd.read_csv("out/summary.csv", index_col="name")["volume_l"]
    assert (litres["Garages"], litres["Office"]) == pytest.approx((0, 1400))


@pytest.mark.parametrize("model", ["flats", "single-family", "measured-uk"])
@pytest.mark.parametrize(
    ("key", "cell"),
    [("floor_area_m2", 850), ("floor_area_m2", 0), ("persons_per_household", 2), ("persons", "")],
)
def test_no_flats_draw_no_water_and_lose_no_heat(model, key, cell):
    table = saved("a.csv", f"name,model,households,{key}\nShed,{model},0,{cell}")
    told = {"days": 1, "persons": 3, "circulation.loss_per_household_w": 50}
    shed, total = generate_district(table, "out", **told)
    assert (shed["volume_l"], shed["circulation_kwh"]) == (0, 0) and "no water" in total["notes"]


@pytest.mark.parametrize("sum_only", [False, True])
def test_the_summary_counts_no_household_for_no_flats_also_in_a_second_run(sum_only):
    for flats in (1, 0, 0):
        table = saved("a.csv", f"name,model,households\nA,flats,12\nB,office,{flats}")
        rows = generate_district(table, "out", days=1, sum_only=sum_only)
        assert [row["households"] for row in rows] == [12, flats, 12 + flats]


def test_an_office_without_flats_keeps_its_use():
    (empty, zero), said = models("name,model,households|A,office,|B,office,0")
    assert zero.daily_volume_l == empty.daily_volume_l > 0 and 'volume: "B"' in said


@pytest.mark.parametrize(
    "units",
    [
        ";;m²;",
        "-;-;m2;-",
        "[-];[1];[m²];[a]",
        "Einheit;Stk.;qm;Jahr",
        "Adresse;Anzahl;in m²;",
        ";;;kWh",
        "Text;;;",
        ";Wohnungen;beheizt;|;;m²;",
    ],
)
def test_a_row_of_units_is_no_building(units):
    (model,), said = models(f"Haus;WE;Fläche;x|{units}|A;10;850;7", AREAS)
    assert model.volume_rule.value == 850 and "row of units" in said


@pytest.mark.parametrize(
    ("cell", "area"), [("850 m²", 850), ("850m2", 850), ("850,5 qm", 850.5), ("1 200 m^2", 1200)]
)
def test_a_cell_may_hold_its_columns_unit(cell, area):
    (model,), _ = models(f"Haus;WE;Fläche|A;10 WE;{cell}|Summe;10;{cell}", AREAS)
    assert (model.households, model.volume_rule.value) == (10, area)


@pytest.mark.parametrize("rows", ["A;10;850 ft²", ";;sq ft|A;10;850", ";;[ha]|A;10;1"])
def test_another_unit_is_refused(rows):
    with pytest.raises(InputError, match=r"line 2.*floor_area_m2"):
        models(f"Haus;WE;Fläche|{rows}", AREAS)


@pytest.mark.parametrize(
    ("unit", "noted"), [("MWh/a", True), ("kWh/m²a", True), ("(kWh/a)", False)]
)
def test_another_unit_in_a_header_is_named(unit, noted):
    _, said = models(f"name,Heat {unit}|A,2000", {f"Heat {unit}": "yearly_energy_kwh"})
    assert ("is read in kWh" in said) == noted


@pytest.mark.parametrize("unit", ["[MWh/a]", "(m³/a)", "[kWh/(m²a)]"])
def test_another_unit_in_a_headers_brackets_is_refused(unit):
    with pytest.raises(InputError, match="yearly_energy_kwh is in kWh, and not in"):
        models(f"name,Heat {unit}|A,2000", {f"Heat {unit}": "yearly_energy_kwh"})


def test_a_building_that_is_too_large_for_one_household_is_told_so(cli):
    assert district(cli, "heat-only", 7).refused("line 2", "--map HEADER=households")
    for key, size in (("floor_area_m2", 850), ("persons", 30), ("yearly_energy_kwh", 50000)):
        said = models(f"name,model,{key}|Block,flats,{size}")[1]
        assert 'flats as households: "Block"' in said
    with pytest.raises(InputError, match="max_flow_l_per_h"):
        models("name,daily_volume_l,max_flow_l_per_h|A,5000,150")


def test_a_deck_can_name_the_file_of_any_building():
    names = ["Łąkowa 5", "Lakowa 5", "Ląkowa 5", "Мира 5", "Мирь 5", "北京 5", "上海 5", "Mühle"]
    table = saved("a.csv", "\n".join(["name", *names]))
    rows = generate_district(table, "out", days=1)
    files = sorted(Path("out/buildings").glob("*.txt"))
    assert len(files) == len(names) and [row["name"] for row in rows[:-1]] == names
    assert {"Lakowa_5", "Mühle"} < {file.stem for file in files}
    for file in files:
        assert file.name in file.with_name(f"{file.stem}_type9.dck").read_text("cp1252")
        assert read_profile(file).volume_l == pytest.approx(200, abs=1)
    assert rows[3]["notes"].startswith("Its file is Mira_5_")
    assert generate_district(table, "out", days=1) == rows
    as_csv = generate_district(table, "csv", format="csv", days=1)
    assert [row["seed"] for row in as_csv] == [row["seed"] for row in rows]
    assert Path("csv/buildings/Łąkowa_5.csv").exists()


@pytest.mark.parametrize("mapping", [None, {"Objekt": "name", "MFH": "flats"}])
def test_a_list_with_only_its_header_has_no_buildings(mapping):
    with pytest.raises(InputError, match="has no buildings"):
        models("Objekt;WE;Typ", mapping)


def test_an_office_has_neither_flats_nor_their_floor_area():
    text = "name,model,households,floor_area_m2|A,office,,|B,office,0,0"
    (empty, zero), said = models(text)
    assert zero.daily_volume_l == empty.daily_volume_l > 0 and 'volume: "B"' in said


def test_a_dash_for_the_flats_is_told_to_be_0_and_not_1():
    with pytest.raises(InputError, match="Write 0 for no flats"):
        models("name,households|Garages,-")


@pytest.mark.parametrize("key", ["persons", "daily_volume_l", "yearly_energy_kwh"])
def test_flats_that_draw_nothing_are_named(key):
    (model,), said = models(f"name,households,{key}|A,12,0")
    assert model.daily_volume_l == 0 and f"no water, as {key} is 0" in said and '"A"' in said


def test_a_column_that_is_read_though_it_is_not_mapped_is_named():
    text = "Block,Units,Days,Tenure|A,20,12,Social"
    mapping = {"Block": "name", "Units": "households"}
    (model,), said = models(text, mapping)
    assert model.days == 12 and 'key of a model: column "Days".' in said
    (model,), said = models(text, mapping | {"Days": ""})
    assert model.days == 365 and "Also read" not in said


def test_two_columns_with_a_mapped_header_are_named_by_their_letters():
    with pytest.raises(InputError, match="B and D"):
        models("name;Wohnen;Gewerbe;Wohnen|A;12;0;850", {"Wohnen": "households"})


def test_a_row_that_numbers_the_columns_is_no_building():
    (model,), said = models("Haus;WE;Fläche;a;b|1;2;3;4;5|A;10;850;7;7", AREAS)
    assert model.name == "A" and "row of units or headers: line 2" in said
    assert models("name,households,persons|1,2,3")[0][0].households == 2


def test_a_title_or_cover_sheet_with_a_name_is_not_the_header():
    (model,), _ = models("Name;Wohnbau eG|Stand;2025|Haus;WE;Fläche|A;10;850", AREAS)
    assert (model.name, model.households) == ("A", 10)
    with pd.ExcelWriter("a.xlsx") as book:
        pd.DataFrame({"Name": ["Stand"], "Wohnbau eG": [2025]}).to_excel(book, sheet_name="Titel")
        pd.DataFrame({"Haus": ["A"], "WE": [10], "Fläche": [850]}).to_excel(book, sheet_name="B")
    (building,) = read_buildings(Path("a.xlsx"), {}, AREAS)
    assert (building.model.name, building.households) == ("A", 10)
