"""`esmp rules`: lists the rules of a profile."""

import click

import esmp
from esmp.cli.console import print_text
from esmp.cli.options import profile_option


@click.command(epilog="Example: esmp rules --profile de")
@profile_option
def rules(profile: str | None) -> None:
    """List each rule with its reason code and severity."""
    from esmp.views.reports.summaries import rule_table

    print_text(rule_table(esmp.load_profile(profile)))
