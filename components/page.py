"""The HTML document around the layout, with what the scripts need to know about the settings."""

import json
from string import Template
from typing import Any

from analytics.reading.limits import MAX_BYTES
from analytics.settings import FIELDS, as_param, is_repeatable, names_in, stages
from analytics.settings.lab import LabOptions
from components.glossary import GLOSSARY
from components.libraries import plotly_address
from components.views import OPENING_VIEW
from services.config import Config
from services.links import LINK_VERSION

_PLAIN = ("start", "end", "period")
_DOCUMENT = Template("""<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" type="image/svg+xml" href="$icon">
<link rel="stylesheet" href="$styles">
</head>
<body>
<noscript>Lagscope needs JavaScript.</noscript>
{%app_entry%}
<input id="file" type="file" hidden>
<script id="lagscope-config" type="application/json">$config</script>
<script src="$scripts"></script>
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>""")


def document(config: Config, styles: str, scripts: str) -> str:
    """Dash's index page, given the addresses of the page's own styles and scripts."""
    text = json.dumps(_for_scripts(config)).replace("<", "\\u003c")
    icon = f"{config.prefix}assets/icon.svg"
    return _DOCUMENT.substitute(icon=icon, styles=styles, scripts=scripts, config=text)


def _for_scripts(config: Config) -> dict[str, Any]:
    return {
        "version": LINK_VERSION,
        "prefix": config.prefix,
        "plotly": plotly_address(config.prefix),
        "maxBytes": MAX_BYTES,
        "names": list(FIELDS),
        "repeatable": list(filter(is_repeatable, FIELDS)),
        "defaults": {
            name: as_param(field.default)
            for name, field in FIELDS.items()
            if field.default not in (None, ())
        }
        | {"tab": OPENING_VIEW.name},
        "greatest": {
            name: bound.le
            for name, field in FIELDS.items()
            for bound in field.metadata
            if hasattr(bound, "le")
        },
        # These outlast a change of data.
        "lasting": names_in(LabOptions),
        "sent": stages.SENT,
        # A link with any of these has reasoning to show.
        "decisions": [name for name in stages.SENT if name not in (*stages.READING, *_PLAIN)],
        "glossary": GLOSSARY,
    }
