"""Changes to a document's bytes that could mislead a fast path which looks for points in them."""

import re

_POINTS = re.compile(r"(?:<((?:\w+:)?(?:Point|Interval))>.*?</\1>\s*)+", re.DOTALL)
_STRANGER = "<Point><position>1</position><quantity>2</quantity></Point>" * 2
_HIDING_PLACES = ["<!--{}-->", "<?note {}?>", "<![CDATA[{}]]>"]


def has_points(text):
    return bool(_POINTS.search(text))


def laid_out(text, random):
    """With line ends between the tags, so that every run has lines to account for."""
    between = random.choice(["", "\n", "\n", "\r\n\t", "\n\n  "])
    return re.sub(r"(</[^<>]+>|/>)(?=<)", rf"\1{between}", text)


def without_plain_points(text):
    """The same document line for line, which no fast path takes."""
    return re.sub(r"(<(?:\w+:)?(?:Point|Interval))>", r"\1 >", text)


def _any_run(text, random):
    runs = list(_POINTS.finditer(text))
    return random.choice(runs) if runs else None


def _after_a_tag(text, random, run=None):
    start, end = run.span() if run and random.random() < 0.5 else (0, len(text))
    return text.find(">", random.randrange(start, end)) + 1


def points_added_in_hiding(text, random):
    run = _any_run(text, random)
    at = _after_a_tag(text, random, run)
    return text[:at] + random.choice(_HIDING_PLACES).format(run[0] if run else _STRANGER) + text[at:]


def points_put_in_hiding(text, random):
    """A whole run, or a stretch that begins or ends in the middle of a point."""
    run = _any_run(text, random)
    ends = run.span() if run and random.random() < 0.6 else [_after_a_tag(text, random, run) for _ in range(2)]
    start, end = sorted(ends)
    return text[:start] + random.choice(_HIDING_PLACES).format(text[start:end]) + text[end:]


def points_in_an_attribute(text, random):
    run = _any_run(text, random)
    points = run[0] if run else _STRANGER
    value = random.choice([points, points.replace("<", "&lt;")])
    if random.random() < 0.3:
        return f"<!DOCTYPE any SYSTEM '{value}'>{text}"
    hint = f" xmlns:hint='http://www.w3.org/2001/XMLSchema-instance' hint:noNamespaceSchemaLocation='{value}'"
    return text.replace(">", hint + ">", 1)


def points_elsewhere(text, random):
    run, at = _any_run(text, random), _after_a_tag(text, random)
    return text[:at] + (run[0] if run else _STRANGER) + text[at:]


def other_prefix(text, random):
    """On all of a run's tags or on some, and bound to the right namespace, to another, or to none."""
    run, own = _any_run(text, random), re.search(r'xmlns(?::\w+)?="([^"]*)"', text)
    if not run:
        return text
    names = random.choice([r"[\w.]+", r"[\w.]+", "Point|Interval", "position|Pos", "Reason"])
    points = re.sub(rf"(</?)(?:\w+:)?({names})(?=[ />])", r"\1p:\2", run[0])
    text = text[: run.start()] + points + text[run.end() :]
    namespace = random.choice([own and own[1], own and own[1], "urn:other", None])
    return text.replace(">", f' xmlns:p="{namespace}">', 1) if namespace else text


def default_from_a_dtd(text, random):
    name = random.choice(["position", "Pos", "x:position", "Point"])
    return f'<!DOCTYPE any [<!ATTLIST {name} {random.choice(["xmlns", "xmlns:x"])} CDATA "urn:other">]>{text}'


def one_character_changed(text, random):
    run = _any_run(text, random)
    at = random.randrange(*run.span()) if run else random.randrange(text.index(">"), len(text))
    # Blanks round a date, a time or a duration are left to the mutants of values, which know libxml2's departure.
    is_near_a_time = re.search(r"-[0-9]{2}-|:[0-9]{2}|PT[0-9]", text[max(at - 12, 0) : at + 12])
    characters = ["", "", *'0.-<>/"&', *("" if is_near_a_time else " \n")]
    return text[:at] + random.choice(characters) + text[at + random.choice([0, 1]) :]


DISGUISES = [
    points_added_in_hiding,
    points_put_in_hiding,
    points_in_an_attribute,
    points_elsewhere,
    other_prefix,
    default_from_a_dtd,
    one_character_changed,
]
ENCODINGS = ["UTF-8"] * 8 + ["UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "ISO-8859-1", "windows-1250", "Shift_JIS"]


def encoded(text, encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>{text}'.encode(encoding, "xmlcharrefreplace")
