"""`esmp validate`: gives the schema's verdict on each document."""

import sys
from pathlib import Path

import click

import esmp
from esmp.cli.console import say, say_error
from esmp.cli.options import profile_option, source_of
from esmp.cli.program import DONE, NOT_DONE, REFUSED


@click.command(epilog="Example: esmp validate examples/day/*.xml")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(allow_dash=True))
@click.option(
    "--xsd",
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Also run the official XSDs in this folder through lxml.",
)
@profile_option
def validate(files: tuple[str, ...], xsd: Path | None, profile: str | None) -> None:
    """Give the schema's verdict on any CIM or ESS document."""
    from esmp.api.inspecting import SchemaJudge

    judge = SchemaJudge(profile, xsd)
    exit_status = DONE
    for file in files:
        try:
            for verdict in judge.verdicts(source_of(file)):
                say(f"{verdict.name or file}: {verdict.summary}")
                for problem in verdict.problems:
                    say(f"  {problem}")
                    exit_status = max(exit_status, REFUSED)
        except esmp.EsmpError as error:
            say_error(error)
            exit_status = NOT_DONE
    sys.exit(exit_status)
