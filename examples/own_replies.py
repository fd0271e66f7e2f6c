"""Answers one schedule from your own decisions. Give the folder for the replies as the argument."""

import sys
from datetime import UTC, datetime
from pathlib import Path

import esmp
from esmp_bindings.cim.confirmation_v5_3 import ConfirmationMarketDocument
from esmp_bindings.cim.schedule_v5_2 import ScheduleMarketDocument

DAY = Path(__file__).with_name("day")
SEVEN_O_CLOCK = datetime(2026, 1, 15, 6, tzinfo=UTC)

schedule = esmp.read(DAY / "birch.xml", ScheduleMarketDocument)

# Your own check has found a negative quantity in one series.
acknowledgement = esmp.make_acknowledgement(schedule, [esmp.Finding("A46", "It is negative.", series="OWN-USE")])

# Your own matching has found that Cedar buys less than Birch sells.
mismatch = esmp.Finding("A09", "Cedar has booked less.", series="TO-CEDAR")
other_side = esmp.Finding("A09", "Birch has booked more.", series="FROM-BIRCH")
anomaly_report = esmp.make_anomaly_report(schedule, [(schedule, mismatch), (DAY / "cedar.xml", other_side)])
confirmation = esmp.make_confirmation(
    schedule,
    {"TO-CEDAR": {SEVEN_O_CLOCK: "34.5"}},
    reasons=[mismatch, esmp.Finding("A20", "It is negative.", series="OWN-USE")],
    final=True,
    to=ConfirmationMarketDocument,
)

folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
(folder / "acknowledgement.xml").write_bytes(esmp.write(acknowledgement))
(folder / "anomaly-report.xml").write_bytes(esmp.write(anomaly_report))
(folder / "confirmation.xml").write_bytes(esmp.write(confirmation))
for series in confirmation.confirmed_time_series:
    print(series.mrid, *(reason.code for reason in series.reason))
