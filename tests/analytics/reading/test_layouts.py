import datetime
import gzip

import pytest

from analytics.core.errors import InputError
from analytics.reading import read_each, survey
from analytics.settings.reading import ReadingOptions
from tests.analytics.reading.files import lines, read_text, told, values, workbook

ROWS = ["2020-01,3.5", "2020-02,4", "2020-03,2.25", "2020-04,7"]
CLEAN = lines("month,sales", *ROWS)
VALUES = [3.5, 4, 2.25, 7]

SAME_SERIES = {
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "pipes": CLEAN.replace(",", "|"),
    "excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "bare cr": CLEAN.replace("\n", "\r"),
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "gzip": gzip.compress(CLEAN.encode()),
    "title": "Shop figures, 2020\n" + CLEAN,
    "year as title": "2020\n\n" + CLEAN,
    "metadata": "Source,Till\nUpdated,2021-03-04\nRows,4\n" + CLEAN,
    "comments": "# exported, 2021\n#\n" + CLEAN + "# end\n",
    "commented header": "# exported\n# " + CLEAN,
    "units row": lines("month,sales", "yyyy-mm,(euro)", *ROWS),
    "metadata as header": lines("Title,sales", "Code,0042", "Unit,euro", "Notes,", *ROWS),
    "notes": CLEAN + "\nSource: till, 2021\nTotal,16.75\n",
    "repeated header": lines("month,sales", *ROWS[:2], "", "month,sales", *ROWS[2:]),
    "empty rows": lines("month,sales", ",", ROWS[0], "", *ROWS[1:], ",", ","),
    "row numbers": lines(",month,sales", *(f"{at},{row}" for at, row in enumerate(ROWS))),
    "row names of R": lines("month,sales", *(f'"{at + 1}",{row}' for at, row in enumerate(ROWS))),
    "newest first": lines("month,sales", *ROWS[::-1]),
    "value first": lines("sales,month", *(",".join(row.split(",")[::-1]) for row in ROWS)),
    "empty columns": lines(*(f",{row},," for row in CLEAN.split())),
    "one quoted cell a row": lines(*(f'"{row}"' for row in CLEAN.split())),
    "across": lines("item,2020-01,2020-02,2020-03,2020-04", "sales,3.5,4,2.25,7"),
    "across under years": lines(",2020,,,", "item,Jan,Feb,Mar,Apr", "sales,3.5,4,2.25,7"),
    "workbook": workbook(
        Sheet=[["Shop"], [], ["month", "sales"]]
        + [[datetime.date(2020, at + 1, 1), value] for at, value in enumerate(VALUES)]
    ),
}


@pytest.mark.parametrize("kind", SAME_SERIES)
def test_a_file_reads_like_the_clean_one(kind):
    reading = read_text(SAME_SERIES[kind])
    series = reading.series
    assert (series.name, values(reading)) == ("sales", VALUES)
    assert series.iso_times() == ["2020-01-01", "2020-02-01", "2020-03-01", "2020-04-01"]
    assert (series.frequency, reading.period, told(reading, prominent=True)) == ("monthly", 12, "")


def test_shuffled_rows_are_sorted_with_a_caution_until_that_is_confirmed():
    text = lines("month,sales", ROWS[2], ROWS[0], ROWS[3], ROWS[1])
    reading = read_text(text)
    (caution,) = reading.cautions
    assert (values(reading), "were sorted" in caution.text) == (VALUES, True)
    confirmed = read_text(text, **caution.actions[0].changes)
    assert (values(confirmed), confirmed.cautions) == (VALUES, ())


def test_skipped_lines_are_listed_by_number():
    said = told(read_text("Shop\nFigures\n\n" + CLEAN + "\nSource: till\n"))
    assert "above the data were skipped (lines 1-2)" in said
    assert "below the data were skipped (line 10)" in said


@pytest.mark.parametrize(
    "text",
    [
        "3.5\n4\n2.25\n7",
        "x\n3.5\n4\n2.25\n7\n",
        "My data\nx\n3,5\n4\n2,25\n7\n",
        ",0\n0,3.5\n1,4\n2,2.25\n3,7\n",
        "t y\n4 7\n3 2.25\n2 4\n1 3.5\n",
        "3.5, 4, 2.25, 7\n",
        "shop,x\na,3.5\nb,4\nc,2.25\nd,7\nTotal,16.75\n",
    ],
)
def test_values_without_dates(text):
    reading = read_text(text)
    assert (values(reading), reading.series.frequency) == (VALUES, "none")


def test_no_header():
    reading = read_text(lines(*ROWS))
    assert (reading.series.name, values(reading)) == ("Column 2", VALUES)


def test_an_empty_line_in_a_lone_column_is_announced_and_can_be_a_gap():
    text = "x\n1\n2\n\n4\n5\n"
    assert "line 4" in told(read_text(text), prominent=True)
    assert values(read_text(text, gaps="keep")) == [1, 2, None, 4, 5]
    assert values(read_text(text.replace("\n\n", '\n""\n'))) == [1, 2, None, 4, 5]


def test_a_two_row_header_is_joined():
    text = lines(",North,,South,", "month,in,out,in,out", *(f"{row},1,2,{row[6]}" for row in ROWS))
    assert values(read_text(text, column="South out")) == [1, 2, 3, 4]


def test_prose_above_a_spaced_header_is_no_header():
    rows = (f"2020 {at + 1} {value}" for at, value in enumerate(VALUES))
    text = lines("Estimates are marked with a star", "yyyy mm rain", *rows)
    assert read_text(text).series.name == "rain"


def test_the_choice_among_columns_is_stated():
    text = lines("month,sales,costs", *(f"{row},{row[6]}.5" for row in ROWS))
    assert "column 'sales'. The file also has 'costs'" in told(read_text(text), prominent=True)
    for column in ("costs", "COSTS", "3"):
        assert values(read_text(text, column=column)) == [1.5, 2.5, 3.5, 4.5]
    with pytest.raises(InputError, match=r"no column 'cost'.*'sales', 'costs'"):
        read_text(text, column="cost")


def test_a_legacy_code_page():
    text = CLEAN.replace("sales", "Umsätze in €")
    assert read_text(text.encode("cp1252")).series.name == "Umsätze in €"


def test_a_sheet_can_be_chosen():
    book = workbook(About=[["Read me"]], A=[["x"], [1], [2], [3]], B=[["x"], [4], [5], [6]])
    assert values(read_text(book)) == [1, 2, 3]
    assert values(read_text(book, sheet="b")) == [4, 5, 6]


PANEL = lines(
    "land,sex,year,value,flag",
    *(
        f"{land},{sex},{2000 + at},{base + more + at},{'p' if at == 3 else ''}"
        for at in range(4)
        for land, base in (("Fiji", 100), ("Peru", 200))
        for sex, more in (("F", 10), ("M", 20))
    ),
)


def test_a_panel_asks_for_its_keys():
    with pytest.raises(InputError, match=r"'land' \('Fiji', 'Peru'\); 'sex'") as raised:
        read_text(PANEL)
    assert raised.value.setting == "where"
    assert [key.name for key in survey(PANEL.encode(), ReadingOptions()).keys] == ["land", "sex"]
    with pytest.raises(InputError, match="told apart by 'sex'"):
        read_text(PANEL, where=("land=Peru",))
    assert values(read_text(PANEL, where=("land=peru", "sex=F"))) == [210, 211, 212, 213]
    with pytest.raises(InputError, match=r"'Chad' in 'land'. Choose from 'Fiji', 'Peru'"):
        read_text(PANEL, where=("land=Chad",))


def test_a_panel_can_be_summed():
    assert values(read_text(PANEL, where=("land=Fiji",), aggregate="sum")) == [230, 232, 234, 236]


def test_every_series_of_a_long_or_a_wide_file():
    found = {name: values(one) for name, _, one in read_each(PANEL.encode(), ReadingOptions())}
    assert list(found) == ["Fiji, F", "Fiji, M", "Peru, F", "Peru, M"]
    assert found["Peru, M"] == [220, 221, 222, 223]
    wide = lines("month,a,b", *(f"{row},9" for row in ROWS)).encode()
    assert [name for name, *_ in read_each(wide, ReadingOptions())] == ["a", "b"]


def test_years_across_with_a_row_for_each_series():
    text = lines("Title", "land,code,2001,2002,2003,", "Fiji,FJ,,2,3,", "Peru,PE,4,5,6,")
    assert values(read_text(text, where=("land=Peru",))) == [4, 5, 6]
    assert read_text(text, column="Fiji").series.iso_times() == ["2002-01-01", "2003-01-01"]
    with pytest.raises(InputError, match="several series"):
        read_text(text)


MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
YEARS = [",".join([str(2000 + y), *(f"{12 * y + m}.5" for m in range(12))]) for y in range(3)]


@pytest.mark.parametrize(
    "text",
    [
        lines(",".join(["Year", *MONTHS, "Annual"]), *(f"{row},99" for row in YEARS)),
        lines(",".join(["Year", *map(str, range(1, 13))]), *YEARS),
        lines(",".join(MONTHS), *YEARS).replace(",", " "),
        lines(*YEARS),
        lines("2000 2002", *YEARS, "-99.99", "An index").replace(",", " "),
        lines(
            "Month,2000,2001,2002",
            *(f"{name},{m}.5,{m + 12}.5,{m + 24}.5" for m, name in enumerate(MONTHS)),
        ),
    ],
)
def test_a_year_by_month_grid_is_unrolled(text):
    reading = read_text(text)
    assert values(reading) == [at + 0.5 for at in range(36)]
    assert reading.series.extent == "36 months, 2000-01 to 2002-12"


def test_stacked_frequencies():
    text = lines("t,x", "2020,9", "2021,8", "2020 Q1,5", "2020 Q2,6", *ROWS)
    assert values(read_text(text)) == VALUES
    assert "the yearly and quarterly ones were skipped" in told(read_text(text), prominent=True)
    assert values(read_text(text, frequency="quarterly")) == [5, 6]


def test_a_regressor_is_not_guessed_to_be_the_series():
    assert read_text("price,sales\n5,1\n3,7\n8,2\n", ["price"]).series.name == "sales"


def test_regressors_run_on_past_the_series():
    text = lines("month,sales,price", *(f"{row},{row[6]}" for row in ROWS), "2020-05,,5")
    reading = read_text(text, ["price"], column="sales")
    assert (values(reading), reading.regressors["price"].tolist()) == (VALUES, [1, 2, 3, 4, 5])


@pytest.mark.parametrize("prefix", ["V", "M", "Q", "D"])
def test_numbered_columns_are_not_times(prefix):
    rows = (
        f"2020-{m + 1:02},{m}.5," + ",".join("01"[m % 4 == c] for c in range(4)) for m in range(12)
    )
    reading = read_text(
        lines("date,y," + ",".join(prefix + n for n in "1234"), *rows), [prefix + "2"]
    )
    assert values(reading) == [m + 0.5 for m in range(12)]
    assert reading.regressors[prefix + "2"].tolist() == [0, 1, 0, 0] * 3


@pytest.mark.parametrize(
    ("yes", "no"), [("True", "False"), ("yes", "no"), ("Y", "N"), ("ja", "nein")]
)
def test_yes_and_no_are_numbers(yes, no):
    rows = (f"{row},{flag}" for row, flag in zip(ROWS, [yes, no, no, yes], strict=True))
    text = lines("month,sales,open", *rows)
    assert read_text(text, ["open"]).regressors["open"].tolist() == [1, 0, 0, 1]
    assert (values(read_text(text)), read_text(text).cautions) == (VALUES, ())


def test_names_go_to_the_columns_that_they_stand_over():
    tabs = lines("month\t\tA LONG NAME\tsales", *(row.replace(",", "\t\t1\t\t") for row in ROWS))
    spaces = lines(
        "   Date       other    net sales",
        *(f"2020  {at + 1}  1       1{at}    {value:8.2f}" for at, value in enumerate(VALUES)),
    )
    assert values(read_text(tabs, column="sales")) == VALUES
    assert values(read_text(spaces, column="net sales", time="1+2+3")) == VALUES


def test_a_single_year_is_known_by_the_month_beside_it():
    rows = (f"2025 06 19 {hour:04.1f} {hour}.5" for hour in range(24))
    series = read_text(lines("#YYY MM DD hh.h y", *rows)).series
    assert series.extent == "24 hours, 2025-06-19 00:00 to 2025-06-19 23:00"
