"""Checksums of the stored models' profiles. It needs no pytest, so any install can run it."""

import hashlib
import json
from pathlib import Path

import dhw_fmu

HERE = Path(__file__).parent
RECORDED = json.loads((HERE / "checksums.json").read_text())


def checksum(name):
    profile = dhw_fmu.generate(dhw_fmu.load_model(HERE / name if "/" in name else name))
    series = (profile.flow_l_per_h, profile.heat_flow_w, profile.supply_flow_l_per_h)
    return hashlib.sha256(b"".join(s.astype("<f8").tobytes() for s in series)).hexdigest()[:24]


if __name__ == "__main__":
    changed = [name for name, recorded in RECORDED.items() if checksum(name) != recorded]
    print(f"{len(RECORDED) - len(changed)} checksums hold")
    raise SystemExit(f"changed: {changed}" if changed else 0)
