"""Two made-up operators exchange the schedules of their border, and end the day with equal final quantities.

Birch, at home, sells to Elm, abroad. Each party sends its side to its own operator, which passes it on to the other.
"""

import tempfile
import warnings
from collections import Counter
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import esmp
from esmp_bindings.cim.schedule_v5_2 import ScheduleMarketDocument

HERE = Path(__file__).parent
DAY, START = "2026-01-15", datetime(2026, 1, 14, 23, tzinfo=UTC)
HOURS = [START + timedelta(hours=hour) for hour in range(24)]
BIRCH, ELM = "99XBIRCH-TRADE-E", "99XELM-WORKS---4"
HOME_AREA, FOREIGN_AREA = "99YHOME--------Q", "99YABROAD------I"
TRADER_ROLE, OPERATOR_ROLE = "A08", "A04"

versions: Counter[tuple[str, str]] = Counter()


def schedule(sender: str, role: str, receiver: str, quantities: dict[datetime, Decimal]) -> ScheduleMarketDocument:
    """Composes a sender's next version for a receiver. Its one series is Birch's sale to Elm, hour by hour."""
    versions[sender, receiver] += 1
    sale = {
        "mrid": "BIRCH-TO-ELM",
        "version": versions[sender, receiver],
        "business_type": "A06",
        "product": "8716867000016",
        "object_aggregation": "A01",
        "out_domain_mrid": HOME_AREA,
        "in_domain_mrid": FOREIGN_AREA,
        "out_market_participant_mrid": BIRCH,
        "in_market_participant_mrid": ELM,
        "measurement_unit_name": "MAW",
        "period": quantities,
    }
    return esmp.compose(
        ScheduleMarketDocument,
        mrid=f"{sender}-{receiver}",
        revision_number=versions[sender, receiver],
        type="A01",
        process_process_type="A01",
        process_classification_type="A01",
        sender_market_participant_mrid=sender,
        sender_market_participant_market_role_type=role,
        receiver_market_participant_mrid=receiver,
        receiver_market_participant_market_role_type=OPERATOR_ROLE,
        created_date_time="2026-01-14T12:00Z",
        schedule_time_period_time_interval=(START, START + timedelta(days=1)),
        domain_mrid=HOME_AREA,
        time_series=[sale],
    )


class Grid:
    """One operator, with its ledger and its one party."""

    def __init__(self, profile_name: str, folder: Path) -> None:
        profile = esmp.load_profile(HERE / f"{profile_name}.toml")
        self.code, self.party = profile.operators[0], profile.parties[0]
        self.ledger = folder / f"{profile_name}.db"
        self.operator = esmp.Operator(profile, self.ledger)

    def receive_from_party(self, megawatts: int) -> None:
        """Answers the party's next version, which has one quantity for the whole day."""
        quantities = dict.fromkeys(HOURS, Decimal(megawatts))
        self.operator.confirm(sources=schedule(self.party, TRADER_ROLE, self.code, quantities))

    def quantities(self, key: str) -> dict[datetime, Decimal]:
        """Returns one key of the party's positions, by the start of each hour."""
        rows = esmp.positions(ledger=self.ledger, day=DAY)
        return {row["start"]: row[key] for row in rows if row["party"] == self.party}

    def pass_on_to(self, neighbour: "Grid") -> None:
        """Sends the neighbour what this operator has accepted from its party, as the far side of the trade."""
        far_side = schedule(self.code, OPERATOR_ROLE, neighbour.code, self.quantities("in_force"))
        neighbour.operator.confirm(sources=far_side)


def confirmation_to(neighbour: Grid, outcome: esmp.Outcome) -> bytes:
    """Returns the confirmation that a run has for the neighbouring operator."""
    return next(one.xml for one in outcome.replies if (one.kind, one.recipient) == ("confirmation", neighbour.code))


def show(step: str, home: Grid, abroad: Grid) -> None:
    """Prints what each operator has confirmed for 06:00 and for 18:00."""
    here, there = (grid.quantities("confirmed") for grid in (home, abroad))
    print(f"{step:26} home {here[HOURS[6]]} {here[HOURS[18]]}, abroad {there[HOURS[6]]} {there[HOURS[18]]}")


def run_the_day(home: Grid, abroad: Grid) -> None:
    home.receive_from_party(50)
    abroad.receive_from_party(40)
    home.pass_on_to(abroad)
    abroad.pass_on_to(home)
    show("A mismatch", home, abroad)

    abroad.receive_from_party(50)
    abroad.pass_on_to(home)
    for grid in (home, abroad):
        grid.operator.confirm(DAY, stage="firm")
    show("Corrected, and firm", home, abroad)

    abroad.operator.impose(schedule(abroad.code, OPERATOR_ROLE, abroad.code, dict.fromkeys(HOURS[18:20], Decimal(10))))
    theirs = confirmation_to(home, abroad.operator.confirm(DAY, stage="final"))
    with warnings.catch_warnings(record=True, action="always", category=esmp.EsmpWarning) as caught:
        home.operator.confirm(sources=theirs)
    show("Curtailed abroad", home, abroad)
    for warning in caught:
        print(f"  {warning.message}")

    home.operator.impose(theirs)
    ours = confirmation_to(abroad, home.operator.confirm(DAY, stage="final"))
    abroad.operator.receive(ours)  # This would warn if anything still differed.
    show("Imposed at home, and final", home, abroad)


with tempfile.TemporaryDirectory() as scratch:
    run_the_day(Grid("home", Path(scratch)), Grid("abroad", Path(scratch)))
