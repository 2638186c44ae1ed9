"""The templates of every page."""

from pathlib import Path

import jinja2


def fill(template: str, **values: object) -> str:
    """A page. Every value is escaped, so the user's text stays text."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template(template).render(**values)
