"""What the headings of columns say about time."""

import re

from analytics.reading.cells.buffer import shape_of
from analytics.reading.cells.date_shapes import date_layout
from analytics.reading.cells.kinds import Kind, is_year, kind_of
from analytics.reading.cells.words import SEASONS, fold

# Where a heading may be parted into a measure and a time.
_SEAM = re.compile(r"[ _.,:(-]+|(?<=[^\W\d_]{2})(?=\d{4})")
# How many of each part make a year, or a month.
_WHOLE = {"half": (2,), "quarter": (4,), "month": (12,), "week": (52, 53), "day": (31,)}
_WHOLE |= {"ordinal": (12, 52, 53)}


def measure_and_time(title: str) -> tuple[str, str]:
    """Part a heading such as "Sales 2011" or "2011Q1 sales". Any other has no measure."""
    seams = [(title[: cut.start()], title[cut.end() :]) for cut in _SEAM.finditer(title[:200])]
    ways = [(left, right.rstrip(")")) for left, right in seams[-3:]]
    for measure, time in (*ways, *((right, left) for left, right in seams[2::-1])):
        dated = kind_of(time) == Kind.DATE and re.search(r"\d{4}", time)
        if re.search(r"[^\W\d_]", measure) and (dated or is_year(time)):
            return measure, time
    return "", title


def make_a_year(labels: list[str]) -> bool:
    """Whether parts of a time make a whole year, or a month for days. Clock times count anyway."""
    layout = date_layout(shape_of(labels[0]), "dm") or {}
    if "hour" in layout or {"day", "month"} <= layout.keys():
        return True
    count = len(set(map(fold, labels)))
    numbers = [int(number) for label in labels for number in re.findall(r"\d+", label)[:1]]
    if not numbers:  # Four may be quarters, as I to IV or Jan-Mar to Oct-Dec.
        return count >= 12 or (count == 4 and layout.keys() != {"month"})
    part = next((part for part in _WHOLE if part in layout), "month")
    return count in _WHOLE[part] and max(numbers) <= count


def subdivides(part: str, left: list[str]) -> bool:
    """Whether a part is finer than the rows' own dates, as "Jan" is not beside 2015-03."""
    if all(map(names_a_year, left[:3])) and len(left) > 1:
        return True
    shapes = [shape_of(text) for text in left if kind_of(text) == Kind.DATE]
    layouts = [date_layout(shape, "ymd") or date_layout(shape, "dmy") for shape in shapes]
    own = {name for layout in layouts for name in layout or ()}
    if len(layouts) <= len(left) / 2 or own <= {"year", "yy", "last_year", "era"}:
        return True
    parts = date_layout(shape_of(part), "dm") or {}
    return "hour" in parts or ("day" in parts and "day" not in own)


def names_a_year(text: str) -> bool:
    """Whether a label is a year's, or a financial year's such as FY2015 or 2014/15."""
    span = re.fullmatch(r"\D*(\d\d|\d{4})[-/–](\d\d|\d{4})", text)
    return is_year(text.removeprefix("FY").strip()) or bool(
        span and (int(span[2]) - int(span[1])) % 100 == 1
    )


def first_cycle(texts: list[str], parts: list[int]) -> list[int]:
    """Keep the months of a header, without the quarters, halves and spans that summarise them."""
    titles = [fold(texts[at]) for at in parts]
    families = [(any(map(str.isdigit, t)), "-" in t[1:], t in SEASONS) for t in titles]
    return [at for at, family in zip(parts, families, strict=True) if family == families[0]]
