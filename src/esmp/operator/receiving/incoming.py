"""Reads an incoming file under the profile that the store remembers for its market."""

import hashlib
from dataclasses import replace
from datetime import datetime

from esmp.answering.incoming import IncomingDocument, ReceivedAt, read_document
from esmp.core.replies.stamp import Stamp
from esmp.errors import Problem
from esmp.formats.loading import Input
from esmp.formats.xml.catalogue import is_document
from esmp.model.documents import Market, Received
from esmp.model.profile import Profile
from esmp.operator.environment import Environment, remembered_profile


def read_incoming(environment: Environment, source: Input, received_at: ReceivedAt) -> IncomingDocument:
    """Reads a source under the profile that holds for its market. A file that breaks its schema does not raise.

    Only the document's header shows which market that is. So the source is read a second time if the market's stored
    profile has other local codes or another time zone than the operator's own.
    """
    own_profile = environment.profile
    incoming = _read_under(own_profile, source, received_at)
    if environment.is_profile_named or isinstance(incoming.header, Problem):
        return incoming
    profile = environment.profile_for(_remembered_profile_for(environment, incoming.header))
    if profile.local_codes == own_profile.local_codes and profile.time_zone == own_profile.time_zone:
        return replace(incoming, profile=profile)
    # A stream cannot be read twice, so a file's bytes are taken from the first reading.
    same_source = source if is_document(source) else incoming.payload
    return _read_under(profile, same_source, incoming.received_at)


def _remembered_profile_for(environment: Environment, header: Received) -> str | None:
    """Returns the stored profile of the market that a header names or, without an interval, its receiver's latest."""
    if not header.receiver:
        return None
    with environment.store.reading() as transaction:
        if not header.interval:
            return transaction.latest_profile(header.receiver)
        market = Market(header.receiver, header.interval, header.process_type or "")
        return remembered_profile(transaction, market, transaction.market_states(market.interval))


def _read_under(profile: Profile, source: Input, received_at: ReceivedAt) -> IncomingDocument:
    """Reads a source under one profile, and takes the checksum of its bytes."""
    incoming = read_document(source, profile, received_at)
    return replace(incoming, sha256=hashlib.sha256(incoming.payload.data).hexdigest())


def time_of_receipt(environment: Environment, incoming: IncomingDocument, stamp: Stamp) -> datetime:
    """Returns when a document counts as received. Unless the caller gave a time, a ledger receives it now."""
    if environment.has_ledger:
        return incoming.received_at or stamp.moment
    return incoming.time_of_receipt(stamp.now)
