"""Says what to do about an element that a document's class does not have."""

from functools import cache

from esmp.errors import nearest
from esmp.formats.xml.catalogue import other_versions
from esmp.formats.xml.layout import Layout, layout_of
from esmp.formats.xml.parsing.nodes import Element, local_name
from esmp_bindings.registry import Entry

_MAX_SEARCHES = 20
_LIKENESS_OF_A_TYPO = 0.8
_REMOVE_IT = "remove it"


class UnknownElementAdviser:
    """Gives the advice for one reading of one document. `entry` is None if only a part of a document is read."""

    def __init__(self, entry: Entry | None, *, suggests_spellings: bool) -> None:
        self._entry = entry
        self._suggests_spellings = suggests_spellings
        self._advice: dict[tuple[str, Layout], str] = {}

    def advice_for(self, child: Element, parent: Element, layout: Layout) -> str:
        """Says what to do about a child element that the parent's layout lacks.

        Other versions and spellings are searched only for the first `_MAX_SEARCHES` unknown names. For any further
        name, the advice is to remove the element.
        """
        name = local_name(child)
        if name in layout.by_name:
            return "it is in another namespace than the root"
        if (name, layout) not in self._advice and len(self._advice) < _MAX_SEARCHES:
            self._advice[name, layout] = self._search(name, local_name(parent), layout)
        return self._advice.get((name, layout), _REMOVE_IT)

    def _search(self, name: str, parent_name: str, layout: Layout) -> str:
        """The advice for an unknown element: the other versions that have it, or else a similar name, or else removal.

        The versions come first, because a similar name may mean the opposite, as "inclusive" and "exclusive" do.
        """
        entries = other_versions(self._entry) if self._entry else []
        versions = dict.fromkeys(
            entry.version
            for entry in entries
            if (parent_name, name) in _elements_within(entry.root, layout_of(entry.load()))
        )
        if versions:
            return f"it belongs to another version of this document, so send that as version {' or '.join(versions)}"
        suggestion = nearest(name, layout.by_name, _LIKENESS_OF_A_TYPO) if self._suggests_spellings else None
        return f"did you mean {suggestion}?" if suggestion else _REMOVE_IT


@cache
def _elements_within(parent_name: str, layout: Layout) -> set[tuple[str, str]]:
    """Returns the pair (parent's name, element's name) for each element at any depth within this layout."""
    pairs = set()
    for member in layout.elements:
        pairs.add((parent_name, member.name))
        if isinstance(member.content, Layout):
            pairs |= _elements_within(member.name, member.content)
    return pairs
