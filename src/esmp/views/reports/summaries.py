"""Short texts for a terminal: the findings on a document, the replies of a run, and the list of rules."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from esmp.core.rules.book import Finding, Rule, listing, rules_of
from esmp.model.profile import Profile

RepliesByParty: TypeAlias = Mapping[str, Sequence[tuple[str, Sequence[Finding]]]]
"""For each party, the summary and the findings of each reply that it got."""

DRAFT_NOT_WRITTEN = "nothing was written, because the operator would refuse this"

_MOST_FINDINGS_OF_A_REPLY = 5
_RULES_IN_LOCAL_TIME = ("gate", "cut-off")
_WIDTH_OF_RULE_TABLE = 110
_RULE_TABLE_FOOTNOTE = "† Common practice or esmp's own choice, not checked against the standard's text."


def finding_lines(findings: Iterable[Finding]) -> Iterator[str]:
    """Yields an indented line for each finding, and below it a line with its intervals, if it has any.

    A finding of the rules `gate` and `cut-off` gets no second line, because its text gives the times in local time.
    """
    for finding in findings:
        yield f"  {finding}"
        if finding.intervals and finding.rule not in _RULES_IN_LOCAL_TIME:
            yield f"    in {listing(finding.intervals)}"


def party_lines(replies_by_party: RepliesByParty) -> Iterator[str]:
    """Yields each party's code, below it the summary of each of its replies, and below that the first few findings."""
    for party, replies in replies_by_party.items():
        yield party
        for summary, findings in replies:
            yield f"  {summary}"
            yield from _first_finding_lines(findings)


def _first_finding_lines(findings: Sequence[Finding]) -> Iterator[str]:
    """Yields a line for each of the first few findings, with rejections before warnings, and counts the rest."""
    rejections_first = sorted(findings, key=lambda finding: finding.severity)  # "reject" sorts before "warn".
    for finding in rejections_first[:_MOST_FINDINGS_OF_A_REPLY]:
        yield f"    {finding}"
    left_out = len(findings) - _MOST_FINDINGS_OF_A_REPLY
    if left_out > 0:
        yield f"    and {left_out} more findings"


def rule_table(profile: Profile) -> str:
    """Returns a table of all rules: each one's name, reason codes, severity in this profile, and description."""
    rules = rules_of(profile)
    lines = [
        *(_rule_row(rule) for rule in rules if rule.for_schedules),
        "",
        "# The rules above are for schedules, and those below for every other document.",
        *(_rule_row(rule) for rule in rules if not rule.for_schedules),
        "",
        _RULE_TABLE_FOOTNOTE,
    ]
    return "\n".join(lines) + "\n"


def _rule_row(rule: Rule) -> str:
    """Returns one rule's row of the table. A long description continues on further lines."""
    first_columns = f"{rule.name:19}{rule.codes:20}{rule.severity:8}"
    indent = " " * len(first_columns)
    return textwrap.fill(rule.description, _WIDTH_OF_RULE_TABLE, initial_indent=first_columns, subsequent_indent=indent)
