"""Read, check, acknowledge, match and confirm European electricity schedules, in CIM and ESS."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.4.0"

__all__ = [
    "Difference",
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
    "Status",
    "Submission",
    "acknowledge",
    "applies_to",
    "build",
    "build_all",
    "compose",
    "confirm",
    "convert",
    "load_profile",
    "make_acknowledgement",
    "make_anomaly_report",
    "make_confirmation",
    "positions",
    "read",
    "records",
    "rows",
    "status",
    "write",
]

if TYPE_CHECKING:
    from esmp import model as model
    from esmp.answering.acknowledging import Receipt, make_acknowledgement
    from esmp.answering.anomalies import make_anomaly_report
    from esmp.answering.confirming import make_confirmation
    from esmp.api.acknowledging import acknowledge
    from esmp.api.building import build, build_all
    from esmp.api.composing import compose
    from esmp.api.confirming import confirm
    from esmp.api.converting import convert, read, rows, write
    from esmp.api.positions import positions
    from esmp.api.records import records
    from esmp.api.status import status
    from esmp.core.matching.policies import Mismatch
    from esmp.core.rules.book import Finding, Submission, applies_to
    from esmp.errors import DocumentError, EsmpError, EsmpWarning, NoReplyError
    from esmp.formats.reply import Reply
    from esmp.model.profile import Profile
    from esmp.operator.ledger import Ledger
    from esmp.operator.operator import Operator
    from esmp.operator.results import Outcome
    from esmp.profiles import load_profile
    from esmp.trader.building.draft import Draft
    from esmp.trader.status.results import Difference, Status
else:
    # Each name is imported on first use, so that a short command starts quickly.
    _MODULE_OF_NAME = {
        "Difference": "esmp.trader.status.results",
        "DocumentError": "esmp.errors",
        "Draft": "esmp.trader.building.draft",
        "EsmpError": "esmp.errors",
        "EsmpWarning": "esmp.errors",
        "Finding": "esmp.core.rules.book",
        "Ledger": "esmp.operator.ledger",
        "Mismatch": "esmp.core.matching.policies",
        "NoReplyError": "esmp.errors",
        "Operator": "esmp.operator.operator",
        "Outcome": "esmp.operator.results",
        "Profile": "esmp.model.profile",
        "Receipt": "esmp.answering.acknowledging",
        "Reply": "esmp.formats.reply",
        "Status": "esmp.trader.status.results",
        "Submission": "esmp.core.rules.book",
        "acknowledge": "esmp.api.acknowledging",
        "applies_to": "esmp.core.rules.book",
        "build": "esmp.api.building",
        "build_all": "esmp.api.building",
        "compose": "esmp.api.composing",
        "confirm": "esmp.api.confirming",
        "convert": "esmp.api.converting",
        "load_profile": "esmp.profiles",
        "make_acknowledgement": "esmp.answering.acknowledging",
        "make_anomaly_report": "esmp.answering.anomalies",
        "make_confirmation": "esmp.answering.confirming",
        "positions": "esmp.api.positions",
        "read": "esmp.api.converting",
        "records": "esmp.api.records",
        "rows": "esmp.api.converting",
        "status": "esmp.api.status",
        "write": "esmp.api.converting",
    }

    def __getattr__(name: str) -> object:
        """Imports the module that defines a public name, and returns what the name stands for."""
        if name == "model":
            return import_module("esmp.model")
        if name not in _MODULE_OF_NAME:
            raise AttributeError(f"module 'esmp' has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF_NAME[name]), name)

    def __dir__() -> list[str]:
        """Lists the public names, including those that are not imported yet."""
        return [*__all__, "__version__"]
