"""Modelica: the rules of CombiTimeTable replayed, and rumoca for the syntax."""

import bisect
from pathlib import Path

import numpy as np
import pytest
from support import NASTY_NAME, ROOT, made

from dhw_fmu import write_profile

VARIED = {"categories__shower__tap_temp_c": 38, "temperatures__cold_amplitude_k": 4}


class CombiTimeTable:
    """Reads a table as Modelica does with ConstantSegments and Periodic."""

    def __init__(self, path, name):
        first, *lines = Path(path).read_text("utf-8").splitlines()
        head, *rows = (line for line in lines if not line.startswith("#"))
        self.rows = [list(map(float, row.split())) for row in rows]
        assert (first, head) == ("#1", f"double {name}({len(rows)},{len(self.rows[0])})")
        self.times = [row[0] for row in self.rows]
        assert self.times == sorted(set(self.times))

    def at(self, time_s):
        within = (time_s - self.times[0]) % (self.times[-1] - self.times[0])
        return self.rows[bisect.bisect_right(self.times, self.times[0] + within) - 1]


@pytest.mark.parametrize(
    ("format", "name", "column", "l_per_h"),
    [("modelica", "dhw", 1, 1), ("besmod", "DHWCalc", 2, 3600), ("buildings", "tab1", 1, None)],
)
def test_modelica_tables_repeat_for_three_periods_without_drift(format, name, column, l_per_h):
    profile = made(days=20, start_day=10, **VARIED)
    table = CombiTimeTable(write_profile(profile, "out.txt", format)[0], name)
    values = [table.at(9 * 86400 + 60 * minute)[column] for minute in range(3 * 20 * 1440)]
    flows = np.array(values) * (l_per_h or profile.peak_l_per_h)
    assert np.allclose(flows, np.tile(profile.flow_l_per_h, 3), rtol=1e-10)
    assert len(table.rows) < 20 * 70


def test_besmods_temperatures_stay_above_the_cold_water(year):
    rows = np.array(CombiTimeTable(write_profile(year, "out.txt", "besmod")[0], "DHWCalc").rows)
    assert (rows[:, 3:] == 45).all()
    assert rows[:, 1] == pytest.approx(rows[:, 2] * 4186.8 * 35)


def test_rumoca_accepts_our_modelica():
    rumoca = pytest.importorskip("rumoca")
    blocks = [
        write_profile(made(days=1, name=NASTY_NAME), "2 Häuser.txt", "modelica")[1],
        write_profile(made(days=1), "HouseDHW.mo")[0],
    ]
    for path in (*blocks, ROOT / "models/modelica/WaterHeater.mo"):
        text = path.read_text(encoding="utf-8")
        assert [str(found) for found in rumoca.validate_source(text) if "error" in str(found)] == []
        assert "error" in str(rumoca.validate_source(text.replace(" = ", " = ;", 1)))
        assert f"end {path.stem};" in text
