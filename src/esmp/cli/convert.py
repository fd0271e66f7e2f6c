"""`esmp convert`: writes a document in another dialect, or as JSON or a sheet."""

import sys
from pathlib import Path

import click

import esmp
from esmp.api.arguments import STANDARD_STREAM
from esmp.cli.console import write_result
from esmp.cli.options import INPUT_FILE, output_option, profile_option, refuse_overwriting, source_of


@click.command(epilog="Example: esmp convert examples/day/alder.xml --to cim -o alder-cim.xml")
@click.argument("file", type=INPUT_FILE)
@click.option(
    "--to",
    required=True,
    metavar="FORMAT",
    help="ess-2.3, ess-3.3, ess-4.1, cim, cim-5.0 and so on, json, csv or xlsx.",
)
@click.option("--domain", metavar="EIC", help="CIM's domain, if the source does not show it.")
@click.option("--long", is_flag=True, help="With csv or xlsx: a row for each step, with every field of its series.")
@click.option("--blocks", is_flag=True, help="As --long, but with a row for each point, however many steps it spans.")
@profile_option
@output_option
def convert(
    file: str, to: str, domain: str | None, long: bool, blocks: bool, profile: str | None, output: Path | None
) -> None:
    """Write a document in another dialect or version, or as JSON or a sheet."""
    goes_to_terminal = output is None and sys.stdout.isatty()
    if to.lower() == "xlsx" and goes_to_terminal:
        raise click.UsageError("a workbook cannot be shown in a terminal: give -o FILE.xlsx")
    if output and output.is_dir():
        output /= _name_in_format(file, to.lower())
        refuse_overwriting(output, [file])
    converted = esmp.convert(source_of(file), to, domain=domain, profile=profile, long=long, blocks=blocks)
    write_result(converted, output)


def _name_in_format(file: str, to: str) -> str:
    """Returns the input's name with the ending of the new format."""
    stem = "converted" if file == STANDARD_STREAM else Path(file).stem
    ending = to if to in ("json", "csv", "xlsx") else "xml"
    return f"{stem}.{ending}"
