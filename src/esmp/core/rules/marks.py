"""`esmp.applies_to`, which marks a user's rule as one for certain classes of document."""

from collections.abc import Callable
from dataclasses import is_dataclass
from datetime import datetime
from functools import wraps
from typing import Any, TypeVar, cast

from esmp.errors import EsmpError

_BindingCheck = TypeVar("_BindingCheck", bound=Callable[[Any, datetime], object])
_MARK = "_esmp_applies_to"
"""The attribute in which a marked function keeps its classes."""


def applies_to(*classes: type) -> Callable[[_BindingCheck], _BindingCheck]:
    """Marks a function as a rule for documents of the given classes. Give the function in `rules=[...]`.

    The function takes the generated object and the time of receipt, and yields a `Finding` for each fault. It runs on
    no other class, and each version of a document is a class of its own. A rule that is marked with the class of a
    schedule runs beside the rules for schedules, but not on a trader's draft.

    Args:
        classes: Classes of whole documents, from `esmp_bindings` or from a package that `esmp generate` made.

    Returns:
        A decorator for the function.
    """
    if not classes or not all(isinstance(given, type) and is_dataclass(given) for given in classes):
        raise EsmpError("applies_to needs classes of documents, as in @esmp.applies_to(ReserveBidMarketDocument)")

    def mark(check: _BindingCheck) -> _BindingCheck:
        # The mark goes on a new function, because a bound method takes no attribute.
        @wraps(check)
        def marked(document: Any, received_at: datetime) -> object:
            return check(document, received_at)

        marked.__name__ = name_of(check)
        setattr(marked, _MARK, (*classes_of(check), *classes))
        return cast(_BindingCheck, marked)

    return mark


def name_of(check: object) -> str:
    """The name of a function, or of the class of any other callable."""
    return getattr(check, "__name__", type(check).__name__)


def classes_of(check: object) -> tuple[type, ...]:
    """The classes that a function is marked with. A rule without the mark has none."""
    return getattr(check, _MARK, ())


def is_one_of(classes: tuple[type, ...], binding: object) -> bool:
    """Whether a document is an instance of one of the classes, or has the same root element and namespace as one.

    The second case covers a class that a user's package has in place of a built-in one.
    """
    root = _qualified_root(type(binding))
    return isinstance(binding, classes) or (root is not None and root in map(_qualified_root, classes))


def _qualified_root(binding_class: type) -> tuple[str, str] | None:
    """The namespace and name of a class's root element.

    It is None for a class without a namespace, because the name alone does not tell versions apart.
    """
    meta = getattr(binding_class, "Meta", None)
    namespace = getattr(meta, "namespace", None)
    return (namespace, getattr(meta, "name", binding_class.__name__)) if namespace else None
