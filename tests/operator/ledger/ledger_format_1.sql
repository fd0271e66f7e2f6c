-- A ledger as format 1 wrote it. Never change this file.
PRAGMA application_id = 1163087184;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE cut_offs (id INTEGER PRIMARY KEY, operator TEXT NOT NULL, interval TEXT NOT NULL,
        process_type TEXT NOT NULL, at TEXT NOT NULL, UNIQUE (operator, interval, process_type));
INSERT INTO "cut_offs" VALUES(1,'99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T23:00Z','A01','2026-01-14T13:00:00+00:00');
CREATE TABLE documents (id INTEGER PRIMARY KEY, sha256 TEXT UNIQUE, name TEXT, content BLOB NOT NULL,
        received_at TEXT NOT NULL, code TEXT, findings TEXT NOT NULL);
INSERT INTO "documents" VALUES(1,'c5ce30c18802692586bde35926dfbb1a778b1e0df08bf2bf5cd787272b3b1056',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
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
<ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="P1"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A01"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
<Resolution v="PT12H"/>
<Interval><Pos v="1"/><Qty v="-1"/></Interval>
<Interval><Pos v="2"/><Qty v="1"/></Interval>
</Period>
</ScheduleTimeSeries>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="P2"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A01"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<MeteringPointIdentification v="M" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
<Resolution v="PT12H"/>
<Interval><Pos v="1"/><Qty v="1"/></Interval>
<Interval><Pos v="2"/><Qty v="1"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A03','[{"code": "A46", "text": "Quantities must not be negative. Send the other direction as a series of its own.", "series": "P1", "intervals": [["2026-01-14T23:00Z", "2026-01-15T11:00Z"]], "severity": "reject", "rule": "sign"}]');
INSERT INTO "documents" VALUES(2,'18bca1c8035fd0e44aa7ff9efe1df35df29212050525de4558573ff20b1219d5',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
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
<ScheduleTimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="P1"/>
<SendersTimeSeriesVersion v="2"/>
<BusinessType v="A01"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
<Resolution v="PT12H"/>
<Interval><Pos v="1"/><Qty v="2"/></Interval>
</Period>
</ScheduleTimeSeries>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="P2"/>
<SendersTimeSeriesVersion v="2"/>
<BusinessType v="A01"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<MeteringPointIdentification v="M" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-14T23:00Z/2026-01-15T23:00Z"/>
<Resolution v="PT12H"/>
<Interval><Pos v="1"/><Qty v="2"/></Interval>
<Interval><Pos v="2"/><Qty v="2"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A03','[{"code": "A49", "text": "Positions are missing: 2. Give each a quantity.", "series": "P1", "intervals": [["2026-01-15T11:00Z", "2026-01-15T23:00Z"]], "severity": "reject", "rule": "positions"}]');
INSERT INTO "documents" VALUES(3,'59c12cfac97b43a3ed407112c299f9180d2a5f8d03f8b22436445a57b3fed468',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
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
<ScheduleTimeInterval v="2026-01-15T23:00Z/2026-01-16T23:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="P1"/>
<SendersTimeSeriesVersion v="1"/>
<BusinessType v="A01"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-15T23:00Z/2026-01-16T23:00Z"/>
<Resolution v="PT12H"/>
<Interval><Pos v="1"/><Qty v="5"/></Interval>
<Interval><Pos v="2"/><Qty v="5"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]');
CREATE TABLE in_force (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL,
        sender TEXT NOT NULL, party TEXT NOT NULL, document INTEGER NOT NULL REFERENCES documents,
        series TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type, sender, party));
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T23:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',2,'{"P2": [2, []], "P1": [1, [["2026-01-14T23:00Z", "2026-01-15T11:00Z"]]]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T23:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',3,'{"P1": [3, []]}');
CREATE TABLE replies (id INTEGER PRIMARY KEY, document INTEGER REFERENCES documents,
        cut_off INTEGER REFERENCES cut_offs, kind TEXT NOT NULL, recipient TEXT NOT NULL, party TEXT NOT NULL,
        file_name TEXT NOT NULL, summary TEXT NOT NULL, content BLOB NOT NULL);
INSERT INTO "replies" VALUES(1,1,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260115_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','DOC-99XALDER-WIND--B version 1: partly accepted (A03)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="ID0"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="DOC-99XALDER-WIND--B"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A03"/>
    <ReasonText v="Message contains errors at the time series level"/>
  </Reason>
  <TimeSeriesRejection>
    <SendersTimeSeriesIdentification v="P1"/>
    <SendersTimeSeriesVersion v="1"/>
    <Reason>
      <ReasonCode v="A21"/>
      <ReasonText v="Time series accepted, with the intervals in error set to zero"/>
    </Reason>
    <Reason>
      <ReasonCode v="A46"/>
      <ReasonText v="Quantities must not be negative. Send the other direction as a series of its own."/>
    </Reason>
    <TimeIntervalError>
      <QuantityTimeInterval v="2026-01-14T23:00Z/2026-01-15T11:00Z"/>
      <Reason>
        <ReasonCode v="A46"/>
      </Reason>
    </TimeIntervalError>
  </TimeSeriesRejection>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(2,2,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260115_TPS_99XALDER-WIND--B_99XGRID--------Y_002_ACK_2026-01-14T13-00-00Z.xml','DOC-99XALDER-WIND--B version 2: partly accepted (A03)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="ID1"/>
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
    <SendersTimeSeriesIdentification v="P1"/>
    <SendersTimeSeriesVersion v="2"/>
    <Reason>
      <ReasonCode v="A20"/>
      <ReasonText v="Time series fully rejected"/>
    </Reason>
    <Reason>
      <ReasonCode v="A49"/>
      <ReasonText v="Positions are missing: 2. Give each a quantity."/>
    </Reason>
    <TimeIntervalError>
      <QuantityTimeInterval v="2026-01-15T11:00Z/2026-01-15T23:00Z"/>
      <Reason>
        <ReasonCode v="A49"/>
      </Reason>
    </TimeIntervalError>
  </TimeSeriesRejection>
</AcknowledgementMessage>
' AS BLOB));
INSERT INTO "replies" VALUES(3,3,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-00Z.xml','DOC-99XALDER-WIND--B version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="ID2"/>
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
INSERT INTO "replies" VALUES(4,NULL,1,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-00Z.xml','final confirmation for 2026-01-16 (A06): 1 series unchanged',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE ConfirmationReport SYSTEM "../scheduleV2r3/dtd/confirmation-xml.dtd">
<ConfirmationReport DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="ID3"/>
  <MessageType v="A08"/>
  <MessageDateTime v="2026-01-14T13:00:00Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ScheduleTimeInterval v="2026-01-15T23:00Z/2026-01-16T23:00Z"/>
  <ConfirmedMessageIdentification v="DOC-99XALDER-WIND--B"/>
  <ConfirmedMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A06"/>
    <ReasonText v="Schedule accepted"/>
  </Reason>
  <TimeSeriesConfirmation>
    <SendersTimeSeriesIdentification v="P1"/>
    <SendersTimeSeriesVersion v="1"/>
    <BusinessType v="A01"/>
    <Product v="8716867000016"/>
    <ObjectAggregation v="A01"/>
    <InArea v="99YHOME--------Q" codingScheme="A01"/>
    <InParty v="99XALDER-WIND--B" codingScheme="A01"/>
    <MeasurementUnit v="MAW"/>
    <Period>
      <TimeInterval v="2026-01-15T23:00Z/2026-01-16T23:00Z"/>
      <Resolution v="PT12H"/>
      <Interval><Pos v="1"/><Qty v="5"/></Interval>
      <Interval><Pos v="2"/><Qty v="5"/></Interval>
    </Period>
  </TimeSeriesConfirmation>
</ConfirmationReport>
' AS BLOB));
CREATE INDEX replies_by_document ON replies (document);
CREATE INDEX replies_by_cut_off ON replies (cut_off);
COMMIT;
