"""What each preset is called, in the order in which the page lists them."""

from typing import NamedTuple

from ..core.messages import Message


class Entry(NamedTuple):
    group: str
    title: str  # in ordinary words. The first line of its file describes it.
    users: str | None = None  # what `persons` counts, if the building is not made of flats


ROOMS = "Rooms"

_HOMES = "Homes"
_OTHER = "Other buildings"
_MEASURED = "Homes as measured in one country"
_DHWCALC = "DHWcalc and IEA Task 26"
TEST_DAYS = "Test days that repeat"

INDEX = {
    "flats-europe": Entry(_HOMES, Message("Block of flats in Europe")),
    "flats": Entry(_HOMES, Message("Block of flats in North America")),
    "student-hall": Entry(_OTHER, Message("Student hall"), "Residents"),
    "care-home": Entry(_OTHER, Message("Care home"), "Residents"),
    "hospital-wards": Entry(_OTHER, Message("Hospital wards"), "Beds"),
    "hospital": Entry(_OTHER, Message("Hospital"), "Beds"),
    "measured-hotel": Entry(_OTHER, Message("Hotel, as measured in Norway"), ROOMS),
    "hotel": Entry(_OTHER, Message("Hotel"), "Guests a night"),
    "office": Entry(_OTHER, Message("Office"), "Employees"),
    "school": Entry(_OTHER, Message("School"), "Pupils"),
    "sports-hall": Entry(_OTHER, Message("Sports hall"), "Users a day"),
    "restaurant": Entry(_OTHER, Message("Restaurant"), "Meals a day"),
    "retail": Entry(_OTHER, Message("Shop"), "Employees"),
    "measured-canada": Entry(_MEASURED, Message("Houses in Canada")),
    "measured-uk": Entry(_MEASURED, Message("Homes in the United Kingdom")),
    "single-family": Entry(_DHWCALC, Message("DHWcalc's default")),
    "dhwcalc-1cat": Entry(_DHWCALC, Message("DHWcalc with one category")),
    "no-bath": Entry(_DHWCALC, Message("DHWcalc without a bathtub")),
    "multi-family": Entry(_DHWCALC, Message("DHWcalc for several flats")),
    **{
        f"task26-{step.replace(' ', '')}": Entry(_DHWCALC, Message("Task 26 at {step}", step=step))
        for step in ("1 min", "6 min", "1 h")
    },
    "rdp1": Entry(TEST_DAYS, Message("Realistic day, light")),
    "rdp2": Entry(TEST_DAYS, Message("Realistic day, medium")),
    "rdp3": Entry(TEST_DAYS, Message("Realistic day, heavy")),
    "en12977": Entry(TEST_DAYS, Message("Day of EN 12977")),
    "single-draw": Entry(TEST_DAYS, Message("One draw at noon")),
    **{
        f"eu-{size.lower()}": Entry(TEST_DAYS, Message("EU load profile {size}", size=size))
        for size in ("3XS", "XXS", "XS", "S", "M", "L", "XL", "XXL", "3XL", "4XL")
    },
}
