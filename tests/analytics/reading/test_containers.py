import datetime
import gzip
import io
import json
import re
import struct
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from arro3.core import Array, DataType, Field, Schema, Table
from arro3.io import write_parquet

from analytics.core.errors import InputError
from analytics.reading.account import Account
from analytics.reading.formats.containers import open_grid
from analytics.settings.reading import ReadingOptions
from tests.analytics.reading.files import read_text, told, values, workbook

MONTHS = ["2020-01-01", "2020-02-01", "2020-03-01", "2020-04-01"]
SECONDS = [1577836800, 1580515200, 1583020800, 1585699200]
MILLIS = [second * 1000 for second in SECONDS]
VALUES = [3.125, 4.375, 2.625, 7.875]  # as text, each could have a thousands mark
PAIRS = list(zip(MONTHS, VALUES, strict=True))
RECORDS = [{"date": month, "sales": value} for month, value in PAIRS]
ROWS = [["date", "sales"], *([datetime.date.fromisoformat(m), value] for m, value in PAIRS)]


def cells(content, **options):
    """Each line that is not blank, by its number."""
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    grid = open_grid(content, ReadingOptions(**options), Account())
    return {int(grid.lines[row]): grid.row(row) for row in np.flatnonzero(~grid.blank)}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def xlsx(sheet_data, strings=None):
    """A workbook whose first sheet is given as XML, and whose second is sound."""
    archive = zipfile.ZipFile(io.BytesIO(workbook(Odd=[["text"]], Sound=ROWS)))
    files = {name: archive.read(name) for name in archive.namelist()}
    files["xl/worksheets/sheet1.xml"] = (
        f"<worksheet><sheetData>{sheet_data}</sheetData></worksheet>"
    )
    if strings:
        files["xl/sharedStrings.xml"] = f"<sst>{strings}</sst>"
    return zipped(files)


def xls(**sheets):
    """A sheet is a list of rows, or a dictionary from (row, column) to value."""
    book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        if isinstance(rows, list):
            rows = {(r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}
        for place, cell in rows.items():
            sheet.write(*place, cell, *([day] if isinstance(cell, datetime.date) else []))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def ods_cell(value=None, repeats=1):
    start = f'<table:table-cell table:number-columns-repeated="{repeats}"'
    if isinstance(value, str):
        return f'{start} office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
    name = "date-value" if isinstance(value, datetime.date) else "value"
    return f"{start}/>" if value is None else f'{start} office:{name}="{value}"/>'


def ods_row(*row, repeats=1):
    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    return f"{start}{''.join(row)}</table:table-row>"


def ods(manifest="", prologue="", **sheets):
    tables = (f'<table:table table:name="{n}">{rows}</table:table>' for n, rows in sheets.items())
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest,
            "content.xml": f"{prologue}<office:spreadsheet>{''.join(tables)}</office:spreadsheet>",
        }
    )


def parquet(columns, index=(), marks=None):
    fields = [Field(n, c.type, metadata=(marks or {}).get(n)) for n, c in columns.items()]
    schema = Schema(fields, metadata={"pandas": json.dumps({"index_columns": index})})
    content = io.BytesIO()
    write_parquet(Table.from_arrays(list(columns.values()), schema=schema), content)
    return content.getvalue()


def floats(numbers=VALUES):
    return Array(numbers, DataType.float64())


def stamps(millis=MILLIS, zone=None):
    return Array(millis, DataType.int64()).cast(DataType.timestamp("ms", tz=zone))


def keyed(keys, items=VALUES):
    return dict(zip(map(str, keys), items, strict=True))


def bls(name, shift=0):
    data = [
        {"year": "2020", "period": f"M0{at + 1}", "value": str(value + shift), "footnotes": [{}]}
        for at, value in enumerate(VALUES)
    ]
    return {"seriesID": name, "data": data[::-1]}


ODS_ROWS = "".join(ods_row(*map(ods_cell, row), ods_cell(None, 16382)) for row in ROWS)
FILES = {
    "xlsx": workbook(A=ROWS),
    "xls": xls(A=ROWS),
    "ods": ods(A=ODS_ROWS + ods_row(ods_cell(None, 16384), repeats=1048571)),
    "parquet": parquet({"date": stamps(), "sales": floats()}),
    "json": json.dumps(RECORDS, indent=2).encode(),
    "jsonl": "\n".join(map(json.dumps, RECORDS)).encode(),
}
PACKINGS = {
    "bare": lambda _, content: content,
    "gzip": lambda _, content: gzip.compress(content),
    "zip": lambda kind, content: zipped({f"data.{kind}": content}),
    "zip with a text": lambda kind, content: zipped({"read.txt": "Hi", f"data.{kind}": content}),
}
# fmt: off
DOCUMENTS = {
    "FRED": {"count": 4, "limit": 100000, "observations": [
        {"realtime_start": "2024-05-01", "date": month, "value": str(v)} for month, v in PAIRS]},
    "World Bank": [{"page": 1, "total": 4}, [
        {"indicator": {"id": "X", "value": "Sales"}, "country": {"id": "CH", "value": "Swiss"},
         "date": f"2020M{month[5:7]}", "value": v, "decimal": 0} for month, v in PAIRS[::-1]]],
    "BLS": {"status": "REQUEST_SUCCEEDED", "message": [], "Results": {"series": [bls("A")]}},
    "EIA": {"response": {"total": "4", "data": [
        {"period": month[:7], "value": str(v), "units": "MWh"} for month, v in PAIRS]},
        "request": {"params": {"data": ["value"], "facets": {"state": ["CO", "UT"]}}}},
    "Alpha Vantage": {"Meta Data": {"1. Information": "Prices"}, "Monthly Time Series": {
        month: {"4. close": str(v)} for month, v in PAIRS[::-1]}},
    "Frankfurter": {"amount": 1.0, "rates": {month: {"USD": v} for month, v in PAIRS}},
    "Open-Meteo": {"latitude": 52.5, "daily_units": {"time": "iso8601", "rain": "mm"},
                   "daily": {"time": MONTHS, "rain": VALUES}},
    "Yahoo": {"chart": {"error": None, "result": [{
        "meta": {"gmtoffset": -18000, "validRanges": ["1d", "5d", "1mo"]},
        "timestamp": SECONDS, "indicators": {"quote": [{"close": VALUES}]}}]}},
    "Nasdaq": {"dataset": {"id": 7, "column_names": ["Date", "Value"], "data": PAIRS}},
    "CoinGecko": {"prices": list(zip(MILLIS, VALUES, strict=True))},
    "Prometheus": {"data": {"result": [{"metric": {"job": "a"}, "values": [
        [second, str(v)] for second, v in zip(SECONDS, VALUES, strict=True)]}]}},
    "pandas": {"date": keyed(range(4), MILLIS), "sales": keyed(range(4))},
    "pandas, filtered": {"date": keyed([2, 9, 10, 31], MILLIS), "sales": keyed([2, 9, 10, 31])},
    "pandas, dated index": {"sales": keyed(MILLIS)},
    "pandas, series": keyed(MILLIS),
    "pandas, by index": keyed(range(4), RECORDS),
    "pandas, split": {"columns": ["date", "sales"], "index": [0, 1, 2, 3], "data": PAIRS},
    "pandas, split with dated index": {
        "columns": ["sales"], "index": MILLIS, "data": [[v] for v in VALUES]},
    "described columns": {"fields": [{"id": "date"}, {"id": "sales"}], "rows": PAIRS},
    ".NET": [
        {"datetime": f"/Date({ms})/", "y": v} for ms, v in zip(MILLIS, VALUES, strict=True)],
    ".NET, as one text": {"d": json.dumps(RECORDS)},
    "header row": [["date", "sales"], *PAIRS],
    "two lists": [[*MONTHS, "2020-05-01"], [*VALUES, None]],
}
# fmt: on


def assert_is_the_series(reading):
    assert values(reading) == VALUES
    assert reading.series.iso_times() == MONTHS


@pytest.mark.parametrize("packing", PACKINGS)
@pytest.mark.parametrize("kind", FILES)
def test_every_container_gives_the_same_series(kind, packing):
    reading = read_text(PACKINGS[packing](kind, FILES[kind]))
    assert_is_the_series(reading)
    assert (reading.series.name, told(reading, prominent=True)) == ("sales", "")


@pytest.mark.parametrize("kind", FILES)
def test_a_damaged_container_gives_a_series_or_a_clear_error(kind):
    random = np.random.default_rng(0)
    for _ in range(150):
        content = bytearray(FILES[kind])
        for at in random.integers(len(content), size=3):
            content[at] = random.choice([0, 255, random.integers(256)])
        try:
            read_text(bytes(content[: random.choice([len(content), len(content) - 30])]))
        except InputError as error:
            assert str(error).endswith(".")


@pytest.mark.parametrize(
    "write",
    [
        lambda row: workbook(A=[row]),
        lambda row: xls(A=[row]),
        lambda row: json.dumps([keyed("abcde", row)] * 2).encode(),
    ],
)
def test_typed_cells_keep_what_they_hold(write):
    row = cells(write([1 / 3, 105.125, True, None, 'a\t"b"']))[1]
    assert [float(text) for text in row[:2]] == [1 / 3, 105.125]
    assert row[2:] == ["True", "", 'a\t"b"']


def test_a_sheet_of_a_workbook_in_an_archive_can_be_chosen():
    book = xls(A=[[1], [2]], B=ROWS)
    assert_is_the_series(read_text(zipped({"book.xls": book}), sheet="B"))
    both = zipped({"a.csv": "1\n2\n", "book.xls": book})
    reading = read_text(both, sheet="book.xls > B")
    assert_is_the_series(reading)
    assert reading.survey.sheets == ("a.csv", "book.xls", "book.xls > A", "book.xls > B")


def test_a_csv_file_is_preferred_to_the_json_that_describes_it():
    assert values(read_text(zipped({"about.json": FILES["json"], "a.csv": "1\n2\n"}))) == [1, 2]


@pytest.mark.parametrize("top", [4, 60_000])
def test_lines_are_the_rows_of_the_spreadsheet(top):
    written = [
        xlsx(f'<row r="{top}"><c r="C{top}"><v>5</v></c><c r="C{top + 2}"><v>6</v></c></row>'),
        xls(A={(top - 1, 2): 5, (top + 1, 2): 6}),
        ods(A=ods_row(repeats=top - 1) + ods_row(ods_cell(5)) + ods_row() + ods_row(ods_cell(6))),
    ]
    for content in written:
        assert cells(content, sheet="1") == {top: ["5"], top + 2: ["6"]}


def test_a_coloured_empty_cell_far_away_takes_no_room():
    book = openpyxl.load_workbook(io.BytesIO(workbook(A=ROWS)))
    book["A"]["J1048576"].fill = openpyxl.styles.PatternFill("solid", fgColor="FFFF00")
    book.save(content := io.BytesIO())
    assert_is_the_series(read_text(content.getvalue()))


ONE = "<c><v>1</v></c>"
NEAR = f"<row>{ONE}</row>"
TOO_LARGE = {
    "addressed": xlsx('<c r="A1"><v>1</v></c><c r="K1000000"><v>1</v></c>'),
    "no addresses": xlsx(f"<row>{'<c/>' * 9999}{ONE}</row>{'<row/>' * 1000}{NEAR}"),
    "addressed rows": xlsx(f'<row>{ONE * 11}</row><row r="1000000">{ONE}</row>'),
    "prefixed": xlsx(f"{NEAR}<x:row><x:c s='0' r = 'K1000000'><x:v>1</x:v></x:c></x:row>"),
    "xls": xls(Odd={(0, 0): 1, (65535, 255): 1}, Sound=ROWS),
    "ods, repeated": ods(Odd=ods_row(ods_cell(1, 16384), repeats=2**20), Sound=ODS_ROWS),
    "ods, far": ods(
        Odd=ods_row(ods_cell(1))
        + ods_row(repeats=10**6)
        + ods_row(ods_cell(None, 10), ods_cell(1)),
        Sound=ODS_ROWS,
    ),
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_a_sheet_that_is_too_large_is_refused_alone(kind):
    with pytest.raises(InputError, match=r"reach row.*the limit is 10,000,000"):
        read_text(TOO_LARGE[kind], sheet="Odd")
    reading = read_text(TOO_LARGE[kind])
    assert_is_the_series(reading)
    assert "'Odd' was not read" in told(reading, prominent=True)


def test_cells_without_addresses_follow_one_another():
    content = xlsx(f"<row>{ONE}<c/>{ONE}</row><row></row>{NEAR}{'<row><c></c></row>' * 9}")
    assert cells(content, sheet="Odd") == {1: ["1", "", "1"], 3: ["1", "", ""]}


def test_one_long_text_in_many_cells_is_refused():
    text = "é€" * 15_000
    shared = xlsx('<row><c t="s"><v>0</v></c></row>' * 9000, f"<si><t>{text}</t></si>")
    for content in (shared, xls(Odd=[["x" * 9001, "€" * 5000], *[[text]] * 9000])):
        with pytest.raises(InputError, match="texts come to more than the limit"):
            read_text(content, sheet="Odd")


def test_the_sheets_of_an_xls_share_one_limit():
    sparse = {(0, 0): 1, (65535, 99): 1}
    with pytest.raises(InputError, match="13,107,200 cells in its sheets' ranges"):
        read_text(xls(A=sparse, B=sparse), sheet="B")


def test_the_sizes_that_an_xls_declares_are_not_believed():
    dimensions = struct.pack("<HHIIHH", 0x200, 14, 0, 5, 0, 2)
    false = struct.pack("<HHIIHH", 0x200, 14, 0, 2**32 - 1, 0, 65535)
    assert dimensions in FILES["xls"]
    content = FILES["xls"].replace(dimensions, false)
    content, found = re.subn(rb"(?s)(\xfc\0..)(\x02\0\0\0){2}", rb"\1" + b"\xff" * 8, content)
    assert found == 1
    assert_is_the_series(read_text(content))


def test_a_large_xls_is_read_whole():
    content = xls(Notes=[[f"n{at}".ljust(30_000, "x")] for at in range(250)], A=ROWS)
    assert len(content) > 109 * 128 * 512  # more sectors than its header can list
    assert_is_the_series(read_text(content))


def renamed(stream):
    names = (name.encode("utf-16-le").ljust(64, b"\0") for name in ("Workbook", stream))
    return FILES["xls"].replace(*names)


def test_an_ods_cell_holds_its_value_and_not_its_comment():
    content = ods(
        A=ods_row(
            "<table:table-cell><office:annotation><text:p>No</text:p></office:annotation>"
            "<text:p>a<text:s/><text:span>b</text:span></text:p><text:p>c</text:p>"
            "</table:table-cell><table:covered-table-cell/>",
            '<table:table-cell office:value="0.055"><text:p>6%</text:p></table:table-cell>',
            '<table:table-cell office:boolean-value="false"/>',
            '<table:table-cell office:time-value="PT09H30M00S"/>',
            '<table:table-cell office:value="0" calcext:value-type="error"><text:p>#N/A</text:p>'
            "</table:table-cell>",
            ods_cell(0, 2),
            repeats=2,
        )
    )
    row = ["a b c", "", "0.0550", "False", "09:30:00", "#N/A", "0", "0"]
    assert cells(content) == {1: row, 2: row}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_json_is_read_as_services_return_it(kind):
    assert_is_the_series(read_text(json.dumps(DOCUMENTS[kind])))


def test_the_fields_of_a_parent_are_keys():
    text = json.dumps({"Results": {"series": [bls("A", 1), bls("B")]}})
    with pytest.raises(InputError, match="seriesID"):
        read_text(text)
    assert_is_the_series(read_text(text, where=["seriesID=B"]))


CUBE = {
    "id": ["sex", "t"],
    "dimension": {
        "t": {
            "label": "month",
            "category": {"index": ["2020M01", "2020M02", "2020M03", "2020M04"]},
        },
        "sex": {"category": {"index": {"2": 1, "1": 0}, "label": {"1": "men", "2": "women"}}},
    },
    "value": [1, 2, 3, 4, *VALUES],
}


def test_json_stat_is_a_panel_whose_last_dimension_changes_fastest():
    old = {"dimension": CUBE["dimension"] | {"id": CUBE["id"]}, "value": CUBE["value"]}
    sparse = CUBE | {"value": keyed(range(4, 8))}
    for document in (CUBE, {"dataset": old}, sparse):
        assert_is_the_series(read_text(json.dumps(document), where=["sex=women"]))


def test_a_parent_with_one_record_keeps_it():
    document = [{"id": "a", "data": [{"x": 1}]}, {"id": "b", "data": [{"x": 2}, {"x": 3}]}]
    assert list(cells(document).values()) == [["x", "id"], ["1", "a"], ["2", "b"], ["3", "b"]]


def test_record_n_is_line_n_and_has_every_field():
    document = [{"a": 1, "b": {"a": 2, "c": 3}}, None, {"a": 4, "d": 2**60}]
    assert cells(document) == {
        0: ["a", "b.a", "c", "d"],
        1: ["1", "2", "3", ""],
        3: ["4", "", "", "1152921504606846976"],
    }


def test_objects_keyed_by_time_are_joined_on_their_keys():
    document = {"CH": {"2001": 1, "2002": 2}, "FR": {"2002": 3, "2003": 4}}
    rows = [["time", "CH", "FR"], ["2001", "1", ""], ["2002", "2", "3"], ["2003", "", "4"]]
    assert list(cells(document).values()) == rows


def test_records_may_be_keyed_by_their_ids():
    document = {f"id-{letter}": {"x": at} for at, letter in enumerate("qwertyui")}
    assert values(read_text(json.dumps(document))) == list(range(8))


def test_tables_are_chosen_by_their_paths():
    other = {"time": [f"{year}-01-01" for year in range(2001, 2005)], "rain": [1, 2, 3, 5]}
    text = json.dumps({"at": {"Oslo": other, "Rome": {"time": MONTHS, "rain": VALUES}}})
    assert read_text(text).survey.sheets == ("at.Oslo", "at.Rome")
    assert_is_the_series(read_text(text, sheet="at.Rome"))


@pytest.mark.parametrize("wrapped", ["```json\n{}\n```\n", "// Saved today\n{}"])
def test_json_may_be_fenced_or_have_a_comment_on_top(wrapped):
    assert_is_the_series(read_text(wrapped.format(json.dumps(RECORDS))))


def test_null_and_nan_are_gaps():
    assert values(read_text("[1.5, null, NaN, 2, 4]")) == [1.5, None, None, 2, 4]


def test_text_that_starts_with_a_bracket_is_still_text():
    assert values(read_text("[Export]\nx\n1\n2\n4\n")) == [1, 2, 4]


def test_parquet_keeps_offsets_and_the_digits_of_every_type():
    columns = {
        "at": stamps([1585441800_000, 1585445400_000], "Europe/Zurich"),
        "short": Array([97.4, None], DataType.float32()),
        "exact": Array(["1.250", "2"], DataType.string()).cast(DataType.decimal128(9, 3)),
        "open": Array([True, False], DataType.bool()),
        "list": floats([1, 2]).cast(DataType.list(Field("item", DataType.float64()))),
    }
    assert cells(parquet(columns)) == {
        0: ["at", "short", "exact", "open"],
        1: ["2020-03-29T01:30:00+01:00", "97.4", "1.25", "True"],
        2: ["2020-03-29T03:30:00+02:00", "", "2", "False"],
    }


def test_the_index_that_pandas_stored_dates_the_rows():
    name = "__index_level_0__"
    assert_is_the_series(read_text(parquet({"x": floats(), name: stamps()}, [name])))
    months = Array([600, 601, 602, 603], DataType.int64())
    period = {"ARROW:extension:name": "pandas.period", "ARROW:extension:metadata": '{"freq":"M"}'}
    assert_is_the_series(read_text(parquet({"x": floats(), name: months}, [name], {name: period})))
    assert cells(parquet({"x": floats(), name: months}, [name]))[0] == ["x"]
    years = {"kind": "range", "name": "year", "start": 1990, "stop": 1994, "step": 1}
    assert read_text(parquet({"x": floats()}, [years])).series.iso_times()[-1] == "1993-01-01"


def test_a_parquet_file_is_refused_by_its_footer():
    content = parquet({"x": Array.from_numpy(np.zeros(5_000_001, np.int8))})
    with pytest.raises(InputError, match="5,000,001 rows"):
        read_text(content)


REFUSED = {
    "xlsx with a password": (renamed("EncryptedPackage"), "has a password"),
    "xls with a password": (FILES["xls"].replace(b"\xe1\0\2\0", b"\x2f\0\2\0"), "has a password"),
    "ods with a password": (ods("<manifest:encryption-data/>"), "has a password"),
    "Word": (renamed("WordDocument"), "not a workbook"),
    "Excel 4": (b"\x09\x04\x06\0\0\0\x10\0", "Excel 4 or earlier"),
    "xlsb": (zipped({"xl/workbook.bin": ""}), "xlsb.*Save the series as CSV or xlsx"),
    "short xls": (FILES["xls"][:2000], "damaged"),
    "entities": (ods(prologue='<!DOCTYPE a [<!ENTITY b "c">]>', A=ODS_ROWS), "damaged"),
    "zip in zip": (gzip.compress(zipped({"a.csv": "1\n2\n"})), "archive inside an archive"),
    "short Parquet": (FILES["parquet"][:-9], "Parquet file is damaged"),
    "short JSON": (json.dumps(RECORDS)[:-9], "JSON is cut short"),
    "broken JSON": ('[{"a": 1},\n {"a": 2,, "b": 3}]', "broken at line 2, character 10"),
    "error": ('{"error_code": 400, "error_message": "Bad key"}', "only the message 'Bad key'"),
    "errors": ('{"errors": [{"code": 4, "text": "No"}, {"code": 5, "text": "Nay"}]}', "'Nay'"),
    "no records": ('{"count": 0, "data": []}', "no table of numbers"),
    "deep": ('{"a":' * 60 + "1" + "}" * 60, "more than 50 levels"),
    "very deep": ('{"a":' * 100_000, "more than 50 levels"),
    "sparse": (json.dumps([{f"k{at}": 1} for at in range(7000)]), "limit is 40,000,000"),
    "short JSON-stat": (json.dumps(CUBE | {"value": [1, 2, 3]}), "do not match its dimensions"),
    "SDMX": ('{"dataSets": [], "structure": {}}', "SDMX.*as CSV"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_refusals_name_their_cause(kind):
    content, words = REFUSED[kind]
    with pytest.raises(InputError, match=words):
        read_text(content)


def test_json_is_counted_before_it_is_parsed():
    with pytest.raises(InputError, match="values, and the limit is 10,000,000"):
        read_text("[" + "1," * 10_000_000)
