"""The project's folder, and files in a test's own."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


NASTY_NAME = '=1+1 "q", a;b! <b>&</script>\nend; %s $x$ \\ ü'


def saved(name, text, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode(encoding))
    return path
