"""Array types, constants and the size limits."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

HOUR_S = 3600
DAY_S = 86400

# Water at 1 kg/l and 1.163 Wh/(kg K), which gives the energies of Spur et al. (2006).
WH_PER_L_K = 1.163

GALLON_L = 3.785411784  # the US liquid gallon

MAX_DAYS = 36_600
MAX_STEPS = 64_000_000
MAX_HOUSEHOLDS = 1_000_000
MAX_FLOW_L_PER_H = 1_000_000_000
MAX_DRAW_FLOW_L_PER_H = 100_000
MAX_SEED = 2**31 - 1  # an FMI integer
