"""What a trade is settled at where its two sides differ."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from esmp.core.matching.sides import Pair
from esmp.errors import EsmpError, quoted
from esmp.model.curve import EXACT, ZERO, Curve, align, combine, common_grain
from esmp.model.series import SeriesKey
from esmp.model.time import Interval, between
from esmp.support.limits import MAX_DIGITS


@dataclass(frozen=True, slots=True)
class Mismatch:
    """One interval of a trade in which the in party (`buyer`) and the out party (`seller`) disagree."""

    key: SeriesKey
    interval: Interval
    buyer: Decimal
    seller: Decimal
    standing: Decimal | None = None
    """What was last confirmed for it, once the market has had a firm confirmation."""


Policy = Callable[[Mismatch], Decimal]


def minimum(buyer: Decimal, seller: Decimal) -> Decimal:
    """The smaller magnitude, or zero if the signs differ."""
    if buyer >= ZERO and seller >= ZERO:
        return seller if seller < buyer else buyer
    return max(buyer, seller) if buyer < ZERO and seller < ZERO else ZERO


POLICIES: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "minimum": minimum,
    "zero": lambda buyer, seller: buyer if buyer == seller else ZERO,
    "buyer": lambda buyer, seller: buyer,
    "seller": lambda buyer, seller: seller,
}


def by_setting(pair: Pair, name: str) -> Curve:
    decide = POLICIES[name]

    def by_flow(buyer: Decimal, seller: Decimal) -> Decimal:
        if _are_opposite(buyer, seller):
            return ZERO
        return decide(seller, buyer) if min(buyer, seller) < ZERO else decide(buyer, seller)

    return combine(by_flow if _runs_two_ways(pair) else decide, pair.buyer.curve, pair.seller.curve)


def by_own_policy(pair: Pair, policy: Policy, standing: Curve | None) -> Curve:
    curves = [pair.buyer.curve, pair.seller.curve, standing or Curve()]
    edges, columns = align(curves)
    ask = _by_flow if _runs_two_ways(pair) else _ask
    values = []
    for index, (buyer, seller, stands) in enumerate(zip(*columns, strict=True)):
        if buyer == seller:
            values.append(buyer)
            continue
        interval = between(edges[index], edges[index + 1])
        values.append(ask(policy, Mismatch(pair.key, interval, buyer, seller, None if standing is None else stands)))
    return Curve(edges, tuple(values), common_grain(curves))


def _runs_two_ways(pair: Pair) -> bool:
    """Each side of a mirrored trade may call itself the in party, so the buyer is whoever takes the energy."""
    return len({claim.mirrored for claim in pair.claims}) > 1


def _are_opposite(buyer: Decimal, seller: Decimal) -> bool:
    return min(buyer, seller) < ZERO < max(buyer, seller)


def _by_flow(policy: Policy, mismatch: Mismatch) -> Decimal:
    buyer, seller, standing = mismatch.buyer, mismatch.seller, mismatch.standing
    if _are_opposite(buyer, seller):
        return standing or ZERO
    if min(buyer, seller) >= ZERO:
        return _ask(policy, mismatch)
    quantities = seller.copy_abs(), buyer.copy_abs(), standing and EXACT.minus(standing)
    return EXACT.minus(_ask(policy, Mismatch(mismatch.key.mirror, mismatch.interval, *quantities)))


def _ask(policy: Policy, mismatch: Mismatch) -> Decimal:
    answer = policy(mismatch)
    if type(answer) not in (Decimal, int) or not Decimal(answer).is_finite():
        raise EsmpError(f"the matching policy returned {answer!r}: return a finite Decimal")
    quantity = Decimal(answer)
    if max(quantity.adjusted(), -int(quantity.as_tuple().exponent)) > MAX_DIGITS:
        raise EsmpError(f"the matching policy returned {quoted(quantity)}: round it to {MAX_DIGITS} digits at most")
    return quantity
