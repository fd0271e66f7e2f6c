"""`esmp ack`: acknowledges one document."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Literal

import click

import esmp
from esmp.cli.console import say, say_lines, write_result
from esmp.cli.options import (
    INPUT_FILE,
    ledger_option,
    optional_source_of,
    output_option,
    profile_option,
    received_at_option,
    refuse_overwriting,
    rights_option,
    source_of,
)
from esmp.cli.program import DONE, REFUSED


@click.command(epilog="Example: esmp ack examples/day/alder.xml -o ack.xml")
@click.argument("file", type=INPUT_FILE)
@profile_option
@click.option("--previous", type=INPUT_FILE, help="The last accepted version.")
@received_at_option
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
    from esmp.views.reports.summaries import finding_lines

    refuse_overwriting(output, [ledger])
    receipt = esmp.acknowledge(
        source_of(file),
        profile=profile,
        previous=optional_source_of(previous),
        received_at=received_at,
        ledger=ledger,
        rights=[source_of(name) for name in rights],
    )
    try:
        if output and output.is_dir():
            say(f"wrote {receipt.reply.save(output)}")
        else:
            write_result(receipt.reply.xml, output)
    except (esmp.EsmpError, OSError):
        if ledger:
            from esmp.api.inbox import keep_undelivered

            keep_undelivered(ledger, receipt.reply)
        raise
    say(receipt.reply.summary)
    say_lines(finding_lines(receipt.findings))
    sys.exit(DONE if receipt.accepted else REFUSED)
