"""What a Profile and a Model can do beyond core's means, such as to plot or to write a file.

Core travels inside the Python FMU and may not import these, so the package fills them in.
"""

from collections.abc import Callable
from typing import Any

VIEWS: dict[str, Callable[..., Any]] = {}
