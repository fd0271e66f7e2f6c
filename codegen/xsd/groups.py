"""Lays out sequences, choices and xs:all as the flat fields of one class.

A flat class cannot show which elements belong together. So the elements that depend on each other are kept in an
`ElementGroup`, with every valid combination of them, and the reader checks a document against those combinations.
"""

from dataclasses import dataclass, replace
from itertools import chain, product
from math import prod
from typing import TypeAlias

from .definitions import TypeMember
from .nodes import Node, construct_of, occurrences, unsupported

_MAX_COMBINATIONS = 500

Combination: TypeAlias = dict[str, bool]
"""The names of elements that may stand together. The value is True if the element must then be present."""


@dataclass(frozen=True)
class ElementGroup:
    """Elements whose presence depends on each other's, and on nothing else."""

    members: list[TypeMember]
    combinations: list[Combination]
    """Each way to fill the group. A choice of `a` or `b` has `[{"a": True}, {"b": True}]`."""

    def allows(self, *names: str) -> bool:
        """Whether it is valid for exactly these elements to be present."""
        present = set(names)
        for combination in self.combinations:
            required = {name for name, is_required in combination.items() if is_required}
            if required <= present <= combination.keys():
                return True
        return False


def group_of_one(element: TypeMember) -> ElementGroup:
    """The group for an element that depends on no other."""
    return ElementGroup([element], [{element.name: element.min_occurs > 0}])


def combine_children(node: Node, groups_by_child: list[list[ElementGroup]]) -> list[ElementGroup]:
    """The groups that a sequence, a choice or an xs:all makes of the groups of its children.

    A sequence leaves them independent. A choice and an xs:all tie them into one group.
    """
    if construct_of(node) == "choice":
        return [_choice_between(groups_by_child, node)]
    groups = list(chain.from_iterable(groups_by_child))
    if construct_of(node) == "all" and groups:
        joined = _join(groups, node)
        return [ElementGroup(_in_any_order(joined.members), joined.combinations)]
    return groups


def apply_occurrences(node: Node, groups: list[ElementGroup]) -> list[ElementGroup]:
    """The groups inside a node such as a sequence, after the node's own minOccurs and maxOccurs are applied."""
    min_occurs, max_occurs = occurrences(node)
    occurs_once = min_occurs == 1 and max_occurs == 1
    if occurs_once or not groups:
        return groups
    joined = _join(groups, node)
    if max_occurs != 1:
        return [_repeated(joined, node)]
    if joined.allows():
        return [joined]
    return [ElementGroup(joined.members, [*joined.combinations, {}])]  # It may also be left out altogether.


def flat_members(groups: list[ElementGroup], node: Node) -> list[TypeMember]:
    """The elements of all the groups as fields. An element is optional unless every combination requires it."""
    members = []
    for group in groups:
        has_choice = len(group.combinations) > 1
        choice = tuple(map(_combination_as_text, group.combinations)) if has_choice else ()
        for member in group.members:
            is_required = all(combination.get(member.name) for combination in group.combinations)
            if member.min_occurs > 1 and not is_required:
                raise unsupported(node, f"with an optional {member.name} that must repeat")
            min_occurs = max(member.min_occurs, 1) if is_required else 0
            members.append(replace(member, min_occurs=min_occurs, choice=choice))
    return members


def check_names_unique(members: list[TypeMember], node: Node) -> None:
    """Raises a GenerationError if an element appears in two places, because a class has only one field for it."""
    names = [member.name for member in members]
    for name in names:
        if names.count(name) > 1:
            raise unsupported(node, f"with {name} in two places")


def _combination_as_text(combination: Combination) -> str:
    """The combination as the bindings state it: `a b?` means that `a` must be present and `b` may."""
    return " ".join(name if is_required else f"{name}?" for name, is_required in combination.items())


def _join(groups: list[ElementGroup], node: Node) -> ElementGroup:
    """One group for several that all apply. Each of its combinations unites one combination from each of them."""
    members = [member for group in groups for member in group.members]
    check_names_unique(members, node)
    if prod(len(group.combinations) for group in groups) > _MAX_COMBINATIONS:
        raise unsupported(node, f"with more than {_MAX_COMBINATIONS} ways to fill it")
    combinations: list[Combination] = [{}]
    for group in groups:
        combinations = [earlier | own for earlier, own in product(combinations, group.combinations)]
    return ElementGroup(members, combinations)


def _choice_between(groups_by_branch: list[list[ElementGroup]], node: Node) -> ElementGroup:
    """The group for an xs:choice. It allows each combination of any branch, in an order that suits every branch.

    Branches may share an element, as in "a and perhaps b, or else b". They must then declare it alike, except for
    whether it is optional, which the combinations record.
    """
    if not groups_by_branch:
        raise unsupported(node, "without elements")
    members_by_name: dict[str, TypeMember] = {}
    order: list[str] = []
    combinations = []
    for groups in groups_by_branch:
        branch = _join(groups, node)
        combinations += branch.combinations
        for member in branch.members:
            as_required = replace(member, min_occurs=max(member.min_occurs, 1))
            if members_by_name.setdefault(member.name, as_required) != as_required:
                raise unsupported(node, f"whose branches differ on {member.name}")
        order = _merged_order(order, [member.name for member in branch.members], node)
    return ElementGroup([members_by_name[name] for name in order], combinations)


def _merged_order(order: list[str], branch_names: list[str], node: Node) -> list[str]:
    """Adds the element names of one more branch of a choice to `order`, which has those of the earlier branches.

    A new name goes before all the names that follow it in its branch. Raises a GenerationError if the branch has two
    names the other way round than `order`.
    """
    merged = list(order)
    for index, name in enumerate(branch_names):
        if name not in merged:
            later_indexes = [merged.index(later) for later in branch_names[index:] if later in merged]
            merged.insert(min(later_indexes, default=len(merged)), name)
    if [name for name in merged if name in branch_names] != branch_names:
        raise unsupported(node, "whose branches differ in their order")
    return merged


def _repeated(group: ElementGroup, node: Node) -> ElementGroup:
    """The group for a node whose maxOccurs is above 1. Each of its elements becomes a list.

    A list for each element cannot record how different elements alternate. So the group must be a single element, or
    elements that may repeat freely in any order. Anything else raises a GenerationError.
    """
    min_occurs, max_occurs = occurrences(node)
    if group.allows():
        min_occurs = 0  # An empty repetition is valid, so any minimum is met without an element.
    each_may_stand_alone = all(member.min_occurs <= 1 and group.allows(member.name) for member in group.members)
    if each_may_stand_alone and len(group.members) == 1:
        (element,) = group.members
        most = max_occurs * element.max_occurs if max_occurs and element.max_occurs else None
        return group_of_one(replace(element, min_occurs=min_occurs, max_occurs=most))
    repeats_freely = max_occurs is None and min_occurs <= 1
    if not each_may_stand_alone or not repeats_freely:
        raise unsupported(node, "that repeats several elements together")
    members = _in_any_order([replace(element, max_occurs=None) for element in group.members])
    all_optional = {member.name: False for member in members}
    if min_occurs == 0:
        return ElementGroup(members, [all_optional])
    return ElementGroup(members, [all_optional | {name: True} for name in all_optional])


def _in_any_order(members: list[TypeMember]) -> list[TypeMember]:
    """The elements, marked as one set whose order in a document is free."""
    return [replace(member, unordered=members[0].name) for member in members]
