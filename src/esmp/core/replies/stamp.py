"""What every reply shares: its time, its identification, its dialect and its file name."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime

from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Dialect, Document
from esmp.model.profile import Profile

TAGS: dict[type[Document], str] = {Acknowledgement: "ACK", AnomalyReport: "ANO", Confirmation: "CNF"}
NAME_TIME = "%Y-%m-%dT%H-%M-%SZ"


@dataclass(frozen=True)
class Stamp:
    moment: datetime
    new_id: Callable[[], str]

    @property
    def now(self) -> datetime:
        """To the second, as documents give it."""
        return self.moment.replace(microsecond=0)


def reply_dialect(recipient: Dialect, kind: str, profile: Profile) -> Dialect:
    """ESS is answered in its own version, and CIM in the version that the profile names."""
    return Dialect("cim", profile.replies.get(kind)) if recipient.family == "cim" else recipient


def name_stem(day: date, party: str, operator: str, version: int | None) -> str:
    """How the names of a schedule and its replies begin. Only letters, digits and hyphens come from the input."""
    codes = (re.sub(r"[^A-Za-z0-9-]", "-", code) for code in (party, operator))
    return "_".join([day.isoformat().replace("-", ""), "TPS", *codes, f"{version or 0:03}"])


def file_name(reply: Document, day: date, version: int | None) -> str:
    stem = name_stem(day, reply.receiver, reply.sender, version)
    return f"{stem}_{TAGS[type(reply)]}_{reply.created:{NAME_TIME}}.xml"
