"""Tables for Modelica's CombiTimeTable: our own with its block, BESMod's and Buildings'."""

import itertools
import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import quote

import numpy as np

from ..core.errors import refusal
from ..core.messages import Message
from ..core.playback import change_points
from ..core.profile import Profile
from ..core.units import DAY_S, HOUR_S, Floats
from ..writing.columns import delimited
from ..writing.files import Files, beside
from ..writing.names import identifier, one_line
from ..writing.summary import summary
from .companion import timing_comment
from .mean_temperatures import mean_temperatures
from .modelica_names import enclosing_package, is_class_name
from .options import WriteOptions

_COLUMNS = ("flow_l_per_h", "tap_temp_c", "cold_temp_c", "heat_flow_w", "supply_flow_l_per_h")

# ModelicaIO.c picks its reader by how the ending starts; the last two are in newer versions.
_NOT_TEXT = (".mat", ".csv", ".json", ".epw")

_BLOCK = """\
{within};
block {name} "Hot water: {title}"
  parameter String fileName = Modelica.Utilities.Files.loadResource("modelica://{home}/{file}")
    "The table, which lies beside this file";
  parameter Boolean sampled = false
    "Make an event at every step; set this before you export a co-simulation FMU"
    annotation(Evaluate = true, choices(checkBox = true));
  Table table(
    checked = not sampled,
    tableOnFile = true,
    tableName = "dhw",
    fileName = fileName,
    columns = 2:{columns},
    startTime = -Modelica.Constants.inf,
    shiftTime = -0.01,
    smoothness = Modelica.Blocks.Types.Smoothness.ConstantSegments,
    extrapolation = Modelica.Blocks.Types.Extrapolation.Periodic)
    "Holds each row until the next, and repeats, also before time 0";
  // The shift makes a row due when a solver's step ends exactly at its time.
{outputs}
protected
  constant Real step(unit = "s") = {step_s} "Each row begins at a multiple of this";
  parameter Real tFirst(unit = "s", fixed = false) "Start of the first step";
  discrete Real tMiddle(unit = "s") "Middle of this step, if sampled";
  Modelica.Blocks.Tables.CombiTable1Ds byStep(
    u = tMiddle,
    tableOnFile = true,
    tableName = table.tableName,
    fileName = table.fileName,
    columns = 2:{columns},
    smoothness = Modelica.Blocks.Types.Smoothness.ConstantSegments,
    extrapolation = Modelica.Blocks.Types.Extrapolation.Periodic) if sampled
    "The same table, read without events of its own";
  Modelica.Blocks.Interfaces.RealInput y[{values}] "The row that holds now";

  block Table "Stops the simulation if a row begins too late"
    extends Modelica.Blocks.Sources.CombiTimeTable;
    parameter Boolean checked = true;
    Boolean overdue = checked and time - nextTimeEvent > step "The table has missed a row";
  equation
    // In OpenModelica it then stays in its row for ever: at a loose tolerance, and far from time 0.
    assert(not overdue, getInstanceName() + ": the solver has missed a change of the flow, so " +
      "the litres would be wrong. Choose a smaller tolerance, or set sampled = true.");
    // OpenModelica finds an event late by a share of the time, which does not change the litres.
    when checked and change(nextTimeEvent) then
      assert(time - pre(nextTimeEvent) < step / 1000 + 1.5e-7 * abs(time), getInstanceName() +
        ": the flow was changed " + String(time - pre(nextTimeEvent)) + " s too late, so the " +
        "litres would be wrong. In a co-simulation FMU, set sampled = true and export it again. " +
        "Or let the solver take fixed steps that divide {step_s} s.");
    end when;
  end Table;
initial equation
  tFirst = floor(time / step) * step;
equation
  connect(byStep.y, y);
  if sampled then
    // Two clocks take turns, as OpenModelica's FMUs miss the next tick of a single one.
    when {{initial(), sample(tFirst, 2 * step), sample(tFirst + step, 2 * step)}} then
      tMiddle = if initial() then tFirst + step / 2 else time + step / 2;
    end when;
  else
    when initial() then
      tMiddle = 0;
    end when;
    y = table.y;
  end if;
{equations}
  annotation(Icon(graphics = {{
    Rectangle(extent = {{{{-100, -100}}, {{100, 100}}}}, lineColor = {{0, 0, 127}}),
    Text(extent = {{{{-80, 30}}, {{80, -30}}}}, textString = "DHW")}}));
end {name};
"""
_OUTPUT = """\
  Modelica.Blocks.Interfaces.RealOutput {0}(final quantity = "{1}", final unit = "{2}")
    "{3}"
    annotation(Placement(transformation(extent = {{{{100, {5}}}, {{120, {6}}}}})));"""
_OUTPUTS = (
    ("V_flow", "VolumeFlowRate", "m3/s", "Volume flow at the tap", "y[1] / 3.6e6"),
    ("m_flow", "MassFlowRate", "kg/s", "Mass flow at the tap", "y[1] / 3600"),
    ("TTap", "ThermodynamicTemperature", "K", "Tap temperature", "y[2] + 273.15"),
    ("TCold", "ThermodynamicTemperature", "K", "Cold-water temperature", "y[3] + 273.15"),
    ("Q_flow", "Power", "W", "Heat flow from the cold to the tap temperature", "y[4]"),
    ("mSupply_flow", "MassFlowRate", "kg/s", "Mass flow that a mixing valve takes from a supply "
     "at {supply:g} degC", "y[5] / 3600"),
    ("QCirculation_flow", "Power", "W", "Heat flow that the circulation loses", "{circulation}"),
)  # fmt: skip


def write(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """`path` names the table or, if it ends in .mo, the block."""
    if path.suffix.lower() == ".mo":
        block, table = path, beside(path, "_table.txt")
        if not is_class_name(path.stem):
            raise refusal(
                "a Modelica block is named as its file. Call it {name}.mo.", name=_block_name(path)
            )
    else:
        block, table = path.with_name(f"{_block_name(path)}.mo"), path
    profile = profile.whole_days()
    series = {name: getattr(profile, name) for name in _COLUMNS}
    if profile.circulation_w is not None:
        series["circulation_heat_flow_w"] = profile.circulation_w
    text = _block(profile, block, table, columns=1 + len(series))
    files = {table: _table("dhw", table, profile, series), block: [text.encode()]}
    return {path: files[path]} | files


def _block(profile: Profile, path: Path, table: Path, columns: int) -> str:
    """In a package, a URI starts from the package's folder; else from the block's."""
    package = enclosing_package(path.parent)
    outputs = "\n".join(
        _OUTPUT.format(*output, 74 - 28 * place, 94 - 28 * place)
        for place, output in enumerate(_OUTPUTS)
    )
    equations = "\n".join(f"  {output[0]} = {output[4]};" for output in _OUTPUTS)
    circulation = "0" if profile.circulation_w is None else "y[6]"
    return _BLOCK.format(
        within=f"within {package}".strip(),
        name=path.stem,
        title=re.sub(r'(["\\])', r"\\\1", one_line(profile.name)),
        home=package or path.stem,
        file=quote(table.name),
        columns=columns,
        values=columns - 1,
        step_s=profile.step_s,
        outputs=outputs.replace("{supply:g}", f"{profile.supply_temp_c:g}"),
        equations=equations.format(circulation=circulation),
    )


def _block_name(path: Path) -> str:
    """house_2.txt gives House2DHW, which is no reserved word."""
    return "".join(word[0].upper() + word[1:] for word in identifier(path.stem).split("_")) + "DHW"


def write_besmod(profile: Profile, path: Path, options: WriteOptions) -> Files:
    """BESMod divides by tap less cold temperature, so idle rows keep the tap temperature."""
    profile = profile.whole_days()
    series = {
        "heat_flow_w": profile.heat_flow_w,
        "mass_flow_kg_per_s": profile.flow_l_per_h / HOUR_S,
        "tap_temp_c": profile.tap_temp_c,
        "set_temp_c": profile.tap_temp_c,
    }
    return {path: _table("DHWCalc", path, profile, series, *besmod_notes(profile, path))}


def besmod_notes(profile: Profile, path: Path) -> list[str]:
    """The settings for which BESMod has no default, and its constant cold water."""
    profile = profile.whole_days()
    tap_c, cold_c = mean_temperatures(profile)
    daily_m3 = profile.volume_l / profile.days / 1000
    at_60_m3 = daily_m3 * (tap_c - cold_c) / (60 - cold_c) if cold_c < min(tap_c, 60) else 0
    return [
        Message(
            "In BESMod's DHWCalc, set mDHW_flow_nominal = {flow} (kg/s) and VDHWDayAt60 = {volume} "
            "(m3), and redeclare calcmFlow as calcmFlowEquDynamic.",
            flow=f"{_nominal_kg_per_s(profile):.6g}",
            volume=f"{at_60_m3:.6g}",
        ),
        Message("Set systemParameters.TDHWWaterCold = {cold} (K).", cold=_kelvin(cold_c)),
    ]


def write_buildings(profile: Profile, path: Path, options: WriteOptions) -> Files:
    profile = profile.whole_days()
    series = {"fraction": profile.flow_l_per_h / (profile.peak_l_per_h or 1.0)}
    remarks = (
        f"nominal flow = {_nominal_kg_per_s(profile):.15g} kg/s",
        *buildings_notes(profile, path),
    )
    return {path: _table("tab1", path, profile, series, *remarks)}


def buildings_notes(profile: Profile, path: Path) -> list[str]:
    tap_c, cold_c = mean_temperatures(profile)
    return [
        Message(
            "Set the table's smoothness = ConstantSegments. The Buildings examples have "
            "ContinuousDerivative, which makes the volume wholly wrong."
        ),
        Message(
            "Set mMix_flow_nominal = {flow} (kg/s), TMixSet = {tap} (K) and the cold water's T = "
            "{cold} (K).",
            flow=f"{_nominal_kg_per_s(profile):.9g}",
            tap=_kelvin(tap_c),
            cold=_kelvin(cold_c),
        ),
    ]


def _kelvin(temp_c: float) -> str:
    """As text, since Modelica takes a decimal point in any language."""
    return f"{temp_c + 273.15:.6g}"


def _nominal_kg_per_s(profile: Profile) -> float:
    return (profile.peak_l_per_h or 1.0) / HOUR_S


def _table(
    name: str, path: Path, profile: Profile, series: dict[str, Floats], *remarks: str
) -> Iterable[bytes]:
    """Each row is a time event, so only changes are written. The last row marks the period."""
    if path.suffix.lower().startswith(_NOT_TEXT):
        raise refusal(
            "Modelica takes a file that ends in {ending} for another format, and cannot read "
            "this table from it. Call it {name}.txt.",
            ending=path.suffix,
            name=path.stem,
        )
    steps = len(profile.flow_l_per_h)
    rows = np.append(change_points(list(series.values())), steps)
    times = rows * profile.step_s + (profile.start_day - 1) * DAY_S
    comments = (
        f"Hot water for {one_line(profile.name)}: {summary(profile)}",
        timing_comment(profile),
        "Read with smoothness ConstantSegments and extrapolation Periodic.",
        *remarks,
        f"Columns: time_s, {', '.join(series)}",
    )
    head = ["#1", *(f"# {c}" for c in comments), f"double {name}({len(rows)},{len(series) + 1})\n"]
    columns = [times, *(values[rows % steps] for values in series.values())]
    return itertools.chain(["\n".join(head).encode()], delimited(columns, "\t"))
