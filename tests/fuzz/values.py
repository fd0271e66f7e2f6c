"""Troublesome values to put in the place of a good one. Most are of its own kind, so that they get past the schema."""

import re

from tests.kit import ABROAD, ALDER, BIRCH, CEDAR, GRID, HOME, NEIGHBOUR

NUMBERS = (
    *("0", "-0", "-0.0", "1", "-1", "2", "24", "25", "96", "999", "1000", "999999", "1000000", "+5", "007", "0.0001"),
    *("1.", ".5", "1,5", "1.234,5", "1 000", "1e3", "1E+400", "1e-400", "1E+999999999", "NaN", "sNaN", "INF", "-inf"),
    *("2147483648", "18446744073709551616", "9" * 17, "9" * 200, "9" * 201, "9" * 5000, "0" * 5000 + "1", "1_0", "0x1"),
    *("0." + "0" * 198 + "1", "1." + "3" * 10_001, "١٢", "²", "１", "−5"),
)
MOMENTS = (
    *("2026-01-14T23:00", "2026-01-15T23:00", "2026-01-15T11:00", "2026-01-15T11:07", "2026-01-16T23:00"),
    *("2026-03-29T01:00", "2026-10-25T00:30", "2026-01-31T23:00", "2027-01-14T23:00", "2126-01-14T23:00"),
    *("0001-01-01T00:00", "0001-01-02T00:00", "9999-12-31T23:59", "9999-12-30T23:00", "0000-01-01T00:00"),
    *("1969-12-31T23:00", "1890-01-14T23:00", "2026-02-30T00:00", "2026-01-15T24:00", "12026-01-15T00:00"),
)
ENDINGS = ("Z", ":00Z", ":30Z", ":00.5Z", ":60Z", "", "+01:00", ":00-14:00", ":00+23:59", "+99:00", ":00Z[UTC]")
RESOLUTIONS = (
    *("PT15M", "PT30M", "PT1H", "PT7M", "PT1M", "PT1S", "PT0.1S", "PT0.000001S", "PT0.0000001S", "PT0S", "-PT60M"),
    *("PT24H", "P1D", "P7D", "P1M", "P1Y", "P1M1DT1H", "P9999Y", f"P{'9' * 30}D", f"PT{'9' * 5000}M", "P", "PT", "P1W"),
)
CODES = (*(f"A{number:02}" for number in (*range(10), 17, 18, 26, 59, 85)), "Z01", "a01", "MAW", "MWH", "KWT", "NDE")
PARTIES = (ALDER, BIRCH, CEDAR, GRID, NEIGHBOUR, HOME, ABROAD, ALDER.lower(), ALDER.replace("-", "–"), "5790000432752")
TEXTS = (
    *("", " ", "\n", "\t", "x" * 36, "x" * 61, "x" * 513, "x" * 20_000, "../../x", "a/b\\c:d", "CON", ".", "S1"),
    *("Łódź", "ß", "İ", "\U0001f50c", "\u202e", "\u2028", "\x85", "\x7f", "\u00a0", "%s {0} {x}", "[/b]", "<b>&amp;"),
    *("'", '"', "=1+1", "x;=1+1;", "#N/A", "#BEZUG!", "true", "None", " " * 5000 + "x", "1:" * 3000, "-" * 3000),
)
ANY = (*NUMBERS, *RESOLUTIONS, *CODES, *PARTIES, *TEXTS, *(f"{moment}Z" for moment in MOMENTS))

_MOMENT = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}([^/]*)")
_KINDS = (
    (r"[+-]?[0-9.]+", NUMBERS),
    (r"PT?[0-9].*", RESOLUTIONS),
    (r"[A-Z][A-Z0-9]{2}", CODES),
    (r"[0-9]{2}[XY].{13}", PARTIES),
    (r"[0-9]{4}-[0-9]{2}-[0-9]{2}", [moment.partition("T")[0] for moment in MOMENTS]),
)


def in_place_of(value, random):
    if random.random() < 0.15:
        return random.choice(ANY)
    if moments := list(_MOMENT.finditer(value)):
        old = random.choice(moments)
        ending = old[1] if random.random() < 0.8 else random.choice(ENDINGS)
        return value[: old.start()] + random.choice(MOMENTS) + ending + value[old.end() :]
    return random.choice(next((others for form, others in _KINDS if re.fullmatch(form, value)), TEXTS))
