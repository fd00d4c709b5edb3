"""Our years against the figures of DHWcalc's and Task 26's, which any clone has."""

import numpy as np
import pytest
from helpers.files import ROOT, saved
from helpers.needs import reference_data
from helpers.profiles import hourly_l, made

from dhw_fmu import compare, generate, load_model, read_profile
from dhw_fmu.formats.dhwcalc.ini import ini_text
from dhw_fmu.formats.dhwcalc.log import log_text
from validation import agreement, references
from validation.references import controls_of, figures_of, recorded, total_variation

# Misses of the tolerances, which docs/background/validation.md reports.
MISSED = {
    "d_one_minute": ["hourly_tv_distance"],
    "d_standard_4cat": ["weekly_tv_distance"],
    "d_three_minutes": ["daily_sd_percent"],
}


@pytest.mark.outside_data
def test_the_recorded_figures_are_those_of_the_reference_years():
    for folder in ("dhwcalc", "dhwcalc-runs", "task26"):
        reference_data(folder)
    assert references.derived() == references.FILE.read_text(), "run validation/references.py"


@pytest.mark.outside_data
def test_the_figures_give_what_compare_gives_on_the_years_themselves():
    theirs = read_profile(reference_data("dhwcalc-runs/d_months/d_months_DHW.txt.gz"))
    ours = generate(agreement.model_for("d_months"))
    direct, derived = compare(ours, theirs), references.distances(*map(figures_of, (ours, theirs)))
    shared = direct.keys() & derived.keys()
    assert len(shared) == 6
    assert [derived[key] for key in shared] == pytest.approx([direct[k] for k in shared], abs=1e-3)


def test_no_year_or_run_is_left_out():
    assert (len(recorded()["years"]), len(agreement.RUNS)) == (22, 11)


@pytest.mark.parametrize("name", [*recorded()["years"], *agreement.RUNS])
def test_our_years_agree_with_dhwcalcs(name):
    assert agreement.missed(name) == MISSED.get(name, [])


@pytest.mark.parametrize("name", MISSED)
def test_where_a_tolerance_is_missed_our_own_years_miss_it_too(name):
    (measure,) = MISSED[name]
    own = agreement.by_chance(name, measure)
    assert np.mean(own) > agreement.tolerances(name)[measure]
    assert agreement.agreement(name)[measure] < max(own)


@pytest.mark.parametrize("name", agreement.REFERENCES)
def test_a_log_and_an_ini_file_give_the_model_that_was_compared(name):
    controls, model = controls_of(name), agreement.model_for(name)
    assert load_model(saved("a_log.txt", log_text(controls, name))) == model
    assert load_model(saved("a.ini", ini_text(controls, name))) == model


@pytest.mark.outside_data
@pytest.mark.parametrize("run", recorded()["runs"])
def test_dhwcalcs_own_log_and_ini_file_give_that_model_too(run):
    folder, model = reference_data(f"dhwcalc-runs/{run}"), agreement.model_for(run)
    assert load_model(folder / f"{run}_log.txt") == load_model(folder / f"{run}.ini") == model


@pytest.mark.parametrize("run", ["c_small", "c_shower", "c_bath"])
def test_the_standard_curves_are_dhwcalcs(run):
    ours, theirs = figures_of(generate(agreement.model_for(run))), recorded()["runs"][run]
    assert total_variation(ours["hours_l"], theirs["hours_l"]) < 0.01
    assert total_variation(ours["weekdays_l"], theirs["weekdays_l"]) < 0.01


def test_daylight_saving_of_an_ini_file_moves_summer_draws_earlier():
    text = "[Main]\nNrDays=365\nDls={}"
    hours = [hourly_l(made(saved("a.ini", text.format(code)))) for code in (0, 1)]
    assert [days[100:300].sum(axis=0).argmax() for days in hours] == [6, 7]


def test_task26_has_the_hours_of_its_original_year():
    assert agreement.task26_distance(-3600) <= 0.05


@pytest.mark.parametrize("part", [agreement.dhwcalc, agreement.misses, agreement.task26])
def test_the_manual_has_these_figures(part):
    page = (ROOT / "docs/background/validation.md").read_text(encoding="utf-8")
    assert agreement.markdown(part()) in page
