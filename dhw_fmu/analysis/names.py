"""The presets and their kinds of draw under the names that a reader of the report knows."""

from ..core.messages import Message
from ..core.model import Model
from ..core.profile import Profile
from ..loading.preset_index import INDEX
from ..loading.preset_limits import preset_of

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
_USERS = (
    *(Message("Residents"), Message("Beds"), Message("Rooms"), Message("Guests a night")),
    *(Message("Employees"), Message("Pupils"), Message("Users a day"), Message("Meals a day")),
)
_OF_FLATS = ("flats", "flats-europe")


def users_label(model: Model) -> str:
    """What the model's persons are."""
    preset = None if model.has_dwellings else preset_of(model)
    users = INDEX[preset].users if preset else None
    return next((label for label in _USERS if label == users), Message("Persons"))


def preset_title(name: str) -> str:
    """Any other name stays as it is."""
    return INDEX[name].title if name in INDEX and not isinstance(name, Message) else name


def category_name(name: str) -> str:
    """A name of the user's own stays as it is."""
    return _CATEGORIES.get(name, name)


def title_of(profile: Profile) -> str:
    if profile.model and profile.name in _OF_FLATS and profile.model.households == 1:
        return Message("Single-family house")
    return preset_title(profile.name) if profile.model else profile.name
