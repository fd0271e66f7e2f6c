"""One bad file in a batch changes no reply to a party that does not trade with its sender."""

import gzip
import os
from random import Random

import pytest

import esmp
from tests.fuzz.damage import damaged, zipped
from tests.kit import CEDAR, DIALECTS, ELM, NOW, hours, period, schedule, series, status_request, swap

pytestmark = pytest.mark.filterwarnings("ignore::esmp.EsmpWarning")

CASES = int(os.environ.get("ESMP_DAMAGED", "40"))
MARKET = hours(0, 4)
# The sender of the bad file, Elm, trades with Cedar alone. Pine trades with Cedar too, so it is two trades away.
# The damage puts in the kit's parties at times, which would make a file theirs, so these two have other codes.
OAK, PINE = BYSTANDERS = "99XOAK-HYDRO---A", "99XPINE-STEEL--B"


def sent_by(sender, dialect, *listed, **header):
    return schedule(dialect, *listed, sender=sender, interval=MARKET, **header)


def from_elm(dialect, points=(5, 5, 6, 6), version=2, **fields):
    sale = series("TO-CEDAR", list(points), seller=ELM, buyer=CEDAR, version=version, **fields)
    return sent_by(ELM, dialect, sale, version=version)


def batch(with_elm):
    others = [
        sent_by(OAK, "cim-5.2", series("S1", [10, 10, 20, 20], seller=OAK, buyer=PINE)),
        sent_by(
            PINE,
            "ess-3.3",
            series("S1", [10, 10, 15, 20], seller=OAK, buyer=PINE),
            series("S2", [7] * 4, seller=PINE, buyer=CEDAR),
        ),
        sent_by(
            CEDAR,
            "cim-5.1",
            series("S2", [7, 7, 7, 8], seller=PINE, buyer=CEDAR),
            series("S3", [5] * 4, seller=ELM, buyer=CEDAR),
        ),
    ]
    return [*others, from_elm("cim-5.2", version=1)] if with_elm else others


def replies_to_bystanders(sources, stage, ledger=None):
    operator = esmp.Operator(None, ledger, clock=lambda: NOW, new_id=lambda: "REPLY")
    replies = operator.confirm(sources=sources, stage=stage, received_at=NOW).replies
    return [(reply.file_name, reply.xml) for reply in replies if reply.recipient in BYSTANDERS]


@pytest.fixture(scope="module")
def undisturbed():
    replies = {stage: replies_to_bystanders(batch(True), stage) for stage in ("intermediate", "firm", "final")}
    # Each bystander gets an acknowledgement, an anomaly report and a confirmation.
    assert [len(listed) for listed in replies.values()] == [6, 6, 6]
    return replies


def check(bad, undisturbed, random, ledger):
    stage = random.choice(list(undisturbed))
    sources = batch(with_elm=random.random() < 0.5)
    sources.insert(random.randint(0, len(sources)), bad)
    assert replies_to_bystanders(sources, stage) == undisturbed[stage]
    assert replies_to_bystanders(sources, stage, ledger) == undisturbed[stage]


@pytest.mark.parametrize("seed", range(CASES))
def test_a_damaged_file_changes_nothing_for_the_others(seed, undisturbed, tmp_path):
    random = Random(seed)
    dialect = random.choice(DIALECTS)
    sound = from_elm(dialect) if random.random() < 0.85 else status_request(dialect, ELM, MARKET)
    packed = random.choice([sound] * 8 + [gzip.compress(sound, mtime=0), zipped({"elm.xml": sound})])
    check(damaged(packed, random), undisturbed, random, tmp_path / "day.db")


HOSTILE = {
    "empty": lambda: b"",
    "nested": lambda: b"<a>" * 1200,
    "nested and closed": lambda: b"<a>" * 1200 + b"</a>" * 1200,
    "nested in a schedule": lambda: swap(from_elm("cim-5.2"), "<Period>", "<a>" * 1200 + "</a>" * 1200 + "<Period>"),
    "long decimals in CIM": lambda: from_elm("cim-5.2", ["0." + "1" * 10_001] * 4),
    "long decimals in ESS": lambda: from_elm("ess-3.3", ["0." + "1" * 10_001] * 4),
    "fine steps": lambda: from_elm("cim-5.2", curve="A03", periods=[period([(1, 5), (2, 6)], "PT0.1S")]),
    "another unit": lambda: from_elm("ess-3.3", unit="KWH"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_changes_nothing_for_the_others(name, undisturbed, tmp_path):
    check(HOSTILE[name](), undisturbed, Random(name), tmp_path / "day.db")
