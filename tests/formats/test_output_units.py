import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers.profiles import made

from dhw_fmu import InputError, Profile, read_profile
from dhw_fmu.formats.options import WriteOptions
from dhw_fmu.formats.registry import FORMATS, rendered
from dhw_fmu.writing.files import write_files

OPEN = [name for name, row in FORMATS.items() if "output_unit" in row.takes]
# The header, and 720 l/h in that unit. A US gallon is 231 cubic inches.
UNITS = {
    "l/h": ("flow_l_per_h", 720),
    "L/min": ("flow_l_per_min", 12),
    "kg/s": ("flow_kg_per_s", 0.2),
    "m³/h": ("flow_m3_per_h", 0.72),
    "gal/min": ("flow_gal_per_min", 12 / (231 * 0.254**3)),
}


def written(profile, format, unit, columns=None, field=None):
    path = Path(f"out{FORMATS[format].suffix}")
    return write_files(rendered(profile, path, format, WriteOptions.of(columns, field, unit)))[0]


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("format", ["csv", "draws"])
def test_the_header_names_the_unit_of_the_values(format, unit):
    header, value = UNITS[unit]
    row = pd.read_csv(written(Profile(np.array([720, 0]), 60), format, unit)).iloc[0]
    assert row[header] == pytest.approx(value)
    temperatures = {"tap_temp_c": 45, "cold_temp_c": 10}
    if unit == "gal/min":
        temperatures = {"tap_temp_f": 113, "cold_temp_f": 50}
    assert row.filter(like="temp").to_dict() == temperatures


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("format", [name for name in OPEN if name not in ("draws", "csv-deutsch")])
def test_a_file_reads_back_with_the_same_litres_and_energy(format, unit):
    profile = made(
        days=3, step_s=360, categories__shower__tap_temp_c=38, temperatures__cold_temp_c=7.25
    )
    columns = ["temperatures", "heat", "supply", "categories"]
    path = written(profile, format, unit, columns)
    again = read_profile(path, time_unit="h" if format == "ida-ice" else None)
    rounded = format == "type9"
    assert again.volume_l == pytest.approx(profile.volume_l, abs=0.05 if rounded else 1e-7)
    assert again.energy_kwh == pytest.approx(profile.energy_kwh, rel=2e-4 if rounded else 1e-9)
    assert again.flow_l_per_h == pytest.approx(profile.flow_l_per_h, abs=1 if rounded else 1e-7)


def test_every_flow_is_in_the_unit():
    frame = pd.read_csv(written(made(days=3), "csv", "kg/s", ["supply", "categories"]))
    kg = frame.iloc[:, 1:].sum() * 60
    assert all(name.endswith("_kg_per_s") for name in kg.index)
    assert [*kg.iloc[:2], kg.iloc[2:].sum()] == pytest.approx([600, 600 * 35 / 50, 600])


@pytest.mark.parametrize("unit", list(UNITS)[1:])
def test_type9_in_another_unit_has_a_header_and_its_deck_skips_it(unit):
    header, value = UNITS[unit]
    path = written(Profile(np.array([720, 0.1, 0]), 60), "type9", unit)
    first, *values = path.read_text().split()
    assert (first, float(values[0])) == (header, pytest.approx(value, rel=1e-4))
    deck = Path("out_type9.dck").read_text()
    assert re.search(r"(?m)^1 +! header lines", deck)
    factor = float(re.search(r"Multiply flows by (\S+) for kg/h", deck)[1])
    assert np.array(values, float) * factor == pytest.approx([720, 0.1, 0], abs=0.1)
    assert read_profile(path).flow_l_per_h == pytest.approx([720, 0.1, 0], abs=0.1)


def test_type9_in_another_unit_cannot_be_taken_for_thousands():
    path = written(Profile(np.array([72, 720]), 60), "type9", "l/min")
    assert path.read_text().split() == ["flow_l_per_min", "1.2000", "12.0000"]


@pytest.mark.parametrize("format", sorted(FORMATS.keys() - OPEN))
def test_a_format_with_a_fixed_unit_refuses_another(format):
    with pytest.raises(InputError, match=r"fixed unit\. Drop `output_unit`"):
        written(Profile(np.ones(24), 3600), format, "l/min")


@pytest.mark.parametrize(
    ("text", "unit"),
    [("m3/h", "m3/h"), ("M^3 / h", "m3/h"), ("GPM", "gal/min"), ("kg_per_s", "kg/s")],
)
def test_a_unit_may_be_spelt_as_people_do(text, unit):
    assert WriteOptions.of(None, None, text).output_unit == unit


def test_an_unknown_unit_and_a_field_in_another_unit_are_refused():
    for text in ("kg/h", "", "gal"):
        with pytest.raises(InputError, match="Choose from: l/h, l/min, kg/s, m3/h, gal/min"):
            WriteOptions.of(None, None, text)
    with pytest.raises(InputError, match="Drop `field`"):
        WriteOptions.of(None, "F6.0", "kg/s")
