"""What each preset rests on, and where it is known to miss.

docs/background/measurements.md has the figures.
"""

from typing import Literal, NamedTuple

from ..core.messages import Message
from .preset_index import INDEX, TEST_DAYS

About = Literal["hours", "draws", "volume"]
SMALL_STORE = "small store"  # the topic of a limit with which no store is recommended


class Limit(NamedTuple):
    about: About  # it holds until the user changes this
    text: Message
    not_in: tuple[str, ...] = ()  # the countries for which it is no limit


class Evidence(NamedTuple):
    origin: Message
    limits: tuple[Limit, ...] = ()


NORTH_AMERICA = ("US", "USA", "CA", "CAN")

_ASSUMED_VOLUME = Limit(
    "volume",
    Message(
        "The preset's volume is an assumption, not a measurement. Set {key} or {other_key} from "
        "your own figures.",
        key="daily_volume_per_person_l",
        other_key="daily_volume_l",
    ),
)
_DHWCALC_VOLUME = Limit(
    "volume",
    Message(
        "The preset's volume is a round figure for simulations, not a measurement. Set {key} "
        "from your own figures.",
        key="daily_volume_l",
    ),
)
_STANDARD_VOLUME = Limit(
    "volume",
    Message(
        "The preset's volume is a standard value of EN 12831-3, and has not been compared with a "
        "meter. Set {key} if you know it.",
        key="daily_volume_per_person_l",
    ),
)
_CALIFORNIAN_VOLUME = Limit(
    "volume",
    Message(
        "This preset has the volume of Californian homes: 6.0 kWh a flat and day, where France "
        'measures 3.6. For Europe, take the preset "{preset}".',
        preset="flats-europe",
    ),
    NORTH_AMERICA,
)
_CALIFORNIAN_HOURS = Limit(
    "hours",
    Message(
        "This preset has the hours of Californian homes, with 28 % of a weekday between 06:00 "
        "and 09:00. European meters show 10 to 18 %."
    ),
    NORTH_AMERICA,
)
_DHWCALC_HOURS = Limit(
    "hours",
    Message(
        "With DHWcalc's default daily shape, peaks and stores were 22 to 79 % above those of "
        "measured houses."
    ),
)
_MULTI_FAMILY_DRAWS = Limit(
    "draws",
    Message("For 50 flats, this preset's peaks were 29 to 41 % above those of measured homes."),
)
_TASK_26_DRAWS = Limit(
    "draws",
    Message("This preset's 10-minute peaks were over 70 % above those of measured houses."),
)
_ONE_AT_A_TIME = Limit(
    "draws",
    Message(
        "This preset has one draw at a time, so a home's one-minute peak is about 30 % too low."
    ),
)
_HOTEL_HOURS = Limit(
    "hours",
    Message(
        "This hotel's daily shape is too flat. With the hours of measured hotels, the store is "
        '1.5 to 3 times as large. Take the preset "{preset}", which counts rooms, not guests.',
        preset="measured-hotel",
    ).about(SMALL_STORE),
)
_HOTEL_DRAWS = Limit(
    "draws",
    Message(
        "The kinds of draw are assumed. Against the highest measured day of one hotel, the "
        "10-minute peak was 52 to 65 % too low. Do not size a heat exchanger by it."
    ),
)
_HOTEL_ROOMS = Limit(
    "volume",
    Message(
        "The volume is the middle of three Norwegian hotels, which use 3.2 to 4.9 kWh a room and "
        "day. That is a mean over full and empty nights, so a full house takes more."
    ),
)
_HOSPITAL_HOURS = Limit(
    "hours",
    Message(
        "This hospital's daily shape is flat, and gave stores 31 to 46 % smaller than other "
        'published shapes. For wards, take the preset "{preset}".',
        preset="hospital-wards",
    ),
)
_WARDS_VOLUME = Limit(
    "volume",
    Message(
        "The standard's 8 kWh a bed are three to four times the heat of the highest measured day "
        "in three hospitals. Set {key} from your own figures.",
        key="daily_volume_per_person_l",
    ),
)
_WARDS_DRAWS = Limit(
    "draws",
    Message(
        "The kinds of draw are assumed. Against the highest measured day in three hospitals, the "
        "10-minute peak was 10 to 56 % too low at equal heat."
    ),
)
_STUDENTS_VOLUME = Limit(
    "volume",
    Message(
        "The preset's volume is an assumption. Against the highest measured day of one student "
        "hall, the day's heat was 33 % too low. Set {key} from your own figures.",
        key="daily_volume_per_person_l",
    ),
)
_STUDENTS_DRAWS = Limit(
    "draws",
    Message(
        "The kinds of draw are assumed. Against the highest measured day of one student hall, "
        "the 10-minute peak was 49 % too low at equal heat."
    ),
)

_FRANCE = Message(
    "The preset has the hours, weekdays and volume of French dwellings (COSTIC, 2016), and "
    "showers and taps as measured in California."
)
_CALIFORNIA = Message(
    "The preset comes from 234 measured days of Californian homes, and from a year of 23 houses "
    "in Halifax, Canada."
)
_CANADA = Message("The preset comes from a measured year of 23 houses in Halifax, Canada.")
_UK = Message("The preset comes from tables of the draws in 2867 homes in the United Kingdom.")
_NORWAY = Message(
    "The preset has the hours and the heat of three Norwegian hotels (Sørensen et al., 2021). Its "
    "kinds of draw are assumed."
)
_STANDARD = Message(
    "The preset has the hours and the daily heat of EN 12831-3. Its kinds of draw are assumed."
)
_STANDARD_HOURS = Message(
    "The preset has the hours of EN 12831-3. Its volume and its kinds of draw are assumed."
)
_PROTOTYPE = Message(
    "The preset has the hours of a prototype building of the U.S. Department of Energy. Its "
    "volume and its kinds of draw are assumed."
)
_ASSUMED = Message("The preset's hours, volume and kinds of draw are all assumed.")
_DHWCALC = Message("The preset follows the settings of the program DHWcalc, not a meter.")
_TASK_26 = Message("The preset follows the profiles of IEA SHC Task 26 (Jordan and Vajen, 2001).")
_TEST_DAY = Message("The preset is a published test day, which repeats without any variation.")

_WITH_RANDOM_DRAWS = {
    "flats-europe": Evidence(_FRANCE),
    "flats": Evidence(_CALIFORNIA, (_CALIFORNIAN_VOLUME, _CALIFORNIAN_HOURS)),
    "measured-canada": Evidence(_CANADA, (_ONE_AT_A_TIME,)),
    "measured-uk": Evidence(_UK, (_ONE_AT_A_TIME,)),
    "measured-hotel": Evidence(_NORWAY, (_HOTEL_ROOMS, _HOTEL_DRAWS)),
    "hotel": Evidence(_PROTOTYPE, (_HOTEL_HOURS, _HOTEL_DRAWS, _ASSUMED_VOLUME)),
    "hospital": Evidence(_PROTOTYPE, (_HOSPITAL_HOURS, _ASSUMED_VOLUME)),
    "hospital-wards": Evidence(_STANDARD, (_WARDS_VOLUME, _WARDS_DRAWS)),
    "student-hall": Evidence(_STANDARD_HOURS, (_STUDENTS_VOLUME, _STUDENTS_DRAWS)),
    "care-home": Evidence(_STANDARD, (_STANDARD_VOLUME,)),
    "sports-hall": Evidence(_ASSUMED, (_ASSUMED_VOLUME,)),
    **dict.fromkeys(
        ("office", "school", "restaurant", "retail"), Evidence(_PROTOTYPE, (_ASSUMED_VOLUME,))
    ),
    **dict.fromkeys(
        ("single-family", "dhwcalc-1cat", "no-bath"),
        Evidence(_DHWCALC, (_DHWCALC_HOURS, _DHWCALC_VOLUME)),
    ),
    "multi-family": Evidence(_DHWCALC, (_MULTI_FAMILY_DRAWS, _DHWCALC_VOLUME)),
    "task26-1min": Evidence(_TASK_26, (_TASK_26_DRAWS, _DHWCALC_VOLUME)),
    **dict.fromkeys(("task26-6min", "task26-1h"), Evidence(_TASK_26, (_DHWCALC_VOLUME,))),
}
EVIDENCE = _WITH_RANDOM_DRAWS | {
    name: Evidence(_TEST_DAY) for name, entry in INDEX.items() if entry.group == TEST_DAYS
}
