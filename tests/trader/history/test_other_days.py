"""Files of other days in `previous` are not parsed, and no file that bears on the day is lost."""

import gzip
import io
import zipfile

import pytest

import esmp
from tests.kit import ALDER, GRID, HOME
from tests.trader.desk import build, deal, later


def without_declaration(xml):
    return xml[xml.index(b"?>") + 2 :]


def zipped(xml):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("today.xml", xml)
        archive.writestr("tomorrow.xml", build([deal()], day="2026-01-16", version=30).xml)
    return data.getvalue()


WRAPPINGS = {
    "plain": bytes,
    "gzip": gzip.compress,
    "zip": zipped,
    "UTF-16": lambda xml: without_declaration(xml).decode().encode("utf-16"),
    "envelope": lambda xml: b"<Envelope><Body>" + without_declaration(xml) + b"</Body></Envelope>",
    "long comment": lambda xml: b"<!--" + b" " * 40_000 + b"-->" + without_declaration(xml),
    "another day in a comment": lambda xml: (
        b"<!--" + build([], day="2026-01-20").xml.replace(b"-" * 2, b"") + b"-->" + without_declaration(xml)
    ),
}


@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_the_days_files_count_whatever_their_names_and_wrappings(wrapping, family, tmp_path, profile):
    first, second = build([deal()], family), build([deal(quantity=1.5)], family, version=2)
    refusal = esmp.acknowledge(second, profile=profile(decimals=0, partial=False), clock=later(0)).reply
    mail = tmp_path / "mail"
    mail.mkdir()
    for number, document in enumerate((first, second, refusal)):
        (mail / f"20260301_TPS_{ALDER}_{GRID}_00{number}.xml").write_bytes(WRAPPINGS[wrapping](document.xml))
    third = build([deal()], previous=mail)
    assert (third.version, third.changed) == (3, False)


def test_a_file_of_another_day_is_not_read_beyond_its_header(family):
    confirmation = esmp.confirm([build([deal()], family)], clock=later(0)).replies[-1]
    damaged = confirmation.xml[:-40]
    assert build([deal()], day="2026-01-16", previous=[damaged] * 2).version == 1
    with pytest.warns(esmp.EsmpWarning, match="a reply is passed over"):
        build([deal()], previous=[damaged] * 2)


@pytest.mark.parametrize("damage", [lambda data: data[:-20], lambda data: data[:10] + b"\xff" * 50])
def test_a_damaged_archive_of_the_day_is_reported(damage, tmp_path):
    (tmp_path / "sent.gz").write_bytes(damage(gzip.compress(build([deal()]).xml)))
    with pytest.warns(esmp.EsmpWarning, match="sent.gz"):
        build([deal()], previous=tmp_path)


def sheet(**rows):
    rows = {"Sender": ALDER, "Receiver": GRID, "InArea": HOME, "InParty": ALDER, "MessageIdentification": "OURS"} | rows
    steps = 48 if "ScheduleTimeInterval" in rows else 24
    lines = [f"{label},{value}" for label, value in rows.items()] + [f"{step + 1},1" for step in range(steps)]
    return "\n".join(lines).encode()


def test_an_acknowledgement_stays_with_its_day_if_every_day_has_one_identification():
    tomorrow = esmp.build(sheet(Day="2026-01-16"), version=7, clock=later(0))
    today = esmp.build(sheet(Day="2026-01-15"), clock=later(0))
    mail = [today, tomorrow, esmp.acknowledge(tomorrow, clock=later(0)).reply]
    assert esmp.build(sheet(Day="2026-01-15"), previous=mail).version == 2


def test_a_schedule_may_span_several_days():
    two_days = sheet(ScheduleTimeInterval="2026-01-14T23:00Z/2026-01-16T23:00Z", Resolution="PT60M")
    second = esmp.build(two_days, previous=[esmp.build(two_days)])
    assert (second.version, second.changed) == (2, False)
