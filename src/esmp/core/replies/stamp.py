"""What every reply needs: its time, its identification and its dialect."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from esmp.model.documents import Dialect
from esmp.model.profile import Profile


@dataclass(frozen=True)
class Stamp:
    """The time and the source of identifications for new replies. The caller gives both, so no clock is read here."""

    moment: datetime
    new_id: Callable[[], str]

    @property
    def now(self) -> datetime:
        """The moment in whole seconds, as documents give their time of creation."""
        return self.moment.replace(microsecond=0)


def reply_dialect(recipients_dialect: Dialect, kind: str, profile: Profile) -> Dialect:
    """The dialect of a reply of some kind, such as `confirmation`, to a recipient that writes the given dialect.

    ESS is answered in its own version. CIM is answered in the version that the profile names, or else the usual one.
    """
    if recipients_dialect.family == "cim":
        return Dialect("cim", profile.replies.get(kind))
    return recipients_dialect
