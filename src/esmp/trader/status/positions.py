"""The quantities that each party was last told, for imbalance settlement: one dict for each party, series and step."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from esmp.model.documents import OPERATOR_ROLES, Confirmation, Market
from esmp.trader.history.history import History
from esmp.trader.status.flows import MarketFlows
from esmp.trader.status.last_confirmations import LastConfirmations
from esmp.trader.status.position_steps import comparisons_in, step_values

KEYS = (
    *("day", "operator", "process", "party"),
    *("series", "business_type", "in_area", "out_area", "counterpart", "direction"),
    *("start", "end", "unit", "sent", "confirmed", "final"),
    *("agreement", "contract_type", "in_force", "reasons"),
)
KEYS_THAT_MAY_BE_EMPTY = ("process", "in_area", "out_area", "counterpart", "sent", "confirmed", *KEYS[-4:])

_UNKNOWN_PROCESS = ""


def position_rows(histories: Sequence[History], last_confirmations: LastConfirmations) -> Iterator[dict[str, Any]]:
    """Yields the rows of these schedules, ordered by market, party, series and time."""
    by_market = _by_market([history for history in histories if _has_positions(history)])
    for market in sorted(by_market, key=lambda market: (market.interval, market)):
        yield from _rows_of_market(market, by_market[market], last_confirmations)


def _has_positions(history: History) -> bool:
    """Whether there is a confirmation, or a version that is accepted or awaits its reply.

    An operator's own order is no party's schedule, and never gets a reply.
    """
    if history.sent_versions[-1].is_unanswered and history.schedules and history.sender != history.operator:
        return True
    return any(sent.confirmations or (sent.schedule and sent.is_accepted) for sent in history.sent_versions)


def _by_market(histories: Sequence[History]) -> dict[Market, list[History]]:
    """Groups schedules by their market.

    In ESS 2.3, a confirmation to a party that sent nothing names no process. If the operator has exactly one market for
    that interval, such a party is put in it. A schedule whose interval is not known is left out.
    """
    by_market = defaultdict(list)
    for history in histories:
        process = history.profile.processes_like(history.process)[0] if history.process else _UNKNOWN_PROCESS
        if history.whole_interval:
            by_market[Market(history.operator, history.whole_interval, process)].append(history)
    named = [market for market in by_market if market.process_type]
    for unnamed in by_market.keys() - named:
        candidates = [market for market in named if market._replace(process_type=_UNKNOWN_PROCESS) == unnamed]
        if len(candidates) == 1:
            by_market[candidates[0]] += by_market.pop(unnamed)
    return by_market


def _rows_of_market(
    market: Market, histories: Sequence[History], last_confirmations: LastConfirmations
) -> Iterator[dict[str, Any]]:
    """Yields the rows of one market's schedules, party by party."""
    flows = MarketFlows(histories)
    to_agents = _confirmations_to_agents(histories)
    for history in sorted(histories, key=lambda history: (history.party, history.sender)):
        steps_by_series: dict[tuple[Any, ...], list[dict[str, Any]]] = defaultdict(list)
        for part in last_confirmations.parts_of_day(history, market, to_agents[history.party]):
            for comparison in comparisons_in(part, history):
                series = comparison.series
                steps_by_series[series.id, series.key, series.unit] += step_values(comparison, part)
        accepted = history.last_accepted.schedule
        process = accepted.process_type if accepted else history.process or market.process_type
        for (series_id, key, unit), steps in steps_by_series.items():
            direction, counterpart = flows.direction_and_counterpart(history, key)
            texts = {
                "operator": market.operator,
                "process": process,
                "party": history.party,
                "series": series_id,
                "business_type": key.business_type,
                "in_area": key.in_area,
                "out_area": key.out_area,
                "counterpart": counterpart,
                "direction": direction,
                "unit": unit,
                "agreement": key.agreement,
                "contract_type": key.contract_type,
            }
            # Data frames take an exact `str` best, and not an identifier or a member of a code list.
            row = dict.fromkeys(KEYS) | {name: str(text) for name, text in texts.items() if text} | {"day": history.day}
            yield from (row | step for step in steps)


def _confirmations_to_agents(histories: Sequence[History]) -> defaultdict[str, list[Confirmation]]:
    """For each party, the confirmations about it that went to an agent who may represent it."""
    by_party: defaultdict[str, list[Confirmation]] = defaultdict(list)
    for history in histories:
        sender, party = history.sender, history.party
        if sender != party and history.profile.may_represent(sender, party):
            for sent in history.sent_versions:
                by_party[party] += [reply for reply in sent.confirmations if reply.receiver_role not in OPERATOR_ROLES]
    return by_party
