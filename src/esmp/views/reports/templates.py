"""What the HTML pages share."""

from pathlib import Path

import jinja2

from esmp.errors import printable
from esmp.views.reports import chart, words

# Beyond these a browser slows down. What is left out is counted on the page.
CHARTS = 1_000
INTERVALS = 100
FINDINGS = 50


def environment() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(plain=words.plain, printable=printable, code=words.code_text)
    templates.globals.update(frame=chart, most={"charts": CHARTS, "intervals": INTERVALS, "findings": FINDINGS})
    return templates
