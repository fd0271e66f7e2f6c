-- A ledger that release 0.2.0 wrote. Never change this file.
-- Each day has two hours, in which Alder sells to Birch. old_ledgers.py tells their stories.
PRAGMA application_id = 1163087184;
PRAGMA user_version = 2;
PRAGMA journal_mode = wal;
BEGIN TRANSACTION;
CREATE TABLE cut_offs (id INTEGER PRIMARY KEY, operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL, at TEXT NOT NULL,
        UNIQUE (operator, interval, process_type));
INSERT INTO "cut_offs" VALUES(1,'99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','2026-01-14T13:00:05+00:00');
CREATE TABLE directives (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, sender TEXT NOT NULL,
        identification TEXT NOT NULL, interval TEXT NOT NULL, replaced INTEGER NOT NULL, at TEXT NOT NULL,
        document TEXT NOT NULL, content BLOB NOT NULL);
INSERT INTO "directives" VALUES(1,'imposed','99XGRID--------Y','O4','2026-01-18T23:00Z/2026-01-19T01:00Z',1,'2026-01-14T13:00:25+00:00','{"dialect":["ess","2.3"],"id":"O4","created":"2026-01-14T11:00Z","sender":"A01 99XGRID--------Y","sender_role":"A04","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-18T23:00Z/2026-01-19T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["SET",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-18T23:00Z/2026-01-19T01:00Z","PT60M",null,2,"200 50"]],[]]]}',CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="O4"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
<SenderRole v="A04"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-18T23:00Z/2026-01-19T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="SET"/>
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
<TimeInterval v="2026-01-18T23:00Z/2026-01-19T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="200"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB));
INSERT INTO "directives" VALUES(2,'imposed','99XGRID--------Y','O4','2026-01-18T23:00Z/2026-01-19T01:00Z',0,'2026-01-14T13:00:27+00:00','{"dialect":["ess","2.3"],"id":"O4","created":"2026-01-14T11:00Z","sender":"A01 99XGRID--------Y","sender_role":"A04","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":2,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-18T23:00Z/2026-01-19T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[]}',CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="O4"/>
<MessageVersion v="2"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
<SenderRole v="A04"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-18T23:00Z/2026-01-19T01:00Z"/>
</ScheduleMessage>
' AS BLOB));
INSERT INTO "directives" VALUES(3,'imposed','99XGRID--------Y','O6','2026-01-21T00:00Z/2026-01-21T01:00Z',0,'2026-01-14T13:00:34+00:00','{"dialect":["ess","2.3"],"id":"O6","created":"2026-01-14T11:00Z","sender":"A01 99XGRID--------Y","sender_role":"A04","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-21T00:00Z/2026-01-21T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["SET",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-21T00:00Z/2026-01-21T01:00Z","PT60M",null,1,"70"]],[]]]}',CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="O6"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
<SenderRole v="A04"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-21T00:00Z/2026-01-21T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="SET"/>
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
<TimeInterval v="2026-01-21T00:00Z/2026-01-21T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="70"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB));
CREATE TABLE documents (id INTEGER PRIMARY KEY, sha256 TEXT UNIQUE, name TEXT, content BLOB NOT NULL,
        received_at TEXT NOT NULL, code TEXT, findings TEXT NOT NULL, profile TEXT);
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
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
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
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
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
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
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
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(5,'8cb367e74b738518525d2db0ef1e271029e6c9dacf735f89637ade73573ed785',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A2"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-16T23:00Z/2026-01-17T01:00Z"/>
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
<TimeInterval v="2026-01-16T23:00Z/2026-01-17T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="50"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(6,'dc8039ebb1dedbea82ed01a191188660bc32bd635a9c6224f4e5a4a0097c050a',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B2</mRID>
<revisionNumber>1</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-16T23:00Z</start><end>2026-01-17T01:00Z</end></schedule_Time_Period.timeInterval>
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
<timeInterval><start>2026-01-16T23:00Z</start><end>2026-01-17T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>50</quantity></Point>
<Point><position>2</position><quantity>50</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(7,'8ccc346d25e7d2a01b51ee66a146e4e5c0ac06495dbb407f5f36d5dc9e6fe87e',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A2"/>
<MessageVersion v="2"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-16T23:00Z/2026-01-17T01:00Z"/>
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
<TimeInterval v="2026-01-16T23:00Z/2026-01-17T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="20"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(8,'9f1278203fe91987bc88d1220ee1e30a99fe16bf1847acfc995cf3d735a4938d',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B2</mRID>
<revisionNumber>2</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-16T23:00Z</start><end>2026-01-17T01:00Z</end></schedule_Time_Period.timeInterval>
<domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
<TimeSeries>
<mRID>B</mRID>
<version>2</version>
<businessType>A02</businessType>
<product>8716867000016</product>
<objectAggregation>A01</objectAggregation>
<in_Domain.mRID codingScheme="A01">99YHOME--------Q</in_Domain.mRID>
<out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
<in_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</in_MarketParticipant.mRID>
<out_MarketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</out_MarketParticipant.mRID>
<measurement_Unit.name>MAW</measurement_Unit.name>
<Period>
<timeInterval><start>2026-01-16T23:00Z</start><end>2026-01-17T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>20</quantity></Point>
<Point><position>2</position><quantity>50</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(9,'785e8f99812f9bda0f1f1f49fc0c9d652ea0cbeee84e52a576c7f5126f161f2b',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A2"/>
<MessageVersion v="3"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-16T23:00Z/2026-01-17T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="S"/>
<SendersTimeSeriesVersion v="3"/>
<BusinessType v="A02"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-16T23:00Z/2026-01-17T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="35"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(10,'2e383020a8f69759dfb03a3273ea1e7eacb94b2e4e89d60457559063febc4bd1',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A3"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-17T23:00Z/2026-01-18T01:00Z"/>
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
<TimeInterval v="2026-01-17T23:00Z/2026-01-18T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="50"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(11,'edd25ecf4492604317ca049eeb78879e1cf0a963b72e2f8d8ea4b9b904d266c7',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B3</mRID>
<revisionNumber>1</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-17T23:00Z</start><end>2026-01-18T01:00Z</end></schedule_Time_Period.timeInterval>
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
<timeInterval><start>2026-01-17T23:00Z</start><end>2026-01-18T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>50</quantity></Point>
<Point><position>2</position><quantity>50</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(12,'39505a1d45e2a32df79c41f17aec43d84409449582d6046d00794eb72a0a2676',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A3"/>
<MessageVersion v="2"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-17T23:00Z/2026-01-18T01:00Z"/>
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
<TimeInterval v="2026-01-17T23:00Z/2026-01-18T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="20"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(13,'555ebaa3471580d3e52096633636b0b43c24e8db010d9ded3d4a8a8b20943382',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B3</mRID>
<revisionNumber>2</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-17T23:00Z</start><end>2026-01-18T01:00Z</end></schedule_Time_Period.timeInterval>
<domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
<TimeSeries>
<mRID>B</mRID>
<version>2</version>
<businessType>A02</businessType>
<product>8716867000016</product>
<objectAggregation>A01</objectAggregation>
<in_Domain.mRID codingScheme="A01">99YHOME--------Q</in_Domain.mRID>
<out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
<in_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</in_MarketParticipant.mRID>
<out_MarketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</out_MarketParticipant.mRID>
<measurement_Unit.name>MAW</measurement_Unit.name>
<Period>
<timeInterval><start>2026-01-17T23:00Z</start><end>2026-01-18T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>20</quantity></Point>
<Point><position>2</position><quantity>50</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(14,'968019677ce28497f1a0fe4803122c1d32dc1dc840aae6bedd143196000634a0',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A3"/>
<MessageVersion v="3"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-17T23:00Z/2026-01-18T01:00Z"/>
<ScheduleTimeSeries>
<SendersTimeSeriesIdentification v="S"/>
<SendersTimeSeriesVersion v="3"/>
<BusinessType v="A02"/>
<Product v="8716867000016"/>
<ObjectAggregation v="A01"/>
<InArea v="99YHOME--------Q" codingScheme="A01"/>
<OutArea v="99YHOME--------Q" codingScheme="A01"/>
<InParty v="99XBIRCH-TRADE-E" codingScheme="A01"/>
<OutParty v="99XALDER-WIND--B" codingScheme="A01"/>
<MeasurementUnit v="MAW"/>
<Period>
<TimeInterval v="2026-01-17T23:00Z/2026-01-18T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="35"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(15,'10454e419a4604fedd6f18ad67d36c27852b6a8aa58bed21163ab212252f3525',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A4"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-18T23:00Z/2026-01-19T01:00Z"/>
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
<TimeInterval v="2026-01-18T23:00Z/2026-01-19T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="50"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(16,'3a76f37d0f1ac8018b45015dbdc184a225b5447a7e3ca13a7896d64d38686d1c',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B4</mRID>
<revisionNumber>1</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-18T23:00Z</start><end>2026-01-19T01:00Z</end></schedule_Time_Period.timeInterval>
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
<timeInterval><start>2026-01-18T23:00Z</start><end>2026-01-19T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>50</quantity></Point>
<Point><position>2</position><quantity>50</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(17,'24f54a1e5330d971d02fa0bf4f3d7b6e7c3f1d3de62c6df9566cdd572f43bd94',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B4</mRID>
<revisionNumber>2</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-18T23:00Z</start><end>2026-01-19T01:00Z</end></schedule_Time_Period.timeInterval>
<domain.mRID codingScheme="A01">99YHOME--------Q</domain.mRID>
<TimeSeries>
<mRID>B</mRID>
<version>2</version>
<businessType>A02</businessType>
<product>8716867000016</product>
<objectAggregation>A01</objectAggregation>
<in_Domain.mRID codingScheme="A01">99YHOME--------Q</in_Domain.mRID>
<out_Domain.mRID codingScheme="A01">99YHOME--------Q</out_Domain.mRID>
<in_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</in_MarketParticipant.mRID>
<out_MarketParticipant.mRID codingScheme="A01">99XALDER-WIND--B</out_MarketParticipant.mRID>
<measurement_Unit.name>MAW</measurement_Unit.name>
<Period>
<timeInterval><start>2026-01-18T23:00Z</start><end>2026-01-19T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>55</quantity></Point>
<Point><position>2</position><quantity>50</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(18,'7e79f8344a8ccf8df9652d75310d202b5fc9ec4e5ad1b231e45899cf64f9236f',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A5"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-19T23:00Z/2026-01-20T01:00Z"/>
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
<TimeInterval v="2026-01-19T23:00Z/2026-01-20T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="50"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(19,'96ce94556b21d35c1d5e0c60e4d99fb551cdc2df1dcfa6aadc7d1981d698cfd8',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
<mRID>B5</mRID>
<revisionNumber>1</revisionNumber>
<type>A01</type>
<process.processType>A01</process.processType>
<process.classificationType>A01</process.classificationType>
<sender_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</sender_MarketParticipant.mRID>
<sender_MarketParticipant.marketRole.type>A08</sender_MarketParticipant.marketRole.type>
<receiver_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</receiver_MarketParticipant.mRID>
<receiver_MarketParticipant.marketRole.type>A04</receiver_MarketParticipant.marketRole.type>
<createdDateTime>2026-01-14T11:00:00Z</createdDateTime>
<schedule_Time_Period.timeInterval><start>2026-01-19T23:00Z</start><end>2026-01-20T01:00Z</end></schedule_Time_Period.timeInterval>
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
<timeInterval><start>2026-01-19T23:00Z</start><end>2026-01-20T01:00Z</end></timeInterval>
<resolution>PT60M</resolution>
<Point><position>1</position><quantity>40</quantity></Point>
<Point><position>2</position><quantity>50</quantity></Point>
</Period>
</TimeSeries>
</Schedule_MarketDocument>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','ce8e08c4912eb987b5d7286edc54b71cf67fc67ab98b503d700a3037b9ec67e8');
INSERT INTO "documents" VALUES(20,'93700b60fa248ac14e0d3498ff69f9f81634cf2f5129807c3dfe09489d8d0efa',NULL,CAST('<?xml version="1.0" encoding="UTF-8"?>
<ScheduleMessage DtdVersion="2" DtdRelease="3">
<MessageIdentification v="A6"/>
<MessageVersion v="1"/>
<MessageType v="A01"/>
<ProcessType v="A01"/>
<ScheduleClassificationType v="A01"/>
<SenderIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
<SenderRole v="A08"/>
<ReceiverIdentification v="99XGRID--------Y" codingScheme="A01"/>
<ReceiverRole v="A04"/>
<MessageDateTime v="2026-01-14T11:00:00Z"/>
<ScheduleTimeInterval v="2026-01-20T23:00Z/2026-01-21T01:00Z"/>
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
<TimeInterval v="2026-01-20T23:00Z/2026-01-21T01:00Z"/>
<Resolution v="PT60M"/>
<Interval><Pos v="1"/><Qty v="50"/></Interval>
<Interval><Pos v="2"/><Qty v="50"/></Interval>
</Period>
</ScheduleTimeSeries>
</ScheduleMessage>
' AS BLOB),'2026-01-14T13:00:00+00:00','A01','[]','59bf19b788182df49f7133ef80cfd844ef578f1bc4e9a7ad43a492e5a47a9906');
CREATE TABLE far_sides (operator TEXT NOT NULL, border TEXT NOT NULL, sender TEXT NOT NULL,
        PRIMARY KEY (operator, border)) WITHOUT ROWID;
CREATE TABLE in_force (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL, sender TEXT NOT NULL, party TEXT NOT NULL,
        document INTEGER NOT NULL REFERENCES documents, schedule TEXT NOT NULL,
        PRIMARY KEY (operator, interval, process_type, sender, party));
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',1,'{"schedule":{"dialect":["ess","2.3"],"id":"A0","created":"2026-01-14T11:00Z","sender":"A01 99XALDER-WIND--B","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-14T23:00Z/2026-01-15T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["S",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-14T23:00Z/2026-01-15T01:00Z","PT60M",null,2,"50 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',2,'{"schedule":{"dialect":["cim","5.2"],"id":"B0","created":"2026-01-14T11:00Z","sender":"A01 99XBIRCH-TRADE-E","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-14T23:00Z/2026-01-15T01:00Z","domain":"A01 99YHOME--------Q","subject":null,"subject_role":null,"matching_period":null,"series":[["B",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-14T23:00Z/2026-01-15T01:00Z","PT60M",null,2,"50 40"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',3,'{"schedule":{"dialect":["ess","2.3"],"id":"A1","created":"2026-01-14T11:00Z","sender":"A01 99XALDER-WIND--B","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-15T23:00Z/2026-01-16T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["S",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-15T23:00Z/2026-01-16T01:00Z","PT60M",null,2,"50 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',4,'{"schedule":{"dialect":["cim","5.2"],"id":"B1","created":"2026-01-14T11:00Z","sender":"A01 99XBIRCH-TRADE-E","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-15T23:00Z/2026-01-16T01:00Z","domain":"A01 99YHOME--------Q","subject":null,"subject_role":null,"matching_period":null,"series":[["B",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-15T23:00Z/2026-01-16T01:00Z","PT60M",null,2,"50 40"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',8,'{"schedule":{"dialect":["cim","5.2"],"id":"B2","created":"2026-01-14T11:00Z","sender":"A01 99XBIRCH-TRADE-E","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":2,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-16T23:00Z/2026-01-17T01:00Z","domain":"A01 99YHOME--------Q","subject":null,"subject_role":null,"matching_period":null,"series":[["B",2,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-16T23:00Z/2026-01-17T01:00Z","PT60M",null,2,"20 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',9,'{"schedule":{"dialect":["ess","2.3"],"id":"A2","created":"2026-01-14T11:00Z","sender":"A01 99XALDER-WIND--B","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":3,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-16T23:00Z/2026-01-17T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["S",3,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-16T23:00Z/2026-01-17T01:00Z","PT60M",null,2,"35 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',13,'{"schedule":{"dialect":["cim","5.2"],"id":"B3","created":"2026-01-14T11:00Z","sender":"A01 99XBIRCH-TRADE-E","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":2,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-17T23:00Z/2026-01-18T01:00Z","domain":"A01 99YHOME--------Q","subject":null,"subject_role":null,"matching_period":null,"series":[["B",2,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-17T23:00Z/2026-01-18T01:00Z","PT60M",null,2,"20 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',14,'{"schedule":{"dialect":["ess","2.3"],"id":"A3","created":"2026-01-14T11:00Z","sender":"A01 99XALDER-WIND--B","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":3,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-17T23:00Z/2026-01-18T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["S",3,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-17T23:00Z/2026-01-18T01:00Z","PT60M",null,2,"35 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',15,'{"schedule":{"dialect":["ess","2.3"],"id":"A4","created":"2026-01-14T11:00Z","sender":"A01 99XALDER-WIND--B","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-18T23:00Z/2026-01-19T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["S",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-18T23:00Z/2026-01-19T01:00Z","PT60M",null,2,"50 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',17,'{"schedule":{"dialect":["cim","5.2"],"id":"B4","created":"2026-01-14T11:00Z","sender":"A01 99XBIRCH-TRADE-E","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":2,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-18T23:00Z/2026-01-19T01:00Z","domain":"A01 99YHOME--------Q","subject":null,"subject_role":null,"matching_period":null,"series":[["B",2,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-18T23:00Z/2026-01-19T01:00Z","PT60M",null,2,"55 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',18,'{"schedule":{"dialect":["ess","2.3"],"id":"A5","created":"2026-01-14T11:00Z","sender":"A01 99XALDER-WIND--B","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-19T23:00Z/2026-01-20T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["S",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-19T23:00Z/2026-01-20T01:00Z","PT60M",null,2,"50 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E',19,'{"schedule":{"dialect":["cim","5.2"],"id":"B5","created":"2026-01-14T11:00Z","sender":"A01 99XBIRCH-TRADE-E","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-19T23:00Z/2026-01-20T01:00Z","domain":"A01 99YHOME--------Q","subject":null,"subject_role":null,"matching_period":null,"series":[["B",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-19T23:00Z/2026-01-20T01:00Z","PT60M",null,2,"40 50"]],[]]]},"refusals":[]}');
INSERT INTO "in_force" VALUES('99XGRID--------Y','2026-01-20T23:00Z/2026-01-21T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B',20,'{"schedule":{"dialect":["ess","2.3"],"id":"A6","created":"2026-01-14T11:00Z","sender":"A01 99XALDER-WIND--B","sender_role":"A08","receiver":"A01 99XGRID--------Y","receiver_role":"A04","version":1,"type":"A01","process_type":"A01","classification":"A01","interval":"2026-01-20T23:00Z/2026-01-21T01:00Z","domain":null,"subject":null,"subject_role":null,"matching_period":null,"series":[["S",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-20T23:00Z/2026-01-21T01:00Z","PT60M",null,2,"50 50"]],[]]]},"refusals":[]}');
CREATE TABLE markets (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL, state TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type));
INSERT INTO "markets" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','{"runs":1,"profile":"{\"interval_errors\": \"reject\", \"matching\": {\"mismatch\": \"minimum\", \"priority\": [], \"unmatched\": \"zero\"}, \"partial\": true, \"replies\": {\"firm_type\": \"A07\", \"mark_matched\": false}, \"time_zone\": \"Europe/Brussels\"}","own_policy":false,"is_firm":false,"final_until":null,"is_closed":false,"silent":{}}');
INSERT INTO "markets" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','{"runs":1,"profile":"{\"interval_errors\": \"reject\", \"matching\": {\"mismatch\": \"minimum\", \"priority\": [], \"unmatched\": \"zero\"}, \"partial\": true, \"replies\": {\"firm_type\": \"A07\", \"mark_matched\": false}, \"time_zone\": \"Europe/Brussels\"}","own_policy":false,"is_firm":false,"final_until":null,"is_closed":true,"silent":{}}');
INSERT INTO "markets" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','{"runs":3,"profile":"{\"interval_errors\": \"reject\", \"matching\": {\"mismatch\": \"minimum\", \"priority\": [], \"unmatched\": \"zero\"}, \"partial\": true, \"replies\": {\"firm_type\": \"A07\", \"mark_matched\": false}, \"time_zone\": \"Europe/Brussels\"}","own_policy":false,"is_firm":true,"final_until":null,"is_closed":false,"silent":{}}');
INSERT INTO "markets" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','{"runs":2,"profile":"{\"interval_errors\": \"reject\", \"matching\": {\"mismatch\": \"minimum\", \"priority\": [], \"unmatched\": \"zero\"}, \"partial\": true, \"replies\": {\"firm_type\": \"A07\", \"mark_matched\": false}, \"time_zone\": \"Europe/Brussels\"}","own_policy":false,"is_firm":true,"final_until":null,"is_closed":false,"silent":{}}');
INSERT INTO "markets" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','{"runs":3,"profile":"{\"interval_errors\": \"reject\", \"matching\": {\"mismatch\": \"minimum\", \"priority\": [], \"unmatched\": \"zero\"}, \"partial\": true, \"replies\": {\"firm_type\": \"A07\", \"mark_matched\": false}, \"time_zone\": \"Europe/Brussels\"}","own_policy":false,"is_firm":true,"final_until":null,"is_closed":false,"silent":{}}');
INSERT INTO "markets" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','{"runs":2,"profile":"{\"interval_errors\": \"reject\", \"matching\": {\"mismatch\": \"minimum\", \"priority\": [], \"unmatched\": \"zero\"}, \"partial\": true, \"replies\": {\"firm_type\": \"A07\", \"mark_matched\": false}, \"time_zone\": \"Europe/Brussels\"}","own_policy":false,"is_firm":false,"final_until":"2026-01-20T00:00Z","is_closed":false,"silent":{}}');
INSERT INTO "markets" VALUES('99XGRID--------Y','2026-01-20T23:00Z/2026-01-21T01:00Z','A01','{"runs":1,"profile":"{\"interval_errors\": \"reject\", \"matching\": {\"mismatch\": \"minimum\", \"priority\": [], \"unmatched\": \"impose\"}, \"partial\": true, \"replies\": {\"firm_type\": \"A07\", \"mark_matched\": false}, \"time_zone\": \"Europe/Brussels\"}","own_policy":false,"is_firm":true,"final_until":null,"is_closed":false,"silent":{"A01 99XBIRCH-TRADE-E":["ess","2.3"]}}');
CREATE TABLE replies (id INTEGER PRIMARY KEY, document INTEGER REFERENCES documents,
        cut_off INTEGER REFERENCES cut_offs, kind TEXT NOT NULL, recipient TEXT NOT NULL, party TEXT NOT NULL,
        file_name TEXT NOT NULL, summary TEXT NOT NULL, content BLOB NOT NULL, at TEXT);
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
' AS BLOB),'2026-01-14T13:00:00+00:00');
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
' AS BLOB),'2026-01-14T13:00:01+00:00');
INSERT INTO "replies" VALUES(3,NULL,NULL,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260115_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ANO_2026-01-14T13-00-02Z.xml','anomaly report for 2026-01-15: 1 series not matching',X'1F8B0800000000000403ED565D739A50107DCFAFA0BCF409F9D018CDA01914DA30532A01F261DE28AC840E5E52B838F1DF77F9C6AAA9E3F4A10FE1ED5E76CFEE9E3D07956FDED611B381240D633261C59EC03240BCD80F493061EF9D2FDC88BD995EC89FD4C5DC599A1AA39078ED465B0B5EE38432F6D2763483617B3D3EF55EC0CF227890923EEF539F77CB480E0BF4F0CC22CA6EB24AFD87BAB0C43278B42002378509DBC76886910D48533700DD0742C355E8B914BB643613D6EAB37C3742752938E11AF27792200D3941E4C48123F6AF05E15A909EAB681B880FC93EDC78FCF4D5D255AE7A962C533260E34C6B6C4711C41D042B8E8A528A30A8EE2DF020441A0F622BDF54CDE21EF5EF5861761CBBC668D14775D58ADB7C449D5048362E2E6D6754291FF5996F86BF740431BFA910F24C1B9210D26A07397B2DC3EF1033D3ADF92DE7588AAA71DAD1E611AAC4488FEE6C2694BDEC855622C807AA686E43DABEF7999DFD89D7061F849C6569485051CEF6B5DA9ED4209849EC671ECD7B185D89C3D1F04AC0471C36018B1F3FC1A34A10241034326C74810DEB4449C0CD01C6E3E5EDC2D06A35DDBD47DA22A3E7A4E9C47413BA2DAB3D9DBC22ACD6CD3B4D97389B81AECC12B402A1F7242C583294C7861B138515FBA5A230FA6C95168AB4208DA3AC36BAE90C05A32E54B05CAA7F2A9B715A2B46BE2BA9B8CC1526F3B5439A869A8B3A29DF7B9D34389424F3DD99640BE78F4983571EE7B15FC968DC69B07CE7C05BC192F302F829C972CBBEE2C23EA7CCAFCCC56F194523327EB85A4152E7CA7C5B45E65B2977FC5A307B9E8B4F5EF5DF5CACFC6B17DB0D0155E976F40F17077BBF40E8810F1797D6EFBAF8A0F5FF4717CBFCCE9FA0E9C56FC8CF34A682090000','2026-01-14T13:00:02+00:00');
INSERT INTO "replies" VALUES(4,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260115_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-02Z.xml','intermediate confirmation for 2026-01-15 (A07): 1 series changed',X'1F8B08000000000004039D555B739A40147ECFAFD8F2D227E4A2F1924133446DC34CAD04C9C5BC51381A3AB8D86571E2BFEF596011354E3BF18DDD73BEEF5CBE6FB56EDF3709D901CBE2940E15A3A52B04689846315D0F9547FF9BDA576E4757D697C97CEC2FDD2919A77415B34DC031DE836DCA38592C17FE744694564BCBC23788F2049E4CD6D6221E6961235C45AA161E2A88F701CC84474FB20E5321F8E94102410643A58D29845833C8B2600D4E0494C7AB382C8A20BBA1E27514AD19E1EFB720CE6DBD777C310938F8F1A6B83475B3ABEA866A747CA37DA3EB37BAF95A452F8046C0CE79068397EF9E3351ABDF5221E5A416D8F606EBB475E308C14B93AA0E59A00721C438EE0FB1ED1F93A9A73E3B3F91E1EE32B6C438A0F7256B357ED1A24339B05D80CB1D2A8D564DD1EAAB569F5CFBBA214E2A846A2F105D9CB5AD5F08AD9627F8E4143C5C5F4AC566707BE5C7388D8E5753DFF8F0CE45B218A6D010D9068CC74192EC491086B0E51055CCDA01D712AD2E80C59035255551967BCC0E31E7635F949858C559F079431875976731451D1E2466D6082E4BA33C2C9AE8F78C6EBFDBD3F16774EB80F9AFDF10727BBD66B0AEC55B8B06D11D6A3308C4140683E5FD7C3695527BB82807CC9AE7FC33690E7571C2FB92EDE5CEF1C6F7AAEFD993A93AFD075B33EFFF448B55CE500C39439F50FE48E3624A33FBB99E8D8B4B4CA3727118FD6909575ACBD224176F94E8CEF5BBFA4C1215532EAD31B2DC34130142AFD643398A6BA16F4B93F6A90BAA0F6492D8BB4CEA1449952C4F95DE11E6B7A4684FA12DADD979955BB39E98A6DB46A8C24ED84679276D230646B2C2096483EFF72A967EC15049DE74E209CEC19883CB1C6F802F5E2E5E1661CEAF19F99307F81673B41F41CA153099DBA4B4B483038F5D6A69CDEFF2FF6474F517F95EBD7195060000','2026-01-14T13:00:02+00:00');
INSERT INTO "replies" VALUES(5,NULL,NULL,'anomaly_report','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260115_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ANO_2026-01-14T13-00-02Z.xml','anomaly report for 2026-01-15: 1 series not matching',X'1F8B0800000000000403ED574D53DB3010BDF32B3CBEF4E4F82371081EC58C69D2929986A6C60CA5978CB145501BCBA92C53F8F75DC91F494C6248874B67C80184B4FB76B56FF729A0D3C764A93C609691940E55B363A80AA6511A13BA18AA57C1276DA09EBA47C8A369122E9F7CBC4A199F4F43F60BF3511AE509A65C01089A0DD59C5187E0A86F752DBBD3B54D8747F6F19F85D9777AB6A9594E5860C4A59B633B5DD53D521494F89391EBDB48970BB113311C721C8FE0474012EC5A86D5D70C53337B81D9750CC331AC1F486F5A09CF0CD318B332C359C83889C82AA4BC23B095E26297D13D4EF050F50C53754F4EBE7F8623ADFCDC20BD154226BCDF4216C64F97B8C39F56D8F58C5E1B5EC35AE4CF708409F071D80DCE26FEC7732DF0BDD1581B23FD05107987369B465E9E3168C76CD84B1EA0C671BEC473C1DF7C861949E30E87F58472CC1EC2A54842F0C581A34D7E2DC12F905B1C1446C0E9DAC40E0CB33011DB22969EBD26188AA185096D69849BF3AFD371D508DF90BEE120E3AC581AE12CEB94BF83826113E9BB0E4462E5D434E6A5BC7922ABF6CA166D10BCDBB70216E37466ACC749B6D50311237E9127B798B99033C35B3B45A1055997C015CE0A2CF0943379B609069BA560089C6A2901E0E836CF08852A95D5B190BEB5539941C9E23CE2EEE0D8EC0FFAC7067CCCBEACA4DCAECCD2DB9F38E2DE62C1F022E47001182908FA7CBB7220743E3A94E76D9FFAE669CE0FC76A38D56010A350CD7F237CAF7B1D40043E2882F76534F6B5EBC905681FF0BBDFBF0E91E030CB194827E5F32B4A788786A0CD53EF1ABA63E751454A31FE150E34C9732110620007AF9183D2B45D144A237D772490D92C5DE6B2A16641DF988A79A877CAB4219D594A2877D12ACD88B415B35EADD1EF1CDE15C29F5C1B66ADFE03E985D37E1018891D20BD1610C094025A5510F9506E9885750C78D8C46B73028FA258AD0F387EE46E708FE1E9CB85F2AE406E3F644A992E0CBA1293BB3BCC902E2D4B47A46F4640FAB62E207DBFB0BDA1E6351AF465CDF3DE54F32EDF356FCF17A6E63BF9AE791B72584DD0F6C4BE6BDE2ECD6B13CEFF46F36A35DCF9CF917BF417F0C3EE07630D0000','2026-01-14T13:00:02+00:00');
INSERT INTO "replies" VALUES(6,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260115_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-02Z.xml','intermediate confirmation for 2026-01-15 (A06): 1 series unchanged',X'1F8B08000000000004039555DB72DA30107DCF5778FCEE2BD778843324D086999252C799347D611C7B4BD56299CA324DFEBE2BC910E200093C80589F3DBBABDD3D26174FF9D258032F69C106A667BBA6012C2D32CA1603F32EFE64F5CD8BF08C5C15EC27E5792210369F26FC0F8851915639306120032B0766C5594021EDFA2DBF63B73A5E20D24EEFDFC2EB06ED8E67F941BA4391D5BE41276899E19961903C9A8CC2A84B1C759016F1BC8270E8F688A34ED2947248046423FC8A690EA1EFFA5DCBF52CAF1D7BADC07503D7FF419C264A7A96C032E075E6B3840B9AD255C2842DC319BADEDBF417E4303087AE6786E7E7DF3FE323ABFE3C10E72885AAE130425D58542CC1AEAB6A1FE36BA065FE1C52A0D8A6D32AB89C4457D7561C0D47636B4C9C7748540DC7308DBC866EFF386703AFFA80779C554B98CF80D322B305B671C204F075B294F165AB04B667B7B5BE6C2DF6553FD0206CE70BA413BB9E8648B30CE394EFC421F53442D698663510E1A58B63A4E7F50042463988E0B0A672A16EAAFC1178E81D216B40256D56E409654726F3E1FAEB74BC99CC6FC4D97150D5AF78914259DAF56FAC1709B3D8F740468C20290B56DF3F2E83DC3B5C4575C2E78810F02442B920B2794692A6B0C245C4D5947649E1BC706CC4026F4E6EE92D761ACA9A5C6DF7E5CB96A3672D3EF29636471DF3B12A29C33AEAFC7DE2BCB26810969455A908FB3DAFDBEFF65CFC7898FAC6AC41C5E36F48C570B1E0B0501286F561B8B7660DA76C3E3AB507AF7DEA6A8B4A9CCED470AAA9905FCBEE07C5ABB1FA07DD77323D897FF865348EACFBC90D4A24F65326BDDF7FD3781CB18AA3BE3231BF6354D82C41019F0EEF7116F63ED2ADD032A139E418BE918B0F4B86021E970D0571F6C540FD2D8B6525DF7EE12CEEBA53297C5B8B4A15B39B15948990AC8A922AA4DCB8CD99FCADF07543C573D8416DD9FE218E763A448143BF87A27D9002F994B0CA1B23CED556C27617716BDFF7360FCFFE03FF056F7113080000','2026-01-14T13:00:02+00:00');
INSERT INTO "replies" VALUES(7,3,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-03Z.xml','A1 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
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
' AS BLOB),'2026-01-14T13:00:03+00:00');
INSERT INTO "replies" VALUES(8,4,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260116_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-04Z.xml','B1 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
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
' AS BLOB),'2026-01-14T13:00:04+00:00');
INSERT INTO "replies" VALUES(9,NULL,1,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ANO_2026-01-14T13-00-05Z.xml','anomaly report for 2026-01-16: 1 series not matching',X'1F8B0800000000000403ED564D73A24010BDE757CC72D913027E104DA129FCD80D55CB4A70F2616EACB4862D1D5C18ACF8EFB78101B4D0AC95D31EC26DC6EED7DDAFDF9BD2B87DDBACC90EA23808595FD21AAA44802D423F60ABBEF440BFC95DE97670657C194F4774EE4C88C9C28DB7DEBBB00D234E66F3199DD8446A349478F10A7EB286C766D4527CEE2B5E1E296381069E2544394E1E73FFB128DC94081E5D588317435F6A613421860D71ECADC0F281F160192C3C8E5D925D5F727B92721831F638D06003E96F4DB5A9CBAA266B6DAAB56E54F546EDBC88E819301FA23A5CAFF7FCDDB5C6B2F8E612C91998E14C1B6CC754B52304375C67A54CB52DEE5D584080349EC4367F8C27AEFC64FDC40AC3F3D8054685DE2DAA0A6ED3112DC621DA79B8B483513BB4998EFAA294C3EB54D5D21B819066CE200A20163B48D9AB187E8798A1E58EEE64EA9AE3893C39DB3C42E518F1D99D0D0587B550218274A05A48D5779DD9613E5B8557059F841C2671C0505174BF15DB6B96084E14FAC982A73D74AF35BDAB5FABF8697A1930FDF51B16DC5CAD225895322C75813D58CC8CC04B017ABDF9DDD49E146ABA7F8FB469C23F926631C78BF83EAFF67CF18AB0DA61DE65BAC4D96C746512A115187F6041C6926D3E95DC3828ACD0CF1585D11F5669A64817E2709D144677A8AEDA45A18CE55CFD03C309E34231C67D4E4547C54843291C5236545E1449E9DE8BA4F6A92443399CC97071FE909578F97114FA4246E23112EDA7A114DE3296E82BE05392A496DDE2C2BEC6E44FE2E15BC6D188C40F964B888AE10CA5AA622895940FFC9A31FB31175FBCEA7FB9D8AC595418FEA4E5045A354DDDC5B392805AF049C84F177FBA38B7FEA18B4F5AFF7F74B1A11CFD091A5CFD05276D2F6C82090000','2026-01-14T13:00:05+00:00');
INSERT INTO "replies" VALUES(10,NULL,1,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260116_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-05Z.xml','final confirmation for 2026-01-16 (A07): 1 series changed',X'1F8B08000000000004039D555D739A40147DCFAFD8F2D22704D4A066D00C51DB3053AB41F261DE285C0D1D5CECB264927FDFBBB08BA871DA896FECDE7BCEFD386775AEDFB62979059627191D6A56CBD408D0288B13BA196AF7C137BDAF5D8F2E9C2F93F938582DA6649CD175C2B621C7781F7619E364B95A06D319D15A2D238F5E202E527868B38E11F3D8881AE13A52B5F05043BC0F60263C7E5075B435829F3EA410E630D43A98428833833C0F37E0C54079B24EA2B208F23AD47CCBD48C6648F0BE0371E19AFDC38B49C82148B6E565DB6CDBBA69E95637B03A57A679655E3ECBE825D018D829D160F0F4DDF726BAFCAD34528D6A897D6FB150D7B40E10FC2C957574E5B90F112438EF0FB1DD1F93A9AF3F7A3F91E1E63CB6C2D8A3AB2E451D62FEA2458F7260AF216E77A8D5AD5E066DD1EAB3519FD881698913599F5C0CC46787EDAA168F43E5F6049F0AF1717F19159BC1F5551FE32C9623E95594F54D006F5C24AB26C82E643C09D3F49D8451043B0EB12CD2D8E33AA2D525B004F2A6A62465B5C77C1F733AF6655DC549F0694358EB4D91271485B89758BB4658B02C2EA2B2897ECFB2FB76CFC49F65D701F35FBF21E2EE66C36053ABB7160DA27BD465108A290C06ABDBF96CAAA47677560E98352FF867D23CBAC009BF576C4F379E3FBED503DF9D4CF5E93FD89A79FF275AAC7286622818FA84F27B9A94539AB98FF56C16B8C42CAE1687D19F96B0D45A9EA58578A444778BC036678AA89C72658D91B3C8721120F4EADC55A3B8146F896328FBD405D5072A49EC5D2575CB2429CB63A57785F91D25DA6368C768762E736BD623D3D81D842AED846D5477CA366260242F9D40B6F880AF13E5170C55E44D271EE1EC8D3938CFF102F8E215E26511E6FC9A933F45888F3147FB11A45C0353B94D4AC7D83BF0D0A58ED1FCAEFE5046177F01C99FEEDD96060000','2026-01-14T13:00:05+00:00');
INSERT INTO "replies" VALUES(11,NULL,1,'anomaly_report','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260116_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ANO_2026-01-14T13-00-05Z.xml','anomaly report for 2026-01-16: 1 series not matching',X'1F8B0800000000000403ED574D53DB3010BDF32B3CBEF4E4D84EE2103C8A19D3A425330D4D8D194A2F19638BA036965359A6F0EFBB923F9298D8900E97CE90030869F7ED6ADFEE5340A78FF14A79C02C25091DA966C750154CC32422743952AFFC4FDA503D758E904B9338583D79789D30BE9805EC17E6E324CC624CB90210341DA919A336C1E1A0DBEB5A9D9E65DA3CB48EFF2CCD81DDB74CAD6B07394654B8D996DD539D234541B1371D3B9E69225DAEC456C870C07134861F3E89B1D335BA03CD3035B3EF9B3DDB306CC3FA81F4BA95F04C318D302B529C078C9390AC03CA3B025BC96F7619DEE3188F54D73055E7E4E4FB6738D28ACF0DD25B2164C6CD16B2325EB2C21DFEB4C68E6BF4DBF06AD6227F86434C8090C36E7036F53E9E6BBEE78E27DA04E92F80C83BB4D9D4F2728D613B66CD5EF200358EB2155E08FE1673CC48127538ACA79463F610AC4412822F0E1C6DF8B5FCAEE017C8CD0F7223E0746332F00D333711DB22969EBE26188AA087096D69849BF3AFB349D908DF90BEE520E3AC5912E234ED14BFFD9C61E8DB7D0722B1626C6A0353DC3C96557B658BD608DEEF5B028B793ADB1A27D9560F44CCF84516DF62E6C021C33B3B79A1055997C0154E732CF0943379B6994DC95AA11802A75C4A00B0BFCD5242A14A4575BA48DFD929CDA06451167267786C0E868363033EE64056526E9766C9ED4F1C7277B964781970B8008C14047DBE5D3A10BA181FCAF3AE4F75F324E38763D59C2A308891CBE6BF11DEE85E0510810F8AE07E194F3CED7A7A01DA07FC36FB5721621CA41903E9A47C714509EFD000B479E65E4377EC3D2A49C9C7BFC48126792E04A2ADE0E035725098B68B4261A4EF8F04329B26AB4C36D4DC1F1833310FD54E9136A4334F08E50E5A272991B6D07AD51AFDCEE05D21FCC9B10CA4577F203D776A068191D803D26F01014C29A065059107E58659D8C480874DBC3627F0288AD5E680E347EEF8F7189EBE4C28EF1AE4F643AA14E9C2A02B11B9BBC30CE9D2B27044FA7604A4EFEA02D29B85ED0D35AFD6A02F6B9E0BF4945F2180BC9AC2C1616D475E16EDDE4D76A104B9DC0603B852E800A75C96D5DA5138D778D73C397DA851B41ABE87D51EB946F7B2BD51B3663544A8B554B37F1562BFB0BD6BDE9B685E1BC87FA379951AEEFDEFC839FA0B96EDD817640D0000','2026-01-14T13:00:05+00:00');
INSERT INTO "replies" VALUES(12,NULL,1,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260116_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-05Z.xml','final confirmation for 2026-01-16 (A06): 1 series unchanged',X'1F8B08000000000004039555DB72DA30107DCF5778FCEE1B608778843324D086999252C799347D611C7B4BD56299CA324DFEBE2BC95C4280041E40ACCF9EDDD5EE1E93CBE7626E2C8157B4643DD3B35DD30096953965B39E799F7CB2BAE6657446AE4BF693F22215089B8E53FE07C4A0CCEA0298309081553DB3E62CA49005AD76CBB7DBBE178ACC3FFF37F382B0E37B562BCCB628F2C637F4C3B6199D190629E2D1208ABD1671D4499AC4CB02A2BEDB258E3A4953C62115900FF02BA105442DB71558AE67799DC46B87AE1BBAFE0FE2ECA2A467052C07DEA43E49B9A0195DA44CD8329CA10BBECB7E41013DB3EF7A667471F1FD333EB29ACF23718E52A8220E23D48DC5E51CECA6AACE31BE1DB4CC9F430614FB745A0557A3F8FAC64AE2FE60680D89F30E89AAE11866272FD59B13F0AA0F78C7793D87E904382D735B601B474C005FA673195FB64A607B36ADF593966C2DF6553FD0206CE7061224AEA721D22CC338D53B7148338E90EF8CB31A88E8CAC331D2037B0021A31C44705852B951B775F1043C3A46B60395B47959A4941D99CCC79BAFE3E16A32BF1167CB4155BFE06506556537BF895E24CC62DF03193186B42A5973FFB80C72EF02790378C2E78810F02C22B920B279469A65B0C045C4D5947649E16C38566A813727B7F40E3B0D55C3A3B6FB6AB3E5E8D9A88FBCA5D551C77CAA2BCAB08E267FD48657160DC292F23A1351F7DC0BBAC1B98B1F0F535F9935A87CFA0D99E8CF661C664AC3B03E0CF7D6ACE1944D07A7F6E0B54F536D598BD399769C1A2AE4D7BAFB41F1DA59FD83EE5B999EC4DFFF3218C6D6C3E8162512FB2993DEEFBF6A3C8E58CD515F9998DE332A6C96A2808FFB0F380B7B1FE9566899D01C720CDFC8C5872543018FCB868238FB62A0FE56E5BC96AFBF689204EE588AE9DAA252C5EC26256522228BB2A20A29376E75267F6B7CDD50F112F92E71D67F88A39D0E51E0D0EFA1E81CA4403E25ACF2C68873BD96B0ED455CDBF7BDCEA3B3FFA82DB81B14080000','2026-01-14T13:00:05+00:00');
INSERT INTO "replies" VALUES(13,5,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260117_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-06Z.xml','A2 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R13"/>
  <MessageDateTime v="2026-01-14T13:00:06Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A2"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:06+00:00');
INSERT INTO "replies" VALUES(14,6,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260117_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-07Z.xml','B2 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R14</mRID>
  <createdDateTime>2026-01-14T13:00:07Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B2</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>1</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB),'2026-01-14T13:00:07+00:00');
INSERT INTO "replies" VALUES(15,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260117_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-08Z.xml','firm confirmation for 2026-01-17 (A06): 1 series unchanged',X'1F8B08000000000004039D545D739B30107CCFAFA07AC7089C603B839DC18636CC949A00F970DE28BAB8746C9111C293FCFB4A46803D8EDB4E7893EE6EF76E6F8573F3B6DD683B605551D2293207186940F39214743D45F7E9577D8C6E6617CE176FB9485791AF2D4AFA52B06DC6457E0CAF25E35AB24A523FD4D0606054F92F20F5061E2C36340827467E90AE0BAA81B84402EF03188F9387B60F0B69E218C306B20AA668284A34CD09A1AAB2350404282F5E8A7CDF84B69BA2D8BC42C6614AFAFE0A32E0E2D171C0CB38A4C5761FB4B065EBD8D4CDCBD41C5E637C8DC7CF2A3B014A809D124D264FDFE2C0D3D5B7425A235522E6DE8A465D6C1E21C4E546F571A9EE63C8A1107A7F88ED7EF7FC587F0C7E0886F979EC16A3471FB7AC4A7F39624039B05D26B63B45DDA8766AC9519F8DEE66946253DE2804B5182067C576AD33A96A7B92AF552116FB2BA9DC8C585F73589444496237385D2485372E8BA598D2445A96E7F0CA81283EA34773E48009B002AA432729A2667B559F732A76D2719F249F8E213A9CD7554185FD7A632915442C6225A9F37DEBE391698FED11169FD98FB7FCF91B72EEAED70CD69D673BAB088480BA0C3239FB64B2BA5D867E6BB0BBB3261055CB9A7FA62CA051C6F87BC3F6340FE2C5AD9EC6AEE7EBFE3FD80EEBFECFAAA2CB5058A066E275507E4F8BBD4AA1FBD8C91F892596A4599CC8FEB47195C3AA7253CB5F939C2E4A6D1CB6447B959B073173A2B29209D2A5CE5D23C5159607A37D345D43DD455B24F7FED722C7E867728CDE84C746758CC373F3279D5DFC0150F53E6A8F050000','2026-01-14T13:00:08+00:00');
INSERT INTO "replies" VALUES(16,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260117_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-08Z.xml','firm confirmation for 2026-01-17 (A06): 1 series unchanged',X'1F8B08000000000004039555DB72DA30107DCF5778FC6E7C2118E211CE90401B664A4A1D67D2F48571EC2D558B652ACB34F9FBAE2473890324F000627DF6ECAE76F7985C3EE70B6305BCA405EB9B6ECB310D6069915136EF9BF7F127AB675E8667E4BA603F29CF1381B0D924E17F400C8BB4CA8109031958D9372BCE020AA9EFB5BD4EABDD71039176BAFFE6AE1F9C775CCB0BD21D8AACF60D3A41DB0CCF0C83E4D1781846AE4F6C759226F1B28470E07489AD4ED2947248046443FC8A690EA1E778BEE5B8967B1EBBEDC07102A7F783D84D94F42C8165C0EBD4A7091734A5CB8489960C67E882EFD25F9043DF1C38AE195E5C7CFF8C8FACFAF348ECA314AA88C308756351B180565DD5F931BE065AE6CF21058A7D3AAD82AB71747D63C5D16038B246C47E8744D5700CD3C86BE0F48E7336F0AA0F78C759B580D914382DB296C0368E9900BE4A1632BE6C95C0F66C5BEBC79E6C2DF6553FD0206CE716D28D1D5743A45986B1CB77E2907A1C216B8CB31A88F0CAC331D2037B0021A31C44705851B951B755FE043C748F9035A092362BF284B22393F978F375325A4FE63762EF38A8EA97BC48A12C5BF56FAC1709B3D8F740468C20290B56DF3F2E83DC3B5C4575C2E78810F02C42B920B2794692A6B0C445C4D5947649616F39D66A813727B7F40E3B0D654DAEB6FB6ABBE5E859AB8FBCA5F551C77CAA4ACAB08E3A7F6CC92B8B06614959958AB0D775FD9EDF75F02355646DD6A0E2E937A462309F73982B0DC3FA30DC5BB38653361B9EDA83D73E75B545254E676A38D554C8AF75F783E2D558FD83EE3B999EC43FF8321C45D6C3F8162512FB2993DEEFBF6E3C8E58C5515F9998DD332A5A2C41019F0C1E7016F63ED2ADD032A139E418BE918B0F4B86021E970D05B1F7C540FD2D8B45255F7FE134F69D8914BE8D45A58AD94D0BCA444896454915526EDCFA4CFE56F8BAA1E225EC38C4DEFC21B6763A4481437F1205F22961953746ECEB8D84ED2EE2C6BEEF751E9EFD073A89117F14080000','2026-01-14T13:00:08+00:00');
INSERT INTO "replies" VALUES(17,7,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260117_TPS_99XALDER-WIND--B_99XGRID--------Y_002_ACK_2026-01-14T13-00-09Z.xml','A2 version 2: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R17"/>
  <MessageDateTime v="2026-01-14T13:00:09Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A2"/>
  <ReceivingMessageVersion v="2"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:09+00:00');
INSERT INTO "replies" VALUES(18,8,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260117_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_ACK_2026-01-14T13-00-10Z.xml','B2 version 2: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R18</mRID>
  <createdDateTime>2026-01-14T13:00:10Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B2</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>2</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB),'2026-01-14T13:00:10+00:00');
INSERT INTO "replies" VALUES(19,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260117_TPS_99XALDER-WIND--B_99XGRID--------Y_002_CNF_2026-01-14T13-00-11Z.xml','intermediate confirmation for 2026-01-17 (A06): 1 series unchanged',X'1F8B08000000000004039D54DB6E9B3018BEEF5330DF130EE972A8482A12D88A34160AF490DE31FC37634AECCA98A87DFBD9602051126D2A77F67FFC0EC6B97DDF6DB53DB0B2A06486AC8189342039C505D9CCD043FA4D9FA0DBF995F3C55B2DD375E46B4B4A5E0BB6CBB8C88FE18D32AE25EB24F5430D0D064699FF065C6DE1D1664303736CE407E9BA1835109748F43BD3C6E3F8B1DDC3469A38C6B085AC84191A8A124D734228CB6C030106C28BD722AF97D0F633145B53641CA6A41F6F2003AE393E0E781987B4D8D541DBB447BA69E9D6756A0D6F4CF3C6B25E54760204033B1D349D3E7F8F034F57DF1A690D5589C0BD138BBAA675D421A65BB5C7B5BA8F218742F07DB6B7FBC3F363FD29F829262C2EF76E7BF4DD27ED54C5BF8418100E6C9F097567A8833A4A6D09F5C5E86EC6A969C91BD5410903F822D9AE7D2155A957CFEBD06625255219215F2CC4A46449B1A264D424759114DEB92C96644A1369599EC31B07AC9A194D835A67093001564079E82435A851AFEC734EC94EBAD927C9A730C4868BAA2C88B05F6F2CC58288458CE22AAF579F8CADD1643436C567F5F056BFFE40CEDDCD86C1A6F36C6715D121202E834C629F4ED777ABD06F0D767FD104A26A55F1CF940524CA18FF68A63D2F827879A7A7B1EBF9BAFF8F698775FF6755B1652854AF98781D843F90A26629749F3AFA232122C58D7022FBD3C6550E2BE9B692BF26892E4A4766D80EAA596E1EC4DC89682913E45B75EE1B2A6C531E8CF6D1740B75176D91D4BD2DFA7AAEC8317A4C8ED19BF0D8A88E71786EFEA4F3ABBFE38AA25C8F050000','2026-01-14T13:00:11+00:00');
INSERT INTO "replies" VALUES(20,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260117_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_CNF_2026-01-14T13-00-11Z.xml','intermediate confirmation for 2026-01-17 (A06): 1 series unchanged',X'1F8B08000000000004039555DB72DA30107DCF57307E37BE100CF108679C401B664A4A893369FAC238F696AAC53295659AFC7D5792B9C40127F801E4D5D9A35DEDEE31B97CCE96AD35F082E66C60386DDB68014BF294B2C5C0B88F3E997DE3323823D739FB4979160B84CD2731FF0362982765064CB490811503A3E4CCA790786EC7EDB63B5DC71749B7F76FE178FE79D7315D3FD9A3482B5FBFEB778CE0ACD522D96C3C0C66AE4D2CB59226F1B28220B47BC4522B694A38C402D221FE443483C0B55DCFB41DD3398F9C8E6FDBBEE3FC20561D253D0B6029F02AF469CC054DE82A66A22D8F6BE984EF925F90C1C0086DC7082E2EBE7FC62DB37A1E89D548A192388E503736CB97D0AEB23A6FE2ABA165FC1C12A058A7D332B81ACFAE6FCC68160E47E68858EF90A81C9A30B5B842BBDFCC59C3AB3AE01DA7E512E653E0344FDB02CB386602F83A5ECAF365A9049667575A2F726569B1AE7A4383B09C3B482FB21D0D9166798C55BC730EA9DA11D25A3BAB8608AE5C6C23DDB04710F294A3080E6B2A27EAB6CC9E80074D6435A8A44DF32CA6ACA1331F6FBE4E469BCEFC46AC3D0795FD8AE7091445BBFA8FF42039C43AB4214F9C415CE4ACBA7F1C0639779EBC015CE13E22043C8B400E882C5E2B4E1258E120E2684ABBA4B0761C1BB5C09B93537A879586A2E251D37DB59B72F4ACD447DED266A9CF7C2A0BCA308F2A7EDC7F65D1204C292D1311F47B8ED7F77A363E0E86BE316B50FEF41B12112E161C164AC3303FBC8EB7660DA76C3E3CB506AF7DAA6CF3529CCE5473AAA8905FEBEE07C5AB36FA47DDF7223D893FFC321CCDCC87F12D4A24D653067DD87F53786CB192A3BE3231BF6754B4598C023E091FB0170E6EE9526899D01CB20DDFC8C5872543019B654341AC4367A0FE16F9B2949FBF601A79F6440ADFD6A242C5E8A639652220ABBCA00A29276EB3267F4BFCDC50F182B245ACED0BB1B4D3310A6CFA0314DDA314C8A78455DE18B1AEB712B63F885BFBA1CF7970F61F529DFDF414080000','2026-01-14T13:00:11+00:00');
INSERT INTO "replies" VALUES(21,9,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260117_TPS_99XALDER-WIND--B_99XGRID--------Y_003_ACK_2026-01-14T13-00-12Z.xml','A2 version 3: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R21"/>
  <MessageDateTime v="2026-01-14T13:00:12Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A2"/>
  <ReceivingMessageVersion v="3"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:12+00:00');
INSERT INTO "replies" VALUES(22,NULL,NULL,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260117_TPS_99XALDER-WIND--B_99XGRID--------Y_003_ANO_2026-01-14T13-00-13Z.xml','anomaly report for 2026-01-17: 1 series not matching',X'1F8B0800000000000403ED56C9729B4010BDFB2B08979C109BADC585E4424B62AA428461BCC837225A322969506050597F9F1E76952447A5A32BDC66E87EDDFDFA3D0AE3EE7DBD12B610276144FBA2DA524401E83C0A42BAEC8B8FE49BD415EF0657C697F1744466CE443069B4F6573B173651CC046FE691892D88AD969CCCDF204857F0A4C5BA1CB040F6F348090BB4F02C22CA7EF298054F65614D14F0E8C20AFC04FAA28ED18260D89024FE12AC00280B17E1DC67D8A5B0ED8BAEA689723364EC3320E11AF84B4DD1DA92A24AEA3551F55B45B955F5D722DA031A407C88D7EBBD7C77ADB1543C3351C829F070A835F6632AEA1E821BADB252A6725DDCBB308710793C8A6DFE184F5CE9D9FA891586A7B14B8C1ABD5B562DC8E5235A9441BCF5716B8D51DB44E3A3BECAD5F01DA2A8FCA640E0991EC42124C512387B35C51F1033B4DCD1BD445C733C9126279B47A81C2339B9B461B1B383D04205D94079BB7548DDF721B3C3D3C14721876912529414D96D8AEDD51D397114A473C67BE876D476B7DD51F051DB5589E9AFDF3067E67219C3B2D261A50B6CD8A2660C3E07E8F566F7537B52AAE9E123D2A629BB24CDA28E1FB35D5EEDE5EC1561B566DE79BAC4D96CB4651AA315287BA461C6926D3E57DC3828AC28C81585D117AB3453A40B49B44A4BA73BA4ADD865A18CE55CFD03C389123E3E37A6F19053A129FC20970EA91AAA2ECA24BEF732E9E65892213767325C9C3FA2155E7E1C454121A35EA3C1FC1D81F78C25F206F82949B96537B8B0AF89F027F5F163C6D08842102E161097B9865C5731E45AF70DBF66CC5EE6E2B357FD2F179BB567F6431B96D3AB998A907A9A43177BA7838F42FE77F12777B17E838AF8B42E36E4BDBFA0C1D55FAB76FF0583090000','2026-01-14T13:00:13+00:00');
INSERT INTO "replies" VALUES(23,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260117_TPS_99XALDER-WIND--B_99XGRID--------Y_003_CNF_2026-01-14T13-00-13Z.xml','intermediate confirmation for 2026-01-17 (A07): 1 series changed',X'1F8B08000000000004039D555D739A40147DCFAFD8F2D227E4C3143583C910B50D33B11A241FE68DC2D5D0C1C52E4B26F9F7BD0BBB881AA79DF0B6BB77CFB91FE72CEED5DB2623AFC08A34A743CDEA981A011AE7494AD743ED3EFCAEF7B5ABCB33F7CB78360A97F30919E57495B24DC4313E806DCE38592C17E1644AB44EC728E21748CA0C1E6CD635129E18712B5C47AA0E6E6A88F701CC98270F2A0F5B23B80C2083A880A1D6C52B84B853288A680D7E0294A7AB34AE9220AF432DB0BB9AD10E09DFB7200E3CB3B77F308E3884E9A63AB44DDBD14D4BB7CE43AB7B619A1756F759462F8026C08E890683A71F813FD6E5B7D448DDAA05D6BDC1443DD3DA4308F24CE6712EF7038821C57E7F88EDDD8E2781FEE8FF4486EBD3D80A6387DE57ACB2FFA2449F7260AF114E77A835A53AA12D4A7D369A9D5E685A624722C8C14072B2D99E7D22544E4FF0A9710438BF9C8AC9E0F8EAC5284FF647D39C84F0C6C565D14C2122B28D184FA32C7B27511CC3964322998D1DAE2B4A5D004BA1686B4A52D6732C7631C76D5FD49898C551F0714118755D16294521EE2426FB8167739627655C15D1EF594EDFE999F8594E4331FBF51B62EEADD70CD68D7A1BD120824F3D0691E8C260B0BC994D274A6A7727E580B76625FFCC359FCEB1C3EF35DBD3B51F8C6EF430F0C6137DF20FB6F6BDFF132D66394531940C7D42F93D4DAB2E4DBDC7A637731C629ED483C3E84F4B586AADC8B3523C52A2BA79E89853455475B9B6C6A53BCF0B11205CEBDED5ADB04DB1900A3B14EDB9F0B1ABF4E71ACA644DDACD868216EA50D0DF2AE8834BAED1AE5C115796C1540F4CE34867B50CA56C231A468ACA0964830FF82A557E41189571DB894DCE071CE60053DEE76F385E005FBC52BC2CC29C5F0BF2A78CF031E6683F82942B60EA6E9BD235760EDC77A96BB4D7F50FE5F2EC2F0A74960D96060000','2026-01-14T13:00:13+00:00');
INSERT INTO "replies" VALUES(24,NULL,NULL,'anomaly_report','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260117_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_ANO_2026-01-14T13-00-13Z.xml','anomaly report for 2026-01-17: 1 series not matching',X'1F8B0800000000000403ED574B73DA3010BEE757787CE9C9F84178C4239C710A6D982929759C49D30BE3D80A518B652ACB69F2EFBB922D1E0E26D0E9311C4048BBDF4AFBED7EB2D1F973BAD09E30CB494607BADDB2740DD3384B089D0FF49BF093D1D7CFBD13E4D32C8D162F015E668CCF2611FB85F9308B8B1453AE0104CD077AC1A84B70DC75DA4EA7D5EED82E8F3BBD3F73BBEB9E766CC371A31223A9DCDC8EDBD6BD134D4369301E7A81738A4C39125331C311C7C910BE429262CFB19CAE61D9867D1ADA6DD7B25CBBFD0399752BE199639A60566D711A314E62B28C286F096CAD3CD975FC88533CD07DCBD6BDB3B3EF9F61C9A83E77C8DC0B2177DC6C213313640BDCE22F4BECF9169CEA606BB17F86634C8090E34E70310E3E5E1A61E00F47C608996F80C833ECB379758AFE7ECC9ABDE401729C140B3C13FCCDA698912C6971188F29C7EC295A884D08BE3870B4E6B71B3A825F20B75C288D80D3B5492FB4ECD2444C8B58667E483094400D13BAA710EE2EBF4E46AA10BE2173C341C659B22CC679DEAA7EC392611B99BB16C4C6AAB6A9354C75F25466EDC012AD11BCDB57018B7EBA70D6ED24CBEA89881EBF2AD27BCC3C5864786BA64CB420EB1AB8C27989059EB2272F36C160B2520C81A386120096EE8B9C50C852951DB0D89A516690B2A488B9D7EFD9DD7EB767C1C7EECA4CCA696596DDFFC431F7E77386E7118703404B41C25F4F2B074267C36379DEF6599D3C2BF8F15835A71518C42865F3DF086F745F0510818F8AE07F198E02E3767C05DA07FC36FBAF42A438CA0B06D249F9EC8612DEA21168F3C4BF85EAD8B9A44829DB5FE14091BC16022106B070881C54A6FB45A1323277470299CDB345210B6A1A76AD89E887D54CB56DD8CE3423947B6899E544DA8A5E5763F4BB807B85F017902664AEFE20B3746A068196D801D2D9030298524055065100E9865E58C7808B4DDC366770298AD17A81E367EE858F18AEBE4228EF12E4F643AE55DB8546D712F2F0801932A565E588CCCD08C8DCD60564360BDB7FD4BC5A81BEAD793E64563D42007935856B1FA979D79B6000A7840E70D450656B4BE17CEB5DF364F7A146D16A780EAB5D728DEEAABC51B3663544A89554B3FF2AC46E617BD7BC76E75DF3C445082F474A0D77BE1D79277F0147282815640D0000','2026-01-14T13:00:13+00:00');
INSERT INTO "replies" VALUES(25,10,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260118_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-14Z.xml','A3 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R26"/>
  <MessageDateTime v="2026-01-14T13:00:14Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A3"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:14+00:00');
INSERT INTO "replies" VALUES(26,11,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260118_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-15Z.xml','B3 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R27</mRID>
  <createdDateTime>2026-01-14T13:00:15Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B3</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>1</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB),'2026-01-14T13:00:15+00:00');
INSERT INTO "replies" VALUES(27,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260118_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-16Z.xml','firm confirmation for 2026-01-18 (A06): 1 series unchanged',X'1F8B08000000000004039D54DB6E9B40107DCF57D07DC75C9C623BC28EB0A10D52A809908BF346D9894B652FD1B258C9DF77D6DC6C396EABF0B6B33367E69C398B7DFDB6DD283BE0655EB02931063A51806505CDD97A4AEE936FEA985CCF2EEC2FEE7291AC424F5914EC25E7DB54607E04AF05174ABC8A132F50C860A095D92FA0D5061E4C3ED4A8A05A7690AE62AB010609E27D00E30AFAD0CE6112058F116C202D614A8658A22876006599AEC1A7C044FE9267FB2194DD9444E698688729C9FB2BC80B471F1D5FB8A98024DFEE2F4DDDB454DD508DCBC4185EE9FA95613D37D931300AFCB4D164F2F43DF25DB5F95644A9A58A91F716077574E308212A36CD1C974D3C820C72D4FB436CE7D6F522F5D1FF811DE6E7B15B8C1EBDA52FE790FA4B8A3E13C077296E774A3AAAA3C494549FB52E324E7443469AF99AC5003D2BB6333C93DA6C4FF66B5588707F05939BC1F5D58745411B49AC1AA7BB49E04DC8E29684926619BC0AA04D3FAD47B325C118780EE5A1939A46F5F6CA3EE754ECB8EB7D927C4A03279C5765CED07EBDB1CC0E21E405ADB2FDE8E391618DAD918E9FD1D35BFEFC0D9970D66B0EEBCEB39D5510DD670E8754729F4C5637CBC06B0D7677D60458B5ACC467CA7C16A65CBCD7DD9EE67EB4B85193C8713DD5FB47B7C3BAFFB32A4E19A0052A8EAF83897B96EF550A9CC75E3C5C6241EBC561F6A78DDB38AC2C3695FC3549766162E941DB68AF72FD20667658943241BAD4BEABA5F8AACB83D63E9A6EA02ED016C9BDFFB5C8D6C28E93ADF5263C36AAAD1D9EEB3FE9ECE20F634181998F050000','2026-01-14T13:00:16+00:00');
INSERT INTO "replies" VALUES(28,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260118_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-16Z.xml','firm confirmation for 2026-01-18 (A06): 1 series unchanged',X'1F8B08000000000004039555DB72DA30107DCF57307E37BE100CF108679C401B664A4A893369FAC238F696AAC53295659AFC7D5792B9C40127F000627DF6ECAE76F7985C3E67CBD61A78417336309CB66DB48025794AD96260DC479FCCBE71199C91EB9CFDA43C8B05C2E69398FF0131CC933203265AC8C08A815172E653483CB7E376DB9DAEE38BA4DBFBB7703CFFBCEB98AE9FEC51A495AFDFF53B4670D66A916C361E0633F78258EA244DE265054168F788A54ED294708805A443FC8A6806816BBB9E693BA6731E391DDFB67DC7FB41AC3A4A7A16C052E055EAD3980B9AD055CC445B866BE982EF925F90C1C0086DC7082E2EBE7FC64766F579245623852AE23842DDD82C5F42BBAAEABC89AF8696F9734880629F4EABE06A3CBBBE31A359381C992362BD43A26A68C2D4F20AED7E33670DAFFA80779C964B984F81D33C6D0B6CE39809E0EB7829E3CB56096CCFAEB5BDC895ADC5BEEA071A84EDDC41FA91ED688834CB3056F14E1C528D23A4B5715603115C75708CF4C01E41C82847111CD6546ED46D993D010F9C06B21A54D2A6791653D630998F375F27A3CD647E23D69E83AA7EC5F3048AA25DFD467A91308B430F64C419C445CEAAFBC765907BE7C9A4F184CF1121E05904724164F35A7192C00A17115753DA2585B5E3D8A805DE9CDCD23BEC3414158FDAEEABDD96A367A53EF29636471DF3A92C28C33AAAFC5D62BDB268109694968908FA3DC7EB7B3D1B3F0EA6BE316B50FEF41B12112E161C164AC3B03E0CF7D6ACE194CD87A7F6E0B54F556D5E8AD3996A4E1515F26BDDFDA078D556FFA8FB5EA627F1875F86A399F930BE4589C47ECAA40FFB6F1A8F235672D45726E6F78C8A368B51C027E103CEC2C147BA155A2634871CC33772F161C950C066D95010EB500CD4DF225F96F2F5174C23CF9E48E1DB5A54AA98DD34A74C046495175421E5C66DCEE46F89AF1B2A5E82AE4DACED1F6269A7631438F42751209F12567963C4BADE4AD8FE226EED875EE7C1D97FDC3BFE0A14080000','2026-01-14T13:00:16+00:00');
INSERT INTO "replies" VALUES(29,12,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260118_TPS_99XALDER-WIND--B_99XGRID--------Y_002_ACK_2026-01-14T13-00-17Z.xml','A3 version 2: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R30"/>
  <MessageDateTime v="2026-01-14T13:00:17Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A3"/>
  <ReceivingMessageVersion v="2"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:17+00:00');
INSERT INTO "replies" VALUES(30,13,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260118_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_ACK_2026-01-14T13-00-18Z.xml','B3 version 2: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R31</mRID>
  <createdDateTime>2026-01-14T13:00:18Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B3</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>2</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB),'2026-01-14T13:00:18+00:00');
INSERT INTO "replies" VALUES(31,14,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260118_TPS_99XALDER-WIND--B_99XGRID--------Y_003_ACK_2026-01-14T13-00-19Z.xml','A3 version 3: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R32"/>
  <MessageDateTime v="2026-01-14T13:00:19Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A3"/>
  <ReceivingMessageVersion v="3"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:19+00:00');
INSERT INTO "replies" VALUES(32,NULL,NULL,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260118_TPS_99XALDER-WIND--B_99XGRID--------Y_003_ANO_2026-01-14T13-00-20Z.xml','anomaly report for 2026-01-18: 1 series not matching',X'1F8B0800000000000403ED56DB72A240107DCF57B0BCEC137231F192425328EE86AA652538B99837165AC3960E2E0C56FCFBEDE16EA959CBC7D4F23643F7E9EED3E750E877EFEB95B0853809233A10D596220A40FD2808E972203E926F524FBC1B5EE95FCCE998CC9D8960D068EDAD762E6CA29809B3F98C4C6C416CB5E4C47F83205DC19316B7E58005B297474A58A085671151F6934D163C95853551C0A30B2BF01218886D8C1604DD8624F19660054059B8087D8F6197C27620BAEDB62837434C8F0109D7C05F6A8AD691145552AF89DABE55945B4D792DA2674003880FF1FAFD97EFAE654AC53317859C82190EB5C67E0C45DD4370A35556CA50AE8B7B177C0891C7A3D8C60F73E24ACFD64FAC303A8D5D62D4E8BDB26A412E1FD1A20CE2AD875B6B8CDA251A1FF555AE86EF1145E5370502CF9C411C42522C81B35753FC013123CB1DDF4BC435CC893439D93C42E518C9C9A58D8A9D1D84162AC806CADBAD43EABE0F991D9D0E3E0A394A9390A2A4C86E536C4FAB109C380A529FF11E7A5DB5D3EB74157CD44E1530FDF51B7C662C97312C2B1D56BAC0862D6AC4E071807E7F7E3FB527A59A1E3E226D9AB24BD22CEA7831DBE5D55ECE5E11566BE69DA74B9CCD465BA6315A81B2471A662CD9C673C58D83C28A825C51187DB14A3345BA9044ABB474BA433A8A5D16CA58CED53FD49D28E1E37363EA0F39159AC20F72E990AAA1EAA24CE27B2F936E8E25E9727326DDC5F9235AE1E5C771141432EA371ACCDF1178CF58226F809F92945B76830BFB9A087F520F3F660C8D2804E162017199ABCB75155DAE75DFF06BC6EC652E3E7BD5FF72B171868B0F42EA690E5D3CAB08284AD7C10D17D790FF5DFCC95DDCBEE1EEFCAC2ED6E5BDBFA0E1D55F363FE7DD83090000','2026-01-14T13:00:20+00:00');
INSERT INTO "replies" VALUES(33,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260118_TPS_99XALDER-WIND--B_99XGRID--------Y_003_CNF_2026-01-14T13-00-20Z.xml','intermediate confirmation for 2026-01-18 (A07): 1 series changed',X'1F8B08000000000004039D555D739A40147DCFAFD8F2D22764C1D48F0C2643D436CCC46A907C98370A57430717BB2C4EFCF7BD0B2CA2C66927BCEDEEDD73EEC7398B7DF3BE4EC8167816A76CA0992DAA1160611AC56C35D01EFDEF7A4FBBB9BEB0BF8CA6437F311B9361CA96315F0702E33DD8A45C90F962EE8F27446BB58C2C7C83284FE0C9E26D2312911136C275A46AE1A686781FC08C44F4A4F2B034824B0F12083218686DBC42883D812C0B56E046C044BC8CC32209B21D685EFB52339A21FE6E03F2C0A1DDC3835120C08FD7C5A145AD8E4E4DDDBCF4CDF615A557167DADA2E7C022E0A744FDFECB0FCF1DE9D5B7D048D9AA39D6BDC6441D6A1E20786952E5A112F4208418FBFD21B6733F1A7BFAB3FB13196ECF632B8C3D7A4FB156FD9725BA4C00DF0638DD815697DAF52D59EAAB51EFF47C6ACA9D0AA11A0C44679BEDB4CF8456D3937C2AC4C3F9A54C4E06C7572E866974389AFAC48777212FCB664A11914DC0451C24C98E0461081B0151C56CEC716D59EA1C780C595353156539C76C1F73DAF6798989599C049F168451B779163314E25E62568D30E36994874511BDAED9E975BA143FB353074C7FFD865038AB158755ADDE5A3488EE32874320BBD0EF2FEEA693B192DAC35939E0AD692E3E73CD6533ECF0AE647BB975BDE19DEE7BCE68AC8FFFC1D6BCF77FA2C52C2728869CA34F98786471D1A589F35CF76686434CA3727018FD6909575ACBD224978F94AC6EE677E84411155D2EAD716DCFD24C0648D7DA0F652BBE51B9A814762CDA4BA96C5BE9CF3694C9EAB4EB0D052DD571087D74C9369A952BE2C23298EA91693A95B31A8652B6910D2359E104B2C6077C192BBF208CCAB8E9C43AE7230EDAC7940FF96B8E37C0172F972F8B34E7D78CFCC9037C8C05DA8F20E512B8BADBA4B48DBD030F5D6A1BCD75F943B9BEF80B26BC7CE896060000','2026-01-14T13:00:20+00:00');
INSERT INTO "replies" VALUES(34,NULL,NULL,'anomaly_report','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260118_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_ANO_2026-01-14T13-00-20Z.xml','anomaly report for 2026-01-18: 1 series not matching',X'1F8B0800000000000403ED574B53DB3010BEE757787CE9C9CF90071EC58C69D236330D4D8D194A2F19638BA036965359A6F0EFBB921F494C6248A7A70E39809076BF5DEDB7FB29A0B3C764A53C609691948E544B375505D3288D095D8ED4ABE0833654CFDC0EF2689A84AB271FAF53C617B390FDC47C9C4679822957008266233567D42138EADB5DBBA7777B96C3A3DEE0F7D2EA3B273D4BB39DB0C0884B37A7E77455B7A32828F1A763D7EFF6902157622B6238E4381EC38F8024D8B54DBBAF9996669D0456D7314DC736BF23A369253C334C63CCCA14E721E32422EB90725D602BC5CD2EA37B9CE091EA9996EA9E9E7EFB08475AF9B941462B84CCF8B085AC8C9FAEB0CE9FD6D8F5CC9336BC86B5C89FE1081320E4B81B9C4FFDF79FB4C0F7C6136D828C1740E41DDA6C1A7979E6B01DB3612F79801AC7F90A2F047F8B3966248D750EEB29E5983D842B9184E08B03471B7E07812DF805728B83C20838DD980C03D32A4CC4B6886564AF098662E861425B1AE1E6D397D9A46A84AFC8D8729071D62C8D7096E9E5EFA060D842C6BE03915839368D81296F9EC8AABDB2451B04EFF7AD80C53C9D7737E324DBEA818819BFC8935BCC5C5BF0B9B353145A9075095CE1ACC0024F3993E7DB60B0592A86C0A99612008E6EF38C50A852591DB0D8D9A9CCA064711E717738B0FAC3FEC0848FD5979594DB95597AFB0347DC5B2E195E861C2E002305057FBE5D3910BA181FCBF3AE4F7DF334E7C763359C6A308851C8E6DF117ED0BD0E20021F15C1FB3C9EF8DAF5F402B40FF83DEC5F87487098E50CA493F2C515255CA72168F3CCBB86EED87B5491528C7F85034DF25C088418C0C16BE4A0346D1785D2C8D81F0964364B57B96CA879D03767621EEA9D326D48679E12CA5DB44E33226DC5AC576BF42B877785F027902664D47F20A3703A0C0223B107A4D70202985240AB0A221FCA0DB3B089010F9B786D4EE15114ABCD01C78FDC0DEE313C7DB950DE35C8EDBB4C29D3854157627277871932A465E9888CED08C8D8D505641C16B67FA8798D067D59F3BC56CD83C3A334EFF280E601CE9BE6EDBC936F9AB72587D504ED4EEC7FA779E2EBFA9BE6C1E3D0A9D570EF7F476EE70FEA00918C640D0000','2026-01-14T13:00:20+00:00');
INSERT INTO "replies" VALUES(35,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260118_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_CNF_2026-01-14T13-00-20Z.xml','intermediate confirmation for 2026-01-18 (A07): 1 series changed',X'1F8B080000000000040395564D73DA3010BDE757787CE909FC0118E211CE90405B664A4A8933697A611C7B43D46299CA729AFCFBAE249B0F0748E000427A7AABD5EE7B36B9784997C633F09C66AC6F3A4DDB3480C55942D9A26FDE869F1B3DF322382357197BA43C8D04C2E69388FF0131CCE22205260C646079DF2C38F329C49EDB723BCD56C7F145DCE9FE5B389EDFEE380DD78FB7289272AFDFF15B66706618249D8D87C1ACE5114B8DE494785D4130B0BBC4522339157388042443FC0A690A816BBB5EC3761A4E3B745ABE6DFBAEFD8B587594DC99034B8097479F465CD098AE22269A329CA113BE899F2085BE39B01D33383FFFF905971AE5E79E58472954128711EAC666D9129A6556ED637C35B43C3F871828D6E9B40C2EC7B3ABAF8D7036188E1A2362BD43A2723886A99D6B60F78E73D6F0AA0E78C749B184F91438CD92A6C0328E9900FE1C2D657C592A81E5D994B61BBAB2B45857BDA04158CE0DA417DA8E86C86919C6CADF8943CA7684A4D6CEAA2182CB16B6916ED8030819E52082C333958ABA2ED207E0817B84AC0695B4499646941DE9CCFBAFDF27A3AA337F106B6B83CA7EC5B318F2BC59FE865A480EB1F62DC8883388F28C95F78F622875A746B88E08012F22900291C533565240D172F96A44710C2B94248A54222499B561AB7C03EF50EAF5066B0E791946E9FC72A377DC59FA90BCAF6AA8A33F14396598519909AEEFCC6810269714B1087A5DC7EB795D1B3F0EFA4935AD41D9C36F88C560B1E0B0506E860E8317F3765AC3299B0F4FADC6EE9E32DBAC10A733D5369554C8AF1DF8833656338183DBB74E7A12FFE0DB70346BDC8DAFD12CB19EF2D0FBF75785C7662B383A2D13F35B4645934568E593C11DF6C2DE255D0A6D189A4336E41BE3F8B07928E0710351106B5F0C74E23C5B16F241184C43CF9E480B5CCFA8A3E2E9A619652220AB2CA70A29B5578DC9DF021F3C54BC061D9B58EB3F9508D155A4FEDACA8170B4D613B134EBA118A88A77636C53209FF2E0B22C1BD5AAE4F529BCEA145550A572A96523576236527C5778A4DB06B06B01F86F2FB37D2E4D11F3DB657E027C1817F281203DE6536E94F783BE6160A047E01BA7D90D44ACABB5616F9BCD7A7EDFCB4B70F61F2CEDD0E302090000','2026-01-14T13:00:20+00:00');
INSERT INTO "replies" VALUES(36,15,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260119_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-21Z.xml','A4 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R37"/>
  <MessageDateTime v="2026-01-14T13:00:21Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A4"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:21+00:00');
INSERT INTO "replies" VALUES(37,16,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260119_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-22Z.xml','B4 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R38</mRID>
  <createdDateTime>2026-01-14T13:00:22Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B4</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>1</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB),'2026-01-14T13:00:22+00:00');
INSERT INTO "replies" VALUES(38,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260119_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-23Z.xml','firm confirmation for 2026-01-19 (A06): 1 series unchanged',X'1F8B08000000000004039D54DB729B30107DCF5750BD632E4E1D93C1CE60431B664A4D805C9C378A362E1D5BF208E149FEBE921160D771DB096F5AED9EB37BF608F7E675B3D676C0AA929209B20626D280141497643541F7D9177D8C6EA617EE277F31CF9671A0CD297929D926E7223F812D655C4B976916441A1A0C8CAAF809B85EC383CD8606E6D8280ED2754135104124F0DE81F1397E68FBB091268E09AC21AF608286A244D3DC08AA2A5F418881F0F2A52CF64D68BB094A860E320E53B2B72DC80BCFBC3ABEF0730E59B9D95FDAA63DD24D4BB72E336B786D9AD7F6F05965A74030B05322C779FA9A84BEAEBE25D21AA95231F74634EA99D6114242D7AA8F4B154FA08052E8FD2EB6F7CD0F12FD31FC2E1866E7B15B8C1E7DDCB22AFDE58821E1C076B9D8EE0475A38E335B8EFA6C741127332D1951086A3180CF8AEDB5A3FC99AAB627F95A1512B13F4AE466C4FA9AC39C6225C9A8A1EC6E3278E5B2588A294DA4E545015B0E58B566F468AE1C3005564275E82445D46CAFEA734EC54E3BEE93E4D3314487B3BA2A89B05F6F2CBB438819C575B16F7D7C658DC6A32B537C563FDEE2C72F28B8B75A3158759EEDAC22D043E231C8E5EC8EB3BC5D44416BB0BBB32610558B9A7FA42C2471CEF85BC3F6340B93F9AD9E259E1FE8C13FD80EEBFECFAAA2CB4858A066E275107E4FCABD4A91F7D88B27964871B33891FD61E32A8755745DCB5F939C2ECE4666D412ED556E1EC4D48D692513A44BDDBB468ACFA63C18EDA3E91AEA026D91DCFB5F8B5C23EE66728DDE84C746758DC373F3279D5EFC067E9952AC8F050000','2026-01-14T13:00:23+00:00');
INSERT INTO "replies" VALUES(39,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260119_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-23Z.xml','firm confirmation for 2026-01-19 (A06): 1 series unchanged',X'1F8B08000000000004039555DB52DB30107DE72B3C7EF735573C8A9940D2929986A6C60CA52F19636F53B5B19CCA3285BFEF4A720898C4903C248A74F6ECAECEEE8A9C3DE66BE30178490B36323DDB350D60699151B61A9937F1276B689E8527E4A2603F29CF1381B0E53CE17F404C8AB4CA810903195839322BCE020A69DFEFF83DBBD3F30291F606FF565E3FE8F63CCB0FD21714596D1BF4828E199E1806C9A3D9248CBA2E71D44A6E89A70D846377401CB5925B2987444036C1AF98E610FAAEDFB75CCFF2BAB1D7095C37F03B3F88D34449CB125806BC0E7D91704153BA4998B0A53B43277C9DFE821C46E6D8F5CCF0F4F4FB673CB2EACF1D715A2954128711EAC6A2620D769D55B78DAF8196F1734881A24EC765703E8B2E2EAD381A4FA6D69438EF90A81CDA308DB8C6EEB09DB381573AE01D67D51A960BE0B4C86C8132CE9800FE90ACA57F2995407976D20E635F4A8BBAEA030D42397790D3D8F534446E4B374EF98E1F529723648D725605119EA33EED08E9E52082C303951D7555E5F7C043AF85AC0195B459912794B554E6DDE5D7F9745B99DF88F3C24065BFE1450A6569D7BFB16E248C62DF81F418415216ACBE7F6C06D9777D1934AEF01C11021E45281B448A6724690A1B6C446C4DB92F299C1DC7765AE0DDCA2EBD46A5A1AC7954779FEFBA1C2DEBE9236F69BBD43EEFAB9232CCA38EDF27CEAB1D0DC294B22A15E170E0F587FD818B1F0F43DF6E6B5071FF1B52315EAD38ACD40CC3FCD0DDDB6D0DA76C39395683D73675B645258E676A18D554C8AFE7EE078757A3F50F9ABF88F428FEF197C934B26E67573822514F19F47EFBADF0586215C7F9CAC4F2865161B30407F87C7C8BB5B0F7484BA1C784E69065F8665C7C78642860FBD85010679F0F9CBF65B1AEE4F3172EE2BE3B9783EF7947858AD12D0ACA4448364549155276DC764DFE56F8DC50F114F6F0917BFE431C6D7488028BFE280AE4538355DE18712EF49BDB68C4E7FD7DCF7978F21F88F0012914080000','2026-01-14T13:00:23+00:00');
INSERT INTO "replies" VALUES(40,17,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260119_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_ACK_2026-01-14T13-00-24Z.xml','B4 version 2: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R41</mRID>
  <createdDateTime>2026-01-14T13:00:24Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B4</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>2</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB),'2026-01-14T13:00:24+00:00');
INSERT INTO "replies" VALUES(41,NULL,NULL,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260119_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ANO_2026-01-14T13-00-26Z.xml','anomaly report for 2026-01-19: 1 series not matching',X'1F8B0800000000000403ED564D939A4010BDEFAF205C72423E745DDD42B7504896AA105D643FDC1B81D625858381C15AFF7D7A60002D7563794B2ADC06BA5F77BF7E6F0AFDEE7D150B1B48B3282103516D29A2002448C2882C07E2A3F745EA8977C32BFD9339197BF3A925182459F9F1D68575925261369F79962388AD969C056F10E6313C69695B0E6928FB65A484055A781611653FD9A4E153555813053CBA10839FC1406C63B420E80E6499BF043B0442A34514F814BB143603D1ED68A2BC1B62FA14BC6805ECA3A6685D495125B5E3A9ED5B45B9D5BAAF3C7A062484F410AFDF7FF9EADAA6C49FB9289414CC70A815F66328EA1E829BC4452943E9F0F72E0410218F47B18D6FA6E54ACFF677AC303A8D5D6134E8BDAA2A27978D68130AE9C6C7ADED8CDAF33436EAAB5C0FDFF71495BDE1082C73066904195F0263AFA1F8036246B63BBE973CD7302DC93AD93C429518D9C9A58D385707A15C05C54065BB4D48D3F721B3A3D3C14721477916119494B75DF3ED711561B9699A847940590FBD1BB5DBEBDE28F8A8DDBAC4E4C74F08A8B15CA6B0AC7558EB02116C62A4E033807E7F7E3F71AC4A4D0F1F9136C9E925693699FA29DD96D55ECE5E1156DBCD3B4F97389B83B6CC53B402A18F242A58728CE79A9B290A2B094B4561F4C52A2D14E94296C479E5F4A9D7559CAA50C172A9FEA13E4D32363E33A6FE5052717DCD0E72E590BAA1FA4595C4F65E2729479274797726DDC5F91352E395C771127219F511A1B01336587EF3E0BD60C97B03BC4A7266D9352EEC7326FCCA7DBCCC281A5108A3C502D22A57979B2ABADCE87EC7AF05B397B9F8EC55FFC9C5C6192EE69725B2C1D19A690E5D3CAB093808DE717103F9DFC5FFBA8B8F19F298F5FF4A17EBF2DE5FD0F0EA37A524F25A83090000','2026-01-14T13:00:26+00:00');
INSERT INTO "replies" VALUES(42,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260119_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-26Z.xml','intermediate confirmation for 2026-01-19 (A07): 1 series changed',X'1F8B08000000000004039D555D73A230147DEFAFC8F28E7CD8A5DA413B54DD2D33EB6A817ED8370AB7961D0C4E884EFDF77B0324A2D6D99DF296E4E69C7BCF3D37B8371FAB9C6C81955941079AD53135023429D28C2E07DA43F443EF6937C30BF7DB78368A16F3091915F42D63AB98637C00EB8271122EC26832255AA76394C93BA49B1C1E6DD635529E1A492B5C47AA0E6E6A88F709CC98A78F320F5B23B80C2087B88481D6C52B84B85328CB78097E0A94676F59522541B6032DB8EC6A463B24DAAD411C78E6D5E1C138E61065ABEAD0366D47372DDDBA8CACEEB5695EDBCE4B131D024D819D12F5FBCF3F037FAC37DF4223B55421D6BDC2443DD33A40088ABCC9E3B2D90F20810CF5FE14DBFB359E04FA93FF1B196ECF634B8C3D7A4FB236FA8B127DCA816D63ECEE4053A5F6225B94FA62A89D7E645A62A741681A03E959B13D59CA7168D33DC1275508B07F05159DC1F6D58B51911EB6469D44F0C1C56521A6301159C78C67719EEF489C24B0E69036491A7B5C57941A02CBA06C7BAAA1ACFB58EE634E650F6B4CCCE224F8B4208CBADD94194523EE2D662B84392BD24D5215D1BBB29C9E7365E267392A60F6FA0712EE2D970C96CABDCA3488EE538F412C54E8F71777B3E9445AEDFEAC1DF0D66CC3BF72CDA773547857B33DDFFAC1E84E8F026F3CD127FF606BDFFB3FD362965334C386E19C50FE40B34AA5A9F7A4B49963138BB46E1C467FD9C28DD7CA22DF88474A54378F1C732A892A95EBD118BAF3A21401C2AFEE7D2D856D9A62D558ECD8B5D54BE34A03BA869C3295B7DA90D8C21E12FB7B057D74C935DAA54BE26A6630D7A3A9719A97AE3551726E8462A4AC4681ACF0057FCBE4C0208CCCB83D8A2AE7230E5B1956F14B8E103879DD11FE8E4CBB92C38A146B60312F9894B7CDE41AFBC93B9C4ED768AFEB1FC9F0E22F51DB25738E060000','2026-01-14T13:00:26+00:00');
INSERT INTO "replies" VALUES(43,NULL,NULL,'anomaly_report','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260119_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_ANO_2026-01-14T13-00-26Z.xml','anomaly report for 2026-01-19: 1 series not matching',X'1F8B0800000000000403ED574D73DA3010BDE757787CE9C99F80031EE18C5368C34C49A9E34C9A5E18C756885A2C53594E937FDF956CF31570A0D353261C409176DFAEF6ED3E4DD0D9533A571E31CB4946FBAAA59BAA82699C2584CEFAEA75F849EBAA67DE09F2699646F3E7002F32C6A7E388FDC27C90C5458A29570082E67DB560D4253876EC96DDD15B1DCBE571E7F4CFCC72DC76C7D26C372A3192CACDEDB82DD53B51149406A38117B4DBC8902BB115331C719C0CE02B2429F66CD37634D3D2AC7668B55CD3746DE70732B6AD84678E69825995E224629CC4641151AE0B6CA5BCD955FC8053DC577DD352BD5EEFFB6738D2AACF2D321A2164C6FB2D6465826C8E75FEBCC09E6FC2AD0EB616F9331C6302841C7783F351F0F1420B037F30D486C8780544DEA1C9E6C52DBACD985BF69207A87152CCF154F0379D6046B244E7B01E518ED96334174908BE3870B4E2B71BDA825F20B73C288D80D395492F34ADD2446C8B58467E483094400F13DAD008B7175FC7C3BA11BE2163CD41C659B02CC679AE57BF61C9B0858C5D0722B16A6CB606A6BA792AAB76608B6E11BCDBB70616F374BE364EB2AD1E8998F1CB22BDC3CCB3059F1B3B65A1055957C015CE4B2CF0943379BE9A4DC95AA51802A75E4A00B0BF2B7242A14A5575C06263A73683922545CCBDEEA9E5749D53133E96232B29B76BB3ECEE278EB93F9B313C8B385C00460A0AFE72BB7620743A3896E74D9FE5CDB3821F8FB5E5B4048318A56CFE1BE17BDD970144E0A322F85F06C340BB195D82F601BFFBFD9721521CE50503E9A47C7A4D09D76904DA3CF66FA03B761ED5A494E35FE34093BC1402D1567070881C54A6CDA2501919BB2381CCE6D9BC900D35091D732CE661B953A50DE94C3242B98716594EA4AD98F57A8D7E17F0AE10FEEC753AC858FE818CD2693F088CC42E10733F08604A01AD2B88022837CCC22A063C6CE2B5E9C1A32856AB038E9FB8173E6078FA0AA1BC0B90DB0FB952A50B83AE24E4FE1E336448CBCA1119EB1190B1A90BC8D82F6CFF51F3B61AF475CDF31B350FB83B4AF3AEF6681EE0BC6BDEC63BF9AE796B72584FD0E6C4BE3DCD6B90AB1DC2F986356FA9863BFF3BF24EFE02B86ED1C3640D0000','2026-01-14T13:00:26+00:00');
INSERT INTO "replies" VALUES(44,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260119_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_CNF_2026-01-14T13-00-26Z.xml','intermediate confirmation for 2026-01-19 (A07): 1 series changed',X'1F8B08000000000004039556DB72DA30107DCF57787837BE008678843324D086999252E24C9ABE30C656885A2C51594EC3DF7725D95C1C70020F20A4A3B3BB5A9D63A3ABB77465BC629E1146FB0DA769370C4C639610BAEC371EC22F66AF71155CA01B469F094F2301B0F924E27FB018B2384F31150630D0ACDFC839F5098E3DB7E5769AAD8EE38BB8D3FDB7743CBFDD714CD78FF7289262AFDFF15B8DE0C230503A1B0F8359BB832C35925362B3C6C1C0EE224B8DE454CC7124703284AF90A438706DD7336DC774DAA1D3F26DDB77BD5FC8AAA2E4CE0CD304F322F569C40589C93AA2A229C319BAE0FBF805A7B8DF18D84E23B8BCFCF91596CCE2F384AC5A0A55C469843AB1195BE1665155BB8EAF8296F9731C63027D3AAF82EBF1ECE6D60C6783E1C81C21EB031255431DA692D7C0EED57356F0AA0F70C649BEC2F329E684254D016D1C5381F96BB492F165AB04B467D7DA5EE8CAD6425FF58206413B7790CBD07634444ECB3056F6411C545C479C54AEB3BA10C135F4A71E21A39C4470FC4AA4A2EEF2748179E0D69055A0923661694468CDCD7CBAFD3E199537F307B2F636A8EAD79CC538CB9AC56FA885E420EBD8828C38C351C66871FE208642776A04EB8010F84D045220B279C65A0A285AAD364614C7780D9204914A8424B3766CA56FC0294BBDDE43CF715684513ABFDEE91D76163E24CFAB1CEAE88B3C23142A2A2A81F583190D82E2923C1641AFEB783DAF6BC3C7F154CD6A5A83D8E2378EC560B9E478A9DC0C1C060EE6FDB486133A1F9EDB8DC33D45B52C17E73355361554C0AF1DF8933656318193DBF7323D8B7FF06D389A998FE33B304BE8A74CFAF8FEB2F170D9720E4E4BC5FC8112D1A41158F964F00877E1E8926E85360CCD212FE43BE3F8B4792860BD812888752C063871C656B97C1006D3D0B327D202B7332A55C86ECA0815015AB38C28A4D45E39467F7378F010B10103B391B5FD57AA106C450AB0DD92AE01A3ADA090A5694F0501591C09D23988B14F017CCA848BBEEC64ABAAD75978651665502573296623536A365278597826FB0E70E801F0EF28B30BDADC198CECA8B2182C8CC5C6102FC0BFC9044E0DB6C63C128CEF1CE6901F5937FACDA26232DBF9632F2DC1C57FB6385020FA080000','2026-01-14T13:00:26+00:00');
INSERT INTO "replies" VALUES(45,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260119_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-28Z.xml','intermediate confirmation for 2026-01-19 (A07): 1 series changed',X'1F8B08000000000004039D55DB72A240107DCF57CCF2B24FC845D74B0A4D1175375485D520B99837165AC3160EEE3058F1EFB70718448DB55BE16D667ACEE93E7D7AB06EDE3709D901CBE2940E15A3A52B04689846315D0F9547FFBBDA576E4657D697C96CEC2FE753324EE92A669B8063BC07DB9471B2582EFCA94B94564BCBC23788F2049E4CD6D6221E6961235C45AA166E2A88F701CC84474F320F5321B8F420812083A1D2C62B84582E6459B0062702CAE3551C164990DD50F13A3D456B86F8FB2D88035B3F3998041CFC78531C9ABAD9557543353ABED1BED6F56BB3FF5AC12C8046C0CE890683971F9E3351AB6FA99052AA05D6BDC1446DDD3842F0D2A4CAA353ED7B10428C7A7F886DDF4FA69EFAECFC4486DBCBD812E380DE97AC95FEA244877260BB00BB3B54EA52FBBE294A7DD5EA9D81AF1B62A742A81A03D145B16D59CA6968D53DC12755F0B07F29159DC1F6958B711A1DB7A63EF1E19D8BCB424C6122B20D188F8324D993200C61CB21AA92D40EB8962875012C86ACE9A98AB2EC63768839977D5162621667C1E70561D46D9EC5148D78B0985923CC591AE5615144BF6774FBDD9E8E9FD1AD0366BF7E43C8EDF59AC1BA766F6D1A4477A8CD20102A0C06CBBB993B95567BB86807BC35CBF967AE39748E0AEF4BB6975BC71BDFA9BE674FA6EAF41F6CCD7BFF675ACCD24533E40CE784F2471A172AB9F673ADCD1C9B984665E330FAD316AEBC96A5492E1E2951DDDCEFEAAE242A542E476364CDD34C0408BF5A0FA514A6AE8B5565B153D776DAE2501AD0D2E494D579D71B125BD843627F2BA04F2E595AB374495CCC0CE67A32355DC17F7C26E7462846B26214C8065FF0552C07066164C6CD513CC1394CE6E032C71BE093978BA7454CE7D78CFCC9037C8D39CE1F41CA153079B749696987113C1E534B6BAECB3FCAE8EA2FDFA22B9B97060000','2026-01-14T13:00:28+00:00');
INSERT INTO "replies" VALUES(46,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260119_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_002_CNF_2026-01-14T13-00-28Z.xml','intermediate confirmation for 2026-01-19 (A07): 1 series changed',X'1F8B080000000000040395564D73DA3010BDE757787CE9C9F80370C0639C2181B6CC94941267D2F4C238B642D46299CA729AFCFBEE4A361F0E38C10790A5A7B75AADDE93FD8B9774A53D139ED38C0D74BB65E91A61719650B61CE8B7E167A3A75F0467FE55C61E294F2301B0C534E27F88186571911226346060F9402F38F328895DA7ED745BEDAEED89B87BFE6F69BB5EA76B1B8E17EF5024E55CAFEBB5F5E04CD3FC743E1905F34EDF37650BBBC4EB9A0443EBDC37650BBB624E22419211FC843425816339AE61D986DD09EDB667599ED3FBE59B7514CECC094B082F973E8BB8A0315D474CB4309CA612BE899F484A06FAD0B2F5A0DFFFF905868CF2B9F7CD460A99C47184DCB179B622AD32AB4E135F0D8DEBE7242614EA745A069793F9D557239C0F476363EC9BEF90C81C9A30B5750DAD5E33670D2FEB007B9C142BB298114EB3A425A08C1326087F8E56181F4B25A03CDBD2F642074B0B7555030A04E5DC42FAA1652B08766318337F278E5F1E4792D48EB33C10C125D4A71981518E223879A6A8A8EB227D203C701AC86A50A44DB234A2ACE164DE7FFD3E1D5727F3876FEE4C90D9AF7916933C6F95FFA11292ED9B870630E29C4479C6CAFD073194BA932D180784202F22408160F1B4350A285AAD5EB5288EC91A240922450492995BB6CA37609751AF375073929761A4CE2FB77A8799A50FE17E554D15FDA1C829838CCA4C607CAF478120B9A48845D03BB7DD9E7B6EC163BB3267D9AD40D9C36F128BE172C9C952BA19380C6CCCDB6E05A76C313AB51AFB73CA6CB3429CCE549B545201BF72E00FDA58CD048E4EDF59E949FCC36FA3F1DCB89B5C8359423D71D187E7578587C35670705A2616B78C8A168BC0CAA7C33B380B078754299461280E3C906F8CE3C3E62181CD062221E6A118E0C479B62AF0220C66A16B4DD102373D72A9B0BA59469908FC7596538944ED556DFF6F01170F15AF6060966F6EDE2A1582ADA0003B6D740D686D04E59B8AF6581090C58120DDBD18BB14C0274DB8ACCB56B6327BB50AB75A451554CA1CC5ACE552CD5A0A1F0B8F74D701F63D00DE0E325B70D76F0D062B8A06123E11B88D0BBC11D0643EE55AB93F601C1A047A247C6B35FB817CF34A7D62D4DC66D37FE8EB2538FB0F2C61CABB03090000','2026-01-14T13:00:28+00:00');
INSERT INTO "replies" VALUES(47,18,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260120_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-29Z.xml','A5 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R50"/>
  <MessageDateTime v="2026-01-14T13:00:29Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A5"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:29+00:00');
INSERT INTO "replies" VALUES(48,19,NULL,'acknowledgement','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260120_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ACK_2026-01-14T13-00-30Z.xml','B5 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<Acknowledgement_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1">
  <mRID>R51</mRID>
  <createdDateTime>2026-01-14T13:00:30Z</createdDateTime>
  <sender_MarketParticipant.mRID codingScheme="A01">99XGRID--------Y</sender_MarketParticipant.mRID>
  <sender_MarketParticipant.marketRole.type>A04</sender_MarketParticipant.marketRole.type>
  <receiver_MarketParticipant.mRID codingScheme="A01">99XBIRCH-TRADE-E</receiver_MarketParticipant.mRID>
  <receiver_MarketParticipant.marketRole.type>A08</receiver_MarketParticipant.marketRole.type>
  <received_MarketDocument.mRID>B5</received_MarketDocument.mRID>
  <received_MarketDocument.revisionNumber>1</received_MarketDocument.revisionNumber>
  <received_MarketDocument.type>A01</received_MarketDocument.type>
  <received_MarketDocument.process.processType>A01</received_MarketDocument.process.processType>
  <received_MarketDocument.createdDateTime>2026-01-14T11:00:00Z</received_MarketDocument.createdDateTime>
  <Reason>
    <code>A01</code>
    <text>Message fully accepted</text>
  </Reason>
</Acknowledgement_MarketDocument>
' AS BLOB),'2026-01-14T13:00:30+00:00');
INSERT INTO "replies" VALUES(49,NULL,NULL,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260120_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ANO_2026-01-14T13-00-31Z.xml','anomaly report for 2026-01-20: 1 series not matching',X'1F8B0800000000000403ED56CB929A5010DDCF57103659210F1F2353E8140AC950152203CCC3D911691D52783170B1C6BF4FF3C6A813CBCA26A9B0BB97EED3DDA7CF4195DBB775C86C214E82888C58B123B00C9045E4076435621FDC4FDC90BD1D5F291FB4D9D49D5B3AA39268ED853B1B36514C1967EEB8BAC9B09D0E9F2C5EC14F437894E22EEF539FF78A480E0B74F0CC22CA7EB246FDC7AAB0C43278B421042F8111DBC56886514C48126F05860F8406CB60E151EC92D98E58BB2FB17C3B44F328B8C11AB29792200D3841E4C49E2B766F04E1A62BBE94D10E101FE2433C597EFE6C1B1A573E739629287070A835F6A30AE21E821D85792955E895F7362C20401E8F62AB5F34DDE69E8CAF5861721ABBC268D08755D592DC6C44835088B71E6EAD35AAEC4AD9A82F7C35BC24B88298DD940859A603710049B9848CBD86E277889918F6F48E736D55D339FD64F308556024279736E917BD1C84962AC8062A696E429ABE0F999DFC8AD7041F859CA449405052EE6E536EAF541196B3E2C84F1734EB61782D0E86836B011F715097987DFB0E0BAAAE5631AC6A1DD6BA400483A8317819802CCFEF66A65EA9E9FE3DD26629BD24CD209617D35D51EDF9EC1561B576DE79BAC4D94CB4651AA315087D2041CE92A93ED5DC5828ACC82F1485D117AB3457A40D4914A695D32D77209855A19CE542FD63C58A924A31CA7D41454FC04885AF1C5237545F5449D9DEABA4FEB124856FCFA4D8387F446ABCE2388DFC524672ABC1E29D0B6F394BEE2BE0A724CD2CBBC1857D4C981FA9871F338A4664FC60B984B8CA55F8A68AC237526EF93567F632179FBDEADFB958FDD32E766A02CAD2CDE8FF5DBC3AF805420FFCE32E3E6AC863D6FF2B5DACF07BFF82C6573F01A412017F83090000','2026-01-14T13:00:31+00:00');
INSERT INTO "replies" VALUES(50,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260120_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-31Z.xml','final confirmation for 2026-01-20 until 01:00 CET (A07): 1 series changed',X'1F8B08000000000004039D554D739B3010BDE757A85C7AC27CD8B14D0627436CB761A6AE1D4C3E9C1B85B543070B57084FF2EFBB020993389E76C24DD26ADFBEB76F857BF5B2CDC81E5891E674A4591D532340E33C49E966A4DD85DFF4A1767579E67E99CCC7E16A3125E39CAE53B68D38C607B0CB1927CBD5329CCE88D6E91845FC0C4999C1BDCDBA46C213236E85EB08D5C14D0DF37D9066C2937B5587AD115C06904154C048EBE21542DC191445B4013F01CAD3751A574590FD480BCEBB9AD10E095F77200E3C73F8F660127108D36D75689B765F372DDDEA8556F7C2342FBAD6938C5E024D801D0339CEE3F7C09FE8F25B69A4966A89BCB758A8675A6F32047926EBE8C9FD00624851EF0F737B3F26D3407FF07F22C2F5E9DC2AC721BB6229EA10FA0B8A3EE5C0F6117677A435549DD016549F0CB5639B2132C71D599F6C0C2427C5F6CE4F84CAEE093CA54280FDCBA9E80CB6AF5E8CF3444A32A8F3342721BC7071599120BB88F134CAB25712C531EC382412D938E47505D525B0148AB6A72464DDC7E210732CFBB2A9E228F89810D67A5D162945231E2C663719162C4FCAB822311C58FD617F60E267F59B80F9AFDF10736FB361B069DCDB9806B3FBD4631009151C6775339F4D95D56E4FDA016FCD4BFE996B3E5DA0C2AF35DAE3B51F8C6FF430F026537DFA0FB4F6BDFF332D56394333940CE784F23B9A562ACDBC87469B0536314FEAC661F4A72D2CBD56E459291E29C16E11F6CD9902AA54AE47E3D25DE48508107E756F6B297AA6584887BD376D4FCCB1ABFCE71A6AC8A4DF8C360995A3723FA2BEF37F5FBE59ADD9501320B893A23235D9E25BBC4E95F5318D026F0F55A3DA3B0CD369B1AECF1A8C67C0C7AB148F8498B3AF05F95346F8AE729C2482906B60EA6E1BD2350EC3F476E05CA3BDAEFF0D97677F017E0F503D61060000','2026-01-14T13:00:31+00:00');
INSERT INTO "replies" VALUES(51,NULL,NULL,'anomaly_report','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260120_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_ANO_2026-01-14T13-00-31Z.xml','anomaly report for 2026-01-20: 1 series not matching',X'1F8B0800000000000403ED574D73DA3010BDE757787CE9C9F8034CC0239C710A6D992929759C49D30BE3D80A518B652ACB69F2EFBB923F0007087472CA8443A248BB6F57FB769F083A7B4C16CA03661949E940355B86AA601AA531A1F3817A157CD27AEA997B823C9A26E1E2C9C7CB94F1D92464BF311FA6519E60CA1580A0D940CD1975088EBA56DBB25B6DDB7478649FFE9D9B5DA7639B9AE58405465CBA39B6D356DD134541893F1EBABEDD41BA5C89AD88E190E378083F029260D732ACAE66989AD909CCB663184EDBFC89F4A695F0CC308D312B539C868C93882C43CA5B025B296E7619DDE3040F54CF3055B7DFFFF1198EB4F27383F4BD1032E3DD16B2327EBAC02DFEB4C4AE67C0AD0EB616F9331C6102841C7783F3B1FFF18B16F8DE70A48D90FE0288BCC33E9B67B7E8EDC76CD84B1EA0C671BEC033C1DF6C8A1949E31687F59872CC1EC2854842F0C581A315BFFDC012FC02B9C54161049CD626961118666122B6452C3D3B24188AA18709DDD308375FBE4D4655237C47FA9A838CB3646984B3AC55FE0E0A864DA46F3B10899563D31898F2E689ACDA812DDA2078BB6F052CE6E9DC5E8D936CAB072266FC224F6E317321678637768A420BB22E812B9C1558E02967F27C1D0C364BC51038D55202C0D16D9E110A552AAB63217D63A7328392C579C4DDDEA9D9ED754F0DF8985D5949B95D99A5B7BF70C4BDF99CE179C8E102305210F4F976E540E86C782CCF9B3EF5CDD39C1F8FD570AAC12046219BFF47F84EF73A80087C5404EFEB70E46BD7E30BD03EE077B77F1D22C1619633904ECA675794F0160D419B27DE3574C7D6A38A9462FC2B1C6892E74220C4000E0E9183D274BF289446FAF64820B359BAC865434D83AE3111F350EF9469433AD39450EEA2659A11692B66BD5AA33F39BC2B843FB91D03E9F51F482F9C7683C0486C01B1F78000A614D0AA82C88772C32CAC62C0C3265E9B3E3C8A62B53AE0F891BBC13D86A72F17CABB04B9FD902965BA30E84A4CEEEE3043BAB42C1D91BE1E01E99BBA80F4DDC2F68A9AD768D09735CF7B55CDBB7CD7BC1D5F989AEFE4BBE6ADC96135419B13FBE6346F9F5C6D11CE37AC79B51A6EFDEFC83DF907D257038E640D0000','2026-01-14T13:00:31+00:00');
INSERT INTO "replies" VALUES(52,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260120_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-31Z.xml','final confirmation for 2026-01-20 until 01:00 CET (A06): 1 series unchanged',X'1F8B08000000000004039555DB72DA30107DCF57307EF7954B88472843026D982929759C49D317C6B1B7542D96A92CD3E4EFBB920C240E21810710D2D9B3BB3ABB2B72FE982F5B6B10252BF8C0F21DCF6A014F8B8CF1C5C0BA8D3FD97DEB9C9E90CB82FF64224F24C2E6D344FC01392AD22A072E5BC8C0CB8155091E32487B413BE83AEDAE1FCAB47BFA6FE1F7C24ED7B783307D4691D5B661376C5BF4A4D522793419D1A8DB25AE5EA92DF9B4023AF4FAC4D52BB5950A48246423FC8A590E34F0829EEDF9B6DF89FD76E87961DBFF41DC264A5996C0331075E8B3444896B255C2A5A3DCB54CC237E92FC861600D3DDFA26767DF3FE3915D7FEE897B904227F13642DF58542CC1A9B3EA1CE26BA055FC025260A8D371195C4CA2CB2B3B8E86A3B13D26EE3B243A874398465C5A9B23F05A07BCE3AC5AC27C068215992351C6099720D6C952F9575249946727ED591C2869515773604028E7161278314AAF216A5BB971CB77FC90BA1C216B94B32E087A81857818A1BCBC8910B066AAA3AEABFC0104F50F9035A08A362BF284F10395797FF5753ADE54E637E23E33D0D9AF449142593AF56F6C1A09A3D877A03C46909405AFEF1F9B41F55D4F058D2B3C4784844749558328F15A499AC20A1B115B53ED2B0A77C7B1991678B7AA4B6F5069286B1EDDDD17BB2E47CB7AFAA85BDA2C8DCF87AA641CF3A8E30F88FB62C78030A5AC4A25ED9FFABD7EEFD4C38F8FA16FB60DA878F80DA91C2E1602167A86617EE8EEF5B681333E1F1DABC14B9B3ADBA292C733358C6A2AE43773F783C3ABD1FA6F9A3F8BF428FEE197D138B2EF26D73822514F15F47EFB8DF0586295C0F9CAE5FC9633E9F00407F8747887B5B0F7C84861C684E15065F86A5C7C786468E0E1B1A121EE3E1F387FCB6259A9E78FCEE29E3755C374BBA343C5E86605E392925551328D541DB75993BF153E374C3ED18E47DCED1FE21A2393ADBB4B97B897E6C16C74D1767FDF5B4C4FFE03801A7E21D1070000','2026-01-14T13:00:31+00:00');
INSERT INTO "replies" VALUES(53,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260120_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-32Z.xml','intermediate confirmation for 2026-01-20 (A07): 1 series changed',X'1F8B08000000000004039D55D9729B30147DCF57A8BCF409B378CF6067F0D28699BA7630599C370AD70E1D2C5C213CF1DFF70A10C6763CED84374957E7DCE51C61DDBD6F63B2079646091D2846435708D0200923BA19288FDE37B5A7DC0D6FAC2F93F9D85B2DA6649CD075C4B63EC778177609E364B95A7AD319511A0D2D0DDE20CC62783259530B79A805B57015A91AB8A920DE0730131E3EC93C4C85E0D28518FC14064A13AF1062CD204DFD0D3821501EADA3204F82EC078ADBEE2A5A3DC43BEC401CD8FAD9C1C4E7E045DBFCD0D4CD8EAA1BAAD1F28CE6ADAEDF36CDD712660934047649D4EFBF7C779D895A7E2B8514AD5A62DD5B4CD4D68D13043789CB3C5AE5BE0B0144D8EF0FB1ED1F93A9AB3E3B3F9161741D5B621CD17B92B5ECBF28D1A11CD8DEC7E90E94AAD4BE678A525F35B963EA9E6E889D12A11C0C84579B6DB7AF8496D3137CB20B2ECE2FA1623238BE62314EC2D3D154271EBC73715934538888EC7CC6233F8E0FC40F02D871084B66ED886B895297C02248EB9A2A298B39A6C798CBB62F0B4CCCE222F8B2208C1A656944518847899915C282256116E445F4BA46A7D7E9EAF8199D2A60FEEB3704DCDE6C186C2AF556A2417487DA0C7CD1857E7F753F9F4DA5D41EAECA016FCD33FE996B0E5D60870F05DBCBC871C7F7AAE7DA93A93AFD075BFDDEFF8916B39CA11832863EA1FC9146799766F673D59B050E31098BC161F4A7255C6A2D4DE24C3C52A2BA85D7D1679228EF72618DA1B548521120F46A3D14AD68E962512AEC5CB42DE1634BEACFD2A4C9AAB4AB0D092DD421A1DB39F4D9254BAB572E8973CB60AA67A6E93411EEF44CDA46348CA4B913C8161FF07524FD823032E3BA13CF708EC6EC5FE778037CF132F1B208737E4DC99FCCC7C798A3FD0852AE81C9BB754A4B3B3AF0D4A596565F173F94E1CD5F4B607DE296060000','2026-01-14T13:00:32+00:00');
INSERT INTO "replies" VALUES(54,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260120_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_001_CNF_2026-01-14T13-00-32Z.xml','intermediate confirmation for 2026-01-20 (A06): 1 series unchanged',X'1F8B08000000000004039555DB72DA30107DCF5778FC6E7C0173F108679C401B664A4A893369FAC238F696AAC53295E534F9FBAE2443880324F000627DF6ECAE76F7989C3FE52BE31178490B3634DD96631AC0D222A36C39346FE34F56DF3C0FCFC865C17E529E2702618B69C2FF801815699503130632B07268569C0514D2AED7F6FC56DB770391FABD7F4BB71B747CD7F282748722AB7D033F689BE19961907C3E1985737F406C759226F1BC8630727AC45627694A392402B2117EC53487D073BCAEE5B896DB89DD76E03841DBFB41EC264A7A96C032E075EAB3840B9AD275C2444B863374C137E92FC86168468E6B8683C1F7CFF8C8AA3FF7C43E4AA18A388C5037362F56D0AAABEA1CE36BA065FE1C52A0D8A7D32AB898CC2FAFAC781E8DC6D698D8EF90A81A8E611A79454EFF386703AFFA80779C552B58CC80D3226B096CE38409E08FC94AC697AD12D89E97D60E624FB616FBAA1F6810B6730BF19CD87135449A6518BB7C270EA9C711B2C638AB81082F7C1C233DB0071032CA410487472A37EABACA1F8087EE11B20654D266459E50766432EFAFBE4EC79BC9FC46EC1D0755FD9A17299465ABFE8DF5226116FB1EC8887348CA82D5F78FCB20F7AE2B93C6133E4784802711CA0591CD33923485352E22AEA6B44B0AFB8563A3167873724B6FB0D350D63C6ABB2F5EB61C3D6BF591B7B439EA980F554919D651E7EF11FB954583B0A4AC4A45D8EFB9DD7EB7E7E0C7C5D437660D2A1E7E432AA2E592C3526918D687E1DE9A359CB2C5E8D41EBCF6A9AB2D2A713A53C3A9A6427EADBB1F14AFC6EA1F74DFC9F424FEE8CB683CB7EE26D72891D84F99F47EFF4DE371C42A8EFACAC4E29651D162090AF834BAC359D8FB48B742CB84E69063F8462E3E2C190A785C3614C4DE1703F5B72C56957CFD85B3B8EB4CA5F06D2D2A55CC6E56502642B22E4AAA9072E33667F2B7C2D70D15CF61C721F6F60FB1B5D3210A1CFA3D14FE410AE453C22A6F8CD8975B09DB5DC4AD7DDFEB3C3CFB0FF2BB201414080000','2026-01-14T13:00:32+00:00');
INSERT INTO "replies" VALUES(55,20,NULL,'acknowledgement','99XALDER-WIND--B','99XALDER-WIND--B','20260121_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ACK_2026-01-14T13-00-33Z.xml','A6 version 1: accepted (A01)',CAST('<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE AcknowledgementMessage SYSTEM "../scheduleV2r3/dtd/acknowledgement-xml.dtd">
<AcknowledgementMessage DtdVersion="2" DtdRelease="3">
  <MessageIdentification v="R60"/>
  <MessageDateTime v="2026-01-14T13:00:33Z"/>
  <SenderIdentification v="99XGRID--------Y" codingScheme="A01"/>
  <SenderRole v="A04"/>
  <ReceiverIdentification v="99XALDER-WIND--B" codingScheme="A01"/>
  <ReceiverRole v="A08"/>
  <ReceivingMessageIdentification v="A6"/>
  <ReceivingMessageVersion v="1"/>
  <Reason>
    <ReasonCode v="A01"/>
    <ReasonText v="Message fully accepted"/>
  </Reason>
</AcknowledgementMessage>
' AS BLOB),'2026-01-14T13:00:33+00:00');
INSERT INTO "replies" VALUES(56,NULL,NULL,'anomaly_report','99XALDER-WIND--B','99XALDER-WIND--B','20260121_TPS_99XALDER-WIND--B_99XGRID--------Y_001_ANO_2026-01-14T13-00-35Z.xml','anomaly report for 2026-01-21: 1 series without counterpart',X'1F8B08000000000004039D545D739B30107CCFAFA0BC63044E889DC1CE60431B664A4D807C386F14AE940E96324878E27F5FC92070EA38CD446F82BBBDBDBD3DD9D72F9B4AD9424D4B8267AA3142AA02382379898B997A977CD526EAF5FCCCFEE2AE96C93AF41407934D5AED2278263553E2759C7881A28E463ACD7E43DE54706FD6633D67B99EB6911A2F30E27795A3BC4E76597E2F0B9BAAC2AF1154905298A9631EAD28760094A605F8396056FE2AB3947196CA76A64696A1EA87216ECA202937207E9AC8B4346468C679628CAF10BA1A5F3C75D131E01CEA63BCE9F4F15BE4BB5A77D6AAD24A10F3A6369C8F8364BD162122D5BE9483CE3BE4083228B98E6F623BDF5D2FD21EFC1FBCC2E234B6C418D027927727AE68D1C70CEA6DCAA736B46AA2C414AD3EE9B279D3489021BE7408223386BA04DA0D41A83748FC8E301F23CFA15A0C7A72688ED572390AED5C201AEA641E4206DEC7CAC6FFE20DC16F422E1A5A626EA964F7DC4DCFEC11C29AE44DC60487C9A5614DAC4BC48F31505EFDFC0319738AA286A2F761EF0B4ED8C74E0DA900984ED737ABC0936EBA3D39719EB56AD867D27C1CA635DBB5D51E177EB4BCD192C8713DCDFB4FB5C3BC0F8F36E06BD9D47C1530BBC3E55EA5C07918C4E3C62279EB28DED3A75DBA77640494548DDCF430B150200BED556EDD3FB74342A563ECDB568A0BC4236D5D6E484FA8FF2093C4DCDF4DB2F5F0A0273BE2FD13DCE3B5D725C95B1B99DD9A76F44568022F7B9596A411EBFACC87A530F13ED1FD0E2A9B92722F16B2315B1F2AD8FA60E37E576DFDD5DB393FFB0B9C4208D7B9050000','2026-01-14T13:00:35+00:00');
INSERT INTO "replies" VALUES(57,NULL,NULL,'confirmation','99XALDER-WIND--B','99XALDER-WIND--B','20260121_TPS_99XALDER-WIND--B_99XGRID--------Y_001_CNF_2026-01-14T13-00-35Z.xml','firm confirmation for 2026-01-21 (A07): 1 series changed',X'1F8B08000000000004039D55DB72A240107DCF57CCF28E5C34A8294C0A2FBBA12A6E0C908B7923D0316CE1600D632AFEFDF6C00C628CB55BE16D66BACFE93E7D5ADDAB8F754EDE81955941479AD53135023429D28CAE46DA7DF4531F68579767EE8FE9ED245A2E666452D0D78CAD638EF1016C0AC649B80CA3D99C689D8E51266F906E7378B059D748796A24AD701DA93A78A921DE1730539E3EA83A6C8DE031801CE212465A17530871E75096F10AFC1428CF5EB3A42A82BC8FB4C0B135A31D12ED36201E3CB37FF8308D3944D9BA7AB44DDBD14D4BB77A91D5BD30CD8BEEF9B38C0E81A6C08E8986C3A75F813FD5E5B7D4482D55887DAFB150CFB40E1082229775F4E47D000964A8F797D8DECD7416E88FFE6F64189FC656187BF4816295FA8B167DCA81BDC738DD91A65AB5CDC816AD3E1BCD8D159996B891087230909E14DB734E84CAE9093EA54280F32BA8980C8EAF3E4C8AF47034CD4B041F5C240B318589C826663C8BF37C47E224810D8754321B7B5C57B41A02CBA06C7B4A52D6732CF731C7B28735265671147CDC10468DB76546D1887B8B49EFE1DB8215E936A99A18F42D67E0F44DFC2C291806DCBEFC81847BAB158355E3DEC63418E0538F412C54180E97D7B7F399B2DADD493B08D82DFF4E9A4F17A8F0AE667B1AFBC1E45A8F026F3AD367FF606BE7FD9F69B1CA399A61CB704F28BFA759A5D2DC7B6CE45FE0108BB41E1C467FDBC2D26B65916FC58F94E86E1139E65C11552AD7AB71E92E8A520408BFBA77B514E7A638186A7D9A829A0B9524E6AE92FA5592B4E567A7F7BA15A27AFD04ED1AEDCE656EC35A27354BE308A86A9DB08DFA4DAD8D108C94D5269035FE80BF666A5F30B4B5314DE2279C86C36EFCDA842A8E103879D911FE864CBB92C39A141B60312F982AABCDE41AFBC53B5C4ED7689FEBFF91CBB3BFDC86D8CB8D060000','2026-01-14T13:00:35+00:00');
INSERT INTO "replies" VALUES(58,NULL,NULL,'confirmation','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','20260121_TPS_99XBIRCH-TRADE-E_99XGRID--------Y_000_CNF_2026-01-14T13-00-35Z.xml','firm confirmation for 2026-01-21 (A07): 1 series imposed',X'1F8B08000000000004039D54DB52A340107DF72B6679275CA2B958440B93EC4A95D944C04B7C43E844B66026354C2CF3F7DB03C39818DDDA92377ABA4F9F3E7D66BCCBB7B220AFC0AB9CD191E1746C83004D5996D3F5C8B88B7F9A03E3F2E2C4FB31998FE3E5624AC68CAE725E2602F343D8302E48B48CE2E98C189D8E55A52F906D0BB87779D7CA4466A57BE926B6EA60D040BC4F602622BB6F79B806C1DF100A482A18195D2C21C49B4155256B0832A0225FE5694D82BC8E8CB0D735ACFD9478B70179E0DBFDC383492220CECBFAD0B5DD9E693BA6731A3BDD73DB3EEF9E3DA9EC086806FCB8D170F8F82B0C26A6FA960669A48A70EE1289FAB6738010B242F13855F11052C851EF4FB1AF82707C6DC6A13F999AD3AFB15B8C77F441DB55E92F470CA800FE9AE07647463BAA6BC7AE1CF5C9D21127B61D19D1FC928A51A9250A1EA2FC8C8E597628A63E89E14D487839BE5C3BD9245CE44951EC4892A6B011902958AB81AA7714941B5641263946C073A854B7A3F8B146510387048E929577241DB503CCBADA563945D7BCFBC1D5080BCEB26D5AF31FF49DDEA0D7B7F1737A3A61FEFC0752E1AFD71CD6DA6A7AC39203F53924B2E370B8BC9ECFA6AD2F6EBFDC1D56CDB7E23B65015DA0B8BBA6DBE3FF39A5E9B65FE7DF4CA6A1F910FC460F5FFD8BE50C57BFE5686A2AEE685EAB34F31FB4360B5C1CCB9AC561976FFB4DD9AC62C556BE2872BA45DCB3676DA35AE5C6C717DE8255ED7ABDDB468A331B333DABF5BA26A4036D91DC7B5BD4FFACC8B3F66752D6D7781F6E425722D47704093667ED5D50C6242BCE4A225E8054B5C7095B117C3D0EF55718DEDEEDD0781FE0F52574B541756ADB3A02419E774DD35D25A0246C033C118CB76CF73BA16AC717D1B38E5FE68B93BFEBDE89C726060000','2026-01-14T13:00:35+00:00');
CREATE TABLE standing (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL, trade TEXT NOT NULL, confirmed TEXT NOT NULL,
        PRIMARY KEY (operator, interval, process_type, trade));
INSERT INTO "standing" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','["A02","8716867000016",null,"99YHOME--------Q","99YHOME--------Q",null,"99XBIRCH-TRADE-E","99XALDER-WIND--B",null,null,null]','[{"key":["A02","8716867000016",null,null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"detail":[],"sides":["A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B"],"parts":[["B",2,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-16T23:00Z/2026-01-17T01:00Z","PT60M",null,2,"20 50"]],[]]],"shares":[["99XBIRCH-TRADE-E","99XBIRCH-TRADE-E","B",null],["99XALDER-WIND--B","99XALDER-WIND--B","S",null]],"asked":null}]');
INSERT INTO "standing" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','["A02","8716867000016",null,"99YHOME--------Q","99YHOME--------Q",null,"99XBIRCH-TRADE-E","99XALDER-WIND--B",null,null,null]','[{"key":["A02","8716867000016",null,null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"detail":[],"sides":["A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B"],"parts":[["B",2,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-17T23:00Z/2026-01-18T01:00Z","PT60M",null,2,"50 50"]],[]]],"shares":[["99XBIRCH-TRADE-E","99XBIRCH-TRADE-E","B",null],["99XALDER-WIND--B","99XALDER-WIND--B","S",null]],"asked":null}]');
INSERT INTO "standing" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','["A02","8716867000016",null,"99YHOME--------Q","99YHOME--------Q",null,"99XBIRCH-TRADE-E","99XALDER-WIND--B",null,null,null]','[{"key":["A02","8716867000016",null,null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"detail":[],"sides":["A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B"],"parts":[["B",2,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-18T23:00Z/2026-01-19T01:00Z","PT60M",null,2,"200 50"]],[]]],"shares":[["99XBIRCH-TRADE-E","99XBIRCH-TRADE-E","B",null],["99XALDER-WIND--B","99XALDER-WIND--B","S",null]],"asked":null}]');
INSERT INTO "standing" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','["A02","8716867000016",null,"99YHOME--------Q","99YHOME--------Q",null,"99XBIRCH-TRADE-E","99XALDER-WIND--B",null,null,null]','[{"key":["A02","8716867000016",null,null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"detail":[],"sides":["A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B"],"parts":[["B",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-19T23:00Z/2026-01-20T01:00Z","PT60M",null,2,"40 50"]],[]]],"shares":[["99XBIRCH-TRADE-E","99XBIRCH-TRADE-E","B",null],["99XALDER-WIND--B","99XALDER-WIND--B","S",null]],"asked":null}]');
INSERT INTO "standing" VALUES('99XGRID--------Y','2026-01-20T23:00Z/2026-01-21T01:00Z','A01','["A02","8716867000016",null,"99YHOME--------Q","99YHOME--------Q",null,"99XBIRCH-TRADE-E","99XALDER-WIND--B",null,null,null]','[{"key":["A02","8716867000016",null,null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"detail":[],"sides":["A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B"],"parts":[["S",1,["A02","8716867000016","A01",null,null,"A01 99YHOME--------Q","A01 99YHOME--------Q","A01 99XBIRCH-TRADE-E","A01 99XALDER-WIND--B",null,null],"MAW",null,[["2026-01-20T23:00Z/2026-01-21T01:00Z","PT60M",null,2,"50 70"]],[]]],"shares":[["99XALDER-WIND--B","99XALDER-WIND--B","S",null]],"asked":null}]');
CREATE TABLE told (operator TEXT NOT NULL, interval TEXT NOT NULL, process_type TEXT NOT NULL, recipient TEXT NOT NULL, party TEXT NOT NULL, kind TEXT NOT NULL,
        gist TEXT NOT NULL, PRIMARY KEY (operator, interval, process_type, recipient, party, kind)) WITHOUT ROWID;
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','anomaly_report','bbb9af8a08f268668c92fd2b971ddca198d4004f63309f28b64abea3ef4e9280');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','confirmation','8543e72104a04c8672b285a9ef807240a359b0530157246afa7efb113296f6aa');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','anomaly_report','bbb9af8a08f268668c92fd2b971ddca198d4004f63309f28b64abea3ef4e9280');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-14T23:00Z/2026-01-15T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','confirmation','2b7e79d151646efd3f2ce9c6cb25b6f659d53f224c8632b05ea9cef42d997c81');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','anomaly_report','045032c44b8ef97a2d9dca0e3186471fa0b15694c93902349d08d7d7eea0e83f');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','confirmation','final');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','anomaly_report','045032c44b8ef97a2d9dca0e3186471fa0b15694c93902349d08d7d7eea0e83f');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-15T23:00Z/2026-01-16T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','confirmation','final');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','anomaly_report','06582b02f6370037b4c4f818f51eee0c67f5dc52cee4ff9b22aac8b2dc6c7590');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','confirmation','720a156b51866c5649e88933c7bd7a0291396f02c21e7afe684d7422a42db906');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','anomaly_report','06582b02f6370037b4c4f818f51eee0c67f5dc52cee4ff9b22aac8b2dc6c7590');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-16T23:00Z/2026-01-17T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','confirmation','d6bc06034e2c3e2d9a5bc9becb68c699c5dc752a3378d386e2656e200bf5efdc');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','anomaly_report','45355859f0134178d02d55f790d1a732eed7c5e4c1b11cb468ae62dae9d285eb');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','confirmation','0ede4cf80c261dec1a6796d376d29c2c0570f3772909293894622bfbd9cc2683');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','anomaly_report','45355859f0134178d02d55f790d1a732eed7c5e4c1b11cb468ae62dae9d285eb');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-17T23:00Z/2026-01-18T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','confirmation','1cffc52eb4fac0a3f82109d2991dbfe6b4823f4a372d719847925ab2d353f1b2');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','anomaly_report','fb812fa972879d1bee3530dea35b027f870c21d47b01ac3da5a16355f8fbd733');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','confirmation','35d6663b9be73626107adc2de4f430968bd2ab0e63f3a4c207ba69b35e79f19e');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','anomaly_report','fb812fa972879d1bee3530dea35b027f870c21d47b01ac3da5a16355f8fbd733');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-18T23:00Z/2026-01-19T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','confirmation','5de27ee39e48ac590b3db73614363e75ea1604b01e07bee5d824c2e1ff70b070');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','anomaly_report','186d6c5886a74495fbd97c8f3b7e8a09f93c4f82d625c1761ed8464b896619b2');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','confirmation','bddeef0b246ba21ec56ddb719229dacc56354987e585a2359b593016f9d33dd8');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','anomaly_report','186d6c5886a74495fbd97c8f3b7e8a09f93c4f82d625c1761ed8464b896619b2');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-19T23:00Z/2026-01-20T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','confirmation','a6069681005d52adc58cf92475194279d66457fa0faec7eedb049728b2b35c91');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-20T23:00Z/2026-01-21T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','anomaly_report','11136f84d00af72d661f3f0f3f25813cc516b656d6f5ed4dbd0055122da52615');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-20T23:00Z/2026-01-21T01:00Z','A01','99XALDER-WIND--B','99XALDER-WIND--B','confirmation','c48928435e6fa45bf0d2179061a899ab1935fdf8c9558594621be2283edd2478');
INSERT INTO "told" VALUES('99XGRID--------Y','2026-01-20T23:00Z/2026-01-21T01:00Z','A01','99XBIRCH-TRADE-E','99XBIRCH-TRADE-E','confirmation','7d2027c72f9e6c6b1dd80afa63259eac687bdccf307dc3fcfb2e6039729233f8');
CREATE INDEX replies_by_document ON replies (document);
CREATE INDEX replies_by_cut_off ON replies (cut_off);
COMMIT;
