-- A ledger as commit f5d2500 wrote it: an open market with a trade, a border and refusals, and a closed one.
-- Never change this file.
PRAGMA application_id = 1163087184;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE cut_offs (id INTEGER PRIMARY KEY, operator TEXT NOT NULL, interval TEXT NOT NULL,
        process_type TEXT NOT NULL, at TEXT NOT NULL, UNIQUE (operator, interval, process_type));
INSERT INTO "cut_offs" VALUES(1,'99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','2026-01-14T13:00:00+00:00');
CREATE TABLE documents (id INTEGER PRIMARY KEY, sha256 TEXT UNIQUE, name TEXT, content BLOB NOT NULL,
        received_at TEXT NOT NULL, code TEXT, findings TEXT NOT NULL);
INSERT INTO "documents" VALUES(1,'f270db7ae6116b32ec71b3483cbbad58958a12a838c95004931f4edf98913e41',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="DOC-99XALDER-WIND--B"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="S"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A02"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="10"/></Interval>
<Interval><Pos v="2"/><Qty v="10"/></Interval>
</Period>
</ScheduleTimeSeries>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="X"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A06"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YABROAD------I" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="5"/></Interval>
<Interval><Pos v="2"/><Qty v="5"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
INSERT INTO "documents" VALUES(2,'6ae85a2ec110b71eb906d9741c8999d51f19430167451b9dadda92b9664b690c',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="DOC-99XALDER-WIND--B"/>
<MessageVersion v="2"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="S"/>
<SendersTimeSeriesVersion v="2"/>
<BusinessType v="A02"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="-1"/></Interval>
<Interval><Pos v="2"/><Qty v="10"/></Interval>
</Period>
</ScheduleTimeSeries>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="X"/>
<SendersTimeSeriesVersion v="2"/>
<BusinessType v="A06"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YABROAD------I" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="6"/></Interval>
<Interval><Pos v="2"/><Qty v="6"/></Interval>
</Period>
</ScheduleTimeSeries>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="P"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A01"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="-1"/></Interval>
<Interval><Pos v="2"/><Qty v="1"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A03','[{"code": "A46", "text": "Quantities must not be negative. Send the other direction as a series of its own.", "series": "S", "intervals": [["2026-01-14T23:00Z", "2026-01-15T00:00Z"]], "severity": "reject", "rule": "sign"}, {"code": "A46", "text": "Quantities must not be negative. Send the other direction as a series of its own.", "series": "P", "intervals": [["2026-01-14T23:00Z", "2026-01-15T00:00Z"]], "severity": "reject", "rule": "sign"}]');
INSERT INTO "documents" VALUES(3,'3cc349cf3ac2073680187cd7436e08886d6ced64b1ad7a9d3707e10548f39763',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>DOC-99XBIRCH-TRADE-E</mRID>
<revisionNumber>1</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-14T23:00Z</start><end>2026-01-15T01:00Z</end></schedule_Time_Period.timeInterval>
<domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
<TimeSeries>
<mRID>B</mRID>
<version>1</version>
<businessType>A02</businessType>
<product>8716867000016</product>
<objectAggregation>A01</objectAggregation>
<in_Domain.mRID codingScheme="A01">99YHOME--------Q</in_Domain.mRID>
<out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
<in_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</in_MarketParticipant.mRID>
<out_MarketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</out_MarketParticipant.mRID>
<measurement_Unit.name>MAW</measurement_Unit.name>
<Period>
<timeInterval><start>2026-01-14T23:00Z</start><end>2026-01-15T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>10</quantity></Point>
<Point><position>2</position><quantity>7</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
INSERT INTO "documents" VALUES(4,'194b34948b51ab4cda7754e48677f7e410db1c0dc1adcabe8d0fc51f8559c5de',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="DOC-99XGRID-ABROAD-1"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XGRID-ABROAD-1" codingScheme="A01"/>
<SenderRole v="A04"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="N"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A06"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YABROAD------I" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="6"/></Interval>
<Interval><Pos v="2"/><Qty v="6"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
INSERT INTO "documents" VALUES(5,'e18e8bc44669ea7b2b44699339fbc272bd2143da3511254e6906f0d87faf4008',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="DOC-99XCEDAR-SUPPLYJ"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XCEDAR-SUPPLYJ" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="C"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A02"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="1"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A02','[{"code": "A22", "text": "99XCEDAR-SUPPLYJ is neither its in party nor its out party. Send your own trades.", "series": "C", "intervals": [], "severity": "warn", "rule": "own-trade"}, {"code": "A49", "text": "Positions are missing: 2. Give each a quantity.", "series": "C", "intervals": [["2026-01-15T00:00Z", "2026-01-15T01:00Z"]], "severity": "reject", "rule": "positions"}]');
INSERT INTO "documents" VALUES(6,'212626ab4edd8e683d2cb49b9aaf95f795a347bab9802e1a8d30428d952f5c9d',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="DOC-99XALDER-WIND--B"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="S"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A02"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="3"/></Interval>
<Interval><Pos v="2"/><Qty v="3"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
CREATE TABLE in_force (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL,
        sender TEXT NOT NULL, party TEXT NOT NULL, document INTEGER NOT NULL REFERENCES documents,
        series TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type, sender, party));
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',2,'{"S": [1, []], "X": [2, []]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',3,'{"B": [3, []]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XGRID-ABROAD-1','99XGRID-ABROAD-1',4,'{"N": [4, []]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',6,'{"S": [6, []]}');
CREATE TABLE replies (id INTEGER PRIMARY KEY, document INTEGER REFERENCES documents,
        cut_off INTEGER REFERENCES cut_offs, kind TEXT NOT NULL, recipient TEXT NOT NULL, party TEXT NOT NULL,
        file_name TEXT NOT NULL, summary TEXT NOT NULL, content BLOB NOT NULL);
INSERT INTO "replies" VALUES(1,1,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260115_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','DOC-99XALDER-WIND--B version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R0"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="DOC-99XALDER-WIND--B"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(2,2,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260115_TPS_99XALDER-WIND--B_99XGRID--------Y_002_ACK_2026-01-14T13-00-00Z.xml','DOC-99XALDER-WIND--B version 2: partly accepted (A03)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R1"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="DOC-99XALDER-WIND--B"/>
  <ReceivingMessageVersion v="2"/>
  <Reason>
    <ReasonCode v="A03"/>
    <ReasonText v="Message contains errors at the time series level"/>
  </Reason>
  <TimeSeriesRejection>
    <SendersTimeSeriesIdentification v="S"/>
    <SendersTimeSeriesVersion v="2"/>
    <Reason>
      <ReasonCode v="A20"/>
      <ReasonText v="Time series fully rejected"/>
    </Reason>
    <Reason>
      <ReasonCode v="A46"/>
      <ReasonText v="Quantities must not be negative. Send the other direction as a series of its own."/>
    </Reason>
    <TimeIntervalError>
      <QuantityTimeInterval v="2026-01-14T23:00Z/2026-01-15T00:00Z"/>
      <Reason>
        <ReasonCode v="A46"/>
      </Reason>
    </TimeIntervalError>
  </TimeSeriesRejection>
  <TimeSeriesRejection>
    <SendersTimeSeriesIdentification v="P"/>
    <SendersTimeSeriesVersion v="1"/>
    <Reason>
      <ReasonCode v="A20"/>
      <ReasonText v="Time series fully rejected"/>
    </Reason>
    <Reason>
      <ReasonCode v="A46"/>
      <ReasonText v="Quantities must not be negative. Send the other direction as a series of its own."/>
    </Reason>
    <TimeIntervalError>
      <QuantityTimeInterval v="2026-01-14T23:00Z/2026-01-15T00:00Z"/>
      <Reason>
        <ReasonCode v="A46"/>
      </Reason>
    </TimeIntervalError>
  </TimeSeriesRejection>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(3,3,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260115_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','DOC-99XBIRCH-TRADE-E version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R2</mRID>
  <createdDateTime>2026-01-14T13:00:00Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>DOC-99XBIRCH-TRADE-E</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>1</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB));
INSERT INTO "replies" VALUES(4,4,NULL,'acknowledgement','99XGRID-ABROAD-1','99XGRID-ABROAD-1','20260115_TPS_99XGRID-ABROAD-1_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','DOC-99XGRID-ABROAD-1 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R3"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XGRID-ABROAD-1" codingScheme="A01"/>
  <ReceiverRole v="A04"/>
  <ReceivingMessageIdentification v="DOC-99XGRID-ABROAD-1"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(5,5,NULL,'acknowledgement','99XCEDAR-SUPPLYJ','99XCEDAR-SUPPLYJ','20260115_TPS_99XCEDAR-SUPPLYJ_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','DOC-99XCEDAR-SUPPLYJ version 1: refused (A02)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R4"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XCEDAR-SUPPLYJ" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="DOC-99XCEDAR-SUPPLYJ"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A02"/>
    <ReasonText v="Message fully rejected"/>
  </Reason>
  <TimeSeriesRejection>
    <SendersTimeSeriesIdentification v="C"/>
    <SendersTimeSeriesVersion v="1"/>
    <Reason>
      <ReasonCode v="A20"/>
      <ReasonText v="Time series fully rejected"/>
    </Reason>
    <Reason>
      <ReasonCode v="A49"/>
      <ReasonText v="Positions are missing: 2. Give each a quantity."/>
    </Reason>
    <TimeIntervalError>
      <QuantityTimeInterval v="2026-01-15T00:00Z/2026-01-15T01:00Z"/>
      <Reason>
        <ReasonCode v="A49"/>
      </Reason>
    </TimeIntervalError>
  </TimeSeriesRejection>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(6,6,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','DOC-99XALDER-WIND--B version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R5"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="DOC-99XALDER-WIND--B"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(7,NULL,1,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ANO_2026-01-14T13-00-00Z.xml','anomaly report for 2026-01-16: 1 series without counterpart',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AnomalyReport SYSTEM "../scheduleV2r3/dtd/anomaly-xml.dtd">
<AnomalyReport DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R6"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ScheduleTimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
  <TimeSeriesAnomaly>
    <MessageSenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
    <SendersMessageIdentification v="DOC-99XALDER-WIND--B"/>
    <SendersMessageVersion v="1"/>
    <SendersTimeSeriesIdentification v="S"/>
    <SendersTimeSeriesVersion v="1"/>
    <BusinessType v="A02"/>
    <Product v="8716867000016"/>
    <ObjectAggregation v="A01"/>
    <InArea v="99YHOME--------Q" codingScheme="A01"/>
    <OutArea v="99YHOME--------Q" codingScheme="A01"/>
    <InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
    <OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
    <MeasurementUnit v="MAW"/>
    <Period>
      <TimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
      <Resolution v="PT60M"/>
      <Interval><Pos v="1"/><Qty v="3"/></Interval>
      <Interval><Pos v="2"/><Qty v="3"/></Interval>
    </Period>
    <Reason>
      <ReasonCode v="A28"/>
      <ReasonText v="Counterpart time series missing"/>
    </Reason>
  </TimeSeriesAnomaly>
</AnomalyReport>
' AS BLOB));
INSERT INTO "replies" VALUES(8,NULL,1,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-00Z.xml','final confirmation for 2026-01-16 (A08): 1 series changed',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ConfirmationReport SYSTEM "../scheduleV2r3/dtd/confirmation-xml.dtd">
<ConfirmationReport DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R7"/>
  <MessageType v="A08"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ScheduleTimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
  <ConfirmedMessageIdentification v="DOC-99XALDER-WIND--B"/>
  <ConfirmedMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A08"/>
    <ReasonText v="Schedule rejected"/>
  </Reason>
  <TimeSeriesConfirmation>
    <SendersTimeSeriesIdentification v="S"/>
    <SendersTimeSeriesVersion v="1"/>
    <BusinessType v="A02"/>
    <Product v="8716867000016"/>
    <ObjectAggregation v="A01"/>
    <InArea v="99YHOME--------Q" codingScheme="A01"/>
    <OutArea v="99YHOME--------Q" codingScheme="A01"/>
    <InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
    <OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
    <MeasurementUnit v="MAW"/>
    <Period>
      <TimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
      <Resolution v="PT60M"/>
      <Interval><Pos v="1"/><Qty v="0"/></Interval>
      <Interval><Pos v="2"/><Qty v="0"/></Interval>
    </Period>
    <Reason>
      <ReasonCode v="A63"/>
      <ReasonText v="Time series modified"/>
    </Reason>
    <Reason>
      <ReasonCode v="A28"/>
      <ReasonText v="Counterpart time series missing"/>
    </Reason>
  </TimeSeriesConfirmation>
</ConfirmationReport>
' AS BLOB));
CREATE INDEX replies_by_document ON replies (document);
CREATE INDEX replies_by_cut_off ON replies (cut_off);
COMMIT;
