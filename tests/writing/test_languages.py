"""A message keeps its identity and values, and each one has its German."""

import ast
import copy
import pickle
import re
import string
import tomllib
from pathlib import Path

import pytest

from dhw_fmu.core.as_text import grouped, shown
from dhw_fmu.core.errors import InputError, located, suggest
from dhw_fmu.core.messages import Message, Wording, joined, message_of
from dhw_fmu.writing.languages import PACKAGE, german, worded

FOLDERS = sorted({path.parent.relative_to(PACKAGE).as_posix() for path in PACKAGE.rglob("*.py")})
NOT_ON_THE_PAGE = ("batch", "hosts/energyplus")  # nor behind --language, so they need no German


def is_general(path, call):
    """Whether the call is one of those that make a Message of any template."""
    in_core = path in (PACKAGE / "core/messages.py", PACKAGE / "core/errors.py")
    return in_core and not isinstance(call.args[0], ast.Constant)


def templates_in(folder):
    for path in (PACKAGE / folder).glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            called = getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""
            if called in ("Message", "refusal") and not is_general(path, node):
                assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}: no literal"
                yield node.args[0].value


def entries_in(folder):
    for path in (PACKAGE / folder).glob("*.de.toml"):
        yield from tomllib.loads(path.read_text(encoding="utf-8")).items()


def fields(template):
    return {name for _, name, *_ in string.Formatter().parse(template) if name is not None}


def has_words(template):
    return any(sign.isalpha() for text, *_ in string.Formatter().parse(template) for sign in text)


@pytest.mark.parametrize("folder", FOLDERS)
def test_each_template_has_its_german_and_no_other_is_kept(folder):
    used, entries = set(templates_in(folder)), dict(entries_in(folder))
    if folder not in NOT_ON_THE_PAGE:
        assert sorted(filter(has_words, used - german().keys())) == []
    assert sorted(entries.keys() - used) == []
    assert [text for text in entries if fields(text) != fields(entries[text])] == []
    assert [text for text in entries if entries[text] != german()[text]] == [], "worded twice"


def test_numbers_get_the_decimal_mark_and_names_keep_their_points():
    message = Message(
        "{file} has {share:.1f} %, {volume} l, {value} and {count}.",
        file=Path("a.1.csv"),
        share=2.54,
        volume=grouped(1234.5, 1),
        value=shown(0.25),
        count=3,
    )
    assert message == "a.1.csv has 2.5 %, 1 234.5 l, 0.25 and 3."
    catalogue = {message.template: "{file} hat {share:.1f} %, {volume} l, {value} und {count}."}
    assert Wording(catalogue, ",")(message) == "a.1.csv hat 2,5 %, 1 234,5 l, 0,25 und 3."


def test_a_users_text_is_never_taken_for_a_template():
    name = "Choose from: {choices}."
    assert worded(joined([name, suggest("x", [name])], " {} "), "de") == (
        f"{name} {{}} Zur Wahl stehen: {name}."
    )


@pytest.mark.parametrize("passed_on", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_located_error_keeps_its_identity_in_another_process(passed_on):
    with pytest.raises(InputError) as caught, located("house.toml"):
        raise InputError(suggest("dais", ["days"]))
    error = passed_on(caught.value)
    assert str(error) == 'house.toml: Did you mean "days"?'
    assert worded(message_of(error), "de") == "house.toml: Meinten Sie „days“?"


@pytest.mark.parametrize(
    ("count", "english", "in_german"),
    [
        (1, "1 day has", "1 Tag hat"),
        (1.0, "1.0 day has", "1,0 Tag hat"),
        (grouped(1), "1 day has", "1 Tag hat"),
        (0, "0 days have", "0 Tage haben"),
        (1.5, "1.5 days have", "1,5 Tage haben"),
        (grouped(1001), "1 001 days have", "1 001 Tage haben"),
    ],
)
def test_the_words_after_a_number_agree_with_it(count, english, in_german):
    message = Message("{count} {count:day has|days have}", count=count)
    catalogue = {message.template: "{count} {count:Tag hat|Tage haben}"}
    assert (message, Wording(catalogue, ",")(message)) == (english, in_german)


PLURALS = (
    "days|hours|minutes|weeks|months|years|periods|steps|values|numbers|rows|lines|columns|cells|"
    "files|rooms|persons|people|households|flats|homes|buildings|profiles|draws|taps|characters|"
    "(?:Tage|Jahre|Werte|Schritte|Zeitschritte|Zeiträume|Gebäude)n?|Stunden|Minuten|Wochen|Zeilen|"
    "Spalten|Zellen|Dateien|Zimmern|Personen|Wohneinheiten|Wohnungen|Zapfungen|Zahlen"
)
COUNTED = re.compile(rf"\{{(\w+)(?::[^|}}]*)?\}} (?:[a-z]+ )?(?:{PLURALS})\b")
# Words from the templates whose count is a limit, or is above 1 by the rule that raises them.
NEVER_ONE = (
    *("in each of", "draws fill", "pass the limit", "passes the limit", "a list of", "next to no"),
    *(
        "without a stop",
        "short gaps",
        "say little",
        "fewer than",
        "are taken for",
        "holds one year",
    ),
    *("so large", "mean days", "charges the store", "this building of", "such homes together"),
    *("below the table", "files at once"),
)
NO_COUNTS = {"most", "day", "flag", "key", "other_key", "step", "gaps"}  # fields
LONG_SPAN = "{days} days"  # a span under two days is given in hours


def test_no_template_can_say_1_days():
    fixed_plurals = [
        english
        for english, in_german in german().items()
        if set(COUNTED.findall(f"{english}\n{in_german}")) - NO_COUNTS and english != LONG_SPAN
    ]
    assert [text for text in fixed_plurals if not any(map(text.__contains__, NEVER_ONE))] == []
    assert [words for words in NEVER_ONE if not any(words in text for text in fixed_plurals)] == []
