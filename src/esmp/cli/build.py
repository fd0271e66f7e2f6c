"""`esmp build`: builds a trader's schedule from deals or a sheet."""

import sys
from pathlib import Path
from typing import Any

import click

import esmp
from esmp.api.arguments import STANDARD_STREAM
from esmp.cli.console import say, say_lines, write_result
from esmp.cli.options import INPUT_FILE, INPUT_FILE_OR_FOLDER, output_option, profile_option, source_of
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
@output_option
@click.option("--sender", metavar="CODE", help="The party whose deals these are.")
@click.option("--receiver", metavar="CODE", help="The operator. Default: the profile's, if it has only one.")
@click.option("--day", metavar="YYYY-MM-DD", help="The delivery day. Default, without --all: that of the deals.")
@click.option("--area", metavar="CODE", help="The area of deals that name no delivery area. Default: the profile's.")
@click.option("--version", type=int, metavar="N", help="The schedule's version. Default: the next.")
@click.option("--round", type=int, metavar="DECIMALS", help="Round each deal, half away from zero.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="HEAD=NAME",
    callback=lambda _context, _option, pairs: _column_mapping(pairs),
    help="Read your column HEAD as NAME, as in MW=bought. An empty NAME leaves it unread. May be repeated.",
)
@click.option(
    "--all",
    "is_whole_book",
    is_flag=True,
    help="Take a whole deal book, and write each operator's schedule for --day into the folder OUT if it has changed.",
)
@click.option("--hold-late", is_flag=True, help="Keep what is in force in steps that can no longer change.")
def build(table: str, previous: tuple[str, ...], output: Path | None, is_whole_book: bool, **options: Any) -> None:
    """Build a schedule from deals or a sheet, as CSV or a workbook. It is written only if the rules accept it."""
    sources = [source_of(argument) for argument in previous]
    # Outside a list, a single file counts as the schedule that was last accepted.
    options["previous"] = sources[0] if len(sources) == 1 else sources
    if is_whole_book:
        folder = _output_folder(output)
        all_accepted = _save_changed(esmp.build_all(source_of(table), **options), folder)
    else:
        all_accepted = _write_draft(esmp.build(source_of(table), **options), output)
    if not all_accepted:
        sys.exit(REFUSED)


def _write_draft(draft: "esmp.Draft", output: Path | None) -> bool:
    """Prints the draft's findings, and writes it if it is accepted. Returns whether it is."""
    from esmp.views.reports.summaries import DRAFT_NOT_WRITTEN

    say_lines(draft.findings)
    if not draft.accepted:
        say(DRAFT_NOT_WRITTEN)
    elif output and output.is_dir():
        say(f"wrote {draft.save(output)}")
    else:
        write_result(draft.xml, output)
    return draft.accepted


def _save_changed(drafts: "list[esmp.Draft]", folder: Path) -> bool:
    """Saves each draft that is changed and accepted, and says why another is not. Returns whether none was refused."""
    if not drafts:
        say("the book has no deal on this day, and no schedule is in force")
    for draft in drafts:
        if not draft.changed:
            # It is not sent, so it does not matter whether it would be refused.
            say_lines(finding for finding in draft.findings if finding.severity != "reject")
            say(f"did not write {draft.file_name}, because it is unchanged")
            continue
        say_lines(draft.findings)
        if draft.accepted:
            say(f"wrote {draft.save(folder)}")
        else:
            say(f"did not write {draft.file_name}, because the operator would refuse it")
    return all(draft.accepted for draft in drafts if draft.changed)


def _output_folder(output: Path | None) -> Path:
    """Returns the value of `--output` if it can be the folder for `--all`. That folder need not exist yet."""
    if output is None or str(output) == STANDARD_STREAM or output.is_file():
        raise click.UsageError("--all writes one file for each operator: give a folder with -o.")
    return output


def _column_mapping(pairs: tuple[str, ...]) -> dict[str, str | None]:
    """Returns the values of `--column` as the argument `columns`. A column's name may itself hold an equals sign."""
    mapping: dict[str, str | None] = {}
    for pair in pairs:
        column, equals_sign, name = pair.rpartition("=")
        if not equals_sign:
            raise click.BadParameter(f"{pair!r} has no '=': write HEAD=NAME, or HEAD= to leave the column unread")
        if column in mapping:
            raise click.BadParameter(f"the column {column!r} is given twice: give it once")
        mapping[column] = name.strip() or None
    return mapping
