"""A document of reserve bids, from bytes to its acknowledgement."""

import os
from pathlib import Path

from lxml import etree

import esmp
from benchmarks.timing import row, side_by_side

BID_XSD = "iec62325-451-7-reservebiddocument_v7_4.xsd"
HOME = '"A01">99YHOME--------Q'


def bid(number: int) -> str:
    """One bid for one quarter-hour, as the Nordic reserve markets take them."""
    hour, minute = number // 4 % 22, number % 4 * 15
    start = f"2026-01-15T{hour:02}:{minute:02}Z"
    end = f"2026-01-15T{hour + (minute + 15) // 60:02}:{(minute + 15) % 60:02}Z"
    return f"""
  <Bid_TimeSeries>
    <mRID>{number:08x}-0000-4000-8000-000000000000</mRID>
    <auction.mRID>MFRR</auction.mRID>
    <businessType>B74</businessType>
    <acquiring_Domain.mRID codingScheme={HOME}</acquiring_Domain.mRID>
    <connecting_Domain.mRID codingScheme={HOME}</connecting_Domain.mRID>
    <quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>
    <currency_Unit.name>EUR</currency_Unit.name>
    <divisible>A01</divisible>
    <status><value>A06</value></status>
    <registeredResource.mRID codingScheme="A01">99WPLANT-{number % 50:07}</registeredResource.mRID>
    <flowDirection.direction>A01</flowDirection.direction>
    <energyPrice_Measurement_Unit.name>MWH</energyPrice_Measurement_Unit.name>
    <standard_MarketProduct.marketProductType>A05</standard_MarketProduct.marketProductType>
    <Period>
      <timeInterval><start>{start}</start><end>{end}</end></timeInterval>
      <resolution>PT15M</resolution>
      <Point>
        <position>1</position>
        <quantity.quantity>{10 + number % 40}</quantity.quantity>
        <minimum_Quantity.quantity>5</minimum_Quantity.quantity>
        <energy_Price.amount>{number * 7 % 300}.{number % 100:02}</energy_Price.amount>
      </Point>
    </Period>
  </Bid_TimeSeries>"""


def bid_document(count: int) -> bytes:
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<ReserveBid_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:4">
  <mRID>BIDS</mRID>
  <revisionNumber>1</revisionNumber>
  <type>A37</type>
  <process.processType>A47</process.processType>
  <sender_MarketParticipant.mRID codingScheme="A01">99XELM-WORKS---4</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A46</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A34</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>2026-01-14T11:30:00Z</createdDateTime>
  <reserveBid_Period.timeInterval>
    <start>2026-01-14T23:00Z</start><end>2026-01-15T23:00Z</end>
  </reserveBid_Period.timeInterval>
  <domain.mRID codingScheme={HOME}</domain.mRID>{"".join(map(bid, range(count)))}
</ReserveBid_MarketDocument>
""".encode()


def acknowledging_bids(_scratch: Path) -> None:
    data = bid_document(2_000)
    schema = etree.XMLSchema(file=Path(os.environ["ESMP_REFERENCE"]) / "esmp-xsd" / BID_XSD)
    receipt = esmp.acknowledge(data)
    assert (receipt.code, receipt.findings) == ("A01", ())
    times = side_by_side(lambda: esmp.acknowledge(data), lambda: schema.assertValid(etree.fromstring(data)), rounds=15)
    row("Check and acknowledge 2,000 bids, beside lxml's parse and validation", *times, within=5)


BENCHMARKS = [acknowledging_bids]
