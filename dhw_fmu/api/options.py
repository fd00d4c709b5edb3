"""The choices and defaults of the functions' arguments, for the commands' help and the page."""

from ..analysis.charts import FIGURES
from ..fitting.fit import LENDER
from ..fmu.build import RUNTIMES
from ..formats.csv_table import STYLES as CSV_STYLES
from ..formats.dhwcalc.nearest import nearest_for_ini
from ..formats.options import COLUMN_GROUPS
from ..formats.output_units import OUTPUT_UNITS
from ..formats.profile_settings import PROFILE_KEYS
from ..formats.reading import TAKEN
from ..formats.registry import FORMATS
from ..loading.calendar_notes import LEAST_SCHOOL_HOLIDAYS
from ..loading.model_toml import parse_value
from ..loading.preset_evidence import NORTH_AMERICA
from ..loading.presets import DEFAULT, UNNAMED
from ..store.brief import MAX_YEARS, YEARS, Brief
from ..store.peaks import PERCENTILE, has_flats
from ..store.settings import Store, meanable
from ..tables.options import ABOUT as READING
from ..tables.options import ReadOptions
from ..writing.languages import LANGUAGES, worded

__all__ = [
    "COLUMN_GROUPS",
    "CSV_STYLES",
    "DEFAULT",
    "FIGURES",
    "FORMATS",
    "LANGUAGES",
    "LEAST_SCHOOL_HOLIDAYS",
    "LENDER",
    "MAX_YEARS",
    "NORTH_AMERICA",
    "OUTPUT_UNITS",
    "PERCENTILE",
    "PROFILE_KEYS",
    "READING",
    "RUNTIMES",
    "TAKEN",
    "UNNAMED",
    "YEARS",
    "Brief",
    "ReadOptions",
    "Store",
    "has_flats",
    "meanable",
    "nearest_for_ini",
    "parse_value",
    "worded",
]
