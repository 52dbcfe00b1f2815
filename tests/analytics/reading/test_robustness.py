import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.reading import Reading, survey
from analytics.reading.limits import MAX_BYTES
from analytics.settings.reading import ReadingOptions
from tests.analytics.reading.files import dated, read_text, workbook
from tests.analytics.reading.test_layouts import PANEL, SAME_SERIES, YEARS

FORMS = {
    "MS": ["%Y-%m", "%b %Y", "%d/%m/%Y", "%m/%d/%Y", "%YM%m", "%b-%y", "%Y%m"],
    "D": ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y", "%Y%m%d"],
    "h": ["%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M:%S", "%Y-%m-%dT%H:%M:%S+02:00"],
    "YS": ["%Y", "%Y-%m-%d"],
}
NUMBERS = [(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (".", "'")]


@pytest.mark.parametrize("seed", range(300))
def test_a_series_written_in_a_random_dialect_reads_back(seed):
    random = np.random.default_rng(seed)

    def pick(choices):
        return choices[random.integers(len(choices))]

    step = pick(list(FORMS))
    times = pd.date_range("1985-01-01", periods=random.integers(30, 90), freq=step)
    times += pd.Timedelta(days=12) if step == "h" else pd.Timedelta(0)
    values = (random.standard_normal(len(times)) * 10.0 ** random.integers(0, 6)).round(2)
    values[random.integers(1, len(times) - 1, 3)] = np.nan
    (point, thousands), missing = pick(NUMBERS), pick(["", "NA", ".", ":", "null"])
    form, delimiter, always_quote = pick(FORMS[step]), pick(",;\t|"), random.random() < 0.3

    def line(*cells):
        quote = [always_quote or delimiter in cell for cell in cells]
        return delimiter.join(f'"{c}"' if q else c for c, q in zip(cells, quote, strict=True))

    def written(value):
        marks = str.maketrans({".": point, ",": thousands})
        return missing if np.isnan(value) else f"{value:,.2f}".translate(marks)

    rows = [line(time.strftime(form), written(v)) for time, v in zip(times, values, strict=True)]
    rows = pick([rows, rows[::-1], list(random.permutation(rows))])
    above = pick([[], ["Größen, 2020 edition", ""], ["# made on 2021-01-01"]])
    header = pick([[line("Date", "Größe")], []])
    below = pick([[], ["", "Source: survey no. 12"]])
    text = pick(["\n", "\r\n", "\r"]).join([*above, *header, *rows, *below])
    series = read_text(text.encode(pick(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))).series
    np.testing.assert_array_equal(series.values, values)
    assert list(series.times) == list(times)


def damaged(random, content):
    content = bytearray(content)
    for _ in range(random.integers(1, 8)):
        at, size = random.integers(len(content) + 1), random.integers(0, 6)
        source = pick_bytes(random, content)
        content[at : at + size] = source
    return bytes(content)


def pick_bytes(random, content):
    if random.random() < 0.2:
        return random.bytes(random.integers(4))
    pool = bytes(content) + b'0129,;\t\n\n"-/:. e#'
    start = random.integers(len(pool))
    return pool[start : start + random.integers(0, 12)]


SEEDS = [*SAME_SERIES.values(), PANEL, "\n".join(YEARS), dated(pd.date_range("2020", periods=9))]
SEEDS += ["1\n2\n3\n", "t,x\n1,2\n2,5\n3,1\n", "year,month,x\n2000,1,5\n2000,2,7\n2000,3,1\n"]
OPTIONS = [{}, {}, {}, {"column": "2"}, {"time": "1"}, {"time": "1+2"}, {"header": 0}]
OPTIONS += [{"header": 2}, {"frequency": "monthly"}, {"gaps": "close"}, {"time_runs": "across"}]
OPTIONS += [{"timezone": "Europe/Paris"}, {"date_order": "mdy"}, {"time": "none"}]


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.filterwarnings("error")
def test_any_bytes_give_a_series_or_a_clear_error(seed):
    random = np.random.default_rng(seed)
    for _ in range(150):
        source = SEEDS[random.integers(len(SEEDS))]
        source = source if isinstance(source, bytes) else source.encode()
        content = damaged(random, source) if random.random() < 0.95 else random.bytes(200)
        options = OPTIONS[random.integers(len(OPTIONS))]
        try:
            reading = read_text(content, **options)
        except InputError as error:
            assert str(error).endswith(".")
            survey(content, ReadingOptions(**options))
        else:
            series = Reading.from_bytes(reading.to_bytes()).series
            assert np.isfinite(series.values[[0, -1]]).all()
            assert series.times is None or series.times.is_monotonic_increasing
            assert series.extent


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b" \n\n", "empty"),
        (b"name,town\nAnn,Rome\nBob,Oslo\n", "only text"),
        (b"%PDF-1.7\n1 0 obj", "a PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0", "an image"),
        (b"t,x\n1900-01-01 00:00,1\n2020-01-01 00:00,2\n2020-01-01 00:01,3\n2020-01-01 00:02,3\n",
         r"gap from 1900-01-01 \(line 2\).*limit is 1,000,000"),
    ],
)  # fmt: skip
def test_refusals_name_their_cause(content, words):
    with pytest.raises(InputError, match=words):
        read_text(content)


def test_sizes_past_the_limits_are_refused():
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_text(bytes(MAX_BYTES + 1))
    with pytest.raises(InputError, match="limit is 1,000,000"):
        read_text(b"1\n2\n" * 500_001)
    book = io.BytesIO(workbook(A=[[1], [2]]))
    with zipfile.ZipFile(book, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", bytes(260 * 2**20))
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_text(book.getvalue())
