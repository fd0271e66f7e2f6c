"""The values that identify a row in the ledger's tables, and the SQL conditions that look for them."""

from esmp.model.documents import Market, Rights, Schedule, Submitter
from esmp.model.time import Interval, utc_text
from esmp.operator.ledger.stored_types import ReceivedConfirmation

IS_MARKET = "operator = ? AND interval = ? AND process_type = ?"
"""The condition for the rows of one market. `of_market` gives its parameters."""

# Both ends of an interval are written to the minute, so they compare as text.
_BOTH_ENDS = "substr(interval, 1, 16), substr(interval, -17, 16)"

IS_NEAR = f"min({_BOTH_ENDS}) <= ? AND max({_BOTH_ENDS}) >= ?"
"""The condition for the rows whose interval overlaps or touches another. `near` gives its parameters."""

DIRECTIVE_KINDS: dict[type, str] = {Rights: "rights", Schedule: "imposed", ReceivedConfirmation: "confirmation"}
"""The column `kind` for each class of directive."""

_TO_THE_MINUTE = len("YYYY-MM-DDThh:mm")
_AFTER_ALL_TIMES = "9999-99"
_BEFORE_ALL_TIMES = "0000"


def of_market(market: Market) -> tuple[str, ...]:
    """Returns the columns `operator`, `interval` and `process_type` for a market."""
    return str(market.operator), str(market.interval), str(market.process_type)


def of_submitter(submitter: Submitter) -> tuple[str, ...]:
    """Returns the columns of a submitter's market, and then `sender` and `party`."""
    return *of_market(submitter.market), str(submitter.sender), str(submitter.party)


def of_directive(directive: Schedule | Rights) -> tuple[str, str, str]:
    """Returns the columns `kind`, `sender` and `identification`, which all versions of a directive share."""
    return DIRECTIVE_KINDS[type(directive)], str(directive.sender), directive.id


def near(interval: Interval | None) -> tuple[str, str]:
    """Returns the parameters of `IS_NEAR`: the interval's later end, then its earlier. None stands for all time."""
    if interval is None:
        return _AFTER_ALL_TIMES, _BEFORE_ALL_TIMES
    return utc_text(max(interval))[:_TO_THE_MINUTE], utc_text(min(interval))[:_TO_THE_MINUTE]
