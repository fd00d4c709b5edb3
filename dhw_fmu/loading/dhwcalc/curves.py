"""DHWcalc's standard curves, in percent of the day for each hour from midnight.

Measured on runs of DHWcalc 2.02b with 140 000 draws of one category. It holds the value that
Task 26's curves have at each full hour, so its peaks come half an hour later than theirs.
"""

_SMALL = (*[0.33] * 5, *[5.445] * 18, 0.33)
_BATH = (
    *[0] * 7, 0.64, 1.71, 2.76, 3.62, 4.43, 5.12, 5.51, 5.88, 5.76, 5.94, 5.55,
    13.38, 21.96, 13.22, 2.77, 1.75, 0,
)  # fmt: skip
_SHOWER = (*[0] * 5, 3.43, 15.64, 25.44, 15.71, *[1.855] * 9, 3, 8.16, 8.2, 1.855, 1.855, 0)

# By category, in DHWcalc's order. Its manual gives small and medium draws the same curve.
STANDARD: dict[str, tuple[float, ...]] = {
    "short": _SMALL,
    "medium": _SMALL,
    "bath": _BATH,
    "shower": _SHOWER,
}

# Weighted by the default shares, as Task 26 does for its one category at six minutes.
BLENDED = tuple(
    round(0.5 * small + 0.1 * bath + 0.4 * shower, 3)
    for small, bath, shower in zip(_SMALL, _BATH, _SHOWER, strict=True)
)
