"""The labels of a sheet's header rows. They are ESS's element names, in any letter case."""

import re
from typing import NamedTuple

from esmp_bindings import codes


class Label(NamedTuple):
    name: str
    field: str
    kind: str | type[codes.Code] = "text"
    aliases: str = ""


OF_DOCUMENT = (
    Label("Day", "day", "day", "Date DeliveryDay"),
    Label("MessageIdentification", "id", "text", "DocumentIdentification"),
    Label("MessageVersion", "version", "version", "DocumentVersion"),
    Label("MessageType", "type", codes.MessageType, "DocumentType"),
    Label("ProcessType", "process_type", codes.ProcessType),
    Label("ScheduleClassificationType", "classification", codes.ClassificationType),
    Label("SenderIdentification", "sender", "identifier", "Sender"),
    Label("SenderRole", "sender_role", codes.RoleType),
    Label("ReceiverIdentification", "receiver", "identifier", "Receiver"),
    Label("ReceiverRole", "receiver_role", codes.RoleType),
    Label("MessageDateTime", "created", "moment", "CreationDateTime"),
    Label("ScheduleTimeInterval", "interval", "interval"),
    Label("Domain", "domain", "identifier"),
    Label("SubjectParty", "subject", "identifier"),
    Label("SubjectRole", "subject_role", codes.RoleType),
    Label("MatchingPeriod", "matching_period", "interval"),
)
OF_SERIES = (
    Label("SendersTimeSeriesIdentification", "id", "text", "Series"),
    Label("SendersTimeSeriesVersion", "version", "version"),
    Label("BusinessType", "business_type", codes.BusinessType),
    Label("Product", "product", codes.EnergyProductType),
    Label("ObjectAggregation", "aggregation", codes.ObjectAggregationType),
    Label("InArea", "in_area", "identifier"),
    Label("OutArea", "out_area", "identifier"),
    Label("MeteringPointIdentification", "metering_point", "identifier"),
    Label("InParty", "in_party", "identifier"),
    Label("OutParty", "out_party", "identifier"),
    Label("CapacityContractType", "contract_type", codes.ContractType),
    Label("CapacityAgreementIdentification", "agreement"),
    Label("ConnectingLine", "line", "identifier"),
    Label("MeasurementUnit", "unit", codes.UnitOfMeasureType, "Unit"),
    Label("TimeInterval", "interval", "interval"),
    Label("Resolution", "resolution", "resolution"),
)


def scheme_label(label: Label) -> Label:
    return Label(f"{label.name}_Scheme", f"{label.field}_scheme", codes.CodingSchemeType)


def with_schemes(labels: tuple[Label, ...]) -> tuple[Label, ...]:
    return (*labels, *(scheme_label(label) for label in labels if label.kind == "identifier"))


def usual_scheme(code: str) -> str:
    """Thirteen digits are a GLN; anything else is taken for an EIC."""
    return "A10" if re.fullmatch(r"[0-9]{13}", code) else "A01"


def plain(value: object) -> str:
    """A label or a head without its case, blanks and marks. What is no short text is neither."""
    return re.sub(r"[\W_]", "", value).lower() if isinstance(value, str) and len(value) <= 200 else ""


FROM_AND_TO = {("from", "to"), ("from", "until"), ("start", "end"), ("von", "bis"), ("timefrom", "timeto")}
"""Heads of the two columns that may label the steps."""

BY_SPELLING = {
    plain(name): label
    for label in with_schemes(OF_DOCUMENT + OF_SERIES)
    for name in (label.name, *label.aliases.split())
}


def label_in(value: object) -> Label | None:
    return BY_SPELLING.get(plain(value))
