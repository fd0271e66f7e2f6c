"""What `build` hands back."""

from dataclasses import dataclass

from esmp.rules.book import Finding
from esmp_bindings.registry import AnySchedule


@dataclass(frozen=True)
class Draft:
    """A schedule built from a sheet, and what the rules find in it."""

    document: AnySchedule
    findings: tuple[Finding, ...]

    @property
    def accepted(self) -> bool:
        """An operator with the same profile would refuse nothing."""
        return all(finding.severity != "reject" for finding in self.findings)
