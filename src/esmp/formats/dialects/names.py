"""What each dialect calls the model's fields. Order, limits and cardinality come from the bindings."""

from functools import cache

from esmp.formats.xml.layout import Layout, Member, wrapped_member
from esmp.formats.xml.simple_types.values import Value

ELEMENT_NAMES = {
    # Header
    "id": "mRID MessageIdentification DocumentIdentification"
    " SendersTimeSeriesIdentification ImposedTimeSeriesIdentification TimeSeriesIdentification",
    "version": "revisionNumber version MessageVersion DocumentVersion"
    " SendersTimeSeriesVersion ImposedTimeSeriesVersion",
    "type": "type MessageType DocumentType",
    "process_type": "process.processType ProcessType processType_Process.processType Process/processType",
    "classification": "process.classificationType ScheduleClassificationType",
    "sender": "sender_MarketParticipant.mRID SenderIdentification Sender_MarketParticipant/mRID",
    "sender_role": "sender_MarketParticipant.marketRole.type SenderRole"
    " Sender_MarketParticipant/marketRole.type Sender_MarketParticipant/MarketRole/type",
    "receiver": "receiver_MarketParticipant.mRID ReceiverIdentification Receiver_MarketParticipant/mRID",
    "receiver_role": "receiver_MarketParticipant.marketRole.type ReceiverRole"
    " Receiver_MarketParticipant/marketRole.type Receiver_MarketParticipant/MarketRole/type",
    "created": "createdDateTime MessageDateTime CreationDateTime DocumentDateTime",
    "interval": "schedule_Time_Period.timeInterval schedule_Period.timeInterval timeInterval"
    " ScheduleTimeInterval TimeInterval QuantityTimeInterval RequestedTimeInterval"
    " period.timeInterval ApplicableTimeInterval",
    "domain": "domain.mRID Domain",
    "subject": "subject_MarketParticipant.mRID SubjectParty",
    "subject_role": "subject_MarketParticipant.marketRole.type SubjectRole",
    "matching_period": "matching_Time_Period.timeInterval MatchingPeriod",
    # Series
    "series": "TimeSeries ScheduleTimeSeries RightsTimeSeries",
    "business_type": "businessType BusinessType",
    "product": "product Product",
    "aggregation": "objectAggregation ObjectAggregation",
    "in_area": "in_Domain.mRID InArea",
    "out_area": "out_Domain.mRID OutArea",
    "metering_point": "marketEvaluationPoint.mRID MeteringPointIdentification",
    "in_party": "in_MarketParticipant.mRID InParty holder_Rights_MarketParticipant.mRID RightsHolder",
    "out_party": "out_MarketParticipant.mRID OutParty",
    "contract_type": "marketAgreement.type CapacityContractType ContractType",
    "agreement": "marketAgreement.mRID CapacityAgreementIdentification ContractIdentification",
    "line": "connectingLine_RegisteredResource.mRID",
    "unit": "measurement_Unit.name measure_Unit.name MeasurementUnit"
    " quantity_Measure_Unit.name quantity_Measurement_Unit.name MeasureUnitQuantity",
    "curve_type": "curveType",
    "periods": "Period",
    "resolution": "resolution Resolution",
    "points": "Point Interval",
    "position": "position Pos",
    "quantity": "quantity quantity.quantity Qty",
    "reasons": "Reason",
    "code": "code ReasonCode",
    "text": "text ReasonText",
    # Acknowledgement
    "received_id": "received_MarketDocument.mRID ReceivingMessageIdentification ReceivingDocumentIdentification",
    "received_version": "received_MarketDocument.revisionNumber ReceivingMessageVersion ReceivingDocumentVersion",
    "received_type": "received_MarketDocument.type ReceivingDocumentType",
    "received_process_type": "received_MarketDocument.process.processType",
    "received_title": "received_MarketDocument.title ReceivingPayloadName",
    "received_created": "received_MarketDocument.createdDateTime",
    "received_at": "DateTimeReceivingDocument",
    "rejections": "Rejected_TimeSeries TimeSeriesRejection",
    "rejected_series": "Rejected_Series",
    "rejected_records": "Rejected_MktActivityRecord",
    "interval_errors": "InError_Period TimeIntervalError",
    # Anomaly report
    "anomalies": "Anomaly_MarketDocument TimeSeriesAnomaly",
    "origin_sender": "marketParticipant.mRID MessageSenderIdentification DocumentSenderIdentification",
    "origin_id": "SendersMessageIdentification SendersDocumentIdentification",
    "origin_version": "SendersMessageVersion SendersDocumentVersion",
    # Confirmation
    "confirmed_id": "confirmed_MarketDocument.mRID ConfirmedMessageIdentification ConfirmedDocumentIdentification",
    "confirmed_version": "confirmed_MarketDocument.revisionNumber ConfirmedMessageVersion ConfirmedDocumentVersion",
    "related_id": "related_MarketDocument.mRID",
    "related_version": "related_MarketDocument.revisionNumber",
    "imposed": "Imposed_TimeSeries ImposedTimeSeries",
    "confirmed": "Confirmed_TimeSeries TimeSeriesConfirmation",
    # Rights
    "status": "docStatus DocumentStatus",
    # Status request
    "components": "AttributeInstanceComponent",
    "attribute": "attribute",
    "attribute_value": "attributeValue",
}
"""For each field of the model, the elements that hold it in some dialect, with spaces between. A slash makes a path."""

MODEL_NAMES = {element: field for field, elements in ELEMENT_NAMES.items() for element in elements.split()}
"""The model's name for each of those elements."""


@cache
def elements_by_model_name(layout: Layout) -> dict[str, Member]:
    """The elements of a binding class, by the model's names. An element that the model lacks keeps its XML name."""
    return {MODEL_NAMES.get(member.name, member.name): member for member in layout.elements}


def unwrapped_content(member: Member) -> Value | Layout:
    """What an element holds. If that is a wrapper round one value, as in `<Qty v="1"/>`, it is that value's type."""
    inner = wrapped_member(member.content) if isinstance(member.content, Layout) else None
    return (inner or member).content
