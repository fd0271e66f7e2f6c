"""Reading, writing and converting one document."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar, overload

from esmp.codec.catalogue import entry_of
from esmp.codec.source import Source, load, named
from esmp.codec.writer import encode
from esmp.dialects.reading import series_in, to_model
from esmp.dialects.versions import parse_dialect
from esmp.documents import Input, binding_of, in_dialect, read_binding
from esmp.errors import refusal
from esmp.model.documents import AnomalyReport, Confirmation, Document, Schedule, StatusRequest
from esmp.model.periods import check_listing, steps_of
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.profiles import ProfileSource, load_profile
from esmp_bindings.registry import Binding

_T = TypeVar("_T")


class Row(NamedTuple):
    """One step of one series, in UTC."""

    series: str
    start: datetime
    end: datetime
    quantity: Decimal


@overload
def read(source: Source, expected: type[_T], *, strict: bool = False, profile: ProfileSource = None) -> _T: ...
@overload
def read(source: Source, expected: None = None, *, strict: bool = False, profile: ProfileSource = None) -> Any: ...
def read(
    source: Source, expected: type[_T] | None = None, *, strict: bool = False, profile: ProfileSource = None
) -> Any:
    """The generated dataclass for a CIM or ESS document. Any other class than `expected` is an error.

    `strict=True` refuses what the schema refuses. Otherwise, what is beyond doubt is read with an
    `EsmpWarning`. A `profile` adds its local codes to the code lists.
    """
    local_codes = () if profile is None else load_profile(profile).local_codes
    return read_binding(load(source), local_codes, strict=strict, expected=expected)


def write(document: Binding, *, profile: ProfileSource = None) -> bytes:
    """The document as UTF-8 XML. Refuses a document that its schema would refuse."""
    return encode(document, () if profile is None else load_profile(profile).local_codes)


def convert(source: Input, to: str, *, domain: str | None = None, profile: ProfileSource = None) -> bytes:
    """The document in another dialect (`ess-2.3`, `cim`, `cim-5.0`, ...), or as `json`, `csv` or `xlsx`.

    Warns of what the target cannot hold, and refuses where a quantity or an identity would change.
    `domain` is for CIM, where the source has none and its series share no single area.
    """
    settings, to = load_profile(profile), to.lower()
    binding, name = binding_of(source, settings)
    with named(name):
        if to == "json":
            return _json(binding)
        document, kind = to_model(binding, settings.time_zone), entry_of(binding).kind
        if to in ("csv", "xlsx"):
            from esmp.tables.export import export

            return export(document, named_series(binding, document, settings), to, settings.time_zone)
        if document is None or isinstance(document, StatusRequest):
            raise refusal(f"a {kind.replace('_', ' ')} document has no other dialect: it converts to json")
        converted = in_dialect(replace(document, dialect=parse_dialect(to, kind)), domain)
        return encode(converted, settings.local_codes)


def rows(source: Input, *, profile: ProfileSource = None) -> list[Row]:
    """A document's quantities, one row for each step of each series. `pandas.DataFrame` takes them as they are."""
    settings = load_profile(profile)
    binding, name = binding_of(source, settings)
    with named(name):
        series = named_series(binding, to_model(binding, settings.time_zone), settings)
        check_listing(series)
        return [Row(one.id, *interval, quantity) for one in series for interval, quantity in steps_of(one)]


def named_series(binding: object, document: Document | None, profile: Profile) -> list[Series]:
    """Both sides in an anomaly report may use one identification, so those carry their sender's too."""
    if isinstance(document, AnomalyReport):
        return [replace(a.series, id=f"{a.origin_sender}/{a.series.id}") for a in document.anomalies]
    if isinstance(document, Schedule | Confirmation):
        return list(document.series)
    return list(series_in(binding, profile.time_zone))


def _json(binding: object) -> bytes:
    from xsdata.formats.dataclass.serializers import JsonSerializer
    from xsdata.formats.dataclass.serializers.config import SerializerConfig

    return (JsonSerializer(config=SerializerConfig(indent="  ")).render(binding) + "\n").encode()
