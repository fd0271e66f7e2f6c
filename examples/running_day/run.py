"""One made-up day, from day-ahead to cut-off. docs/operator/tutorial.md takes the same steps on the command line."""

from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import esmp

HERE = Path(__file__).parent
DAY, ZONE = "2026-01-15", ZoneInfo("Europe/Brussels")
ALDER, BIRCH = "99XALDER-WIND--B", "99XBIRCH-TRADE-E"

profile = esmp.load_profile(HERE / "grid.toml")
operator = esmp.Operator(profile)  # With ledger="day.db", the day would outlive this process.
drafts: dict[str, esmp.Draft] = {}


def send(party: str, deals: str) -> None:
    """A trader turns its deals into the next version, and the operator acknowledges that."""
    drafts[party] = esmp.build(HERE / deals, sender=party, day=DAY, profile=profile, previous=drafts.get(party))
    operator.receive(drafts[party])


def show(step: str, outcome: esmp.Outcome) -> None:
    """What Birch is confirmed at, in the three hours in which something happens."""
    [confirmation] = (reply for reply in outcome.replies if (reply.party, reply.kind) == (BIRCH, "confirmation"))
    rows = [row for row in esmp.rows(confirmation) if row.start.astimezone(ZONE).hour in (6, 14, 18)]
    bought = " ".join(str(row.quantity) for row in rows if row.series.startswith("BUY"))
    exported = " ".join(str(row.quantity) for row in rows if not row.series.startswith("BUY"))
    print(f"{step:28} bought {bought:8}  exported {exported}")


operator.grant(HERE / "rights-1.xml")
operator.receive(HERE / "neighbour.xml")
send(ALDER, "alder-1.csv")
send(BIRCH, "birch-1.csv")
show("A mismatch", operator.confirm(DAY))

send(BIRCH, "birch-2.csv")
show("Corrected, and firm", operator.confirm(DAY, stage="firm"))

send(ALDER, "alder-2.csv")
show("Alder alone changes", operator.confirm(DAY))

send(BIRCH, "birch-3.csv")
show("Birch agrees", operator.confirm(DAY))

operator.impose(HERE / "curtailment.xml")
operator.grant(HERE / "rights-2.xml")
show("The evening is curtailed", operator.confirm(DAY))

show("Final until noon", operator.confirm(DAY, stage="final", until=datetime(2026, 1, 15, 12, tzinfo=ZONE)))
show("The last cut-off", operator.confirm(DAY, stage="final"))
