"""Damages sheets and profiles. Each starts from plain rows or settings, and gives the bytes of a file."""

import copy
import gzip
import re

from tests.fuzz.damage import damaged_bytes, damaged_zip, few, recoded, zipped
from tests.fuzz.values import ANY, NUMBERS, in_place_of
from tests.kit import toml
from tests.trader.building.sheets.sheets import as_csv, parts

_LABELS = (
    *("00:00", "24:00", "23:59:59.999999", "02:00 B", "2A:00", "02:30 CEST", "01:00+22:99", "1:00 UTC-23", "12:00 AM"),
    *("00-24", "02-02B", "24-01", "H0", "H25", "H9999", "3B", "Pos.9999999", "00:00-00:00", "From", "Total", "Day"),
    *("9999-12-31 24:00", "0001-01-01 00:00", "31.12.9999", "01/02/03", "Resolution", "TimeInterval", "side", "end"),
)
_CELLS = (
    *(f'<c s="{style}"><v>{number}</v></c>' for style in (1, 2) for number in (0, 1, -1, 60, 2958465.99999999, 1e99)),
    *(f'<c t="{kind}"><v>{value}</v></c>' for kind in ("s", "b", "e", "d", "x") for value in (0, 1, "PT9H", "24:00")),
    *("<c><f>A1</f></c>", "<c><f>A1</f><v>0</v></c>", '<c t="str"><f/><v/></c>', '<c><f t="array" ref="A1:ZZ99"/></c>'),
    *('<c t="d"><v>9999-12-31T23:59:59.999</v></c>', '<c t="d"><v>0001-01-01</v></c>', '<c t="d"><v>12:00:30</v></c>'),
    *(f"<c><v>{number}</v></c>" for number in NUMBERS),
)
_MERGES = ("B8:C9", "B1:B31", "A1:XFD1048576", "B2:XFD1048576", "C9:B8", "B0:B9", "ZZZ1:ZZZ2", "B8")
_SETTINGS = ("", "", '<calcPr fullCalcOnLoad="1"/>', '<workbookPr date1904="1"/>')
_TOML_VALUES = (0, -1, 3, 400, 10**6, -(10**9), 10**30, 1.5, True, [], {}, [[]], [1], [{}], {"a": {}}, "25:00", "02-30")
_TOML_SCRAPS = (
    *(b"inf", b"nan", b"1979-05-27T07:32:00Z", b"07:32:00", b"0x7f", b"9" * 5000, b"[" * 2000, b"{a=" * 2000),
    *(b'"\\u0000"', b'"UTC"', b'"Europe"', b'"Pacific/Apia"', b'"profile.toml"', b'"input"', b'"de"'),
)


def damaged_rows(rows, random, others=_LABELS):
    rows = copy.deepcopy(rows)
    for _ in few(random):
        # Header rows are few, and each is read in its own way.
        index = random.randrange(len(rows) if random.random() < 0.5 else min(len(rows), 12))
        row, chance = rows[index], random.random()
        column = random.randrange(len(row))
        if chance < 0.5:
            row[column] = in_place_of(str(row[column]), random)
        elif chance < 0.75:
            row[column] = random.choice(others)
        elif chance < 0.8 and len(rows) > 1:
            del rows[index]
        elif chance < 0.85:
            rows[index:index] = [list(row) for _ in range(random.choice((1, 1, 200)))]
        elif chance < 0.9:
            rows.insert(random.randrange(len(rows)), rows.pop(index))
        elif chance < 0.95:
            row.insert(column, random.choice(("", *ANY)))
        else:
            times = random.choice((1, 20))
            rows = [line + line[column : column + 1] * times for line in rows]
    return rows


def damaged_csv(rows, random):
    delimiter, chance = random.choice(",,;\t|"), random.random()
    if chance < 0.2:
        return damaged_bytes(as_csv(rows, delimiter), random)
    data = as_csv(damaged_rows(rows, random), delimiter)
    if chance < 0.25:
        return recoded(data, random)
    if chance < 0.28:
        return b"sep=%s\n" % random.choice((b'"', b" ", b";", b"1", b"\xc2\xa7", b"\x00", b"\r")) + data
    return gzip.compress(data, mtime=0) if chance < 0.3 else data


def damaged_workbook(rows, random):
    others = {
        "texts": "<si><t>5</t></si>",
        "settings": random.choice(_SETTINGS),
        "sheets": random.choice((1,) * 9 + (2,)),
    }
    if random.random() < 0.4:
        return damaged_zip(parts(rows, **others, merges=["B1:C1"]), random)
    merges = [random.choice(_MERGES)] if random.random() < 0.15 else []
    return zipped(parts(damaged_rows(rows, random, _LABELS + _CELLS), **others, merges=merges))


def damaged_profile(settings, random):
    data, chance = toml(**settings).encode(), random.random()
    if chance < 0.15:
        return damaged_bytes(data, random)
    if chance < 0.18:
        return recoded(data, random)
    if chance < 0.3:
        value = random.choice(list(re.finditer(rb'(?<== )("[^"]*"|[-\w]+)', data)))
        return data[: value.start()] + random.choice(_TOML_SCRAPS) + data[value.end() :]
    settings = copy.deepcopy(settings)
    for _ in few(random):
        _change_setting(settings, random)
    return toml(**settings).encode()


def _places(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key
        if isinstance(value, dict | list):
            yield from _places(value)


def _change_setting(settings, random):
    places = list(_places(settings))
    if not places:
        return
    (holder, key), (other, other_key), chance = random.choice(places), random.choice(places), random.random()
    if chance < 0.4 and isinstance(holder[key], str):
        holder[key] = in_place_of(holder[key], random)
    elif chance < 0.75:
        holder[key] = copy.deepcopy(random.choice(_TOML_VALUES))
    elif chance < 0.85:
        del holder[key]
    elif isinstance(holder, dict) and isinstance(other, dict):
        holder[other_key] = copy.deepcopy(other[other_key])
    else:
        holder[key] = copy.deepcopy(other[other_key])
