"""A published document as a data frame."""

import warnings
from importlib import import_module
from pathlib import Path
from random import Random

import esmp
from benchmarks.timing import row, side_by_side

_YEAR = "<start>2025-12-31T23:00Z</start><end>2026-12-31T23:00Z</end>"
_LOAD = """<?xml version="1.0" encoding="UTF-8"?>
<GL_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-6:generationloaddocument:3:0">
  <mRID>LOAD-2026</mRID>
  <revisionNumber>1</revisionNumber>
  <type>A65</type>
  <process.processType>A16</process.processType>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A32</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A33</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>2027-01-04T12:00:00Z</createdDateTime>
  <time_Period.timeInterval>{year}</time_Period.timeInterval>
  <TimeSeries>
    <mRID>1</mRID>
    <businessType>A04</businessType>
    <objectAggregation>A01</objectAggregation>
    <outBiddingZone_Domain.mRID codingScheme="A01">99YHOME--------Q</outBiddingZone_Domain.mRID>
    <quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name>
    <curveType>A01</curveType>
    <Period>
      <timeInterval>{year}</timeInterval>
      <resolution>PT15M</resolution>
{points}    </Period>
  </TimeSeries>
</GL_MarketDocument>
"""
_POINT = "      <Point>\n        <position>{}</position>\n        <quantity>{:.2f}</quantity>\n      </Point>\n"


def records(scratch: Path) -> None:
    import pandas

    parse_loads = import_module("entsoe.parsers").parse_loads  # It has no type annotations.
    random = Random(1)
    points = "".join(_POINT.format(position, random.uniform(30_000, 80_000)) for position in range(1, 365 * 96 + 1))
    text = _LOAD.format(year=_YEAR, points=points)
    data = text.encode()

    def ours() -> pandas.DataFrame:
        return pandas.DataFrame(esmp.records(data))

    def theirs() -> pandas.DataFrame:
        with warnings.catch_warnings(action="ignore"):  # It reads the XML with an HTML parser, which objects.
            return pandas.DataFrame(parse_loads(text, process_type="A16"))

    frame, loads = ours(), theirs()["Actual Load"]
    assert (list(frame["start"]), list(map(float, frame["quantity"]))) == (list(loads.index), list(loads))
    row("a year of quarter-hourly load to a data frame, entsoe-py", *side_by_side(ours, theirs, 3), faster=15)


BENCHMARKS = (records,)
