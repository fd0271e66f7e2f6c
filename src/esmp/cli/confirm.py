"""`esmp confirm`: acknowledges and matches an inbox of schedules, and writes the replies to a folder."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Literal

import click

import esmp
from esmp.api.arguments import write_output
from esmp.cli.console import print_text, say, say_error, say_lines, say_warning, with_progress
from esmp.cli.options import (
    ANY_FILE,
    ANY_FOLDER,
    INPUT_FILE,
    INPUT_FILE_OR_FOLDER,
    TimeArgument,
    ledger_option,
    optional_source_of,
    profile_option,
    received_at_option,
    refuse_overwriting,
    rights_option,
    source_of,
)
from esmp.cli.program import DONE, NOT_DONE, REFUSED


@click.command(epilog="Example: esmp confirm examples/day --out replies --final --report report.html")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=INPUT_FILE_OR_FOLDER)
@click.option("--out", required=True, metavar="DIR", type=ANY_FOLDER, help="The folder for the replies.")
@click.option("--final", is_flag=True, help="Cut-off: write final confirmations.")
@profile_option
@click.option("--impose", type=INPUT_FILE, help="Series that the operator sets, or a neighbour's confirmation.")
@ledger_option
@click.option("--day", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="Settle this delivery day only.")
@click.option("--request", type=INPUT_FILE, help="A status request; answer only its sender.")
@received_at_option
@click.option("--report", type=ANY_FILE, metavar="HTML", help="Also write a page with verdicts and charts.")
@click.option("--firm", is_flag=True, help="What is confirmed now stands until both sides agree on something else.")
@click.option("--until", type=TimeArgument(), help="With --final: make only the time before this final.")
@click.option("--process", metavar="CODE", help="Settle this process type only.")
@click.option(
    "--changes-only", is_flag=True, help="Pass over files that were answered, and reports that say nothing new."
)
@rights_option
@click.option("--reopen", is_flag=True, help="First undo the cut-off of --day, which returns it to the firm stage.")
@click.option("--json", "as_json", is_flag=True, help="Also print the verdicts, replies and errors as JSON.")
def confirm(
    paths: tuple[str, ...],
    out: Path,
    final: bool,
    profile: str | None,
    impose: str | None,
    ledger: Path | None,
    day: datetime | None,
    request: str | None,
    received_at: Literal["file"] | datetime | None,
    report: Path | None,
    firm: bool,
    until: datetime | None,
    process: str | None,
    changes_only: bool,
    rights: tuple[str, ...],
    reopen: bool,
    as_json: bool,
) -> None:
    """Acknowledge and match schedules, from files or folders, and write every reply."""
    from esmp.api import inbox

    stage = _stage_of(firm=firm, final=final)
    if firm and not ledger:
        raise click.UsageError("--firm needs --ledger, to remember what stands")
    if until and not final:
        raise click.UsageError("--until goes with --final")
    if reopen and not (ledger and day):
        raise click.UsageError("--reopen needs --ledger and --day")
    other_inputs = [profile, impose, request, *rights]
    refuse_overwriting(report, [ledger, *other_inputs])
    files = inbox.files_to_answer(paths, reply_folder=out, ledger=ledger, other_files=[report, *other_inputs])
    if not inbox.has_anything_to_confirm(files, ledger=ledger, imposes=bool(impose), stage=stage):
        hint = f"; the ledger {ledger} does not exist" if ledger else ""
        raise click.UsageError(f"there is nothing to confirm: give schedules, a folder of them, or --ledger{hint}")
    inbox.check_writable(out)  # Fail before anything is recorded.

    saved: dict[esmp.Reply, Path | None] = {}
    is_reopened = False
    try:
        operator = esmp.Operator(profile, ledger)
        operator.grant([source_of(name) for name in rights])
        if reopen and day:
            operator.reopen(day, process)
            is_reopened = True
        if impose:
            operator.impose(source_of(impose))
        outcome = operator.confirm(
            day,
            process=process,
            stage=stage,
            until=until,
            changes_only=changes_only,
            sources=map(source_of, with_progress(files, "Reading")) if paths else None,
            request=optional_source_of(request),
            received_at=received_at,
            send=lambda replies: inbox.save_replies(with_progress(replies, "Writing"), out, saved),
        )
    except esmp.EsmpError as failure:
        if is_reopened:
            say_warning(f"{day} was reopened before this run failed: run it again without --reopen")
        if as_json:
            print_text(inbox.run_as_json((), saved, [failure]))
        raise

    if as_json:
        print_text(inbox.run_as_json(outcome.receipts, saved, outcome.errors))
    say_lines(inbox.summary_lines(outcome))
    for error in outcome.errors:
        say_error(error)
    if ledger and inbox.may_need_reopening(outcome, stage):
        say("If a file that the cut-off left out should count, give it whole, with --reopen, --day and --final")
    subject = "1 reply is" if len(outcome.replies) == 1 else f"{len(outcome.replies)} replies are"
    say(f"{subject} in {out}")
    if report and inbox.has_anything_to_report(outcome, files):
        write_output(outcome.report().encode(), report)
    if inbox.has_work_left(outcome):
        sys.exit(NOT_DONE)
    sys.exit(REFUSED if inbox.has_refusal(outcome) else DONE)


def _stage_of(*, firm: bool, final: bool) -> Literal["intermediate", "firm", "final"]:
    """Returns the stage that the flags `--firm` and `--final` ask for. Giving both is a usage error."""
    if firm and final:
        raise click.UsageError("give --firm or --final, not both")
    if final:
        return "final"
    return "firm" if firm else "intermediate"
