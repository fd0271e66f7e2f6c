-- A ledger that release 0.1.0 wrote. Never change this file.
-- Each day has two hours, in which Alder sells to Birch. old_ledgers.py tells their stories.
PRAGMA application_id = 1163087184;
PRAGMA user_version = 1;
PRAGMA journal_mode = delete;
BEGIN TRANSACTION;
CREATE TABLE cut_offs (id INTEGER PRIMARY KEY, operator TEXT NOT NULL, interval TEXT NOT NULL,
        process_type TEXT NOT NULL, at TEXT NOT NULL, UNIQUE (operator, interval, process_type));
INSERT INTO "cut_offs" VALUES(1,'99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','2026-01-14T13:00:05+00:00');
CREATE TABLE documents (id INTEGER PRIMARY KEY, sha256 TEXT UNIQUE, name TEXT, content BLOB NOT NULL,
        received_at TEXT NOT NULL, code TEXT, findings TEXT NOT NULL);
INSERT INTO "documents" VALUES(1,'abc35edc322bcffcf34b4fa4a2023054d551e3ea895c53b9b2bed9f77d402d90',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A0"/>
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
<Interval><Pos v="1"/><Qty v="50"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
INSERT INTO "documents" VALUES(2,'f129f7d2ad15f70bd61a88510da6b63181094916b3359b0d5a40461f503c34db',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B0</mRID>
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
<Point><position>1</position><quantity>50</quantity></Point>
<Point><position>2</position><quantity>40</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
INSERT INTO "documents" VALUES(3,'ac4cf34a167f8002597ce7b22019507ee40af969dcef6d612179dab79e1e4e49',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A1"/>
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
<Interval><Pos v="1"/><Qty v="50"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
INSERT INTO "documents" VALUES(4,'45481e83d5013b3c5c903e1725e5bc901d1807681423817f616a2b9d4bf03a6a',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B1</mRID>
<revisionNumber>1</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-15T23:00Z</start><end>2026-01-16T01:00Z</end></schedule_Time_Period.timeInterval>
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
<timeInterval><start>2026-01-15T23:00Z</start><end>2026-01-16T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>50</quantity></Point>
<Point><position>2</position><quantity>40</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
CREATE TABLE in_force (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL,
        sender TEXT NOT NULL, party TEXT NOT NULL, document INTEGER NOT NULL REFERENCES documents,
        series TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type, sender, party));
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',1,'{"S": [1, []]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',2,'{"B": [2, []]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',3,'{"S": [3, []]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',4,'{"B": [4, []]}');
CREATE TABLE replies (id INTEGER PRIMARY KEY, document INTEGER REFERENCES documents,
        cut_off INTEGER REFERENCES cut_offs, kind TEXT NOT NULL, recipient TEXT NOT NULL, party TEXT NOT NULL,
        file_name TEXT NOT NULL, summary TEXT NOT NULL, content BLOB NOT NULL);
INSERT INTO "replies" VALUES(1,1,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260115_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','A0 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R1"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A0"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(2,2,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260115_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-01Z.xml','B0 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R2</mRID>
  <createdDateTime>2026-01-14T13:00:01Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B0</received_MarketDocument.mRID>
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
INSERT INTO "replies" VALUES(3,3,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-03Z.xml','A1 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R7"/>
  <MessageDateTime v="2026-01-14T13:00:03Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A1"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(4,4,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260116_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-04Z.xml','B1 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R8</mRID>
  <createdDateTime>2026-01-14T13:00:04Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B1</received_MarketDocument.mRID>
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
INSERT INTO "replies" VALUES(5,NULL,1,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ANO_2026-01-14T13-00-05Z.xml','anomaly report for 2026-01-16: 1 series not matching',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AnomalyReport SYSTEM "../scheduleV2r3/dtd/anomaly-xml.dtd">
<AnomalyReport DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R9"/>
  <MessageDateTime v="2026-01-14T13:00:05Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ScheduleTimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
  <TimeSeriesAnomaly>
    <MessageSenderIdentification v="99XBIRCH-TRADE-E" codingScheme="A01"/>
    <SendersMessageIdentification v="B1"/>
    <SendersMessageVersion v="1"/>
    <SendersTimeSeriesIdentification v="B"/>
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
      <Interval><Pos v="1"/><Qty v="50"/></Interval>
      <Interval><Pos v="2"/><Qty v="40"/></Interval>
    </Period>
    <Reason>
      <ReasonCode v="A09"/>
      <ReasonText v="The counterpart''s quantities differ"/>
    </Reason>
  </TimeSeriesAnomaly>
  <TimeSeriesAnomaly>
    <MessageSenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
    <SendersMessageIdentification v="A1"/>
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
      <Interval><Pos v="1"/><Qty v="50"/></Interval>
      <Interval><Pos v="2"/><Qty v="50"/></Interval>
    </Period>
    <Reason>
      <ReasonCode v="A09"/>
      <ReasonText v="The counterpart''s quantities differ"/>
    </Reason>
  </TimeSeriesAnomaly>
</AnomalyReport>
' AS BLOB));
INSERT INTO "replies" VALUES(6,NULL,1,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-05Z.xml','final confirmation for 2026-01-16 (A07): 1 series changed',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ConfirmationReport SYSTEM "../scheduleV2r3/dtd/confirmation-xml.dtd">
<ConfirmationReport DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R10"/>
  <MessageType v="A08"/>
  <MessageDateTime v="2026-01-14T13:00:05Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ScheduleTimeInterval v="2026-01-15T23:00Z/2026-01-16T01:00Z"/>
  <ConfirmedMessageIdentification v="A1"/>
  <ConfirmedMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A07"/>
    <ReasonText v="Schedule partially accepted"/>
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
      <Interval><Pos v="1"/><Qty v="50"/></Interval>
      <Interval><Pos v="2"/><Qty v="40"/><Reason><ReasonCode v="A44"/></Reason></Interval>
    </Period>
    <Reason>
      <ReasonCode v="A63"/>
      <ReasonText v="Time series modified"/>
    </Reason>
    <Reason>
      <ReasonCode v="A09"/>
      <ReasonText v="The counterpart''s quantities differ"/>
    </Reason>
  </TimeSeriesConfirmation>
</ConfirmationReport>
' AS BLOB));
INSERT INTO "replies" VALUES(7,NULL,1,'anomaly_report','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260116_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ANO_2026-01-14T13-00-05Z.xml','anomaly report for 2026-01-16: 1 series not matching',CAST('<?xml version="1.0" encoding="UTF-8"?>
<AnomalyReport_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:anomalydocument:5:3">
  <mRID>R11</mRID>
  <createdDateTime>2026-01-14T13:00:05Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <schedule_Time_Period.timeInterval>
    <start>2026-01-15T23:00Z</start>
    <end>2026-01-16T01:00Z</end>
  </schedule_Time_Period.timeInterval>
  <domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
  <process.processType>A01</process.processType>
  <Anomaly_MarketDocument>
    <marketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</marketParticipant.mRID>
    <mRID>B1</mRID>
    <revisionNumber>1</revisionNumber>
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
        <timeInterval>
          <start>2026-01-15T23:00Z</start>
          <end>2026-01-16T01:00Z</end>
        </timeInterval>
        <resolution>PT60M</resolution>
        <Point><position>1</position><quantity>50</quantity></Point>
        <Point><position>2</position><quantity>40</quantity></Point>
      </Period>
      <Reason>
        <code>A09</code>
        <text>The counterpart''s quantities differ</text>
      </Reason>
    </TimeSeries>
  </Anomaly_MarketDocument>
  <Anomaly_MarketDocument>
    <marketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</marketParticipant.mRID>
    <mRID>A1</mRID>
    <revisionNumber>1</revisionNumber>
    <TimeSeries>
      <mRID>S</mRID>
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
        <timeInterval>
          <start>2026-01-15T23:00Z</start>
          <end>2026-01-16T01:00Z</end>
        </timeInterval>
        <resolution>PT60M</resolution>
        <Point><position>1</position><quantity>50</quantity></Point>
        <Point><position>2</position><quantity>50</quantity></Point>
      </Period>
      <Reason>
        <code>A09</code>
        <text>The counterpart''s quantities differ</text>
      </Reason>
    </TimeSeries>
  </Anomaly_MarketDocument>
</AnomalyReport_MarketDocument>
' AS BLOB));
INSERT INTO "replies" VALUES(8,NULL,1,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260116_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-05Z.xml','final confirmation for 2026-01-16 (A06): 1 series unchanged',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Confirmation_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:confirmationdocument:5:3">
  <mRID>R12</mRID>
  <type>A08</type>
  <createdDateTime>2026-01-14T13:00:05Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <schedule_Period.timeInterval>
    <start>2026-01-15T23:00Z</start>
    <end>2026-01-16T01:00Z</end>
  </schedule_Period.timeInterval>
  <confirmed_MarketDocument.mRID>B1</confirmed_MarketDocument.mRID>
  <confirmed_MarketDocument.revisionNumber>1</confirmed_MarketDocument.revisionNumber>
  <domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
  <process.processType>A01</process.processType>
  <Reason>
    <code>A06</code>
    <text>Schedule accepted</text>
  </Reason>
  <Confirmed_TimeSeries>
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
      <timeInterval>
        <start>2026-01-15T23:00Z</start>
        <end>2026-01-16T01:00Z</end>
      </timeInterval>
      <resolution>PT60M</resolution>
      <Point><position>1</position><quantity>50</quantity></Point>
      <Point><position>2</position><quantity>40</quantity></Point>
    </Period>
  </Confirmed_TimeSeries>
</Confirmation_MarketDocument>
' AS BLOB));
CREATE INDEX replies_by_document ON replies (document);
CREATE INDEX replies_by_cut_off ON replies (cut_off);
COMMIT;
