"""The `esmp` command: arguments, output and exit status. It leaves each decision to `api`, and layout to `views`.

Each command has a module of its name. All are loaded at every start, so a command imports what it alone needs
inside its own function.
"""

import click

import esmp
from esmp.cli import ack, build, confirm, convert, generate, rules, show, status, validate
from esmp.cli.program import CommandGroup


def _print_version(context: click.Context, _option: click.Parameter, is_asked_for: bool) -> None:
    """Prints esmp's version and a line for each installed package of bindings, and ends the program."""
    if not is_asked_for or context.resilient_parsing:
        return
    from esmp.api.generating import describe_packages

    click.echo(f"esmp, version {esmp.__version__}")
    for line in describe_packages():
        click.echo(line)
    context.exit()


@click.group(
    cls=CommandGroup,
    commands=[
        validate.validate,
        convert.convert,
        show.show,
        rules.rules,
        ack.ack,
        confirm.confirm,
        build.build,
        status.status,
        generate.generate,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Example: esmp confirm inbox --out replies --final",
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_version,
    help="Show the version and the installed packages of bindings, and exit.",
)
def main() -> None:
    """Check, acknowledge, match and confirm electricity schedules, in CIM and ESS.

    Exit status: 0 done and nothing refused; 1 done, and something was invalid or refused; 2 not done.
    """
