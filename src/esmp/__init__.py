"""Read, check, acknowledge, match and confirm European electricity schedules, in CIM and ESS."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

__all__ = [
    "DocumentError",
    "Draft",
    "EsmpError",
    "EsmpWarning",
    "Finding",
    "Ledger",
    "Mismatch",
    "NoReplyError",
    "Operator",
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
    "records",
    "rows",
    "status",
    "write",
]

if TYPE_CHECKING:
    from esmp.api.acknowledging import acknowledge
    from esmp.api.building import build
    from esmp.api.confirming import confirm
    from esmp.api.converting import convert, read, rows, write
    from esmp.api.records import records
    from esmp.api.status import status
    from esmp.core.matching.policies import Mismatch
    from esmp.core.rules.book import Finding, Submission
    from esmp.errors import DocumentError, EsmpError, EsmpWarning, NoReplyError
    from esmp.formats.reply import Reply
    from esmp.model.profile import Profile
    from esmp.operator.ledger import Ledger
    from esmp.operator.operator import Operator
    from esmp.operator.results import Outcome, Receipt
    from esmp.profiles import load_profile
    from esmp.trader.draft import Draft
else:
    # Each name is imported on first use, so that a short command starts quickly.
    _HOMES = {
        "esmp.api.acknowledging": ("acknowledge",),
        "esmp.api.building": ("build",),
        "esmp.api.confirming": ("confirm",),
        "esmp.api.converting": ("convert", "read", "rows", "write"),
        "esmp.operator.operator": ("Operator",),
        "esmp.operator.results": ("Outcome", "Receipt"),
        "esmp.formats.reply": ("Reply",),
        "esmp.api.records": ("records",),
        "esmp.api.status": ("status",),
        "esmp.trader.draft": ("Draft",),
        "esmp.errors": ("DocumentError", "EsmpError", "EsmpWarning", "NoReplyError"),
        "esmp.operator.ledger": ("Ledger",),
        "esmp.core.matching.policies": ("Mismatch",),
        "esmp.model.profile": ("Profile",),
        "esmp.profiles": ("load_profile",),
        "esmp.core.rules.book": ("Finding", "Submission"),
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'esmp' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
