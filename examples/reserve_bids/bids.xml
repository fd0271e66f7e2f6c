<?xml version="1.0" encoding="UTF-8"?>
<ReserveBid_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:4">
  <mRID>ELM-BIDS</mRID>
  <revisionNumber>1</revisionNumber>
  <type>A37</type>
  <process.processType>A47</process.processType>
  <sender_MarketParticipant.mRID codingScheme="A01">99XELM-WORKS---4</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A46</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A34</receiver_MarketParticipant.marketRole.type>
  <createdDateTime>2026-01-15T08:00:00Z</createdDateTime>
  <reserveBid_Period.timeInterval>
    <start>2026-01-15T10:00Z</start>
    <end>2026-01-15T11:00Z</end>
  </reserveBid_Period.timeInterval>
  <domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
  <Bid_TimeSeries>
    <mRID>TURBINE</mRID>
    <businessType>B74</businessType>
    <acquiring_Domain.mRID codingScheme="A01">99YHOME--------Q</acquiring_Domain.mRID>
    <connecting_Domain.mRID codingScheme="A01">99YHOME--------Q</connecting_Domain.mRID>
    <quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>
    <currency_Unit.name>EUR</currency_Unit.name>
    <divisible>A01</divisible>
    <flowDirection.direction>A01</flowDirection.direction>
    <Period>
      <timeInterval>
        <start>2026-01-15T10:00Z</start>
        <end>2026-01-15T10:15Z</end>
      </timeInterval>
      <resolution>PT15M</resolution>
      <Point>
        <position>1</position>
        <quantity.quantity>20</quantity.quantity>
        <minimum_Quantity.quantity>5</minimum_Quantity.quantity>
        <energy_Price.amount>85.50</energy_Price.amount>
      </Point>
    </Period>
  </Bid_TimeSeries>
  <Bid_TimeSeries>
    <mRID>BATTERY</mRID>
    <businessType>B74</businessType>
    <acquiring_Domain.mRID codingScheme="A01">99YHOME--------Q</acquiring_Domain.mRID>
    <connecting_Domain.mRID codingScheme="A01">99YHOME--------Q</connecting_Domain.mRID>
    <quantity_Measurement_Unit.name>MAW</quantity_Measurement_Unit.name>
    <currency_Unit.name>EUR</currency_Unit.name>
    <divisible>A01</divisible>
    <flowDirection.direction>A01</flowDirection.direction>
    <Period>
      <timeInterval>
        <start>2026-01-15T10:00Z</start>
        <end>2026-01-15T10:15Z</end>
      </timeInterval>
      <resolution>PT15M</resolution>
      <Point>
        <position>1</position>
        <quantity.quantity>10</quantity.quantity>
        <energy_Price.amount>120.00</energy_Price.amount>
      </Point>
    </Period>
  </Bid_TimeSeries>
</ReserveBid_MarketDocument>
