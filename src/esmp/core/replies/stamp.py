"""What every reply shares: its time, its identification and its dialect."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from esmp.model.documents import Dialect
from esmp.model.profile import Profile


@dataclass(frozen=True)
class Stamp:
    moment: datetime
    new_id: Callable[[], str]

    @property
    def now(self) -> datetime:
        """To the second, as documents give it."""
        return self.moment.replace(microsecond=0)


def reply_dialect(recipient: Dialect, kind: str, profile: Profile) -> Dialect:
    """ESS is answered in its own version, and CIM in the version that the profile names."""
    return Dialect("cim", profile.replies.get(kind)) if recipient.family == "cim" else recipient
