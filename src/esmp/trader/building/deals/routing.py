"""Decides which operator gets each deal, from the area in which it is delivered."""

from collections import defaultdict
from dataclasses import dataclass

from esmp.model.profile import Profile
from esmp.model.series import Identifier
from esmp.trader.building.deals.column_reader import ColumnReader
from esmp.trader.building.deals.table import DealTable
from esmp.trader.building.deals.values import identifier, text_of


@dataclass(frozen=True)
class DealRouter:
    """Knows the operator of each delivery area."""

    profile: Profile
    receiver: Identifier | None
    """The operator that the user named. It gets the deals of each area that has no operator in `operator_areas`."""
    default_area: Identifier | None
    """The area that the user named, for deals that name none."""

    def split(self, table: DealTable) -> dict[Identifier, DealTable]:
        """The deals of each operator. Raises one DocumentError that names the rows whose operator is not known."""
        reader = ColumnReader(table)
        operators = reader.convert_rows(self._operator_of_deal, [table.column("delivery_area")], "delivery_area")
        reader.refuse_faults()
        indexes_by_operator = defaultdict(list)
        for index, operator in enumerate(operators):
            indexes_by_operator[operator].append(index)
        return {operator: table.selection(indexes) for operator, indexes in indexes_by_operator.items()}

    def only_operator(self, table: DealTable) -> Identifier | None:
        """The one operator that all the deals must go to: the user's receiver, or else that of the first deal.

        Refuses the deals of any other operator. Returns None if there is no receiver and no deal.
        """
        chosen = self.receiver or next(iter(self.split(table)), None)

        def check_operator(area: object) -> None:
            operator = self._operator_of_deal(area)
            if operator != chosen:
                raise ValueError(f"it goes to {operator}, not to {chosen}: use build --all, or build_all in Python")

        reader = ColumnReader(table)
        reader.convert_rows(check_operator, [table.column("delivery_area")], "delivery_area")
        reader.refuse_faults()
        return chosen

    def may_send_to(self, operator: str) -> bool:
        """Whether a deal could be routed to this operator.

        If not, the lack of deals for it in a book does not mean that the schedule it was sent should become zeros.
        """
        if operator in self.profile.operator_areas:
            return True
        if self.receiver:
            return operator == self.receiver
        names_no_operator = not self.profile.operators and not self.profile.operator_areas
        return names_no_operator or operator in self.profile.operators

    def _operator_of_deal(self, delivery_area: object) -> Identifier:
        """The operator of a deal with this delivery area, or with the default area if that is blank.

        It is the area's operator in the profile, or else the user's receiver, or else the profile's only operator.
        Raises ValueError if there is none of these.
        """
        area = identifier(delivery_area) if text_of(delivery_area) else self.default_area
        owners = [operator for operator, own_area in self.profile.operator_areas.items() if own_area == area]
        if len(owners) == 1:
            return identifier(owners[0])
        if self.receiver:
            return self.receiver
        if len(self.profile.operators) == 1:
            return identifier(self.profile.operators[0])
        if area is None:
            raise ValueError("neither its area nor its operator is known: give the area, or --area, or --receiver")
        raise ValueError(
            f"the operator of {area} is not known: correct the area, add it to the profile's operator_areas,"
            " or give --receiver"
        )
