"""Stores the directives, which are the operator's own orders and capacity rights, version by version."""

from collections.abc import Iterable

from esmp.answering.rights import read_all_rights
from esmp.core.document_versions import is_version_of, replaces
from esmp.formats.loading import Input
from esmp.formats.sources import Payload
from esmp.operator.environment import Environment
from esmp.operator.ledger.stored_types import Directive


def grant(environment: Environment, sources: Input | Iterable[Input]) -> int:
    """Stores the rights documents in the sources, the lowest versions first, and returns how many there were.

    All are read and checked before the first is stored.
    """
    documents = read_all_rights(environment.each_source(sources), environment.profile)
    for rights, payload in documents:
        store_if_new(environment, rights, payload)
    return len(documents)


def store_if_new(environment: Environment, directive: Directive, payload: Payload) -> bool:
    """Stores a directive in place of its earlier versions, if its version is the highest. Returns whether it did."""
    zone = environment.profile.time_zone
    with environment.store.writing() as transaction:
        same_id = transaction.versions_of(directive)
        earlier = {row_id: stored for row_id, stored in same_id.items() if is_version_of(directive, stored, zone)}
        is_new = replaces(directive, earlier.values(), payload.name)
        if is_new:
            transaction.add_directive(directive, payload, environment.new_stamp().now, earlier.keys())
    return is_new
