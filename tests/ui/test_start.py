"""The preset with which the page starts, and the removal of a fixture."""

import tomllib

import pytest

pytestmark = pytest.mark.slow


def building(user):
    return user.field("Building").input_value()


def model_file(user):
    (text,) = user.downloads("Model file")[0].values()
    return tomllib.loads(text.decode())


@pytest.mark.parametrize(
    ("locale", "preset"),
    [("de-DE", "flats-europe"), ("fr", "flats-europe"), ("en-CA", "flats")],
)
def test_the_start_suits_the_browser(visit, locale, preset):
    assert building(visit(locale=locale)) == preset


def test_the_start_follows_the_country_until_the_user_chooses_a_preset(visit):
    user = visit(locale="en-US")
    user.types("Flats", "24")
    user.chooses("Country", "AT")
    model = model_file(user)
    assert (building(user), model["households"]) == ("flats-europe", 24)
    assert (model["calendar"]["country"], model["sizing"]["margin_percent"]) == ("AT", 35)
    user.chooses("Country", "US")
    assert building(user) == "flats"
    user.chooses("Building", "flats-europe")
    user.chooses("Country", "CA")
    assert building(user) == "flats-europe"


def test_an_untouched_start_follows_the_language(visit):
    user = visit(locale="en-US")
    with user.redrawn():
        user.page.click(".languages button[lang=de]")
    assert (building(user), user.field("Flats").input_value()) == ("flats-europe", "12")


def test_one_click_removes_a_fixture_and_a_country_does_not_bring_it_back(visit):
    user = visit(locale="en-US")
    before = user.figure()
    user.clicks("Categories of draws")
    with user.redrawn():
        user.page.get_by_label("Remove Clothes washer").click()
    assert (user.settled(), user.figure()) == ("good", before)
    assert "share the same daily volume" in user.reads("body")
    user.chooses("Country", "DE")
    shares = {name: row["share_percent"] for name, row in model_file(user)["categories"].items()}
    expected = {"dishwasher": 4.9, "taps": 30.6, "shower": 46, "bath": 4}
    assert shares == pytest.approx({k: share / 0.855 for k, share in expected.items()}, abs=0.01)
