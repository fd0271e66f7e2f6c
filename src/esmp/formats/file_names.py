"""The names under which schedules and replies are saved."""

import re
from datetime import date

from esmp.model.documents import Acknowledgement, AnomalyReport, Confirmation, Document

TAGS: dict[type[Document], str] = {Acknowledgement: "ACK", AnomalyReport: "ANO", Confirmation: "CNF"}
NAME_TIME = "%Y-%m-%dT%H-%M-%SZ"


def name_stem(day: date, party: str, operator: str, version: int | None) -> str:
    """How the names of a schedule and its replies begin. Only letters, digits and hyphens come from the input."""
    codes = (re.sub(r"[^A-Za-z0-9-]", "-", code) for code in (party, operator))
    return "_".join([day.isoformat().replace("-", ""), "TPS", *codes, f"{version or 0:03}"])


def file_name(reply: Document, day: date, version: int | None) -> str:
    stem = name_stem(day, reply.receiver, reply.sender, version)
    return f"{stem}_{TAGS[type(reply)]}_{reply.created:{NAME_TIME}}.xml"
