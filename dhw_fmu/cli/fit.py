"""The command that fits a model to a meter."""

from pathlib import Path

import click

from ..analysis.language import LANGUAGES
from ..analysis.report import report_page
from ..analysis.statistics import LABELS
from ..core.as_text import figure_text, step_text
from ..core.errors import InputError
from ..fitting.fit import LENDER, Fit, fit_meter
from ..tables.options import ReadOptions
from .help import command, example
from .numbers import WHOLE
from .options import Overrides, output_option, setting_options_without, tell
from .output import save
from .reading import reading_options


@command(
    epilog=example(
        "dhw-fmu generate measured-uk --year 2027 --set days=60 --step 5min -o record.csv",
        "dhw-fmu fit record.csv -o fitted.toml --report fitted.html",
    )
)
@click.argument("file")
@output_option("The model file to write.", "X.toml")
@click.option("--force", is_flag=True, help="Replace the model file if it exists.")
@click.option("--households", type=WHOLE, help="The number of flats or homes behind the meter.")
@click.option(
    "--preset",
    default=LENDER,
    metavar="MODEL",
    help="The model whose kinds of draw are used if the meter does not show single draws. "
    f"The default is {LENDER}.",
)
@click.option(
    "--report",
    type=click.Path(path_type=Path),
    metavar="X.html",
    help="Also write a report that compares the meter with the model.",
)
@click.option(
    "--language", type=click.Choice(LANGUAGES), default="en", help="The language of the report."
)
@reading_options
@setting_options_without("households", "persons", "daily_volume_l", "step_s")
def fit(
    file: str,
    output: Path,
    force: bool,
    households: int | None,
    preset: str,
    report: Path | None,
    language: str,
    reading: ReadOptions,
    overrides: Overrides,
) -> None:
    """Fit a model to the readings of a water meter or heat meter.

    FILE needs two weeks or more, with a reading every hour or more often. Use --set for what the
    file does not say: name, year, start_day, temperatures.KEY and calendar.KEY.
    """
    if output.suffix.lower() != ".toml":
        raise InputError(f"{output}: the name must end in .toml.")
    if output.exists() and not force:
        raise InputError(f"{output}: this file exists. Choose another name, or give --force.")
    if report and report.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{report}: the report's name must end in .html.")
    if "households" in overrides:
        raise InputError(
            "--set households: give --households for the homes behind the meter. For more such "
            "homes, set households when you use the model."
        )
    fitted = fit_meter(file, reading, households, preset, overrides)
    files, table = {output: [fitted.text.encode()]}, _side_by_side(fitted)
    if report:
        files[report] = [report_page(fitted.profiles(), language=language)]
    tell(fitted.notes)
    save(files, [file], f'use it as any model: dhw-fmu generate "{output}" -o "{output.stem}.txt"')
    click.echo(table)


def _side_by_side(fitted: Fit) -> str:
    rows = [(f"At steps of {step_text(fitted.record.step_s)}", "Meter", "Model")]
    for key, (meter, model) in fitted.figures.items():
        if meter is not None:
            rows.append((LABELS[key], figure_text(meter), figure_text(model)))
    width = max(len(label) for label, _, _ in rows)
    return "\n".join(f"{label:<{width}}  {meter:>9}  {model:>9}" for label, meter, model in rows)
