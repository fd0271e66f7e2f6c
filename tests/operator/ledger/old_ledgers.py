r"""Frozen ledgers that earlier releases wrote, and what happened on each of their days.

Each day has two hours, in which Alder sells to Birch. The second hour is 50 unless a story says otherwise.

| Day | Story | Releases |
| --- | --- | --- |
| 15 | Open. In the second hour Alder sent 50 and Birch 40. An intermediate run followed | All |
| 16 | The same, but closed | All |
| 17 | 50 was firm. Both sent 20, a run followed, Alder sent 35, and another run followed | 0.2.0 |
| 18 | The same without the run in between, so that 50 still stands | 0.2.0 |
| 19 | 50 was firm, and Birch sent 55. The operator imposed 200, a run saw it, and it was lifted. 200 stands | 0.2.0 |
| 20 | Alder sent 50 and Birch 40. The first hour is final, and an intermediate run followed | 0.2.0 |
| 21 | Firm under `nordic`. Alder alone sent 50, and the operator imposed 70 on the second hour | 0.2.0 |
| 17 | 50 was firm. In the first hour both sent 20, and then Alder sent 35. An intermediate run followed | 0.3.0 |
| 18 | 50 was firm. An order set the second hour to 5, the first became final, and the order was lifted. Alder sent 45.
\ That release let 5 stand | 0.3.0 | | 19 | 50 was firm. For the second hour both sent 30, the first became final, both
sent 20, and Birch sent 25 | 0.3.0 |
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from tests.kit import Xml

_OF_BOTH = {15: [50, 40], 16: [50, 40]}
QUANTITIES = {
    "0.1.0": _OF_BOTH,
    "0.2.0": _OF_BOTH | {17: [20, 50], 18: [50, 50], 19: [200, 50], 20: [40, 50], 21: [50, 70]},
    "0.3.0": _OF_BOTH | {17: [20, 50], 18: [50, 5], 19: [50, 20]},
}
"""What both parties were last told, by release and by the day in January 2026."""


def restore(release, path, name=None):
    dump = Path(__file__).with_name(name or f"written_by_{release.replace('.', '_')}.sql")
    with closing(sqlite3.connect(path)) as database:
        database.executescript(dump.read_text())
    return path


def confirmed_by_day(replies):
    """The quantities in the confirmations, by the day of the month. Both parties must have been told the same."""
    told = {}
    for reply in replies:
        if reply.kind == "confirmation":
            document = Xml.of(reply.xml)
            (only_series,) = (document.confirmed | document.imposed).values()
            told.setdefault(int(reply.file_name[6:8]), []).append(only_series.quantities)
    assert all(len(sides) == 2 and sides[0] == sides[1] for sides in told.values()), told
    return {day: sides[0] for day, sides in told.items()}
