"""What can be downloaded: for each tool the command that makes its files, and the steps there."""

from typing import NamedTuple


class Tool(NamedTuple):
    label: str
    command: str  # of a model; a profile file is converted instead of generated
    ending: str
    options: tuple[str, ...]
    steps: tuple[str, ...]  # {} is the files' name without its ending, and `this` is code
    random_step: str = ""  # a last one, for models with random draws


# The steps are those of the guides in docs/.
TOOLS = {
    "modelica": Tool("Dymola or OpenModelica", "build", ".fmu", ("--runtime", "standalone"), (
        "Import `{0}.fmu` as Model Exchange. It needs nothing installed.",
        "Connect its output `mass_flow_kg_per_s` or `heat_flow_w` to your model.",
        "Simulate; time is seconds since 1 January. Start OpenModelica at time 0, or it may step "
        "over draws. Check your litres against the output `volume_l`.",
    ), "Two copies draw the same year. Give each its own `seed`, or set "
       "`seed_from_instance_name` to true."),
    "energyplus": Tool("EnergyPlus", "generate", ".csv", ("--format", "energyplus"), (
        "Unpack the download. Paste `{0}_schedule.idf` into your IDF, and keep `{0}.csv` "
        "beside it.",
        "Take the `RunPeriod` from the comment at the top of those objects.",
        "Remove your model's own taps, or the building draws twice. To draw from a plant loop, "
        "list the new `WaterUse:Equipment` in a `WaterUse:Connections`.",
        "Check what is autosized: the peak of one minute is far above an hourly schedule's.",
    )),
    "trnsys": Tool("TRNSYS", "generate", ".txt", (), (
        "Unpack the download, and keep `{0}.txt` beside your deck.",
        "Paste `{0}_type9.dck` into the deck. In Simulation Studio, enter its parameters in a "
        "Type 9.",
        "Connect output 1. It is the flow in l/h, which is kg/h.",
        "Take a simulation step that divides the profile's. If the deck names a `START`, use it.",
    )),
    "fmpy": Tool("FMPy", "build", ".fmu", (), (
        "Save `{0}.fmu` beside your script. FMPy is installed with dhw-fmu.",
        "Run `result = fmpy.simulate_fmu(\"{0}.fmu\")`.",
        "Read `result[\"flow_l_per_h\"]`, or `result[\"volume_l\"]` for the litres so far.",
    ), "For a study, pass `start_values` such as `households` and `seed`. One file serves all."),
    "excel": Tool("Excel", "generate", ".xlsx", (), (
        "Open `{0}.xlsx`. Each row is one step, from its time stamp on, in standard time.",
        "Flows are means in l/h. For litres, multiply them by the step in hours.",
        "For a smaller workbook, choose a longer time step first. The volume stays the same.",
    )),
    "dhwcalc": Tool("DHWcalc's files", "generate", "", ("--format", "dhwcalc"), (
        "Unpack the download. It holds a folder like that of a DHWcalc run.",
        "Use `{0}_DHW.txt` wherever you used DHWcalc's: one flow in l/h on each line.",
        "Keep `{0}_log.txt` with it, as that tells the time step and the settings.",
    )),
    "report": Tool("Report", "report", ".html", (), (
        "Open `{0}.html` in any browser. It needs no network.",
        "Print it there, on A4 or to a PDF file.",
        "Or send the one file on: its charts still zoom.",
    )),
    "model": Tool("Model file", "init", ".toml", (), (
        "Keep `{0}.toml` with your project. It gives this very profile again.",
        "Drop it on this page to go on, or edit it as text.",
        "Any command takes it, as in `dhw-fmu generate {0}.toml -o {0}.txt`.",
    )),
}  # fmt: skip
