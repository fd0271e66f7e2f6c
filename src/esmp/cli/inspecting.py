"""Commands on single documents: validate, convert and show."""

import sys
from pathlib import Path

import click

import esmp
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
from esmp.errors import Problem, printable, warn
from esmp.formats.sources import Payload, load, members, named
from esmp.formats.xml.catalogue import entry_of, is_unsupported
from esmp.formats.xml.faults import was_cut_short
from esmp.formats.xml.official import OfficialSchemas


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
            for payload in _documents_in(name):
                status = max(status, _say_verdict(payload.name or name, *_verdict(payload, settings, official)))
        except esmp.DocumentError as error:
            status = max(status, _say_verdict(name, list(error.problems), ""))
        except esmp.EsmpError as error:
            complain(error)
            status = NOT_DONE
    sys.exit(status)


def _documents_in(name: str) -> list[Payload]:
    return members(load(source(name)))


def _say_verdict(name: str, problems: list[Problem], title: str) -> int:
    refused = "not supported" if all(map(is_unsupported, problems)) else "invalid"
    say(f"{name}: {refused}" if problems else f"{name}: valid {title}")
    for problem in problems:
        say(f"  {problem}")
    return REFUSED if problems else 0


def _verdict(payload: Payload, profile: esmp.Profile, official: OfficialSchemas | None) -> tuple[list[Problem], str]:
    from esmp.views.reports.words import title_of

    try:
        entry = entry_of(esmp.read(payload, strict=True, profile=profile))
    except esmp.DocumentError as error:
        problems = list(error.problems)
        if any(is_unsupported(problem) or was_cut_short(problem) for problem in problems):
            return problems, ""  # The official XSDs would know no more, and would have to read all of a flood.
        try:
            return problems + (official.problems(payload.data) if official else []), ""
        except esmp.EsmpError:
            return problems, ""  # Too broken for a second opinion.
    if official and entry.family == "ess":
        warn(f"{payload.name or '-'}: ESS has no official XSD in the package, so only esmp's own schema applies")
        return [], title_of(entry)
    return official.problems(payload.data) if official else [], title_of(entry)


@click.command(epilog="Example: esmp convert examples/day/alder.xml --to cim -o alder-cim.xml")
@click.argument("file", type=INPUT)
@click.option(
    "--to",
    required=True,
    metavar="FORMAT",
    help="ess-2.3, ess-3.3, ess-4.1, cim, cim-5.0 and so on, json, csv or xlsx.",
)
@click.option("--domain", metavar="EIC", help="CIM's domain, if the source does not show it.")
@click.option("--long", is_flag=True, help="With csv or xlsx: a row for each step, with every field of its series.")
@click.option("--blocks", is_flag=True, help="As --long, but with a row for each point, however many steps it spans.")
@profile_option
@output_option
def convert(
    file: str, to: str, domain: str | None, long: bool, blocks: bool, profile: str | None, output: Path | None
) -> None:
    """Write a document in another dialect or version, or as JSON or a sheet."""
    if to.lower() == "xlsx" and output is None and sys.stdout.isatty():
        raise click.UsageError("a workbook cannot be shown in a terminal: give -o FILE.xlsx")
    emit(esmp.convert(source(file), to, domain=domain, profile=profile, long=long, blocks=blocks), output)


@click.command(epilog="Example: esmp show examples/day/alder.xml")
@click.argument("file", type=INPUT)
@profile_option
def show(file: str, profile: str | None) -> None:
    """Print any document for a person: codes spelled out, in the profile's local time."""
    from esmp.views.reports.text import describe

    settings, payloads, status = esmp.load_profile(profile), _documents_in(file), 0
    for payload in payloads:
        try:
            with named(payload.name):
                text = describe(esmp.read(payload, profile=settings), settings.time_zone)
        except esmp.DocumentError as error:
            complain(error)
            status = NOT_DONE
        else:
            print_text(f"== {printable(payload.name)}\n{text}\n" if len(payloads) > 1 else text)
    sys.exit(status)


COMMANDS = (validate, convert, show)
