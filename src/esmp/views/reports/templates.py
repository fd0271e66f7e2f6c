"""What the templates of the HTML pages share: their settings, their filters, and their limits on size."""

from pathlib import Path

import jinja2

from esmp.errors import printable
from esmp.views.reports import chart, words

# Beyond these a browser slows down. What is left out is counted on the page.
MOST_CHARTS = 1_000
_MOST_INTERVALS_OF_A_CHART = 100
_MOST_FINDINGS_OF_A_REPLY = 50


def template_environment() -> jinja2.Environment:
    """Returns a new Jinja environment for the templates beside this file. It escapes every value that they print."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update({"plain": words.plain, "printable": printable, "code": words.code_text})
    environment.globals.update(
        frame={"left": chart.LEFT, "right": chart.RIGHT, "top": chart.TOP, "bottom": chart.BOTTOM},
        most={"charts": MOST_CHARTS, "intervals": _MOST_INTERVALS_OF_A_CHART, "findings": _MOST_FINDINGS_OF_A_REPLY},
    )
    return environment
