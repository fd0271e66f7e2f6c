"""Commands that run the scheduling process: ack, confirm and rules."""

import sys
import textwrap
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

import click

import esmp
from esmp.cli.console import (
    FILE,
    INPUT,
    NOT_DONE,
    REFUSED,
    Moment,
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
from esmp.files import files_in, write_whole
from esmp.rules.book import rules_of

_FINDINGS_IN_A_SUMMARY = 5

ledger_option = click.option(
    "--ledger", type=FILE, metavar="DB", help="Keep documents, replies and what is in force in this file."
)
received_option = click.option(
    "--received-at",
    type=Moment(),
    help="The time of receipt. Default: now if a ledger is kept, else the document's creation time.",
)


@click.command(epilog="Example: esmp ack examples/day/alder.xml -o ack.xml")
@click.argument("file", type=INPUT)
@profile_option
@click.option("--previous", type=INPUT, help="The last accepted version.")
@received_option
@ledger_option
@output_option
def ack(
    file: str,
    profile: str | None,
    previous: str | None,
    received_at: datetime | None,
    ledger: Path | None,
    output: Path | None,
) -> None:
    """Check a document as the operator would, and write its acknowledgement."""
    receipt = esmp.acknowledge(
        source(file), profile=profile, previous=optional_source(previous), received_at=received_at, ledger=ledger
    )
    emit(receipt.reply.xml, output)
    say(receipt.reply.summary)
    for finding in receipt.findings:
        say(f"  {finding}")
        if finding.intervals:
            say(f"    in {', '.join(map(str, finding.intervals))}")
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
def confirm(
    paths: tuple[str, ...],
    out: Path,
    final: bool,
    profile: str | None,
    impose: str | None,
    ledger: Path | None,
    day: datetime | None,
    request: str | None,
    received_at: datetime | None,
    report: Path | None,
) -> None:
    """Acknowledge and match schedules, from files or folders, and write every reply."""
    files = _inputs(paths, out, [impose, request, ledger, report, profile])
    if not (files or ledger or impose):
        raise click.UsageError("there is nothing to confirm: give schedules, a folder of them, or --ledger")
    out.mkdir(parents=True, exist_ok=True)  # Fail before anything is recorded.
    outcome = esmp.confirm(
        (source(name) for name in with_progress(files, "Reading")),
        profile=profile,
        final=final,
        impose=optional_source(impose),
        request=optional_source(request),
        ledger=ledger,
        day=day.date() if day else None,
        received_at=received_at,
    )
    unsaved = _save(outcome, out)
    _summarise(outcome)
    for error in (*outcome.errors, *unsaved):
        complain(error)
    say(f"{len(outcome.replies) - len(unsaved)} replies are in {out}")
    if report:
        write_whole(report, outcome.report().encode())
    refused = outcome.errors or not all(receipt.accepted for receipt in outcome.receipts)
    sys.exit(NOT_DONE if unsaved else REFUSED if refused else 0)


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


def _save(outcome: "esmp.Outcome", out: Path) -> list[esmp.EsmpError]:
    errors = []
    for reply in with_progress(outcome.replies, "Writing"):
        try:
            reply.save(out)
        except esmp.EsmpError as error:
            errors.append(esmp.EsmpError(f"{reply.file_name} was not written: {error}"))
    return errors


def _summarise(outcome: "esmp.Outcome") -> None:
    for party, replies in outcome._verdicts().items():
        say(party)
        for summary, findings in replies:
            say(f"  {summary}")
            for finding in sorted(findings, key=lambda finding: finding.severity)[:_FINDINGS_IN_A_SUMMARY]:
                say(f"    {finding}")
            if len(findings) > _FINDINGS_IN_A_SUMMARY:
                say(f"    and {len(findings) - _FINDINGS_IN_A_SUMMARY} more findings")


@click.command(epilog="Example: esmp rules --profile de")
@profile_option
def rules(profile: str | None) -> None:
    """List each rule with its reason code and severity."""
    for rule in rules_of(esmp.load_profile(profile)):
        start = f"{rule.name:18}{rule.codes:15}{rule.severity:8}"
        print_text(
            textwrap.fill(rule.description, 110, initial_indent=start, subsequent_indent=" " * len(start)) + "\n"
        )
    print_text("\n† Common practice or esmp's own choice, not checked against the standard's text.\n")


COMMANDS = (ack, confirm, rules)
