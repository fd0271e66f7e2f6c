"""A run of `confirm` over files: which files of an inbox count, saving the replies, and telling how the run went."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC
from functools import cache
from pathlib import Path

from esmp.answering.acknowledging import Receipt
from esmp.core.rules.book import Finding
from esmp.core.rules.verdict import CUT_OFF_RULE
from esmp.errors import DocumentError, EsmpError
from esmp.formats.reply import Reply
from esmp.operator.ledger.access import files_of
from esmp.operator.ledger.store import DiskStore
from esmp.operator.results import Outcome, by_party
from esmp.operator.running.run import PartlyDeliveredError
from esmp.operator.running.stage import StageName
from esmp.support.files import files_in, is_folder
from esmp.views.reports.summaries import party_lines


def files_to_answer(
    paths: Iterable[str], *, reply_folder: Path, ledger: Path | None, other_files: Iterable[str | Path | None]
) -> list[str]:
    """Lists the files that a run is to answer: each file among `paths`, and those below each folder among them.

    A folder may also hold the run's ledger, its earlier replies, and its `other_files`, such as the profile.
    Those are left out. A file that is named in `paths` always counts.
    """
    excluded = {Path(file).resolve() for file in other_files if file}
    if ledger:
        excluded.update(files_of(ledger))
    files: list[str] = []
    for path in paths:
        if is_folder(path):
            files.extend(_files_in_inbox(Path(path), reply_folder.resolve(), excluded))
        else:
            files.append(path)
    return files


def _files_in_inbox(inbox: Path, reply_folder: Path, excluded: set[Path]) -> Iterator[str]:
    """Yields the files below the inbox, except the excluded ones and those in the folder for replies.

    If the inbox itself lies in the folder for replies, or is that folder, its files still count.
    """
    replies_are_apart = not inbox.resolve().is_relative_to(reply_folder)
    resolve_folder = cache(Path.resolve)  # Resolving is slow, and a polled inbox holds many files in few folders.
    for file in files_in([inbox]):
        is_link = os.path.islink(file)  # noqa: PTH114 (never raises)
        real_path = file.resolve() if is_link else resolve_folder(file.parent) / file.name
        is_in_reply_folder = real_path.parts[: len(reply_folder.parts)] == reply_folder.parts
        is_earlier_reply = replies_are_apart and is_in_reply_folder
        if real_path not in excluded and not is_earlier_reply:
            yield str(file)


def has_anything_to_confirm(files: Sequence[str], *, ledger: Path | None, imposes: bool, stage: StageName) -> bool:
    """Whether a run has files to answer, an existing ledger to settle, or series that the operator imposes.

    Imposed series alone are not enough for a firm or final run on a new ledger. Its name may be mistyped,
    and then the operator's series would be made binding without any party's schedule.
    """
    if files:
        return True
    if ledger is None:
        return imposes
    if ledger.exists():
        return True
    return imposes and stage == "intermediate"


def check_writable(folder: Path) -> None:
    """Raises unless files can be written in the folder or, if it does not exist, it can be created."""
    nearest_existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not nearest_existing.is_dir() or not os.access(nearest_existing, os.W_OK):
        raise EsmpError(f"cannot write in {folder}: {nearest_existing} is not a folder that can be written")


def save_replies(replies: Iterable[Reply], folder: Path, paths: dict[Reply, Path | None]) -> None:
    """Saves every reply that can be saved, and then raises one error that names all the others.

    Each reply is entered in `paths`, with its file or, if it was not saved, with None.
    """
    failures = []
    for reply in replies:
        try:
            paths[reply] = reply.save(folder)
        except EsmpError as error:
            paths[reply] = None
            failures.append(f"{reply.file_name} was not written: {error}")
    if failures:
        saved = [reply for reply, path in paths.items() if path]
        raise PartlyDeliveredError("\n".join([*failures, "run the same command again, to get what is missing"]), saved)


def keep_undelivered(ledger: Path, reply: Reply) -> None:
    """Records in a ledger that a reply could not be written, so that the next run sends it."""
    with DiskStore(ledger, UTC).writing() as transaction:
        transaction.replies.mark_undelivered(reply)


def summary_lines(outcome: Outcome) -> Iterator[str]:
    """Returns the lines that tell a person what each party was answered in a run."""
    return party_lines(by_party(outcome))


def has_anything_to_report(outcome: Outcome, files: Sequence[str]) -> bool:
    """Whether to write the run's HTML report. Only a run with errors, but with no file and no reply, gets none."""
    if files or outcome.replies:
        return True
    return not outcome.errors


def has_work_left(outcome: Outcome) -> bool:
    """Whether the run must be repeated, because of an error that is esmp's or the machine's and not a document's."""
    return any(not isinstance(error, DocumentError) for error in outcome.errors)


def has_refusal(outcome: Outcome) -> bool:
    """Whether any input could not be answered, or was refused in whole or in part. A mismatch is no refusal."""
    return bool(outcome.errors) or not all(receipt.accepted for receipt in outcome.receipts)


def may_need_reopening(outcome: Outcome, stage: StageName) -> bool:
    """Whether a cut-off has left out a file: one that came after it, or one that its own run could not read."""
    rules = {finding.rule for receipt in outcome.receipts for finding in receipt.findings}
    has_broken_file = "schema" in rules or any(isinstance(error, DocumentError) for error in outcome.errors)
    return CUT_OFF_RULE.name in rules or (stage == "final" and has_broken_file)


def run_as_json(receipts: Iterable[Receipt], paths: Mapping[Reply, Path | None], errors: Iterable[object]) -> str:
    """Returns a run's verdicts, replies and errors as JSON. `paths` gives each reply's file, or None if unsaved."""
    content = {
        "verdicts": [_verdict_object(receipt) for receipt in receipts],
        "replies": [_reply_object(reply, path) for reply, path in paths.items()],
        "errors": [str(error) for error in errors],
    }
    return json.dumps(content, indent=2) + "\n"


def _verdict_object(receipt: Receipt) -> dict[str, object]:
    return {
        "source": receipt.source,
        "sender": receipt.reply.recipient,
        "party": receipt.reply.party,
        "code": receipt.code,
        "accepted": receipt.accepted,
        "findings": [_finding_object(finding) for finding in receipt.findings],
    }


def _finding_object(finding: Finding) -> dict[str, object]:
    return {
        "code": finding.code,
        "text": str(finding.text),
        "series": finding.series,
        "intervals": [str(interval) for interval in finding.intervals],
        "severity": finding.severity,
        "rule": finding.rule,
    }


def _reply_object(reply: Reply, path: Path | None) -> dict[str, object]:
    return {
        "kind": reply.kind,
        "recipient": reply.recipient,
        "party": reply.party,
        "file_name": path.name if path else reply.file_name,
        "path": str(path) if path else None,
        "summary": reply.summary,
    }
