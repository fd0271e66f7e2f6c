"""The XSDs themselves, compiled by lxml: the official ones for CIM, and ours for ESS."""

import os
import tempfile
from functools import cache
from pathlib import Path

from lxml import etree

from tests.kit import PROJECT

REFERENCE = Path(os.environ["ESMP_REFERENCE"]).resolve() if os.environ.get("ESMP_REFERENCE") else None
CODE_LISTS = "urn-entsoe-eu-wgedi-codelists.xsd"
XS = "{http://www.w3.org/2001/XMLSchema}"


@cache
def _folder():
    """A working copy with both families side by side, and with the one empty import filled in."""
    folder = tempfile.TemporaryDirectory()
    for source in (REFERENCE / "esmp-xsd", PROJECT / "schemas" / "ess"):
        for path in source.glob("*.xsd"):
            content = path.read_bytes().replace(b'schemaLocation=""', f'schemaLocation="{CODE_LISTS}"'.encode())
            (Path(folder.name) / path.name).write_bytes(content)
    return folder


def folder():
    return Path(_folder().name)


@cache
def _index():
    index = {}
    for path in sorted(folder().glob("*.xsd")):
        schema = etree.parse(path).getroot()
        for root in schema.iterchildren(XS + "element"):
            dtd = schema.find(f".//{XS}attribute[@name='DtdVersion']")
            key = schema.get("targetNamespace"), root.get("name"), None if dtd is None else dtd.get("fixed")
            index.setdefault(key, path)
    return index


def path_for(root):
    name = etree.QName(root)
    return _index()[name.namespace, name.localname, root.get("DtdVersion")]


@cache
def compiled(path):
    return etree.XMLSchema(etree.parse(path))


def assert_valid(data):
    root = etree.fromstring(data)
    compiled(path_for(root)).assertValid(root)
