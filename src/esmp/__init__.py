"""Read, check, acknowledge, match and confirm European electricity schedules, in CIM and ESS."""

from esmp.api.acknowledging import acknowledge
from esmp.api.building import build
from esmp.api.confirming import confirm
from esmp.api.documents import convert, read, rows, write
from esmp.api.results import Draft, Outcome, Receipt, Reply
from esmp.errors import DocumentError, EsmpError, EsmpWarning, NoReplyError
from esmp.ledger import Ledger
from esmp.matching.policies import Mismatch
from esmp.model.profile import Profile
from esmp.profiles import load_profile
from esmp.rules.book import Finding, Submission

__version__ = "0.1.0"

__all__ = [
    "DocumentError",
    "Draft",
    "EsmpError",
    "EsmpWarning",
    "Finding",
    "Ledger",
    "Mismatch",
    "NoReplyError",
    "Outcome",
    "Profile",
    "Receipt",
    "Reply",
    "Submission",
    "acknowledge",
    "build",
    "confirm",
    "convert",
    "load_profile",
    "read",
    "rows",
    "write",
]
