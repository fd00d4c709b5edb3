"""The presets and their kinds of draw under the names that a reader of the report knows."""

from ..core.messages import Message
from ..core.profile import Profile

_PRESETS = {
    "flats": Message("Block of flats"),
    "single-family": Message("DHWcalc's default"),
    "multi-family": Message("DHWcalc for several flats"),
    "no-bath": Message("DHWcalc without a bathtub"),
    "measured-canada": Message("Houses in Canada"),
    "measured-uk": Message("Homes in the United Kingdom"),
    "care-home": Message("Care home"),
    "student-hall": Message("Student hall"),
    "hospital-wards": Message("Hospital wards"),
    "hospital": Message("Hospital"),
    "hotel": Message("Hotel"),
    "office": Message("Office"),
    "restaurant": Message("Restaurant"),
    "retail": Message("Shop"),
    "school": Message("School"),
    "sports-hall": Message("Sports hall"),
    "single-draw": Message("One draw at noon"),
    "dhwcalc-1cat": Message("DHWcalc with one category"),
    "en12977": Message("Day of EN 12977"),
    "rdp1": Message("Realistic day, light"),
    "rdp2": Message("Realistic day, medium"),
    "rdp3": Message("Realistic day, heavy"),
    **{
        f"task26-{step.replace(' ', '')}": Message("Task 26 at {step}", step=step)
        for step in ("1 min", "6 min", "1 h")
    },
    **{
        f"eu-{size.lower()}": Message("EU load profile {size}", size=size)
        for size in ("3XS", "XXS", "XS", "S", "M", "L", "XL", "XXL", "3XL", "4XL")
    },
}
_CATEGORIES = {
    "basin": Message("Washbasin"),
    "bath": Message("Bath"),
    "big_shower": Message("Long shower"),
    "clothes_washer": Message("Clothes washer"),
    "dishwasher": Message("Dishwasher"),
    "dishwashing": Message("Washing up"),
    "draw": Message("Draw"),
    "long": Message("Long draw"),
    "long_tap": Message("Long use of a tap"),
    "medium": Message("Medium draw"),
    "short": Message("Short draw"),
    "shower": Message("Shower"),
    "sink": Message("Sink"),
    "small_tap": Message("Short use of a tap"),
    "taps": Message("Taps"),
    "very_long": Message("Very long draw"),
}


def preset_title(name: str) -> str:
    """Any other name stays as it is."""
    return name if isinstance(name, Message) else _PRESETS.get(name, name)


def category_name(name: str) -> str:
    """A name of the user's own stays as it is."""
    return _CATEGORIES.get(name, name)


def title_of(profile: Profile) -> str:
    if profile.model and (profile.name, profile.model.households) == ("flats", 1):
        return Message("Single-family house")
    return preset_title(profile.name) if profile.model else profile.name
