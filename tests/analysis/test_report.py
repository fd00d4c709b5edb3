import datetime
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers.files import NASTY_NAME
from helpers.profiles import made

import dhw_fmu
from dhw_fmu import load_model, presets
from dhw_fmu.analysis.names import category_name, preset_title
from dhw_fmu.analysis.statistics import LABELS
from dhw_fmu.analysis.time_axis import time_axis
from dhw_fmu.core.messages import Message


@pytest.fixture
def opened(browser, cli):
    """Opens a report with no network. Any error or request on the way fails the test."""
    faults = []

    def open_report(*arguments):
        assert cli("report", *arguments, "-o", "a.html").status == 0
        page = browser.new_context(offline=True, timezone_id="America/Chicago").new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda sent: sent.url.startswith("http") and faults.append(sent.url))
        page.goto(Path("a.html").resolve().as_uri())
        page.wait_for_selector("body[data-drawn]")
        return page

    yield open_report
    assert faults == []


@pytest.mark.parametrize(
    "source",
    [
        ["single-family"],
        pytest.param(["office"], marks=pytest.mark.slow),
        pytest.param(["multi-family", "--set", "households=1000"], marks=pytest.mark.slow),
        ["--set", "daily_volume_l=0"],
    ],
)
def test_the_page_draws_all_charts_and_stays_small(opened, source):
    page = opened(*source)
    assert page.locator(".js-plotly-plot").count() == 6
    assert Path("a.html").stat().st_size < 8e6
    assert page.locator("table th[scope=row]").count() == len(LABELS)


def words(page, selector):
    return " ".join(page.inner_text(selector).split())


def test_it_leads_with_what_was_modelled_and_five_figures(opened):
    page = opened("multi-family", "--set", "households=100", "--seed", "7")
    assert re.search("Households 100 .* Seed 7$", words(page, ".source .facts"))
    assert page.locator(".leading dd").count() == 5
    # 7300 m3 warmed by 35 K at 1.163 kWh/(m3 K)
    assert re.match("Volume a day 20 000 l Energy a year 297 14[67] kWh", words(page, ".leading"))
    tops = [page.locator(part).bounding_box()["y"] for part in (".leading", "#year", "table")]
    assert tops == sorted(tops)


def test_it_speaks_german_with_decimal_commas(opened):
    page = opened("--set", "daily_volume_l=62.5", "--language", "de")
    assert words(page, ".leading").startswith("Tagesbedarf 62,5 l")
    page.get_by_role("button", name="Alles").click()
    assert "Mai" in page.locator("#year .xtick").all_text_contents()


def test_a_meter_and_a_preset_share_an_axis_and_a_colour_scale(opened, cli):
    cli("generate", "multi-family", "--set", "year=2027", "--set", "step_s=900", "-o", "meter.csv")
    page = opened("single-family", "meter.csv")
    page.get_by_role("button", name="All", exact=True).click()
    assert [day[:10] for day in page.evaluate("year.layout.xaxis.range")] == [
        "2027-01-01",
        "2028-01-01",
    ]
    assert page.locator(".legendtext").first.inner_text() == "DHWcalc's default, moved to 2027"
    assert "The time steps differ." in words(page, ".notes")
    tops = page.eval_on_selector_all(".carpet .plot", "all => all.map(one => one.data[0].zmax)")
    assert len(tops) == 2 and tops[0] == tops[1]


@pytest.mark.parametrize(
    ("first", "second", "start"),
    [
        ({"year": 2026, "start_day": 300}, {}, "2027-01-01"),
        ({"year": 2026, "start_day": 365, "days": 1}, {}, "2026-01-01"),
        ({"year": 2026}, {"year": 2020, "start_day": 32}, "2026-02-01"),
        ({"year": 2026}, {"year": 2025, "start_day": 20}, "2025-01-20"),
    ],
)
def test_a_profile_moves_only_by_whole_years_and_only_to_meet_the_other(first, second, start):
    axis = time_axis([made(step_s=3600, **settings) for settings in (first, second)])
    assert axis.starts[1] == datetime.date.fromisoformat(start)


@pytest.mark.slow
def test_it_fits_a_phone_and_two_sheets_of_a4(opened):
    page = opened("multi-family", "--set", "households=100")
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("document.documentElement.scrollWidth <= 390 && year.layout.width < 390")
    page.evaluate("addEventListener('beforeprint', () => (window.printed = year.layout.width))")
    printed = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", printed)) == 2
    assert re.search(rb"/MediaBox \[0 0 59[45]\S* 84[12]", printed)
    assert page.evaluate("printed") == pytest.approx(178 / 25.4 * 96, abs=1)


def test_the_buttons_zoom_and_a_legend_hides_without_a_mouse(opened):
    page = opened("single-family", "rdp1", "--figure", "draws")
    for name in ("Week", "Later", "Realistic day, light"):
        page.get_by_role("button", name=name, exact=True).first.press("Enter")
    page.wait_for_function("year.data[1].visible === false")
    assert [day[5:10] for day in page.evaluate("year.layout.xaxis.range")] == ["01-08", "01-15"]


def test_it_opens_on_a_week_of_real_draws_in_which_the_building_is_used(opened):
    closed = 'holidays=[{first="01-01", last="01-10", use_percent=0}]'
    page = opened("--year", 2027, "--set", closed, "--figure", "draws")
    days = [day[:10] for day in page.evaluate("year.layout.xaxis.range")]
    assert days == ["2027-01-11", "2027-01-18"] and "Every time step" in words(page, "figcaption")


@pytest.mark.slow
def test_a_clients_report_has_its_title_block_inputs_and_sizing_in_german(opened):
    block = ("flats", "--households", 6, "--set", "days=30", "--set", "circulation.loss_w=600")
    title = ("--project", NASTY_NAME, "--author", "<b>Büro", "--date", "2027-03-15")
    page = opened(
        *block, *title, "--heater-power-w", 7500, "--blocked", "17-19", "--language", "de"
    )
    text = words(page, "body")
    for part in (
        "Bearbeitet von <b>Büro Datum 15.03.2027",
        "Zirkulation 600 W, täglich 24 h",
        "2,3 Personen",
        "Nutzwärme in 30 Tagen",
        "Dusche",
        "bei 7,5 kW Heizleistung",
        "Sperrzeiten 17:00-19:00",
        "DS 439",
        f"dhw-fmu {dhw_fmu.__version__}",
        "Zufallsstartwert 1 ",
    ):
        assert part in text
    english = r"\b(the|and|of|with|for|flats|shower|store|heater|day|years?)\b|docs/|\.toml|\w_\w"
    assert re.findall(english, text.replace(words(page, "h1"), ""), re.IGNORECASE) == []
    assert page.locator("b").count() == 0 and page.locator(".section .js-plotly-plot").count() == 4
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 5


def test_every_preset_and_its_kinds_of_draw_have_a_name_in_both_languages():
    for name in presets():
        model = load_model(name)
        kinds = [one.name for one in model.categories] + [one.category for one in model.fixed_draws]
        names = [preset_title(name), *map(category_name, kinds)]
        assert [one for one in names if not isinstance(one, Message)] == []


def test_zooming_in_shows_single_draws_at_their_time(opened, year):
    page = opened("--figure", "draws")
    page.get_by_role("button", name="All", exact=True).click()
    assert max(page.evaluate("year.data[0].y")) == year.peak_l_per_h
    assert page.evaluate("year.data[0].mode") == "markers"
    page.evaluate("Plotly.relayout('year', {'xaxis.range': ['2018-07-01 07:00', '2018-07-01 09']})")
    page.wait_for_function("year.data[0].x.length < 200")
    first = 181 * 1440 + 420
    assert page.evaluate("year.data[0].x[0]") == "2018-07-01T07:00:00"
    assert page.evaluate("year.data[0].y")[:-1] == year.flow_l_per_h[first : first + 120].tolist()


def test_sources_are_overlaid_and_names_stay_text(opened, cli):
    cli("generate", "rdp1", "--set", "days=2", "-o", "day.csv")
    cli("init", "-o", "a.toml", "--set", f"name={NASTY_NAME}")
    page = opened("a.toml", "day.csv")
    assert page.evaluate("year.data.length") == 2
    assert "<b>&</script>" in page.inner_text("h1")
    assert "<b>&</script>" in page.locator(".legendtext").first.text_content()
    assert page.locator("b").count() == 0


def test_static_figures(cli):
    cli(
        "report", "rdp1", "rdp2", "--set", f"name={NASTY_NAME}", "-o", "a.png", "--figure", "carpet"
    )
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    cli("report", "--set", f"name={NASTY_NAME}", "-o", "a.svg")
    texts = "".join(ElementTree.parse("a.svg").getroot().itertext())
    assert "Duration curve" in texts and "<b>&</script> end; %s $x$" in texts


def test_a_place_has_its_name_and_the_answer_comes_before_the_demand(tmp_path):
    keys = {"households": 3, "days": 7, "year": 2027, "calendar": {"country": "DE", "region": "BY"}}
    (path,) = dhw_fmu.write_report(
        "flats-europe", tmp_path / "a.html", language="de", seeds=2, **keys
    )
    page = path.read_text(encoding="utf-8")
    assert "Bayern, Deutschland" in page and '"Blatt " counter(page)' in page
    assert page.index('id="answer"') < page.index("COSTIC") < page.index('class="leading"')
    assert "Summenlinien" in page
