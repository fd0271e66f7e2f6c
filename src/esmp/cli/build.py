"""`esmp build`: builds a trader's schedule from deals or a sheet."""

import sys
from pathlib import Path
from typing import Any

import click

import esmp
from esmp.api.arguments import PathOrPayload
from esmp.cli.console import say, say_lines, write_result
from esmp.cli.options import INPUT_FILE, INPUT_FILE_OR_FOLDER, profile_option, source_of
from esmp.cli.program import REFUSED


@click.command(epilog="Example: esmp build examples/sheet.csv --to ess-2.3 -o schedule.xml")
@click.argument("table", type=INPUT_FILE)
@click.option("--to", metavar="FORMAT", help="The dialect. Default: that of --previous, or else cim.")
@profile_option
@click.option(
    "--previous",
    type=INPUT_FILE_OR_FOLDER,
    multiple=True,
    help="Build the next version: of this accepted schedule, or after the schedules and replies in this folder.",
)
@click.option("--sheet", metavar="NAME", help="The workbook's sheet, if several hold a schedule.")
@click.option("--decimal-mark", type=click.Choice([".", ","]), help="If the numbers do not show it.")
@click.option("--encoding", metavar="NAME", help="A CSV file's encoding, if it is not UTF-8, UTF-16 or Windows-1252.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="Write to this file, or into this folder, not to standard output.",
)
@click.option("--sender", metavar="CODE", help="The party whose deals these are.")
@click.option("--receiver", metavar="CODE", help="The operator. Default: the profile's, if it has only one.")
@click.option("--day", metavar="YYYY-MM-DD", help="The delivery day. Default: that of the deals.")
@click.option("--area", metavar="CODE", help="The area that the schedule is for. Default: the profile's.")
@click.option("--version", type=int, metavar="N", help="The schedule's version. Default: the next.")
@click.option("--round", type=int, metavar="DECIMALS", help="Round each deal, half away from zero.")
def build(table: str, previous: tuple[str, ...], output: Path | None, **build_options: Any) -> None:
    """Build a schedule from deals or a sheet, as CSV or a workbook. It is written only if the rules accept it."""
    from esmp.views.reports.summaries import DRAFT_NOT_WRITTEN

    previous_sources = _previous_sources(previous)
    draft = esmp.build(source_of(table), previous=previous_sources, **build_options)
    say_lines(draft.findings)
    if not draft.accepted:
        say(DRAFT_NOT_WRITTEN)
        sys.exit(REFUSED)
    if output and output.is_dir():
        say(f"wrote {draft.save(output)}")
    else:
        write_result(draft.xml, output)


def _previous_sources(arguments: tuple[str, ...]) -> PathOrPayload | list[PathOrPayload] | None:
    """Returns the values of `--previous` as `esmp.build` takes them: None, a single source, or a list of several."""
    if not arguments:
        return None
    if len(arguments) == 1:
        return source_of(arguments[0])
    return [source_of(argument) for argument in arguments]
