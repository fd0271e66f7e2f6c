"""Works out which series a deal belongs to, from its side, its counterpart and its area."""

from dataclasses import dataclass, replace

from esmp.errors import quoted
from esmp.model.profile import Profile
from esmp.model.series import Identifier, SeriesKey
from esmp.trader.building.deals.values import identifier, text_of
from esmp.trader.building.defaults import CONSUMPTION_TYPE, PRODUCTION_TYPE, USUAL_KEY, business_type_of
from esmp.trader.building.sheets.codes import code_in
from esmp_bindings.codes import ContractType

KEY_FIELDS = ("counterpart", "area", "contract_type", "agreement")
"""The columns that decide a deal's key, in the order in which `DealKeys.key_of` takes their values after the side."""

_PHYSICAL_SIDES = ("produce", "consume")


@dataclass(frozen=True)
class DealKeys:
    """Makes the series keys for one party's deals in one delivery area."""

    party: Identifier
    home_area: Identifier
    """The area in which the deals are scheduled."""
    profile: Profile

    def key_of(
        self, side: object, counterpart: object, area: object, contract_type: object, agreement: object
    ) -> SeriesKey:
        """The key of a deal with these values, as the user gave them. Raises ValueError with a message for the user."""
        area_code = text_of(area)
        deal_area = identifier(area_code) if area_code else self.home_area
        side_word = (text_of(side) or "").lower()
        if side_word not in ("buy", "sell", *_PHYSICAL_SIDES):
            description = quoted(side) if side_word else "blank"
            raise ValueError(f"the side is {description}: write buy, sell, produce or consume")
        contract_code = text_of(contract_type)
        agreement_id = text_of(agreement)
        crosses_border = deal_area != self.home_area
        if (contract_code or agreement_id) and not crosses_border:
            raise ValueError("a contract type or an agreement belongs to a border: give the area beyond it")
        if side_word in _PHYSICAL_SIDES and crosses_border:
            raise ValueError(f"a schedule for {self.home_area} cannot {side_word} in {deal_area}: leave the area blank")
        if side_word == "produce":
            return replace(self._inflow(self.profile.production_party), business_type=PRODUCTION_TYPE)
        if side_word == "consume":
            return replace(self._inflow(self.profile.consumption_party).mirror, business_type=CONSUMPTION_TYPE)
        if not text_of(counterpart):
            raise ValueError("the counterpart is blank: give its code")
        purchase = replace(self._inflow(counterpart), out_area=deal_area)
        if purchase.out_party == self.party and not crosses_border:
            advice = "give the other party, or the area beyond a border"
            raise ValueError(f"the counterpart is {self.party} itself: {advice}")
        key = replace(
            purchase if side_word == "buy" else purchase.mirror,
            contract_type=code_in(ContractType, contract_code, self.profile) if contract_code else None,
            agreement=agreement_id,
        )
        return replace(key, business_type=business_type_of(key, self.profile) or "")

    def _inflow(self, source: object) -> SeriesKey:
        """The areas and parties of a flow to the party, from another party in its area, or with None from nowhere."""
        key = replace(USUAL_KEY, in_area=self.home_area, in_party=self.party)
        return replace(key, out_area=self.home_area, out_party=identifier(source)) if text_of(source) else key
