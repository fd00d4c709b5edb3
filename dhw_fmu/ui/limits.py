"""How much the page takes on. The commands go further."""

from ..core.as_text import grouped
from ..core.errors import refusal
from ..core.model import Model
from ..core.profile import Profile
from ..core.units import DAY_S

UPLOAD_BYTES = 100_000_000  # of one file
KEPT_BYTES = 500_000_000  # of all files; the oldest give way
REQUEST_BYTES = 2_000_000  # of the settings
FILES = 20  # of one source
NAME_BYTES = 120  # of a file's name in UTF-8. File systems take 255, and we add endings.
COMMAND_LINE = 8000  # characters; about the most that cmd.exe takes
HOUSEHOLDS = 10_000
STEPS = 10_000_000
PICTURE_S = 60
DOWNLOAD_S = 300


def check_size(source: Model | Profile) -> None:
    if isinstance(source, Model) and source.households > HOUSEHOLDS:
        raise refusal(
            "{key}: the page takes up to {most}. For more, use the command line.",
            key="households",
            most=grouped(HOUSEHOLDS),
        )
    if source.days * DAY_S / source.step_s > STEPS:
        raise refusal(
            "The page takes up to {most} steps. Raise {key}, lower {other_key}, or use the "
            "command line.",
            most=grouped(STEPS),
            key="step_s",
            other_key="days",
        )
