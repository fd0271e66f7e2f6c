"""Damages XML, gzip and zip, byte by byte or in their structure. The same random numbers give the same damage."""

import copy
import gzip
import io
import zipfile

from lxml import etree

from tests.fuzz.values import CODES, in_place_of

_SCRAPS = (
    *(b"\x00", b"\xff", b"\xc3", b"\xef\xbb\xbf", b"\xed\xa0\x80", b"\x1a", b"\x1b[2J", b"\r", b"\n", b"\xff" * 4),
    *(b"<", b">", b"&", b'"', b"'", b",", b";", b"=", b"[", b"]]>", b"<!--", b"<!-- -->", b"<![CDATA[1]]>", b"<?a b?>"),
    *(b"&#0;", b"&#x31;", b"&#xD800;", b"&a;", b"<a>" * 1200, b"<a/>" * 500, b' xmlns="urn:x"', b' x:y="1"'),
)
_PROLOGUES = (
    *(b'<?xml version="1.0" encoding="%s"?>' % name for name in (b"UTF-16", b"latin1", b"UTF-7", b"EUC-JP", b"hex")),
    b'<?xml version="1.1"?>',
    b' <?xml version="1.0"?>',
    b'<!DOCTYPE a SYSTEM "absent.dtd">',
    b'<!DOCTYPE a [<!ENTITY a "&a;">]>',
    b'<!DOCTYPE a [<!ENTITY b "1"><!ENTITY a "&b;&b;&b;&b;"><!ATTLIST Qty v CDATA "&a;">]>',
)
_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"


def damaged(data, random):
    """An XML document, or a gzip or a zip of such, with something wrong. A plain document may come back packed."""
    if data.startswith(b"\x1f\x8b"):
        return _damaged_gzip(gzip.decompress(data), random)
    if data.startswith(b"PK"):
        return damaged_zip(unzipped(data), random)
    if random.random() < 0.1:
        return _damaged_gzip(data, random) if random.random() < 0.5 else damaged_zip({"one.xml": data}, random)
    return damaged_xml(data, random)


def few(random):
    """Mostly one fault, since the first hides those behind it."""
    return range(random.choice((1, 1, 1, 1, 2, 2, 3, 6)))


def damaged_bytes(data, random):
    for _ in few(random):
        start = random.randrange(len(data) + 1)
        end = start + random.choice((1, 1, 2, 4, 20, 200))
        before, part, after = data[:start], data[start:end], data[end:]
        data = random.choice(
            (
                before,
                before + after,
                before + part * random.choice((2, 3, 100)) + after,
                before + bytes(byte ^ 1 << random.randrange(8) for byte in part) + after,
                before + random.randbytes(len(part)) + after,
                before + random.choice((b"\x00", b"\xff")) * len(part) + after,
                before + random.choice(_SCRAPS) + part + after,
            )
        )
    return data


def recoded(data, random):
    encoding = random.choice(("utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-8-sig", "cp1252", "cp037"))
    return data.decode(errors="replace").encode(encoding, errors="replace")


def damaged_xml(data, random):
    root = etree.fromstring(data)
    chance = random.random()
    if chance < 0.2:
        return damaged_bytes(data, random)
    if chance < 0.22:
        return recoded(data, random)
    if chance < 0.25:
        return random.choice(_PROLOGUES) + etree.tostring(root).replace(b"A01", random.choice((b"A01", b"&a;")), 1)
    for _ in few(random):
        change = random.choice(_OF_VALUES if random.random() < 0.65 else _OF_STRUCTURE)
        change(_any_element(root, random), random)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


def _any_element(root, random):
    """Each name is as likely as another, or nearly all damage would fall on points."""
    by_name = {}
    for element in root.iter("*"):
        by_name.setdefault(element.tag, []).append(element)
    return random.choice(random.choice(list(by_name.values())))


def _place_of_value(element, random):
    """The nearest element that holds a value, and its attribute, or None for its text."""
    while len(element) and not element.attrib:
        element = random.choice(element)
    places = [*element.attrib, *[None] * bool((element.text or "").strip())]
    return element, random.choice(places or [None])


def _get(element, attribute):
    return element.get(attribute) if attribute else element.text or ""


def _put(element, attribute, value):
    if attribute:
        element.set(attribute, value)
    else:
        element.text = value


def _change_value(element, random):
    place = _place_of_value(element, random)
    _put(*place, in_place_of(_get(*place), random))


def _change_value_everywhere(element, random):
    """The document still agrees with itself: the header's interval is the periods', and the sender is the seller."""
    old = _get(*_place_of_value(element, random))
    new = in_place_of(old, random)
    for other in element.getroottree().iter("*"):
        for attribute in (*other.attrib, None):
            if old and _get(other, attribute) == old:
                _put(other, attribute, new)


def _remove(element, random):
    if element.getparent() is not None:
        element.getparent().remove(element)


def _empty(element, random):
    random.choice((element.clear, element.attrib.clear))()


def _repeat(element, random):
    if element.getparent() is not None:
        most = max(1, 20_000 // len(etree.tostring(element)))
        for _ in range(min(most, random.choice((1, 1, 1, 2, 30, 1001)))):
            element.addnext(copy.deepcopy(element))


def _repeat_changed(element, random):
    if element.getparent() is not None:
        element.addnext(copy.deepcopy(element))
        _change_value(_any_element(element.getnext(), random), random)


def _move(element, random):
    other = _any_element(element.getroottree().getroot(), random)
    if other.getparent() is not None and element not in (other, *other.iterancestors()):
        random.choice((other.addnext, other.addprevious, other.append))(element)


def _nest(element, random):
    tag = random.choice((element.tag, "a"))
    for _ in range(random.choice((1, 2, 60, 70, 300))):
        element = etree.SubElement(element, tag)


def _rename(element, random):
    other = _any_element(element.getroottree().getroot(), random)
    name = etree.QName(element).localname
    element.tag = random.choice((other.tag, name, f"{{urn:x}}{name}", element.tag + "x"))


def _add_attributes(element, random):
    many = [f"a{number}" for number in range(300)]
    for name in random.choice((["v"], ["codingScheme"], [f"{_XSI}nil"], [f"{_XSI}type"], many)):
        element.set(name, random.choice((*CODES, "true")))


_OF_VALUES = (_change_value, _change_value_everywhere)
_OF_STRUCTURE = (_remove, _remove, _empty, _repeat, _repeat_changed, _move, _nest, _rename, _add_attributes)


def _damaged_gzip(inside, random):
    if random.random() < 0.4:
        return gzip.compress(damaged_xml(inside, random), mtime=0)
    packed = gzip.compress(inside, mtime=0)
    if random.random() < 0.7:
        return damaged_bytes(packed, random)
    for _ in range(random.randrange(5)):
        packed = gzip.compress(packed, mtime=0)
    return packed * random.choice((1, 2))


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, method, compresslevel=1)
    return buffer.getvalue()


def damaged_zip(members, random):
    name, chance = random.choice(list(members)), random.random()
    if chance < 0.4:
        return zipped(members | {name: damaged_xml(members[name], random)})
    if chance < 0.55:
        return damaged_bytes(zipped(members), random)
    if chance < 0.8:
        return _with_damaged_directory(zipped(members), random)
    if chance < 0.85:
        return zipped(members, random.choice((zipfile.ZIP_STORED, zipfile.ZIP_BZIP2)))
    others = {other: data for other, data in members.items() if other != name}
    new_name = random.choice((name, "../up.xml", "folder/", ".hidden", "ü\n.xml", "x" * 300))
    content = random.choice((members[name], b"", zipped(members), gzip.compress(members[name], mtime=0)))
    return zipped(random.choice((others, others | {new_name: content}, members | {new_name: content})))


def _with_damaged_directory(data, random):
    """Sizes, offsets, flags and methods stand in the few bytes after each signature."""
    find = random.choice((data.find, data.rfind))
    place = find(random.choice((b"PK\x03\x04", b"PK\x01\x02", b"PK\x05\x06"))) + random.randrange(4, 46)
    new = random.choice((b"\x00", b"\x01", b"\x08", b"\x40", b"\xff", b"\xff" * 4, bytes(4)))
    return data[:place] + new + data[place + len(new) :]
