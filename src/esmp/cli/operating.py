"""Commands that run the scheduling process: ack, confirm and rules."""

import os
import sys
import textwrap
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import Literal

import click

import esmp
from esmp.cli.console import (
    FILE,
    INPUT,
    NOT_DONE,
    REFUSED,
    Moment,
    check_overwrites_none,
    complain,
    emit,
    optional_source,
    output_option,
    print_text,
    profile_option,
    say,
    source,
    with_progress,
)
from esmp.core.rules.book import listing, rules_of
from esmp.support.files import files_in, write_whole

_FINDINGS_IN_A_SUMMARY = 5

ledger_option = click.option(
    "--ledger", type=FILE, metavar="DB", help="Keep documents, replies and what is in force in this file."
)
received_option = click.option(
    "--received-at",
    type=Moment("file"),
    help="The time of receipt, or 'file' for each file's modification time."
    " Default: now if a ledger is kept, else the document's creation time.",
)
rights_option = click.option(
    "--rights", type=INPUT, multiple=True, metavar="FILE", help="A document of capacity rights. May be repeated."
)


@click.command(epilog="Example: esmp ack examples/day/alder.xml -o ack.xml")
@click.argument("file", type=INPUT)
@profile_option
@click.option("--previous", type=INPUT, help="The last accepted version.")
@received_option
@ledger_option
@output_option
@rights_option
def ack(
    file: str,
    profile: str | None,
    previous: str | None,
    received_at: Literal["file"] | datetime | None,
    ledger: Path | None,
    output: Path | None,
    rights: tuple[str, ...],
) -> None:
    """Check a document as the operator would, and write its acknowledgement."""
    check_overwrites_none(output, [ledger])
    receipt = esmp.acknowledge(
        source(file),
        profile=profile,
        previous=optional_source(previous),
        received_at=received_at,
        ledger=ledger,
        rights=[source(name) for name in rights],
    )
    emit(receipt.reply.xml, output)
    say(receipt.reply.summary)
    for finding in receipt.findings:
        say(f"  {finding}")
        if finding.intervals:
            say(f"    in {listing(finding.intervals)}")
    sys.exit(0 if receipt.accepted else REFUSED)


@click.command(epilog="Example: esmp confirm examples/day --out replies --final --report report.html")
@click.argument("paths", metavar="[PATH]...", nargs=-1, type=click.Path(exists=True, allow_dash=True))
@click.option(
    "--out",
    required=True,
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the replies.",
)
@click.option("--final", is_flag=True, help="Cut-off: write final confirmations.")
@profile_option
@click.option("--impose", type=INPUT, help="A schedule of series that the operator sets.")
@ledger_option
@click.option("--day", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="Settle this delivery day only.")
@click.option("--request", type=INPUT, help="A status request; answer only its sender.")
@received_option
@click.option("--report", type=FILE, metavar="HTML", help="Also write a page with verdicts and charts.")
@click.option("--firm", is_flag=True, help="What is confirmed now stands until both sides agree on something else.")
@click.option("--until", type=Moment(), help="With --final: make only the time before this final.")
@click.option("--process", metavar="CODE", help="Settle this process type only.")
@click.option("--changes-only", is_flag=True, help="Leave out reports that say what a party was last told.")
@rights_option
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
) -> None:
    """Acknowledge and match schedules, from files or folders, and write every reply."""
    if firm and final:
        raise click.UsageError("give --firm or --final, not both")
    if firm and not ledger:
        raise click.UsageError("--firm needs --ledger, to remember what stands")
    if until and not final:
        raise click.UsageError("--until goes with --final")
    check_overwrites_none(report, [ledger, profile, impose, request, *rights])
    files = _inputs(paths, out, [impose, request, report, profile, *rights, *_with_logs(ledger)])
    has_a_past = ledger.exists() if ledger else False
    # A mistyped ledger must not become a new one, in which the operator's series alone are made binding.
    if not (files or has_a_past or (impose and not (ledger and (firm or final)))):
        missing = f"; the ledger {ledger} does not exist" if ledger else ""
        raise click.UsageError(f"there is nothing to confirm: give schedules, a folder of them, or --ledger{missing}")
    _check_writable(out)  # Fail before anything is recorded.

    operator = esmp.Operator(profile, ledger)
    operator.grant([source(name) for name in rights])
    if impose:
        operator.impose(source(impose))
    outcome = operator.confirm(
        day,
        process=process,
        stage="final" if final else "firm" if firm else "intermediate",
        until=until,
        changes_only=changes_only,
        sources=(source(name) for name in with_progress(files, "Reading")) if paths else None,
        request=optional_source(request),
        received_at=received_at,
        send=lambda replies: _save(replies, out),
    )
    _summarise(outcome)
    say(f"{len(outcome.replies)} {'reply is' if len(outcome.replies) == 1 else 'replies are'} in {out}")
    if report and (outcome.replies or files or not outcome.errors):
        write_whole(report, outcome.report().encode())
    sys.exit(_exit_status(outcome))


def _exit_status(outcome: "esmp.Outcome") -> int:
    """An error that is not about a document is ours or the machine's, and so something is left to do."""
    if not all(isinstance(error, esmp.DocumentError) for error in outcome.errors):
        return NOT_DONE
    return REFUSED if outcome.errors or not all(receipt.accepted for receipt in outcome.receipts) else 0


def _with_logs(ledger: Path | None) -> list[str]:
    return [f"{ledger}{ending}" for ending in ("", "-wal", "-shm", "-journal")] if ledger else []


def _check_writable(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise esmp.EsmpError(f"cannot write in {folder}: {nearest} is not a folder that can be written")


def _inputs(paths: Iterable[str], out: Path, others: Iterable[str | Path | None]) -> list[str]:
    """The run's own files and its earlier replies may lie in the same folder as the schedules."""
    own, replies = {Path(other).resolve() for other in others if other}, out.resolve()
    files = []
    for path in paths:
        skips_replies = replies != Path(path).resolve() and replies not in Path(path).resolve().parents
        for file in files_in([path]):
            found = Path(file).resolve()
            if file is path or not (found in own or (skips_replies and replies in found.parents)):
                files.append(str(file))
    return files


def _save(replies: Sequence["esmp.Reply"], out: Path) -> None:
    """Writes all that it can, before it gives up on the rest."""
    unsaved = []
    for reply in with_progress(replies, "Writing"):
        try:
            reply.save(out)
        except esmp.EsmpError as error:
            unsaved.append(f"{reply.file_name} was not written: {error}")
    if unsaved:
        raise esmp.EsmpError("\n".join([*unsaved, "run the same command again, to get what is missing"]))


def _summarise(outcome: "esmp.Outcome") -> None:
    from esmp.operator.results import by_party

    for party, replies in by_party(outcome).items():
        say(party)
        for summary, findings in replies:
            say(f"  {summary}")
            for finding in sorted(findings, key=lambda finding: finding.severity)[:_FINDINGS_IN_A_SUMMARY]:
                say(f"    {finding}")
            if len(findings) > _FINDINGS_IN_A_SUMMARY:
                say(f"    and {len(findings) - _FINDINGS_IN_A_SUMMARY} more findings")
    for error in outcome.errors:
        complain(error)


@click.command(epilog="Example: esmp rules --profile de")
@profile_option
def rules(profile: str | None) -> None:
    """List each rule with its reason code and severity."""
    for rule in rules_of(esmp.load_profile(profile)):
        start = f"{rule.name:19}{rule.codes:20}{rule.severity:8}"
        print_text(
            textwrap.fill(rule.description, 110, initial_indent=start, subsequent_indent=" " * len(start)) + "\n"
        )
    print_text("\n† Common practice or esmp's own choice, not checked against the standard's text.\n")


COMMANDS = (ack, confirm, rules)
