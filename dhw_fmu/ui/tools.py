"""What can be downloaded: for each tool the command that makes its files, and the steps there."""

from typing import NamedTuple

LIBRARY = "DHW"  # the name of the Modelica package


class Tool(NamedTuple):
    """In steps and snippets, `this` is code, and commands.fields_of gives each {field}."""

    label: str
    title: str
    guide: str  # its page of the manual, with an anchor if it is only a part of that
    command: str  # of a model; a profile file is converted instead of generated
    ending: str
    options: dict[str, str]  # the keywords of the command's function
    steps: tuple[str, ...]
    random_step: str = ""  # a last one, for models with random draws
    snippet: str = ""

    @property
    def needs_model(self) -> bool:
        return self.command == "init"

    def described(self) -> dict[str, object]:
        shown = {name: getattr(self, name) for name in ("label", "title", "guide")}
        return shown | {"needsModel": self.needs_model}


_STANDALONE = {"runtime": "standalone"}
_OWN_SEED = "If you use several copies, give each its own `seed`."
_MODELICA = """model Building
  {stem}.Demand demand;
  annotation(experiment(StartTime = {start_s}, StopTime = {stop_s}, Interval = {step_s}));
end Building;"""
# Left to itself, FMPy takes steps of half a day, whose means show no peak.
_FMPY = """from fmpy import simulate_fmu

result = simulate_fmu(
    "{file}", start_time={start_s}, stop_time={stop_s},
    output_interval={step_s}, start_values={{"communication_step_s": {step_s}}},
)
print(result["volume_l"][-1], "l,", result["flow_l_per_h"].max(), "l/h")"""

# The steps are those of the guides in docs/.
TOOLS = {
    "library": Tool("Modelica", "Modelica library for Dymola or OpenModelica", "modelica.md",
                    "modelica", "", {}, (
        "Unpack the download, and open `{stem}/package.mo` in your tool.",
        "Drag `{stem}.Demand` into your model. Its dialog starts with the building from this page.",
        "Connect its outputs, and simulate. The time counts seconds from 1 January.",
    ), "Each copy of the block draws a year of its own. To get exactly the year on this page, set "
       "`seedFromName` to `false`.", _MODELICA),
    "modelica": Tool("FMU", "FMU for Dymola, OpenModelica and other tools", "fmu.md",
                     "build", "_standalone.fmu", _STANDALONE, (
        "Import `{file}` for Model Exchange. It needs nothing installed.",
        "Connect its output `mass_flow_kg_per_s` or `heat_flow_w` to your model.",
        "Simulate from {start_s} to {stop_s} s. The time counts seconds from 1 January.",
    ), _OWN_SEED),
    "simulink": Tool("Simulink", "FMU for Simulink", "other-tools.md#simulink",
                     "build", "_standalone.fmu", _STANDALONE, (
        "Add FMI Kit's FMU block, load `{file}`, and choose the interface `Co-Simulation`.",
        "Set the block's `Sample Time` and the parameter `communication_step_s` both to "
        "{step_s} s. Then the total volume is exact.",
        "Connect the output `mass_flow_kg_per_s` or `heat_flow_w`, and simulate from {start_s} "
        "to {stop_s} s.",
    ), _OWN_SEED),
    "energyplus": Tool("EnergyPlus", "Schedule for EnergyPlus", "energyplus.md",
                       "generate", ".csv", {"format": "energyplus"}, (
        "Unpack the download. Paste `{stem}_schedule.idf` into your IDF, and keep `{file}` "
        "beside it.",
        "Take the `RunPeriod` from the comment at the top of those objects.",
        "Remove your model's own taps, or the building draws twice. To draw from a plant loop, "
        "list the new `WaterUse:Equipment` in a `WaterUse:Connections`.",
        "If your model has its taps already, this one command gives them real draws instead:",
    ), snippet="dhw-fmu energyplus house.idf -o house_draws.idf"),
    "trnsys": Tool("TRNSYS", "Type 9 file for TRNSYS", "trnsys.md", "generate", ".txt", {}, (
        "Unpack the download, and keep `{file}` beside your deck.",
        "Paste `{stem}_type9.dck` into the deck. In Simulation Studio, enter its parameters in a "
        "Type 9.",
        "Connect output 1. It is the flow in l/h, which is kg/h.",
        "Take a simulation step that divides {step_s} s. If the deck names a `START`, use it.",
    )),
    "fmpy": Tool("FMPy", "FMU for Python", "other-tools.md#fmpy",
                 "build", "_python.fmu", {}, (
        "Save `{file}`, and the example as `simulate.py` in the same folder.",
        "Run `python simulate.py`, or `uv run --with fmpy simulate.py` if your Python lacks FMPy. "
        "It prints the total volume and the highest flow.",
        "Keep both steps at {step_s} s. A longer step gives means, and so lower peaks.",
    ), "For a study, add `households` or `seed` to the `start_values`.", _FMPY),
    "excel": Tool("Excel", "Excel workbook", "files.md", "generate", ".xlsx", {}, (
        "Open `{file}`. Each row is one time step, from its time stamp on, in standard time.",
        "`flow_l_per_h` is the mean flow in l/h. For litres, multiply "
        "it by the time step in hours.",
        "For a smaller workbook, choose a longer time step first. The volume stays the same.",
    )),
    "dhwcalc": Tool("DHWcalc profile", "Profile in DHWcalc's format", "from-dhwcalc.md",
                    "generate", "", {"format": "dhwcalc"}, (
        "Unpack the download. It holds a folder like that of a DHWcalc run.",
        "Use `{stem}_DHW.txt` wherever you used DHWcalc's. It has one flow in l/h on each line.",
        "Keep `{stem}_log.txt` with it, as that gives the time step and the settings.",
    )),
    "ini": Tool("DHWcalc ini", "Settings for DHWcalc", "from-dhwcalc.md", "init", ".ini", {}, (
        "Save `{file}`, and read the notes that appear here. They say what DHWcalc cannot hold.",
        "In DHWcalc, load the file under `Save/Load properties`.",
        "DHWcalc has its own random numbers, so its year will differ from the one on this page.",
    )),
    "model": Tool("Model file", "Model file", "model-file.md", "init", ".toml", {}, (
        "Keep `{file}` with your project. It gives exactly this profile again.",
        "Drop it on this page to go on working, or edit it as text.",
        "Every command takes it, for example:",
    ), snippet="dhw-fmu generate {file} -o {stem}.txt"),
    "report": Tool("Report", "Report", "sizing.md#the-report", "report", ".html", {}, (
        "Open `{file}` in any browser. It needs no network.",
        "Print it there, on A4 or to a PDF file.",
        "You can also pass the file on as it is. Its charts still zoom.",
    )),
}  # fmt: skip
