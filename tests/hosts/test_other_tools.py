"""Fortran for TRNSYS, rumoca for Modelica, and libcosim."""

from pathlib import Path

import numpy as np
import pytest
from masters import built
from support import NASTY_NAME, ROOT, made, package_folder, program, python, run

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


LIBCOSIM = """
import sys
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

execution = CosimExecution.from_step_size(900 * 10**9)
index = execution.add_local_slave(CosimLocalSlave(fmu_path=sys.argv[1], instance_name="house"))
observer = CosimObserver.create_last_value()
execution.add_observer(observer)
for _ in range(7 * 96):
    assert execution.step()
    print("read", *observer.last_real_values(index, [1, 6]))
"""


@pytest.mark.parametrize("kind", ["fmi1", "fmi2"])
def test_libcosim_runs_the_standalone_fmu(kind, year):
    package_folder("libcosimpy")
    said = python("-c", LIBCOSIM, Path(built(kind)).resolve())
    flows, volumes = np.array(
        [line.split()[1:] for line in said.splitlines() if line.startswith("read")], float
    ).T
    expected = year.resample(900).flow_l_per_h[: 7 * 96 + 1]
    assert flows == pytest.approx(expected[1:])
    assert volumes == pytest.approx(np.cumsum(expected[:-1]) / 4)
