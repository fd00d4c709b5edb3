"""With --language de, all that a command prints is German, and no count of 1 has a plural."""

import re
from pathlib import Path

import pytest
from helpers.profiles import made

from dhw_fmu import write_profile
from dhw_fmu.cli import cli as commands

ENGLISH = re.compile(
    r"(?<![\w-])(?i:the|is|are|of|and|for|with|not|it|at|give|note|wrote|beside|meter|model|day)"
    r"(?![\w=-])"
)
PLURAL = re.compile(
    r"(?<![\d.,])(?<!\d )\b1 (?:[a-z]+ )?(?:(?:day|year|period|flat|home|building|profile|person|"
    r"room|household|step|value|row|column)s|(?:Tage|Jahre|Werte|Zeiträume)n?|Personen|Zimmern|"
    r"Wohneinheiten|Zeilen|Spalten)\b"
)
SHORT = "--set days=2 --seeds 2"
RUNS = [
    f"store-size {SHORT}",
    f"store-size flats --households 3 --volume-l 187.250 {SHORT} -o a.svg",
    f"store-size school --heater-power-w 9000 --blocked 17:00-19:00 {SHORT} -o a.html",
    "store-size zähler.csv --curve",
    f"peaks single-family --households 3 {SHORT} -o a.html",
    "report zähler.csv flats --set days=20 -o a.html",
    f"report flats --households 2 {SHORT} -o a.html",
    "fit zähler.csv -o a.toml --report a.html",
]
REFUSED = [
    "store-size --households 2,5",
    "store-size --seeds 0",
    "store-size --set days",
    "store-size --set dais=3",
    "store-size --households 2 --set households=3",
    "store-size fehlt.csv",
    "peaks -o a.doc",
    "peaks --percentile 3",
    "report --project A -o a.png",
    "report --set days=1 -o zähler.csv/a.html",
    "fit zähler.csv -o a.txt",
    "fit zähler.csv -o a.toml --report a.txt",
    "fit zähler.csv -o a.toml --set step_s=60",
]


@pytest.fixture(autouse=True)
def _meter():
    write_profile(made(days=20, step_s=900), "zähler.csv", "csv-deutsch", columns=["flow"])


def test_every_command_with_a_language_is_tried():
    speaking = {n for n, c in commands.commands.items() if "language" in {p.name for p in c.params}}
    assert {line.split()[0] for line in RUNS} == {line.split()[0] for line in REFUSED} == speaking


@pytest.mark.parametrize("line", RUNS)
def test_results_and_notes_are_german(line, cli):
    outcome = cli(*line.split(), "--language", "de")
    assert outcome.status == 0 and "Hinweis: " in outcome.err
    assert ENGLISH.findall(outcome.out + outcome.err) == [], outcome.out + outcome.err


@pytest.mark.parametrize("line", REFUSED)
def test_a_refusal_is_german(line, cli):
    english, german = cli(*line.split()), cli(*line.split(), "--language", "de")
    assert english.status == german.status == 2 and english.err != german.err
    without_the_systems_words = re.sub(r"\(.*\)", "", german.err)
    assert ENGLISH.findall(without_the_systems_words) == [], german.err


def test_json_is_the_same_in_either_language(cli):
    line = ["store-size", *SHORT.split(), "--json"]
    german = cli(*line, "--language", "de")
    assert german.json == cli(*line).json and ENGLISH.findall(german.err) == []


ONE = "--set days=1 --households 1 --persons 1"


@pytest.mark.parametrize(
    "line",
    [
        f"generate hotel {ONE} -o a.txt",
        f"series {ONE} --vary seed=1:1 -o a.txt",
        f"district a.csv {ONE} -o a --jobs 1",
        f"district a.csv {ONE} -o a --jobs 1 --sum-only",
        f"stats flats {ONE}",
        *(
            f"{line} {ONE} --seeds 1 --language {language}"
            for language in ("en", "de")
            for line in (
                "store-size flats",
                "store-size hotel --volume-l 300 --heater-power-w 3000",
                "peaks flats",
                "report flats -o a.html",
            )
        ),
    ],
)
def test_one_of_each_thing_has_no_plural(line, cli):
    Path("a.csv").write_text("name\nMill")
    outcome = cli(*line.split())
    page = Path("a.html").read_text("utf-8") if "html" in line else ""
    page = re.sub(r"(?s)<script.*?</script>", "", page)
    assert outcome.status == 0, outcome.err
    assert PLURAL.findall(outcome.out + outcome.err + page) == []
