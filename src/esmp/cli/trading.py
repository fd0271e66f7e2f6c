"""A trader's commands."""

import sys
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import esmp
from esmp.cli.console import FILE, INPUT, REFUSED, check_overwrites_none, emit, print_text, profile_option, say, source
from esmp.errors import LostReplyWarning

if TYPE_CHECKING:
    from esmp.trader.status.results import Status

_FILE_OR_FOLDER = click.Path(exists=True, allow_dash=True)
_NEEDS_ACTION = ("unanswered", "refused", "mismatched")


@click.command(epilog="Example: esmp build examples/sheet.csv --to ess-2.3 -o schedule.xml")
@click.argument("table", type=INPUT)
@click.option("--to", metavar="FORMAT", help="The dialect. Default: that of --previous, or else cim.")
@profile_option
@click.option(
    "--previous",
    type=_FILE_OR_FOLDER,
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
def build(table: str, previous: tuple[str, ...], output: Path | None, **options: Any) -> None:
    """Build a schedule from deals or a sheet, as CSV or a workbook. It is written only if the rules accept it."""
    earlier = [source(name) for name in previous]
    draft = esmp.build(source(table), previous=earlier[0] if len(earlier) == 1 else earlier or None, **options)
    for finding in draft.findings:
        say(finding)
    if not draft.accepted:
        say("nothing was written, because the operator would refuse this")
        sys.exit(REFUSED)
    if output and output.is_dir():
        say(f"wrote {draft.save(output)}")
    else:
        emit(draft.xml, output)


@click.command(epilog="Example: esmp status outbox inbox --report status.html")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=_FILE_OR_FOLDER)
@profile_option
@click.option("--ledger", type=FILE, metavar="DB", help="Show all that an operator's ledger holds. It is only read.")
@click.option("--json", "as_json", is_flag=True, help="Print a list of objects, not a table.")
@click.option("--report", type=FILE, metavar="HTML", help="Write a page with the charts and the net position.")
@click.option(
    "--adopt",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write here the next version of each schedule that differs, with the counterpart's or the confirmed values.",
)
def status(
    paths: tuple[str, ...],
    profile: str | None,
    ledger: Path | None,
    as_json: bool,
    report: Path | None,
    adopt: Path | None,
) -> None:
    """Show where each schedule stands, from the files and folders that hold it and its replies.

    The exit status is 1 while a schedule is unanswered, refused or mismatched, or a reply cannot be read.
    """
    from esmp.trader.status import presenting

    if not paths and not ledger:
        raise click.UsageError("Give the files or folders with the schedules and replies, or --ledger.")
    check_overwrites_none(report, [ledger, profile, *paths])
    with warnings.catch_warnings(record=True) as caught:
        entries = esmp.status([source(path) for path in paths], ledger=ledger, profile=profile)
    for warning in caught:
        say(f"warning: {warning.message}")
    if as_json or entries:
        print_text(presenting.as_json(entries) if as_json else presenting.as_text(entries))
    if not entries:
        say("no schedule and no reply was found")
    if report:
        emit(presenting.as_html(entries).encode(), report)
    needing_action = [entry for entry in entries if entry.state in _NEEDS_ACTION]
    if adopt:
        for entry in needing_action:
            _adopt(entry, adopt)
    has_lost_reply = any(warning.category is LostReplyWarning for warning in caught)
    sys.exit(REFUSED if needing_action or has_lost_reply else 0)


def _adopt(entry: "Status", folder: Path) -> None:
    from esmp.trader.status.adopting import obstacle
    from esmp.trader.status.results import progress_of

    about = f"{entry.day or 'day unknown'}, {entry.party} at {entry.operator}"
    if cause := obstacle(progress_of(entry)):
        say(f"{about}: nothing was adopted, because {cause}")
        return
    draft = entry.adopt()
    for finding in draft.findings:
        say(f"{about}: {finding}")
    refusal = "nothing was written, because the operator would refuse this"
    say(f"{about}: wrote {draft.save(folder)}" if draft.accepted else f"{about}: {refusal}")


COMMANDS = (build, status)
