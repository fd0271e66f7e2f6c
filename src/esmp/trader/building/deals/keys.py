"""Works out which series a deal belongs to, from its side, its counterpart and its area."""

from dataclasses import dataclass, replace

from esmp.errors import quoted
from esmp.formats.xml.code_lists import code_list_in_use
from esmp.formats.xml.simple_types.values import LocalCode
from esmp.model.profile import Profile
from esmp.model.series import Identifier, SeriesKey
from esmp.trader.building.deals.values import identifier, text_of
from esmp.trader.building.defaults import CONSUMPTION_TYPE, PRODUCTION_TYPE, USUAL_KEY, business_type_of
from esmp_bindings.codes import ContractType

KEY_HEADS = ("counterpart", "area", "contract_type", "agreement")
"""The columns that decide a deal's key, in the order in which `DealKeys.key_of` takes their values after the side."""

_TRADING_SIDES = ("buy", "sell")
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
        side_word = _read_side(side)
        contract_code = text_of(contract_type)
        agreement_id = text_of(agreement)
        crosses_border = deal_area != self.home_area
        if (contract_code or agreement_id) and not crosses_border:
            raise ValueError("a contract type or an agreement belongs to a border: give the area beyond it")
        if side_word in _PHYSICAL_SIDES and crosses_border:
            raise ValueError(f"a schedule for {self.home_area} cannot {side_word} in {deal_area}: leave the area blank")
        if side_word == "produce":
            return self._production_key()
        if side_word == "consume":
            return self._consumption_key()
        purchase = self._purchase_key(counterpart, deal_area)
        key = purchase if side_word == "buy" else purchase.mirror
        key = replace(key, contract_type=self._read_contract_type(contract_code), agreement=agreement_id)
        return replace(key, business_type=business_type_of(key, self.profile) or "")

    def _purchase_key(self, counterpart: object, seller_area: Identifier) -> SeriesKey:
        """The areas and parties of a purchase from the counterpart. The key has no business type yet."""
        if not text_of(counterpart):
            raise ValueError("the counterpart is blank: give its code")
        seller = identifier(counterpart)
        if seller == self.party and seller_area == self.home_area:
            raise ValueError(
                f"the counterpart is {self.party} itself: give the other party, or the area beyond a border"
            )
        return replace(USUAL_KEY, in_area=self.home_area, out_area=seller_area, in_party=self.party, out_party=seller)

    def _production_key(self) -> SeriesKey:
        """The key of the party's production. Some profiles name a party from which all production comes."""
        key = replace(USUAL_KEY, business_type=PRODUCTION_TYPE, in_area=self.home_area, in_party=self.party)
        if not self.profile.production_party:
            return key
        return replace(key, out_area=self.home_area, out_party=identifier(self.profile.production_party))

    def _consumption_key(self) -> SeriesKey:
        """The key of the party's consumption. Some profiles name a party to which all consumption goes."""
        key = replace(USUAL_KEY, business_type=CONSUMPTION_TYPE, out_area=self.home_area, out_party=self.party)
        if not self.profile.consumption_party:
            return key
        return replace(key, in_area=self.home_area, in_party=identifier(self.profile.consumption_party))

    def _read_contract_type(self, code: str | None) -> str | None:
        """The contract type with this code, from the profile's local codes or ENTSO-E's list.

        Returns None for a blank, and raises ValueError for an unknown code.
        """
        if code is None:
            return None
        if (ContractType.__name__, code) in self.profile.local_codes:
            return LocalCode(code)
        try:
            return code_list_in_use(ContractType)(code.upper())
        except ValueError:
            raise ValueError(f"{quoted(code)} is not a contract type: give a code such as A01 (daily)") from None


def _read_side(value: object) -> str:
    """The side in lower case: buy, sell, produce or consume. Raises ValueError for anything else."""
    side = (text_of(value) or "").lower()
    if side not in (*_TRADING_SIDES, *_PHYSICAL_SIDES):
        description = quoted(value) if side else "blank"
        raise ValueError(f"the side is {description}: write buy, sell, produce or consume")
    return side
