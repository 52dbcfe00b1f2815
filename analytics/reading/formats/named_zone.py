"""The time zone that a file names apart from its times, as in a schema or a line of metadata."""

import re

_AREAS = "Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Canada|Etc"
_BY_AREA = re.compile(rf"\b(?:{_AREAS})(?:/[A-Z][\w+-]*)+", re.ASCII)
_BY_KEY = re.compile(r'"(?:tz|time_?[zZ]one)": ?"([\w+:-]{3,12})"')
# The bytes searched at each end of a file, which is where metadata stands.
_SEARCHED = 100_000


def named_zone(content: bytes) -> str | None:
    """The one name in a file that looks like a zone's, or None if there are none or several."""
    ends = content[:_SEARCHED] + b" " + content[_SEARCHED:][-_SEARCHED:]
    text = ends.decode("latin-1").replace("\\/", "/")
    names = set(_BY_AREA.findall(text) or _BY_KEY.findall(text)) - {"UTC", "GMT", "Etc/UTC"}
    return re.sub("^(?=[-+])", "UTC", names.pop()) if len(names) == 1 else None
