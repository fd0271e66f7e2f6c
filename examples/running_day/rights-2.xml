<?xml version="1.0" encoding="UTF-8"?>
<!-- Birch's right is curtailed to 10 MW, from 18:00 to 20:00. -->
<Rights_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-3:rightsdocument:7:1">
  <mRID>RIGHTS-20260115</mRID>
  <revisionNumber>2</revisionNumber>
  <type>A23</type>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A07</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A29</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>2026-01-15T10:30:00Z</createdDateTime>
  <period.timeInterval><start>2026-01-14T23:00Z</start><end>2026-01-15T23:00Z</end></period.timeInterval>
  <domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
  <docStatus><value>A02</value></docStatus>
  <TimeSeries>
    <mRID>1</mRID>
    <businessType>A33</businessType>
    <in_Domain.mRID codingScheme="A01">99YABROAD------I</in_Domain.mRID>
    <out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
    <holder_Rights_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</holder_Rights_MarketParticipant.mRID>
    <marketAgreement.mRID>DAILY-0115</marketAgreement.mRID>
    <marketAgreement.type>A01</marketAgreement.type>
    <quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>
    <curveType>A03</curveType>
    <Period>
      <timeInterval><start>2026-01-14T23:00Z</start><end>2026-01-15T23:00Z</end></timeInterval>
      <resolution>PT60M</resolution>
      <Point><position>1</position><quantity>30</quantity></Point>
      <Point><position>19</position><quantity>10</quantity></Point>
      <Point><position>21</position><quantity>30</quantity></Point>
    </Period>
  </TimeSeries>
</Rights_MarketDocument>
