"""How much the page takes on. The commands go further."""

from ..core.errors import InputError, grouped
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import DAY_S

UPLOAD_BYTES = 100_000_000  # of one file
KEPT_BYTES = 500_000_000  # of all files; the oldest give way
REQUEST_BYTES = 2_000_000  # of the settings
FILES = 20  # of one source
HOUSEHOLDS = 10_000
STEPS = 10_000_000
PICTURE_S = 60
DOWNLOAD_S = 300


def check_size(source: Model | Profile) -> None:
    if isinstance(source, Model) and source.households > HOUSEHOLDS:
        raise InputError(
            f"households: the page takes up to {grouped(HOUSEHOLDS)}. "
            'For more, use the command "dhw-fmu generate".'
        )
    if source.days * DAY_S / source.step_s > STEPS:
        raise InputError(
            f"the page takes up to {grouped(STEPS)} steps. Raise step_s, lower days, "
            'or use the command "dhw-fmu generate".'
        )
