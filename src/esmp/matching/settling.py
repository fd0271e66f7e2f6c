"""Decides the quantities that both sides of each trade will hold."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto

from esmp.errors import EsmpError
from esmp.matching.pairing import Claim, Pair, Side, pair_up
from esmp.matching.policies import POLICIES, Mismatch, Policy
from esmp.model.curve import EXACT, ZERO, Curve, align, combine, common_grain, total
from esmp.model.documents import Schedule
from esmp.model.periods import share_a_resolution
from esmp.model.profile import Profile
from esmp.model.time import between


class Fault(Enum):
    MISMATCH = auto()
    INCOMPARABLE = auto()
    """A mismatch that no policy can settle: other units, or steps that cannot be brought together."""
    NO_COUNTERPART = auto()


@dataclass(frozen=True, eq=False)
class Settlement:
    pair: Pair
    curve: Curve
    fault: Fault | None = None
    imposed: tuple[Claim, ...] = ()
    """The series that a side without an equivalent of its own is given."""

    def equivalents(self, side: Side) -> list[Claim]:
        """The side's own series that can hold the settled quantities."""
        return [claim for claim in side.claims if _comparable([claim, *self.imposed])]

    def shares(self, side: Side) -> Iterator[tuple[Claim, Curve]]:
        """What each series of a side is confirmed with. Earlier series keep their quantities first."""
        holders = self.equivalents(side)
        unchanged = len(holders) == len(side.claims) and self.curve == side.curve
        rest = self.curve
        for claim in side.claims:
            if unchanged:
                share = claim.curve
            elif claim not in holders:
                share = Curve()
            elif claim is holders[-1]:
                share = rest
            else:
                share = combine(_as_far_as, claim.curve, rest)
                rest = combine(EXACT.subtract, rest, share)
            yield claim, -share if claim.mirrored else share


def settle(
    schedules: Sequence[Schedule], imposed: Sequence[Schedule], profile: Profile, policy: Policy | None
) -> list[Settlement]:
    """Settles one market. The schedules are each party's in force, the oldest first."""
    policy = policy or POLICIES[profile.mismatch]
    return [_settle(pair, profile, policy) for pair in pair_up(schedules, imposed, profile)]


def _settle(pair: Pair, profile: Profile, policy: Policy) -> Settlement:
    fault = _fault(pair)
    speaker = pair.buyer if pair.buyer.claims else pair.seller
    if orders := pair.set_by_operator:
        return Settlement(pair, total([claim.curve for claim in orders]), fault, orders)
    if fault is None:
        return Settlement(pair, speaker.curve)
    if fault is Fault.INCOMPARABLE or not pair.has_standing:
        return Settlement(pair, Curve(), fault)

    sides = (pair.buyer, pair.seller)
    ruling = next((side for party in profile.priority for side in sides if side.party == party), None)
    if fault is Fault.MISMATCH:
        return Settlement(pair, ruling.curve if ruling else _by_policy(pair, policy), fault)
    can_impose = profile.unmatched == "impose" and all(side.party for side in sides)
    if ruling is speaker or (can_impose and not ruling):
        return Settlement(pair, speaker.curve, fault, speaker.claims)
    return Settlement(pair, Curve(), fault)


def _fault(pair: Pair) -> Fault | None:
    if not pair.needs_counterpart or all(claim.series.curve.is_zero for claim in pair.claims):
        return None
    if not _comparable(pair.claims):
        return Fault.INCOMPARABLE
    if not (pair.buyer.claims and pair.seller.claims):
        return Fault.NO_COUNTERPART
    return None if pair.buyer.curve == pair.seller.curve else Fault.MISMATCH


def _comparable(claims: Sequence[Claim]) -> bool:
    series = [claim.series for claim in claims]
    if any(one.unit != series[0].unit for one in series):
        return False
    frames = [[(period.interval, period.resolution) for period in one.periods] for one in series]
    return all(frame == frames[0] for frame in frames) or share_a_resolution(*series)


def _by_policy(pair: Pair, policy: Policy) -> Curve:
    curves = [pair.buyer.curve, pair.seller.curve]
    edges, columns = align(curves)
    two_ways = len({claim.mirrored for claim in pair.claims}) > 1
    values = []
    for index, (buyer, seller) in enumerate(zip(*columns, strict=True)):
        if buyer == seller:
            values.append(buyer)
            continue
        mismatch = Mismatch(pair.key, between(edges[index], edges[index + 1]), buyer, seller)
        values.append(_by_flow(mismatch, policy) if two_ways else _ask(policy, mismatch))
    return Curve(edges, tuple(values), common_grain(curves))


def _by_flow(mismatch: Mismatch, policy: Policy) -> Decimal:
    """Each side of a mirrored trade may call itself the in party, so the buyer is whoever takes the energy."""
    if min(mismatch.buyer, mismatch.seller) >= 0:
        return _ask(policy, mismatch)
    if max(mismatch.buyer, mismatch.seller) > 0:
        return ZERO
    turned = Mismatch(mismatch.key.mirror, mismatch.interval, mismatch.seller.copy_abs(), mismatch.buyer.copy_abs())
    return EXACT.minus(_ask(policy, turned))


def _ask(policy: Policy, mismatch: Mismatch) -> Decimal:
    quantity = policy(mismatch)
    if type(quantity) not in (Decimal, int) or not Decimal(quantity).is_finite():
        raise EsmpError(f"the matching policy returned {quantity!r}: return a finite Decimal")
    return Decimal(quantity)


def _as_far_as(own: Decimal, rest: Decimal) -> Decimal:
    return max(min(rest, ZERO), min(own, max(rest, ZERO)))
