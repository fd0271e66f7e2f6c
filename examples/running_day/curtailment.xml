<?xml version="1.0" encoding="UTF-8"?>
<!-- The operator sets Alder's sale to 20 MW, from 18:00 to 20:00. -->
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
  <mRID>CURTAIL-20260115</mRID>
  <revisionNumber>1</revisionNumber>
  <type>A01</type>
  <process.processType>A01</process.processType>
  <process.classificationType>A01</process.classificationType>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>2026-01-15T10:30:00Z</createdDateTime>
  <schedule_Time_Period.timeInterval><start>2026-01-15T17:00Z</start><end>2026-01-15T19:00Z</end></schedule_Time_Period.timeInterval>
  <domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
  <TimeSeries>
    <mRID>ALDER-CUT</mRID>
    <version>1</version>
    <businessType>A02</businessType>
    <product>8716867000016</product>
    <objectAggregation>A01</objectAggregation>
    <in_Domain.mRID codingScheme="A01">99YHOME--------Q</in_Domain.mRID>
    <out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
    <in_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</in_MarketParticipant.mRID>
    <out_MarketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</out_MarketParticipant.mRID>
    <measurement_Unit.name>MAW</measurement_Unit.name>
    <curveType>A03</curveType>
    <Period>
      <timeInterval><start>2026-01-15T17:00Z</start><end>2026-01-15T19:00Z</end></timeInterval>
      <resolution>PT60M</resolution>
      <Point><position>1</position><quantity>20</quantity></Point>
    </Period>
  </TimeSeries>
</Schedule_MarketDocument>
