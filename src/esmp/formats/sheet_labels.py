"""The labels of a sheet's header rows. They are ESS's element names, in any letter case."""

import re
from typing import NamedTuple

from esmp_bindings import codes

_EIC = re.compile(r"[0-9]{2}[a-z][a-z0-9-]{13}", re.IGNORECASE)
_GLN = re.compile(r"[0-9]{13}")
_EIC_SCHEME = "A01"
_GLN_SCHEME = "A10"
_LONGEST_NAME = 200


class Label(NamedTuple):
    """The label of one header row, and what the cells beside it hold."""

    name: str
    field: str
    """The name of the field in the model: of a schedule, a series, its key or its period."""
    kind: str | type[codes.Code] = "text"
    """A code list, or one of: text, identifier, version, day, moment, interval and resolution."""
    aliases: tuple[str, ...] = ()
    """Other names that are accepted for it."""


DOCUMENT_LABELS = (
    Label("Day", "day", "day", aliases=("Date", "DeliveryDay")),
    Label("MessageIdentification", "id", "text", aliases=("DocumentIdentification",)),
    Label("MessageVersion", "version", "version", aliases=("DocumentVersion",)),
    Label("MessageType", "type", codes.MessageType, aliases=("DocumentType",)),
    Label("ProcessType", "process_type", codes.ProcessType),
    Label("ScheduleClassificationType", "classification", codes.ClassificationType),
    Label("SenderIdentification", "sender", "identifier", aliases=("Sender",)),
    Label("SenderRole", "sender_role", codes.RoleType),
    Label("ReceiverIdentification", "receiver", "identifier", aliases=("Receiver",)),
    Label("ReceiverRole", "receiver_role", codes.RoleType),
    Label("MessageDateTime", "created", "moment", aliases=("CreationDateTime",)),
    Label("ScheduleTimeInterval", "interval", "interval"),
    Label("Domain", "domain", "identifier"),
    Label("SubjectParty", "subject", "identifier"),
    Label("SubjectRole", "subject_role", codes.RoleType),
    Label("MatchingPeriod", "matching_period", "interval"),
)
SERIES_LABELS = (
    Label("SendersTimeSeriesIdentification", "id", "text", aliases=("Series",)),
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
    Label("MeasurementUnit", "unit", codes.UnitOfMeasureType, aliases=("Unit",)),
    Label("TimeInterval", "interval", "interval"),
    Label("Resolution", "resolution", "resolution"),
)


def scheme_label(label: Label) -> Label:
    """The label of the row that gives an identifier's coding scheme, such as `InParty_Scheme`."""
    return Label(f"{label.name}_Scheme", f"{label.field}_scheme", codes.CodingSchemeType)


def with_schemes(labels: tuple[Label, ...]) -> tuple[Label, ...]:
    """The labels, followed by the scheme label of each identifier among them."""
    scheme_labels = [scheme_label(label) for label in labels if label.kind == "identifier"]
    return (*labels, *scheme_labels)


def usual_scheme(code: str) -> str:
    """The coding scheme of a code that states none. Thirteen digits are a GLN, and anything else counts as an EIC."""
    return _GLN_SCHEME if _GLN.fullmatch(code) else _EIC_SCHEME


def evident_scheme(code: str) -> str | None:
    """The coding scheme of a code that has the form of an EIC or a GLN. None for any other code."""
    if _EIC.fullmatch(code) and code.isupper():
        return _EIC_SCHEME
    return _GLN_SCHEME if _GLN.fullmatch(code) else None


def capitalized_if_eic(code: str) -> str:
    """The code in capitals if it has the form of an EIC, which has no small letters. Any other code is unchanged."""
    return code.upper() if _EIC.fullmatch(code) else code


def simplified_name(value: object) -> str:
    """A label or a column's name in lower case, with only its letters and digits: `In Area:` gives `inarea`.

    Anything but a short text gives the empty text.
    """
    if not isinstance(value, str) or len(value) > _LONGEST_NAME:
        return ""
    return re.sub(r"[\W_]", "", value).lower()


LABEL_BY_SPELLING = {
    simplified_name(name): label
    for label in with_schemes(DOCUMENT_LABELS + SERIES_LABELS)
    for name in (label.name, *label.aliases)
}
"""Every label, under the simplified form of its name and of each alias."""


def label_in(value: object) -> Label | None:
    """The label that a cell's value spells, or None if it spells none."""
    return LABEL_BY_SPELLING.get(simplified_name(value))
