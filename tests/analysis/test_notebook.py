from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import matplotlib
import pandas as pd
import pytest
from helpers.files import NASTY_NAME, ROOT
from helpers.processes import python
from helpers.profiles import made
from matplotlib.figure import Figure

from dhw_fmu import InputError, Profile, read_profile, write_profile, write_report


def test_draws_are_those_of_the_list():
    profile = made(days=3, households=2)
    write_profile(profile, "a.csv", "draws")
    listed = pd.read_csv("a.csv", parse_dates=["start"])
    pd.testing.assert_frame_equal(profile.draws(), listed, check_dtype=False)
    assert profile.draws()["volume_l"].sum() == pytest.approx(1200, abs=0.1)


def test_a_plot_is_a_figure_that_a_notebook_can_show():
    figure = made(days=9, name=NASTY_NAME).plot()
    assert isinstance(figure, Figure) and len(figure.axes) == 4
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert [axes.get_title() for axes in made(days=9).plot("mean-day").axes] == ["Mean day"]
    with pytest.raises(InputError, match='Did you mean "carpet"'):
        made(days=1).plot("carpets")


def test_the_html_view_is_short_and_keeps_a_name_as_text():
    view = made(name=NASTY_NAME)._repr_html_()
    assert "73 000 l" in view and "2 971 kWh" in view and len(view) < 400
    assert "</script>" not in view and "&lt;b&gt;" in view


def test_the_example_runs():
    assert "kW over the worst hour" in python(ROOT / "models/notebook.py")
    july = read_profile("july.txt")
    assert (july.start_day, july.days, july.year) == (182, 31, 2027) and Path("flats.png").exists()


def test_figures_on_threads_are_alike_and_leave_the_users_style():
    profile, font_size = Profile([0, 60] * 24, 3600), matplotlib.rcParams["font.size"]

    def drawn(number):
        return write_report(profile, f"{number}.svg", figure="mean-day")[0].read_bytes()

    with ThreadPoolExecutor(4) as threads:
        assert len(set(threads.map(drawn, range(4)))) == 1
    assert matplotlib.rcParams["font.size"] == font_size
