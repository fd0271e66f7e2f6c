"""Policies, which decide the quantity of a trade where its two sides differ.

A profile names a built-in policy in its `mismatch` setting. A user may give a function instead.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from esmp.core.matching.sides import Pair
from esmp.errors import EsmpError, quoted
from esmp.model.curve import EXACT, ZERO, Curve, align, combine, common_grain
from esmp.model.series import SeriesKey
from esmp.model.time import Interval, interval_of_ticks
from esmp.support.digits import has_too_many_digits
from esmp.support.limits import MAX_DIGITS


@dataclass(frozen=True, slots=True)
class Mismatch:
    """One interval of a trade in which the in party (`buyer`) and the out party (`seller`) disagree."""

    key: SeriesKey
    interval: Interval
    buyer: Decimal
    seller: Decimal
    standing: Decimal | None = None
    """The quantity that was last confirmed for this interval. It is None until the market's first firm run."""


Policy = Callable[[Mismatch], Decimal]
"""A user's function that gives the quantity at which a mismatch is settled."""


def _smaller_magnitude(buyer: Decimal, seller: Decimal) -> Decimal:
    """The quantity that is nearer to zero, or zero if one is negative and the other is not."""
    if buyer >= ZERO and seller >= ZERO:
        return seller if seller < buyer else buyer
    if buyer < ZERO and seller < ZERO:
        return max(buyer, seller)
    return ZERO


POLICIES: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "minimum": _smaller_magnitude,
    "zero": lambda buyer, seller: buyer if buyer == seller else ZERO,
    "buyer": lambda buyer, seller: buyer,
    "seller": lambda buyer, seller: seller,
}
"""The built-in policies by name. Each takes the buyer's and the seller's quantity, and gives the settled one."""


def apply_built_in_policy(pair: Pair, name: str) -> Curve:
    """The quantities at which the built-in policy of that name settles a pair."""
    policy = POLICIES[name]
    if _is_stated_in_both_directions(pair):
        return apply_user_policy(pair, lambda mismatch: policy(mismatch.buyer, mismatch.seller), standing=None)
    return combine(policy, pair.buyer.curve, pair.seller.curve)


def apply_user_policy(pair: Pair, policy: Policy, standing: Curve | None) -> Curve:
    """The quantities at which a user's policy settles a pair. It is asked once for each block where the sides differ.

    `standing` has the standing values, or is None before the first firm run. If the sides state a signed trade in
    opposite directions, `_ask_policy_by_flow` decides who the buyer is, and may not ask at all.
    """
    curves = [pair.buyer.curve, pair.seller.curve, standing or Curve()]
    edges, columns = align(curves)
    ask = _ask_policy_by_flow if _is_stated_in_both_directions(pair) else _ask_policy
    quantities = []
    for index, (buyer, seller, standing_value) in enumerate(zip(*columns, strict=True)):
        if buyer == seller:
            quantities.append(buyer)
            continue
        interval = interval_of_ticks(edges[index], edges[index + 1])
        mismatch = Mismatch(pair.key, interval, buyer, seller, None if standing is None else standing_value)
        quantities.append(ask(policy, mismatch))
    return Curve(edges, tuple(quantities), common_grain(curves))


def _is_stated_in_both_directions(pair: Pair) -> bool:
    """Whether some of the pair's series are mirrored and some are not, as when each side calls itself the in party.

    The key then does not tell who the buyer is. It is whoever takes the energy, which the sign of a quantity shows.
    """
    return len({claim.is_mirrored for claim in pair.claims}) > 1


def _ask_policy_by_flow(policy: Policy, mismatch: Mismatch) -> Decimal:
    """Asks a user's policy about a mismatch, stated so that the buyer is whoever takes the energy.

    Negative quantities are shown to the policy as positive ones of the mirrored trade, and its answer is negated.
    If the sides disagree on the direction, nobody is the buyer, so the standing value or zero holds without asking.
    """
    lower, higher = sorted((mismatch.buyer, mismatch.seller))
    if lower < ZERO < higher:
        return mismatch.standing or ZERO
    if lower >= ZERO:
        return _ask_policy(policy, mismatch)
    mirrored = Mismatch(
        key=mismatch.key.mirror,
        interval=mismatch.interval,
        buyer=mismatch.seller.copy_abs(),
        seller=mismatch.buyer.copy_abs(),
        standing=EXACT.minus(mismatch.standing) if mismatch.standing else mismatch.standing,
    )
    return EXACT.minus(_ask_policy(policy, mirrored))


def _ask_policy(policy: Policy, mismatch: Mismatch) -> Decimal:
    """Calls a user's policy. Raises EsmpError unless it returns a finite Decimal or an int, of a usable length."""
    answer = policy(mismatch)
    if type(answer) not in (Decimal, int) or not Decimal(answer).is_finite():
        raise EsmpError(f"the matching policy returned {answer!r}: return a finite Decimal")
    quantity = Decimal(answer)
    if has_too_many_digits([quantity]):
        raise EsmpError(f"the matching policy returned {quoted(quantity)}: round it to {MAX_DIGITS} digits at most")
    return quantity
