"""Simulates a week of three flats in FMPy, with one FMU: python models/fmpy/simulate.py"""

from fmpy import simulate_fmu

import dhw_fmu

STEP_S = 900

fmu = dhw_fmu.build_fmu("single-family", "flats.fmu", runtime="standalone")
for flat in (1, 2, 3):
    result = simulate_fmu(
        str(fmu),
        stop_time=7 * 86400,
        output_interval=STEP_S,
        # With one seed, all flats would draw at the same moments.
        start_values={"seed": flat, "communication_step_s": STEP_S},
    )
    held_l = result["flow_l_per_h"][:-1].sum() * STEP_S / 3600
    print(f"Flat {flat}: {held_l:.1f} l from the held flow, {result['volume_l'][-1]:.1f} l counted")
