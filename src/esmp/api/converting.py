"""Reading, writing and converting one document."""

from dataclasses import replace
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

from esmp.api.records import SHEETS, long_file, warn_of_empty
from esmp.errors import refusal
from esmp.formats.dialects.outline import outline_of
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.versions import parse_dialect
from esmp.formats.loading import Input, binding_of, in_dialect, read_binding
from esmp.formats.sources import Source, load, named
from esmp.formats.xml.catalogue import entry_of
from esmp.formats.xml.writer import encode
from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Schedule
from esmp.model.periods import check_listing, steps_of
from esmp.model.series import Series
from esmp.profiles import ProfileSource, load_profile
from esmp.views.reports.words import title_of
from esmp.views.tables.quantities import check_steps, quantity_steps, series_of_quantities
from esmp_bindings.registry import Binding

_T = TypeVar("_T")

WithSeries: TypeAlias = Schedule | AnomalyReport | Confirmation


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


def convert(
    source: Input,
    to: str,
    *,
    domain: str | None = None,
    profile: ProfileSource = None,
    long: bool = False,
    blocks: bool = False,
) -> bytes:
    """The document in another dialect (`ess-2.3`, `cim`, `cim-5.0`, ...), or as `json`, `csv` or `xlsx`.

    Warns of what the target cannot hold, and refuses where a quantity or an identity would change.
    `domain` is for CIM, where the source has none and its series share no single area.
    `long` writes the table of `records`, with a row for each step; `blocks` does so with one for each point.
    """
    settings, to = load_profile(profile), to.lower()
    if long or blocks:
        return long_file(source, to, settings, blocks=blocks)
    binding, name = binding_of(source, settings)
    with named(name):
        if to == "json":
            return _json(binding)
        if to in SHEETS:
            return _sheet(binding, to, settings.time_zone)
        document, kind = to_model(binding, settings.time_zone), entry_of(binding).kind
        if not isinstance(document, Acknowledgement | WithSeries):
            raise refusal(f"it has no other dialect ({title_of(entry_of(binding))}): it converts to json")
        dialect = parse_dialect(to, kind)
        if isinstance(document, WithSeries) and dialect.family == "ess":
            # ESS lists every step. A plain series does so already, and is passed on as it is.
            check_steps(series for series in document.series if not series.is_plain)
        return encode(in_dialect(replace(document, dialect=dialect), domain), settings.local_codes)


def rows(source: Input, *, profile: ProfileSource = None) -> list[Row]:
    """A document's quantities, one row for each step of each series. `pandas.DataFrame` takes them as they are.

    Warns where the document holds more than that, such as prices: `records` gives it all.
    """
    settings = load_profile(profile)
    binding, name = binding_of(source, settings)
    with named(name):
        document = to_model(binding, settings.time_zone)
        if not isinstance(document, WithSeries):
            outline = outline_of(binding, settings.time_zone)
            warn_of_empty(binding, outline, name, settings.time_zone)
            return list(map(Row._make, quantity_steps(outline)))
        series = _named_series(document)
        check_steps(series)
        check_listing(series)
        return [Row(one.id, *interval, quantity) for one in series for interval, quantity in steps_of(one)]


def _sheet(binding: object, to: str, zone: tzinfo) -> bytes:
    from esmp.views.tables.sheet import export, export_other

    document = to_model(binding, zone)
    if isinstance(document, WithSeries):
        check_steps(document.series)
        return export(document, _named_series(document), to, zone)
    outline = outline_of(binding, zone)
    return export_other(outline, series_of_quantities(outline), to, zone)


def _named_series(document: WithSeries) -> list[Series]:
    """Both sides in an anomaly report may use one identification, so those carry their sender's too."""
    if isinstance(document, AnomalyReport):
        return [replace(a.series, id=f"{a.origin_sender}/{a.series.id}") for a in document.anomalies]
    return list(document.series)


def _json(binding: object) -> bytes:
    from xsdata.formats.dataclass.serializers import JsonSerializer
    from xsdata.formats.dataclass.serializers.config import SerializerConfig

    return (JsonSerializer(config=SerializerConfig(indent="  ")).render(binding) + "\n").encode()
