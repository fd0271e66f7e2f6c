<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="3" DtdRelease="3">
  <MessageIdentification v="20260115_A01_99XCEDAR-SUPPLYJ"/>
  <MessageVersion v="1"/>
  <MessageType v="A01"/>
  <ProcessType v="A01"/>
  <ScheduleClassificationType v="A01"/>
  <SenderIdentification v="99XCEDAR-SUPPLYJ" codingScheme="A01"/>
  <SenderRole v="A08"/>
  <ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <ReceiverRole v="A04"/>
  <MessageDateTime v="2026-01-14T11:30:00Z"/>
  <ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
  <ScheduleTimeSeries>
    <SendersTimeSeriesIdentification v="FROM-BIRCH"/>
    <SendersTimeSeriesVersion v="1"/>
    <BusinessType v="A02"/>
    <Product v="8716867000016"/>
    <ObjectAggregation v="A01"/>
    <InArea v="99YHOME--------Q" codingScheme="A01"/>
    <OutArea v="99YHOME--------Q" codingScheme="A01"/>
    <InParty v="99XCEDAR-SUPPLYJ" codingScheme="A01"/>
    <OutParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
    <MeasurementUnit v="MAW"/>
    <Period>
      <TimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
      <Resolution v="PT60M"/>
      <Interval><Pos v="1"/><Qty v="18"/></Interval>
      <Interval><Pos v="2"/><Qty v="17"/></Interval>
      <Interval><Pos v="3"/><Qty v="17"/></Interval>
      <Interval><Pos v="4"/><Qty v="17"/></Interval>
      <Interval><Pos v="5"/><Qty v="19"/></Interval>
      <Interval><Pos v="6"/><Qty v="24"/></Interval>
      <Interval><Pos v="7"/><Qty v="33"/></Interval>
      <Interval><Pos v="8"/><Qty v="34.5"/></Interval>
      <Interval><Pos v="9"/><Qty v="37.5"/></Interval>
      <Interval><Pos v="10"/><Qty v="43"/></Interval>
      <Interval><Pos v="11"/><Qty v="42"/></Interval>
      <Interval><Pos v="12"/><Qty v="42"/></Interval>
      <Interval><Pos v="13"/><Qty v="41"/></Interval>
      <Interval><Pos v="14"/><Qty v="40"/></Interval>
      <Interval><Pos v="15"/><Qty v="40"/></Interval>
      <Interval><Pos v="16"/><Qty v="41"/></Interval>
      <Interval><Pos v="17"/><Qty v="45"/></Interval>
      <Interval><Pos v="18"/><Qty v="57"/></Interval>
      <Interval><Pos v="19"/><Qty v="56"/></Interval>
      <Interval><Pos v="20"/><Qty v="51"/></Interval>
      <Interval><Pos v="21"/><Qty v="37"/></Interval>
      <Interval><Pos v="22"/><Qty v="30"/></Interval>
      <Interval><Pos v="23"/><Qty v="24"/></Interval>
      <Interval><Pos v="24"/><Qty v="20"/></Interval>
    </Period>
  </ScheduleTimeSeries>
  <ScheduleTimeSeries>
    <SendersTimeSeriesIdentification v="TO-ELM"/>
    <SendersTimeSeriesVersion v="1"/>
    <BusinessType v="A02"/>
    <Product v="8716867000016"/>
    <ObjectAggregation v="A01"/>
    <InArea v="99YHOME--------Q" codingScheme="A01"/>
    <OutArea v="99YHOME--------Q" codingScheme="A01"/>
    <InParty v="99XELM-WORKS---4" codingScheme="A01"/>
    <OutParty v="99XCEDAR-SUPPLYJ" codingScheme="A01"/>
    <MeasurementUnit v="MAW"/>
    <Period>
      <TimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
      <Resolution v="PT60M"/>
      <Interval><Pos v="1"/><Qty v="0"/></Interval>
      <Interval><Pos v="2"/><Qty v="0"/></Interval>
      <Interval><Pos v="3"/><Qty v="0"/></Interval>
      <Interval><Pos v="4"/><Qty v="0"/></Interval>
      <Interval><Pos v="5"/><Qty v="0"/></Interval>
      <Interval><Pos v="6"/><Qty v="0"/></Interval>
      <Interval><Pos v="7"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="8"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="9"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="10"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="11"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="12"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="13"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="14"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="15"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="16"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="17"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="18"/><Qty v="12.5"/></Interval>
      <Interval><Pos v="19"/><Qty v="0"/></Interval>
      <Interval><Pos v="20"/><Qty v="0"/></Interval>
      <Interval><Pos v="21"/><Qty v="0"/></Interval>
      <Interval><Pos v="22"/><Qty v="0"/></Interval>
      <Interval><Pos v="23"/><Qty v="0"/></Interval>
      <Interval><Pos v="24"/><Qty v="0"/></Interval>
    </Period>
  </ScheduleTimeSeries>
</ScheduleMessage>
