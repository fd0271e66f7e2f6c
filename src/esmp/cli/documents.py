"""Commands on single documents: validate, convert and show."""

import sys
from pathlib import Path

import click

import esmp
from esmp.api.documents import named_series
from esmp.cli.console import (
    INPUT,
    NOT_DONE,
    REFUSED,
    complain,
    emit,
    output_option,
    print_text,
    profile_option,
    say,
    source,
)
from esmp.codec.catalogue import entry_of
from esmp.codec.official import OfficialSchemas
from esmp.codec.source import load, named
from esmp.dialects.reading import leaves, to_model
from esmp.documents import binding_of
from esmp.errors import Problem, warn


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
    settings, official, status = esmp.load_profile(profile), OfficialSchemas(xsd) if xsd else None, 0
    for name in files:
        try:
            problems, title = _verdict(name, settings, official)
        except esmp.EsmpError as error:
            complain(error)
            status = NOT_DONE
            continue
        say(f"{name}: invalid" if problems else f"{name}: valid {title}")
        for problem in problems:
            say(f"  {problem}")
        status = max(status, REFUSED if problems else 0)
    sys.exit(status)


def _verdict(name: str, profile: esmp.Profile, official: OfficialSchemas | None) -> tuple[list[Problem], str]:
    payload = None
    try:
        payload = load(source(name))
        document = esmp.read(payload, strict=True, profile=profile)
    except esmp.DocumentError as error:
        problems = list(error.problems)
        try:
            return problems + (official.problems(payload.data) if official and payload else []), ""
        except esmp.EsmpError:
            return problems, ""  # Too broken for a second opinion.
    if official and entry_of(document).family == "ess":
        warn(f"{name}: ESS has no official XSD in the package, so only esmp's own schema applies")
        return [], _title(document)
    return official.problems(payload.data) if official else [], _title(document)


def _title(document: object) -> str:
    entry = entry_of(document)
    return f"{entry.family.upper()} {entry.kind.replace('_', ' ')} {entry.version}"


@click.command(epilog="Example: esmp convert examples/day/alder.xml --to cim -o alder-cim.xml")
@click.argument("file", type=INPUT)
@click.option(
    "--to",
    required=True,
    metavar="FORMAT",
    help="ess-2.3, ess-3.3, ess-4.1, cim, cim-5.0 and so on, json, csv or xlsx.",
)
@click.option("--domain", metavar="EIC", help="CIM's domain, if the source does not show it.")
@profile_option
@output_option
def convert(file: str, to: str, domain: str | None, profile: str | None, output: Path | None) -> None:
    """Write a document in another dialect or version, or as JSON or a sheet."""
    if to.lower() == "xlsx" and output is None and sys.stdout.isatty():
        raise click.UsageError("a workbook cannot be shown in a terminal: give -o FILE.xlsx")
    emit(esmp.convert(source(file), to, domain=domain, profile=profile), output)


@click.command(epilog="Example: esmp show examples/day/alder.xml")
@click.argument("file", type=INPUT)
@profile_option
def show(file: str, profile: str | None) -> None:
    """Print any document for a person: codes spelled out, in the profile's local time."""
    from esmp.report.text import describe

    settings = esmp.load_profile(profile)
    binding, name = binding_of(source(file), settings)
    with named(name):
        document = to_model(binding, settings.time_zone)
        series = named_series(binding, document, settings)
    print_text(describe(_title(binding), document, leaves(binding), series, settings.time_zone))


COMMANDS = (validate, convert, show)
