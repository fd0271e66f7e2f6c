"""The `esmp` command."""

import click

import esmp
from esmp.cli import generating, inspecting, operating, trading
from esmp.cli.console import Commands


@click.group(
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Example: esmp confirm inbox --out replies --final",
)
@click.version_option(esmp.__version__, prog_name="esmp")
def main() -> None:
    """Check, acknowledge, match and confirm electricity schedules, in CIM and ESS.

    Exit status: 0 done and nothing refused; 1 done, and something was invalid or refused; 2 not done.
    """


for command in (*inspecting.COMMANDS, *operating.COMMANDS, *trading.COMMANDS, *generating.COMMANDS):
    main.add_command(command)
