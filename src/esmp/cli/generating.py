"""The command that generates bindings."""

import click

COMMANDS: tuple[click.Command, ...] = ()
