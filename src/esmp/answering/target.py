"""What the three kinds of reply share: their class, their time and identification, and the findings in them."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

from esmp.core.replies.stamp import Stamp, reply_dialect
from esmp.core.rules.book import Finding
from esmp.core.rules.findings import FindingChecker, as_interval
from esmp.errors import EsmpError, quoted
from esmp.formats.dialects.names import elements_by_model_name, unwrapped_content
from esmp.formats.dialects.versions import dialect_of, entry_for
from esmp.formats.dialects.writing import to_binding, to_xml
from esmp.formats.loading import as_source_list, in_dialect
from esmp.formats.xml.catalogue import entry_of_class
from esmp.formats.xml.layout import layout_of
from esmp.formats.xml.simple_types.values import CodeValue, InvalidValueError
from esmp.model.any_document import TimedSeries
from esmp.model.documents import Dialect, Document
from esmp.model.profile import Profile
from esmp.model.series import Series
from esmp.support.clock import Clock, read_clock
from esmp.support.collector import collector_paused

NewId: TypeAlias = Callable[[], str] | None
"""A function that gives the identification of each new reply. Without one, they are random."""

_REPEATED_IF_THERE_IS_A_PLACE = {
    "domain",
    "process_type",
    "subject_role",
    "received_type",
    "received_process_type",
    "received_title",
    "received_created",
    "received_at",
}
"""The values of a reply's header that only some versions have."""

_PATH_TO_A_REASON_CODE = ("anomalies", "series", "reasons", "code")


def new_stamp(clock: Clock, new_id: NewId) -> Stamp:
    """Reads the clock, and returns the stamp that gives replies that time and their identifications."""
    return Stamp(read_clock(clock), new_id or _random_id)


def _random_id() -> str:
    return os.urandom(16).hex()


class Target:
    """The class in which one kind of reply is made: `to`, or else the usual one for the recipient's dialect."""

    def __init__(self, kind: str, to: type | None, recipients_dialect: Dialect, profile: Profile) -> None:
        self._usual = entry_for(kind, reply_dialect(recipients_dialect, kind, profile))
        self._named = entry_of_class(to) if isinstance(to, type) else None
        if to is not None and (self._named is None or self._named.kind != kind):
            example = f"{self._usual.module}.{self._usual.class_name}"
            raise EsmpError(f"`to` must be a class of {kind.replace('_', ' ')}, such as {example}, not {quoted(to)}")
        self._entry = self._named or self._usual
        self._layout = layout_of(self._entry.load())
        self._local_codes = profile.local_codes
        self.dialect = dialect_of(self._entry)

    def faults_among(
        self, findings: Iterable[Finding], all_series: Iterable[Series | TimedSeries], argument: str
    ) -> list[Finding]:
        """Checks the findings in one of the caller's arguments, and returns those that are no mere warnings."""
        checker = FindingChecker(all_series)
        faults = []
        for given in as_source_list(findings):
            finding = checker.checked(given, f"`{argument}`")
            if finding.severity == "reject":
                place = "the document" if finding.series is None else f"series {finding.series}"
                self._check_code(finding.code, place)
                if any(as_interval(pair, place).is_empty for pair in given.intervals or ()):
                    raise EsmpError(f"{place}: some intervals of {finding.code} are empty, or run backwards")
                faults.append(finding)
        return list(dict.fromkeys(faults))

    @collector_paused()
    def binding_of(self, reply: Document) -> Any:
        """Returns a reply as a valid instance of the class.

        The usual class is adapted to in silence, as by the operator. A class that the caller named is treated as by
        `convert`, except that it need not hold a value which the usual class lacks too.
        """
        if self._named is None:
            binding, _ = to_binding(reply, self._entry)
        else:
            binding = in_dialect(self._without_unused_values(reply), entry=self._entry)
        to_xml(reply, self._local_codes, self._entry)  # This raises unless the schema allows every value.
        return binding

    def _without_unused_values(self, reply: Document) -> Document:
        """Clears the values in a reply's header for which neither its class nor the usual one has a place."""
        places = elements_by_model_name(self._layout) | elements_by_model_name(layout_of(self._usual.load()))
        unused = _REPEATED_IF_THERE_IS_A_PLACE - places.keys()
        cleared: dict[str, Any] = dict.fromkeys(unused & vars(reply).keys())
        return replace(reply, **cleared)

    def _check_code(self, code: str, place: str) -> None:
        """Raises unless the code is in the class's list of reasons, or among the profile's local codes."""
        code_list: Any = self._layout
        for name in _PATH_TO_A_REASON_CODE:
            if member := elements_by_model_name(code_list).get(name):
                code_list = unwrapped_content(member)
        if isinstance(code_list, CodeValue) and code_list.is_local_code(code, self._local_codes):
            return
        try:
            code_list.render(code)
        except InvalidValueError as error:
            raise EsmpError(f"{place}: the reason {error}") from None
