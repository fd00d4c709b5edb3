"""Tables as plain text, for a terminal."""

from collections.abc import Iterable, Sequence


def aligned(rows: Iterable[Sequence[str]], left: int = 1, least_width: int = 0) -> list[str]:
    """One line for each row. The first `left` columns are set to the left.

    The others are set to the right, in at least `least_width` characters.
    """
    columns = []
    for place, cells in enumerate(zip(*rows, strict=True)):
        width = max(map(len, cells))
        if place < left:
            columns.append([cell.ljust(width) for cell in cells])
        else:
            columns.append([cell.rjust(max(width, least_width)) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
