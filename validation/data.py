"""Where others' data lie. README.md in this folder says how to get them."""

import os
from pathlib import Path

VARIABLE = "DHW_FMU_DATA"
# Without the variable, this is a folder that does not exist.
DATA = Path(os.environ.get(VARIABLE) or f"${VARIABLE}").absolute()


def data_path(name):
    """The path of a file or folder among the data. A script ends here if it is missing."""
    if not (DATA / name).exists():
        raise SystemExit(
            f"This needs others' data: {name} in the folder that {VARIABLE} names. "
            "validation/README.md says where they come from."
        )
    return DATA / name
