"""Where others' data lie. README.md in this folder says how to get them."""

import os
from pathlib import Path

VARIABLE = "DHW_FMU_DATA"
# Without the variable, a script's error about a missing file then names it.
DATA = Path(os.environ.get(VARIABLE) or f"${VARIABLE}").absolute()
