from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import NASTY_NAME, program

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"), args=QUIET)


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
        ["office"],
        ["multi-family", "--set", "households=1000"],
        ["--set", "daily_volume_l=0"],
    ],
)
def test_the_page_draws_all_charts_and_stays_small(opened, source):
    page = opened(*source)
    assert page.locator(".js-plotly-plot").count() == 6
    assert Path("a.html").stat().st_size < 8e6
    assert "Peak flow over 10 min" in page.inner_text("table")


def test_zooming_in_shows_single_draws_at_their_time(opened, year):
    page = opened()
    assert max(page.evaluate("year.data[0].y")) == year.peak_l_per_h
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
