"""What a user does with an input. Each use may raise an EsmpError; anything else is a failure."""

import csv
import io
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from random import Random

import esmp
from tests.fuzz.fixtures import BUYER, DEALS, RIGHTS, SELLER, SHEETS
from tests.kit import ALDER, DIALECTS, GRID, HOME, NOW, run
from tests.trader.building.sheets.sheets import as_csv

_DAY = date(2026, 1, 15)
_FOR_DEALS = {"sender": ALDER, "receiver": GRID, "area": HOME}
_NOT_THE_INPUTS_FAULT = ("internal error", "not enough memory", "Traceback", "Usage:")


@dataclass
class Trial:
    data: bytes
    folder: Path
    random: Random

    def file(self, name="input", data=None):
        (self.folder / name).write_bytes(self.data if data is None else data)
        return self.folder / name

    def one_of(self, *choices):
        return self.random.choice(choices)


def _clock():
    return NOW


def _check_words(words):
    for sign in _NOT_THE_INPUTS_FAULT:
        assert sign not in words, f"{sign}: {words.strip().splitlines()[-1]}"


def check_error(error):
    assert str(error), "an error without words"
    _check_words(str(error))


def _command(*arguments):
    result = run(*arguments)
    assert result.exit_code in (0, 1, 2), f"exit status {result.exit_code}"
    _check_words(result.stderr)


@contextmanager
def _never_refused(what):
    try:
        yield
    except esmp.EsmpError as error:
        raise AssertionError(f"{what}: {error}") from error


def _check_replies(replies):
    with _never_refused("a reply cannot be written, or is not valid"):
        for reply in replies:
            esmp.read(reply.xml, strict=True)


def _check_outcome(outcome):
    for error in outcome.errors:
        check_error(error)
    _check_replies(outcome.replies)


def read(trial):
    strict = trial.one_of(True, False)
    document = esmp.read(trial.data, strict=strict)
    with _never_refused("it is valid, but cannot be written") if strict else nullcontext():
        esmp.write(document)


def convert(trial):
    esmp.convert(trial.data, trial.one_of(*DIALECTS, "json", "csv", "csv", "xlsx"), domain=trial.one_of(None, HOME))


def tabulate(trial):
    if trial.one_of(True, False, False):
        list(esmp.rows(trial.data))
    else:
        list(esmp.records(trial.data, blocks=trial.one_of(True, False)))


def look_in_the_terminal(trial):
    command, *options = trial.one_of(
        ["validate"], ["show"], ["convert", "--to", "csv", "--long"], ["convert", "--to", "cim"], ["ack"]
    )
    _command(command, trial.file(), *options)


def acknowledge(trial):
    options = trial.one_of({}, {"previous": SELLER}, {"profile": "de"}, {"profile": "ee"}, {"rights": [RIGHTS]})
    _check_replies([esmp.acknowledge(trial.data, clock=_clock, **options).reply])


def answer_from_own_decisions(trial):
    source = trial.one_of(lambda: trial.data, lambda: esmp.read(trial.data))()
    replies = [esmp.make_acknowledgement(source)]
    if trial.one_of(True, True, False):
        rows = [row._replace(quantity=7) for row in esmp.rows(source)[:3]]
        causes = [esmp.Finding(trial.one_of("A09", "A20"), "Decided.", row.series) for row in rows[:1]]
        replies.append(esmp.make_confirmation(source, rows, reasons=causes))
        replies.append(esmp.make_anomaly_report(source, [(source, cause) for cause in causes]))
    with _never_refused("a reply that was made is not valid"):
        for reply in replies:
            esmp.read(esmp.write(reply), strict=True)


def confirm(trial):
    """Whatever is acknowledged can be confirmed and written, and the counterpart is answered whatever happens."""
    with _never_refused("one input stopped the batch"):
        outcome = esmp.confirm(
            [trial.file(), BUYER], final=True, profile=trial.one_of(None, None, "nordic"), clock=_clock
        )
    _check_outcome(outcome)
    if any(receipt.source == str(trial.folder / "input") and receipt.code != "A02" for receipt in outcome.receipts):
        assert not outcome.errors, f"it was acknowledged, but: {outcome.errors[0]}"
    assert any(reply.kind == "confirmation" for reply in outcome.replies), "nobody was confirmed"
    if trial.random.random() < 0.1:
        outcome.report()


def confirm_in_the_terminal(trial):
    stage = trial.one_of([], ["--firm"], ["--final"], ["--final", "--until", "2026-01-15T09:00Z"])
    has_ledger = stage == ["--firm"] or trial.one_of(True, False, False)
    ledger = ["--ledger", trial.folder / "day.db", "--received-at", "2026-01-14T13:00Z"] if has_ledger else []
    _command("confirm", trial.file(), trial.file("buyer", BUYER), "--out", trial.folder / "out", *stage, *ledger)


def _run_a_day(trial, step):
    """The step comes between a firm confirmation and the cut-offs, which it must not hinder."""
    operator = esmp.Operator(ledger=trial.one_of(*[None] * 9, trial.folder / "day.db"), clock=_clock)
    for sound in (SELLER, BUYER):
        operator.receive(sound, received_at=NOW)
    operator.confirm(_DAY, stage="firm")
    try:
        step(operator)
    except esmp.EsmpError as error:
        check_error(error)
    if trial.one_of(True, False):
        with _never_refused("the morning cannot be closed"):
            outcome = operator.confirm(_DAY, stage="final", until=NOW + timedelta(hours=20))
        _check_outcome(outcome)
    with _never_refused("the day cannot be closed"):
        outcome = operator.confirm(_DAY, stage="final", changes_only=trial.one_of(True, False))
    assert not outcome.errors, f"the day cannot be closed: {outcome.errors[0]}"
    _check_outcome(outcome)


def receive_in_a_running_day(trial):
    _run_a_day(trial, lambda operator: _check_replies(operator.receive(trial.data, received_at=NOW)))


def impose(trial):
    _run_a_day(trial, lambda operator: operator.impose(trial.data))


def grant(trial):
    _run_a_day(trial, lambda operator: operator.grant(trial.data))


def check_against_rights(trial):
    if trial.one_of(True, False):
        _check_replies([esmp.acknowledge(SELLER, rights=[trial.data], clock=_clock).reply])
    else:
        _command("confirm", trial.file("seller", SELLER), "--rights", trial.file(), "--out", trial.folder / "out")


def request(trial):
    _check_outcome(esmp.confirm([SELLER, BUYER], request=trial.data, clock=_clock))


def follow(trial):
    paths = [trial.file(), *trial.one_of([], [trial.file("seller", SELLER)])]
    if trial.one_of(True, False, False):
        page = ["--report", trial.folder / "page.html"]
        _command("status", *paths, *trial.one_of([], ["--json"], page, ["--adopt", trial.folder / "next"]))
        return
    for entry in esmp.status(paths):
        if entry.differences:
            entry.adopt()


def _check_draft(draft):
    with _never_refused("it was built, but cannot be written"):
        esmp.read(draft.xml, strict=True)


def build_the_next_version(trial):
    table, options = trial.one_of((SHEETS[0], {}), (DEALS, _FOR_DEALS))
    _check_draft(esmp.build(as_csv(table), previous=trial.data, clock=_clock, **options))


def build(trial, **options):
    options |= trial.one_of({}, {}, {}, {"previous": SELLER}, {"decimal_mark": ","}, {"to": "ess-2.3"})
    _check_draft(esmp.build(trial.data, clock=_clock, **options))


def build_in_the_terminal(trial, **options):
    _command("build", trial.file(), *(f"--{name}={value}" for name, value in options.items()))


def build_from_deals(trial):
    use = trial.one_of(build, build, build_in_the_terminal)
    use(trial, **_FOR_DEALS, **trial.one_of({}, {"day": _DAY}, {"round": 1}))


def build_from_mappings(trial):
    try:
        deals = list(csv.DictReader(io.StringIO(trial.data.decode(errors="replace"), newline="")))
    except csv.Error:
        return build_from_deals(trial)
    return _check_draft(esmp.build(deals, clock=_clock, **_FOR_DEALS))


def work_under_a_profile(trial):
    profile = esmp.load_profile(trial.file())
    if trial.one_of(True, False, False):
        _check_draft(esmp.build(as_csv(DEALS), profile=profile, clock=_clock, **_FOR_DEALS))
        return
    outcome = esmp.confirm([SELLER, BUYER], final=True, profile=profile, received_at=NOW, clock=_clock)
    assert not outcome.errors, f"the profile was taken, but: {outcome.errors[0]}"


def name_a_profile_in_the_terminal(trial):
    seller = trial.file("seller", SELLER)
    _command(*trial.one_of(["rules"], ["ack", seller], ["show", seller]), "--profile", trial.file())


_OF_ANY_DOCUMENT = (read, read, convert, tabulate, look_in_the_terminal, acknowledge, answer_from_own_decisions)
_OF_SHEETS = (build, build, build, build_in_the_terminal)

USES = {
    "schedule": (
        *_OF_ANY_DOCUMENT * 2,
        *(acknowledge, confirm, confirm, confirm_in_the_terminal, receive_in_a_running_day, impose),
        *(follow, build_the_next_version),
    ),
    "reply": (*_OF_ANY_DOCUMENT, follow, follow, follow, build_the_next_version),
    "status request": (*_OF_ANY_DOCUMENT, request, request, receive_in_a_running_day),
    "rights": (*_OF_ANY_DOCUMENT, grant, grant, check_against_rights),
    "other document": (*_OF_ANY_DOCUMENT, tabulate, tabulate, confirm),
    "archive": (*_OF_ANY_DOCUMENT, confirm, follow, build),
    "sheet in CSV": _OF_SHEETS,
    "sheet in a workbook": _OF_SHEETS,
    "deals in CSV": (build_from_deals, build_from_deals, build_from_mappings),
    "deals in a workbook": (build_from_deals,),
    "profile": (work_under_a_profile, work_under_a_profile, name_a_profile_in_the_terminal),
}
