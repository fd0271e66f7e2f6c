"""Reads, writes and converts one document: `esmp.read`, `esmp.write`, `esmp.convert` and `esmp.rows`."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar, overload

from esmp.api.records import SHEET_FORMATS, long_table_file
from esmp.errors import refusal, warn
from esmp.formats.dialects.reading import to_model
from esmp.formats.dialects.translation import unread_names
from esmp.formats.dialects.versions import MODELS, entry_for, parse_dialect
from esmp.formats.loading import Input, binding_of, in_dialect, read_binding
from esmp.formats.sources import Source, load, named
from esmp.formats.xml.catalogue import entry_of
from esmp.formats.xml.packages import is_built_in, is_same_version
from esmp.formats.xml.writer import encode
from esmp.model.documents import Acknowledgement, WithSeries
from esmp.model.profile import Profile
from esmp.profiles import ProfileSource, load_profile
from esmp.views.reports.words import title_of
from esmp.views.tables.quantities import check_steps
from esmp.views.tables.rows import rows_of
from esmp_bindings.registry import Binding

_Expected = TypeVar("_Expected")


class Row(NamedTuple):
    """One step of one series, in UTC."""

    series: str
    start: datetime
    end: datetime
    quantity: Decimal


@overload
def read(
    source: Source, expected: type[_Expected], *, strict: bool = False, profile: ProfileSource = None
) -> _Expected: ...
@overload
def read(source: Source, expected: None = None, *, strict: bool = False, profile: ProfileSource = None) -> Any: ...
def read(
    source: Source, expected: type[_Expected] | None = None, *, strict: bool = False, profile: ProfileSource = None
) -> Any:
    """Reads a CIM or ESS document. One that cannot be read raises `DocumentError`.

    Args:
        source: A path, bytes or a binary file.
        expected: The class from `esmp_bindings` that the document must have. Any other class is an error.
        strict: True refuses all that the schema refuses. Otherwise, a fault that leaves the meaning beyond
            doubt is read with an `EsmpWarning`.
        profile: A profile, as `load_profile` takes it. Its local codes are added to the code lists.

    Returns:
        The document, as an instance of its generated dataclass.
    """
    local_codes = load_profile(profile).local_codes
    return read_binding(load(source), local_codes, strict=strict, expected=expected)


def write(document: Binding, *, profile: ProfileSource = None) -> bytes:
    """Writes a document as XML. One that its schema would refuse raises `DocumentError`.

    Args:
        document: An instance of a generated dataclass, as `read` returns it.
        profile: A profile, as `load_profile` takes it. Its local codes are added to the code lists.

    Returns:
        The XML, in UTF-8.
    """
    return encode(document, load_profile(profile).local_codes)


def convert(
    source: Input,
    to: str,
    *,
    domain: str | None = None,
    profile: ProfileSource = None,
    long: bool = False,
    blocks: bool = False,
) -> bytes:
    """Writes a document in another dialect, or as JSON or a sheet.

    It warns of what the target cannot hold, and refuses where a quantity or an identity would change.

    Args:
        source: A path, bytes, a binary file or a document.
        to: A dialect such as `ess-2.3`, `cim` or `cim-5.0`, or else `json`, `csv` or `xlsx`.
        domain: The domain of a CIM document, where the source has none and its series share no single area.
        profile: A profile, as `load_profile` takes it. It gives the local codes and the time zone.
        long: With `csv` or `xlsx`, True writes the table of `records`, which has a row for each step.
        blocks: As `long`, but with a row for each point, however many steps it spans.

    Returns:
        The content of the new file.
    """
    profile = load_profile(profile)
    target = to.lower()
    if long or blocks:
        return long_table_file(source, target, profile, blocks=blocks)
    binding, source_name = binding_of(source, profile)
    with named(source_name):
        if target == "json":
            return _as_json(binding)
        if target in SHEET_FORMATS:
            from esmp.views.tables.sheet import sheet_of  # Imported here, so that other targets start sooner.

            _warn_of_unread(binding, target)
            return sheet_of(binding, target, profile.time_zone)
        return _as_xml_in_dialect(binding, target, domain, profile)


def rows(source: Input, *, profile: ProfileSource = None) -> list[Row]:
    """Lists a document's quantities, as a table that `pandas.DataFrame` takes as it is.

    It warns where the document holds more than quantities, such as prices. `records` gives it all.

    Args:
        source: A path, bytes, a binary file or a document.
        profile: A profile, as `load_profile` takes it. It gives the local codes, and the time zone in which
            days and months are counted.

    Returns:
        A named tuple `(series, start, end, quantity)` for each step of each series, with the times in UTC.
    """
    profile = load_profile(profile)
    binding, source_name = binding_of(source, profile)
    with named(source_name):
        return list(map(Row._make, rows_of(binding, source_name, profile.time_zone)))


def _as_xml_in_dialect(binding: object, dialect_name: str, domain: str | None, profile: Profile) -> bytes:
    """Returns a schedule or a reply as XML in the named dialect. Any other kind of document is refused."""
    document = to_model(binding, profile.time_zone)
    entry = entry_of(binding)
    if not isinstance(document, Acknowledgement | WithSeries):
        raise refusal(f"it has no other dialect ({title_of(entry)}): it converts to json")
    dialect = parse_dialect(dialect_name, entry.kind)
    if not is_built_in(entry) and is_same_version(entry, entry_for(entry.kind, dialect)):
        return encode(binding, profile.local_codes)  # The model would drop what only this version has.
    _warn_of_unread(binding, str(dialect))
    if isinstance(document, WithSeries) and dialect.family == "ess":
        # ESS lists every step. A plain series does so already, and is passed on as it is.
        check_steps(series for series in document.series if not series.is_plain)
    converted = in_dialect(replace(document, dialect=dialect), domain)
    return encode(converted, profile.local_codes)


def _warn_of_unread(binding: object, target: str) -> None:
    """Warns of the elements that a user's own version of a scheduling document adds, as no other format keeps them."""
    if entry_of(binding).kind in MODELS and (names := unread_names(binding)):
        warn(f"{target} has no place for {', '.join(names)}")


def _as_json(binding: object) -> bytes:
    """Returns any document as indented JSON, in the form that xsdata reads."""
    from xsdata.formats.dataclass.serializers import JsonSerializer
    from xsdata.formats.dataclass.serializers.config import SerializerConfig

    serializer = JsonSerializer(config=SerializerConfig(indent="  "))
    return f"{serializer.render(binding)}\n".encode()
