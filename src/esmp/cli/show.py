"""`esmp show`: prints a document for a person."""

import sys

import click

import esmp
from esmp.cli.console import print_text, say_error
from esmp.cli.options import INPUT_FILE, profile_option, source_of
from esmp.cli.program import DONE, NOT_DONE


@click.command(epilog="Example: esmp show examples/day/alder.xml")
@click.argument("file", type=INPUT_FILE)
@profile_option
def show(file: str, profile: str | None) -> None:
    """Print any document for a person: codes spelled out, in the profile's local time."""
    from esmp.api.inspecting import descriptions

    loaded_profile = esmp.load_profile(profile)
    exit_status = DONE
    for text_or_error in descriptions(source_of(file), loaded_profile):
        if isinstance(text_or_error, str):
            print_text(text_or_error)
        else:
            say_error(text_or_error)
            exit_status = NOT_DONE
    sys.exit(exit_status)
