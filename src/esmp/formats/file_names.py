"""The names under which schedules and replies are saved."""

import re
from datetime import date

from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Document

NAME_TIME = "%Y-%m-%dT%H-%M-%SZ"
"""The format of the time of creation, which ends the name of a reply."""

_REPLY_TAGS: dict[type[Document], str] = {Acknowledgement: "ACK", AnomalyReport: "ANO", Confirmation: "CNF"}


def name_stem(day: date, party: str, operator: str, version: int | None) -> str:
    """The beginning that the file names of a schedule and its replies share: `20260115_TPS_PARTY_OPERATOR_001`."""
    compact_day = day.isoformat().replace("-", "")
    return f"{compact_day}_TPS_{_safe_in_file_name(party)}_{_safe_in_file_name(operator)}_{version or 0:03}"


def file_name(reply: Document, day: date, version: int | None) -> str:
    """The file name of a reply to this version of a schedule: the stem, the kind of reply, and when it was created."""
    stem = name_stem(day, reply.receiver, reply.sender, version)
    return f"{stem}_{_REPLY_TAGS[type(reply)]}_{reply.created:{NAME_TIME}}.xml"


def _safe_in_file_name(code: str) -> str:
    """Replaces all but ASCII letters and digits with hyphens, because a party's code comes from the input."""
    return re.sub(r"[^A-Za-z0-9-]", "-", code)
