"""`esmp status`: shows a trader where each schedule stands."""

import sys
import warnings
from pathlib import Path

import click

import esmp
from esmp.cli.console import print_text, say, say_lines, say_warning, write_result
from esmp.cli.options import ANY_FILE, ANY_FOLDER, INPUT_FILE_OR_FOLDER, profile_option, refuse_overwriting, source_of
from esmp.cli.program import DONE, REFUSED


@click.command(epilog="Example: esmp status outbox inbox --report status.html")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=INPUT_FILE_OR_FOLDER)
@profile_option
@click.option(
    "--ledger", type=ANY_FILE, metavar="DB", help="Show all that an operator's ledger holds. It is only read."
)
@click.option("--json", "as_json", is_flag=True, help="Print a list of objects, not a table.")
@click.option("--report", type=ANY_FILE, metavar="HTML", help="Write a page with the charts and the net position.")
@click.option(
    "--adopt",
    type=ANY_FOLDER,
    metavar="DIR",
    help="Write here the next version of each schedule that differs, with the counterpart's or the confirmed values.",
)
@click.option("--day", metavar="YYYY-MM-DD", help="Show this delivery day only.")
@click.option(
    "--positions",
    type=ANY_FILE,
    metavar="FILE",
    help="Write the quantity that each party was last told, for each series and step, as .csv or .xlsx.",
)
def status(
    paths: tuple[str, ...],
    profile: str | None,
    ledger: Path | None,
    as_json: bool,
    report: Path | None,
    adopt: Path | None,
    day: str | None,
    positions: Path | None,
) -> None:
    """Show where each schedule stands, from the files and folders that hold it and its replies.

    The exit status is 1 while a schedule is unanswered, refused or mismatched, or a reply cannot be read.
    """
    from esmp.api import follow_up
    from esmp.views.status import text

    if not paths and not ledger:
        raise click.UsageError("Give the files or folders with the schedules and replies, or --ledger.")
    refuse_overwriting(report, [ledger, profile, *paths])
    refuse_overwriting(positions, [ledger, profile, report, *paths])
    sources = [source_of(path) for path in paths]
    with warnings.catch_warnings(record=True) as caught_warnings:
        if positions:
            from esmp.api.positions import save_positions  # Without this option, the command starts sooner.

            save_positions(positions, sources, ledger, day, profile)
        entries = esmp.status(sources, ledger=ledger, profile=profile, day=day)
    # The files are read twice for --positions, and each warning is shown once.
    for message in dict.fromkeys(str(warning.message) for warning in caught_warnings):
        say_warning(message)

    if as_json:
        print_text(text.as_json(entries))
    elif entries:
        print_text(follow_up.status_text(entries))
    if not entries:
        say(f"no schedule and no reply was found for {day}" if day else "no schedule and no reply was found")
    if report:
        write_result(follow_up.status_page(entries).encode(), report)
    if adopt:
        say_lines(follow_up.adopt_all(entries, adopt))
    sys.exit(DONE if follow_up.is_all_well(entries, caught_warnings) else REFUSED)
