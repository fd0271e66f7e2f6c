"""A trader's commands."""

import sys
from pathlib import Path
from typing import Literal

import click

import esmp
from esmp.cli.console import INPUT, REFUSED, emit, optional_source, output_option, profile_option, say, source


@click.command(epilog="Example: esmp build examples/sheet.csv --to ess-2.3 -o schedule.xml")
@click.argument("table", type=INPUT)
@click.option("--to", metavar="FORMAT", help="The dialect. Default: that of --previous, or else cim.")
@profile_option
@click.option("--previous", type=INPUT, help="The last accepted schedule; build its next version.")
@click.option("--sheet", metavar="NAME", help="The workbook's sheet, if several hold a schedule.")
@click.option("--decimal-mark", type=click.Choice([".", ","]), help="If the numbers do not show it.")
@click.option("--encoding", metavar="NAME", help="A CSV file's encoding, if it is not UTF-8, UTF-16 or Windows-1252.")
@output_option
def build(
    table: str,
    to: str | None,
    profile: str | None,
    previous: str | None,
    sheet: str | None,
    decimal_mark: Literal[".", ","] | None,
    encoding: str | None,
    output: Path | None,
) -> None:
    """Build a schedule from a CSV file or a workbook. It is written only if the rules accept it."""
    draft = esmp.build(
        source(table),
        to,
        profile=profile,
        previous=optional_source(previous),
        sheet=sheet,
        decimal_mark=decimal_mark,
        encoding=encoding,
    )
    for finding in draft.findings:
        say(finding)
    if not draft.accepted:
        say("nothing was written, because the operator would refuse this")
        sys.exit(REFUSED)
    emit(esmp.write(draft.document), output)


COMMANDS = (build,)
