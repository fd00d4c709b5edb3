"""For TRNSYS: Fortran reads the values, trnsystor the decks, and Type 9's modes are replayed."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers.files import ROOT
from helpers.needs import package_folder, program
from helpers.processes import python, run
from helpers.profiles import made

from dhw_fmu import write_profile

FORTRAN = """\
program total
  character(len=20) :: form
  double precision :: flow, summed = 0
  integer :: lines = 0, status
  call get_command_argument(1, form)
  open(90, file='a.txt', status='old')
  do
    if (form == '*') then
      read(90, *, iostat=status) flow
    else
      read(90, form, iostat=status) flow
    end if
    if (status < 0) exit
    if (status > 0) stop 1
    summed = summed + flow
    lines = lines + 1
  end do
  print *, lines, summed
end program
"""


@pytest.mark.parametrize(
    ("step_s", "field", "form"),
    [
        (60, None, "(F6.0)"),
        (360, None, "(F6.0)"),
        (3600, None, "(F7.1)"),
        (60, "F7.1", "(F7.1)"),
        (3600, "F6.0", "(F6.0)"),
        (60, None, "*"),
    ],
)
def test_fortran_reads_the_volume(step_s, field, form):
    Path("total.f90").write_text(FORTRAN)
    run(program("gfortran"), "total.f90", "-o", "total")
    write_profile(made(step_s=step_s), "a.txt", field=field)
    lines, summed = run("./total", form).split()
    assert int(lines) * step_s == 365 * 86400
    assert float(summed) * step_s / 3600 == pytest.approx(73000, abs=0.55)


def test_the_trnsys_example_holds_the_block_that_we_write(year):
    _, deck = write_profile(year, "house.txt")
    assert deck.read_text() in (ROOT / "models/trnsys/house.dck").read_text()


TRNSYSTOR = """
import json, sys, types
from unittest import mock
import pint

# trnsystor 1.4.1 imports three names that today's libraries lack and that parsing does not need.
sys.modules["pint.quantity"] = types.SimpleNamespace(_Quantity=pint.Quantity)
sys.modules["pkg_resources"] = sys.modules["outdated"] = mock.Mock()
from trnsystor import Deck

units = {}
for path in sys.argv[1:]:
    with open(path, encoding="cp1252") as file:
        deck = Deck.load(file, proforma_root=".")
    unit = deck.models.iloc[90]
    units[path] = [float(parameter) for parameter in unit.parameters.values()]
print(json.dumps(units))
"""
PARAMETER = (
    "<variable><order>{0}</order><name>p{0}</name><role>parameter</role><unit>-</unit>"
    "<type>real</type><min>-Inf</min><max>+Inf</max><default>7</default></variable>"
)


def parsed_by_trnsystor(columns, *decks):
    """The parameters of unit 90 in each deck. TRNSYS's own proforma is not ours to ship."""
    package_folder("trnsystor")
    variables = "".join(map(PARAMETER.format, range(1, 7 + 4 * columns)))
    Path("Type9.xml").write_text(
        "<TrnsysModel><object>Reader</object><type>9</type>"
        f"<variables>{variables}</variables><cycles/></TrnsysModel>"
    )
    return list(json.loads(python("-c", TRNSYSTOR, *decks)).values())


def test_trnsystor_finds_averages_without_interpolation_in_our_decks():
    _, whole = write_profile(made(days=1), "Häuser 2.txt")
    _, july = write_profile(made(days=1, start_day=182, step_s=360), "july.txt")
    assert parsed_by_trnsystor(1, whole, ROOT / "models/trnsys/house.dck", july) == [
        [6, 0, 1, 1 / 60, -1, 1, 0, 0, 90, -1],
        [6, 0, 1, 1 / 60, -1, 1, 0, 0, 90, -1],
        [3, 0, 1, 0.1, -1, 1, 0, 0, 90, -1],
    ]
    _, wide = write_profile(made(days=1), "wide.txt", columns=["temperatures", "heat"])
    assert parsed_by_trnsystor(4, wide) == [[6, 1, 4, 1 / 60, *[-1, 1, 0, 0] * 4, 90, -1]]


def type9_flows(deck, start_h, steps):
    """Output 1 in the first steps of a simulation, by the modes in the proforma of Type 9."""
    lines = [line for line in deck.read_text("cp1252").splitlines() if line[0] != "*"]
    unit, count, *cards, assign = (line.partition("!")[0].strip() for line in lines)
    mode, header_lines, _, interval_h, _, factor, addend, *_, logical_unit, _ = map(float, cards)
    assert unit.startswith("UNIT 90 TYPE 9") and count == f"PARAMETERS {len(cards)}"
    keyword, file_name, number = assign.split('"')
    assert (keyword, float(number)) == ("ASSIGN ", logical_unit)
    values = np.loadtxt(file_name, skiprows=int(header_lines), usecols=0)
    skipped = round(start_h / interval_h) if mode > 3 else 0
    initial_lines = 0 if mode in (3, 6) else 1
    return values.take(np.arange(steps) + skipped + initial_lines, mode="wrap") * factor + addend


@pytest.mark.parametrize(("start_day", "run_from_day"), [(1, 1), (1, 182), (182, 182), (365, 365)])
@pytest.mark.parametrize("columns", [None, ["heat"]])
def test_each_date_gets_its_own_draws(start_day, run_from_day, columns):
    profile = made(start_day=start_day, step_s=360)
    _, deck = write_profile(profile, "Häuser 2.txt", columns=columns)
    start_h = (run_from_day - 1) * 24
    expected = profile.flow_l_per_h[(run_from_day - start_day) * 240 :][: 7 * 240]
    assert type9_flows(deck, start_h, 7 * 240) == pytest.approx(expected, abs=1)
    assert (f"START must be {start_h}" in deck.read_text("cp1252")) == (start_day > 1)
