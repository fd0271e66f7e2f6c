"""Sequences, choices and xs:all, laid out as the flat fields of one class."""

from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import TYPE_CHECKING

from .package import Node
from .schema import construct, unsupported
from .simple_types import SimpleType

if TYPE_CHECKING:
    from .complex_types import ComplexType

_MAX_WAYS = 500


@dataclass(frozen=True)
class Member:
    """An element, an attribute, or the text of a class."""

    role: str
    name: str
    type: "SimpleType | ComplexType"
    min_occurs: int = 1
    max_occurs: int | None = 1
    default: str | None = None
    is_fixed: bool = False
    choice: tuple[str, ...] = ()
    """Each way to fill the choice that it is part of, as names. A name that ends in ? may be left out."""
    unordered: str | None = None
    """The first of the elements among which it may stand in any order."""


Way = dict[str, bool]
"""Elements that may stand together, and whether each must."""


@dataclass(frozen=True)
class Group:
    """Elements whose presence depends on each other's, and on nothing else."""

    members: list[Member]
    ways: list[Way]

    def allows(self, *present: str) -> bool:
        return any(way.keys() >= set(present) >= {name for name in way if way[name]} for way in self.ways)


def alone(element: Member) -> Group:
    return Group([element], [{element.name: element.min_occurs > 0}])


def occurrences(node: Node) -> tuple[int, int | None]:
    most = node.get("maxOccurs", "1").strip()
    return int(node.get("minOccurs", 1)), None if most == "unbounded" else int(most)


def combined(node: Node, parts: list[list[Group]]) -> list[Group]:
    """What a sequence, a choice or an xs:all makes of its children."""
    if construct(node) == "choice":
        if not parts:
            raise unsupported(node, "without elements")
        branches = [_joined(part, node) for part in parts]
        return [Group(_merged(branches, node), [way for branch in branches for way in branch.ways])]
    groups = [group for part in parts for group in part]
    if construct(node) == "all" and groups:
        whole = _joined(groups, node)
        return [Group(_in_any_order(whole.members), whole.ways)]
    return groups


def repeated(node: Node, groups: list[Group]) -> list[Group]:
    """Applies a group's own minOccurs and maxOccurs."""
    least, most = occurrences(node)
    if (least, most) == (1, 1) or not groups:
        return groups
    whole = _joined(groups, node)
    may_be_empty = least == 0 or whole.allows()
    if most == 1:
        return [whole if whole.allows() else Group(whole.members, [*whole.ways, {}])]
    if all(member.min_occurs <= 1 and whole.allows(member.name) for member in whole.members):
        if len(whole.members) == 1:
            (only,) = whole.members
            most = most and only.max_occurs and most * only.max_occurs
            return [alone(replace(only, min_occurs=0 if may_be_empty else least, max_occurs=most))]
        if most is None and (may_be_empty or least == 1):
            members = _in_any_order([replace(member, max_occurs=None) for member in whole.members])
            none = {member.name: False for member in members}
            return [Group(members, [none] if may_be_empty else [none | {name: True} for name in none])]
    raise unsupported(node, "that repeats several elements together")


def flattened(groups: list[Group], node: Node) -> list[Member]:
    members = []
    for group in groups:
        ways = tuple(" ".join(name + ("" if way[name] else "?") for name in way) for way in group.ways)
        for member in group.members:
            is_required = all(way.get(member.name) for way in group.ways)
            if member.min_occurs > 1 and not is_required:
                raise unsupported(node, f"with an optional {member.name} that must repeat")
            least = max(member.min_occurs, 1) if is_required else 0
            members.append(replace(member, min_occurs=least, choice=ways if len(ways) > 1 else ()))
    return members


def _joined(groups: list[Group], node: Node) -> Group:
    members = [member for group in groups for member in group.members]
    check_once(members, node)
    if prod(len(group.ways) for group in groups) > _MAX_WAYS:
        raise unsupported(node, f"with more than {_MAX_WAYS} ways to fill it")
    picks = product(*(group.ways for group in groups))
    return Group(members, [{name: way[name] for way in pick for name in way} for pick in picks])


def _merged(branches: list[Group], node: Node) -> list[Member]:
    """One order that suits every branch. Branches may share an element, as in "a and perhaps b, or else b"."""
    members: dict[str, Member] = {}
    order: list[str] = []
    for branch in branches:
        names = [member.name for member in branch.members]
        for index, member in enumerate(branch.members):
            if member.name not in members:
                later = [order.index(name) for name in names[index:] if name in members]
                order.insert(min(later, default=len(order)), member.name)
            shared = replace(member, min_occurs=max(member.min_occurs, 1))
            if members.setdefault(member.name, shared) != shared:
                raise unsupported(node, f"whose branches differ on {member.name}")
        if [name for name in order if name in names] != names:
            raise unsupported(node, "whose branches differ in their order")
    return [members[name] for name in order]


def _in_any_order(members: list[Member]) -> list[Member]:
    return [replace(member, unordered=members[0].name) for member in members]


def check_once(members: list[Member], node: Node) -> None:
    names = [member.name for member in members]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise unsupported(node, f"with {twice} in two places")
