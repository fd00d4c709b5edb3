"""Small files in the layouts of real exports, with the results that `cases/README.md` describes."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

CASES = Path(__file__).with_name("cases")
EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: " ".join([case["file"], *case["args"]]))
def test_a_file_gives_its_volume_and_hour_or_names_the_option(cli, case):
    outcome = cli("convert", CASES / case["file"], "-o", "out.csv", *case["args"])
    if "refusal_names" in case:
        assert outcome.refused(case["refusal_names"]) and not Path("out.csv").exists()
        return
    assert outcome.status == 0, outcome.err
    assert re.match(r"Note: Read \S+: .*column .* in .*, steps of .* from .* l/day.\n", outcome.err)
    assert case.get("note_names", "") in outcome.err.partition("\n")[2]
    flow = pd.read_csv("out.csv", index_col="time", parse_dates=True)["flow_l_per_h"]
    if "volume_l" in case:
        hours = (flow.index[1] - flow.index[0]) / pd.Timedelta(hours=1)
        assert flow.sum() * hours == pytest.approx(case["volume_l"], rel=1e-4)
    if "first_flow" in case:
        assert flow[flow > 0].index[0] == pd.Timestamp(case["first_flow"])
