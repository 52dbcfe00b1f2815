import pytest

from analytics.core.errors import InputError
from tests.analytics.reading.files import lines, read_text, told, values


def column(*cells, mark=";"):
    rows = (f'{2000 + at}{mark}"{cell}"' for at, cell in enumerate(cells))
    return lines(f"year{mark}x", *rows)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,5", "-2,25", "3"], [1.5, -2.25, 3]),
        (["1,234.5", "12", "1,000,000"], [1234.5, 12, 1e6]),
        (["1.234,5", "12", "1.000.000"], [1234.5, 12, 1e6]),
        (["1 234,5", "2\u202f000", "3\xa0000"], [1234.5, 2000, 3000]),
        (["1'234.5", "2’000", "7"], [1234.5, 2000, 7]),
        (["$1.50", "-$2", "€ 3"], [1.5, -2, 3]),
        (["1.5%", "2 %", "-3%"], [1.5, 2, -3]),
        (["−1.5", "(2.5)", "3-"], [-1.5, -2.5, -3]),
        (["1e3", "-.5", "+2.5E-2"], [1000, -0.5, 0.025]),
        (["5.1 p", "5.2*", "5.3"], [5.1, 5.2, 5.3]),
    ],
)
def test_number_formats(cells, expected):
    assert values(read_text(column(*cells))) == expected


@pytest.mark.parametrize("mark", ["", ".", "..", ":", "NA", "null", "***", "-", "#N/A", "n/a"])
def test_missing_marks(mark):
    reading = read_text(column("1", mark, "3", "4"))
    assert (values(reading), told(reading, prominent=True)) == ([1, None, 3, 4], "")


def test_text_among_numbers_is_a_gap_that_is_announced():
    reading = read_text(column("1", "2", "oops", "4", "5"))
    assert values(reading) == [1, 2, None, 4, 5]
    assert "'oops' (line 4)" in told(reading, prominent=True)


def test_a_sentinel_is_announced_and_reversible():
    text = column("315.7", "-99.99", "316.2", "317.1")
    assert values(read_text(text)) == [315.7, None, 316.2, 317.1]
    assert "-99.99" in told(read_text(text), prominent=True)
    assert values(read_text(text, keep_sentinels=True))[1] == -99.99


def test_a_lone_repeated_negative_is_questioned_but_kept():
    text = column(*(str(-17 if at % 9 == 3 else at) for at in range(30)))
    assert "-17 is the only negative value" in told(read_text(text), prominent=True)
    assert (values(read_text(text))[3], values(read_text(text, missing=("-17",)))[3]) == (
        -17,
        None,
    )


def test_nines_among_their_like_are_values():
    assert values(read_text(column("-99", "-80", "40", "999", "950"))) == [-99, -80, 40, 999, 950]


@pytest.mark.parametrize(("rule", "value"), [(None, 0.5), ("zero", 0), ("missing", None)])
def test_censored_cells(rule, value):
    assert values(read_text(column("2", "<1", "3"), censored=rule)) == [2, value, 3]


def test_a_mark_before_three_digits_is_stated_as_a_guess():
    text = column("105.070", "98.200", "101.000")
    assert "'105.070' was read as 105.07, but could be 105070" in told(read_text(text), True)
    assert values(read_text(text, decimal="comma")) == [105070, 98200, 101000]
    assert values(read_text(column("1.070", "980", "1.100"))) == [1070, 980, 1100]
    assert values(read_text(column("1,070", "2,980", mark=","))) == [1070, 2980]
    assert not told(read_text("year,x\n2000,105.070\n2001,98.200\n"), prominent=True)


def test_unquoted_commas_in_numbers_are_refused_not_cut():
    with pytest.raises(InputError, match=r"line 3.*comma in a number"):
        read_text(lines("month,x", "2020-01,950", "2020-02,1,250", "2020-03,990"))


def test_a_column_of_text_is_refused_with_the_alternatives():
    text = lines("year,who,x", "2000,Ann,1", "2001,Bob,5", "2002,Cy,2")
    with pytest.raises(InputError, match=r"text such as 'Ann'.*'x'"):
        read_text(text, column="who")
