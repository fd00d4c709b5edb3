"""What stands in for TRNSYS."""

from pathlib import Path

import pytest
from support import ROOT, made, program, run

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
