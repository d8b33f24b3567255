from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from predict.errors import InputError
from predict.files.dates import parse_date, read_dates
from predict.files.tables import table_from_rows


def days(*cells, order=None):
    return read_dates(table_from_rows({"date": cell} for cell in cells).columns[0], order)[0]


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-02-19", "2024/2/19", "2024.02.19", "20240219", "2024年2月19日", "2024-Feb-19"),
        *("2024-02-19T23:59:59.123-08:00", "2024-02-19 00:10 UTC", "20240219T101500Z"),
        *("19/Feb/24 4:05 PM", "19-FEB-2024", "19 February 2024", "19. Februar 2024"),
        *("Feb 19, 2024, 4:05 p.m.", "February 19th, 2024 at 16:05", "19 févr. 2024"),
        *("Mon, 19 Feb 2024 16:05:00 +0100", "Mon Feb 19 16:05:00 UTC 2024", "19Feb2024"),
        *("19/02/2024", "2/19/24 4:05:09 PM", "19.02.24 16:05", "19 de febrero de 2024"),
        *(45341, "45341.75", 1708358700, 1708358700000, datetime(2024, 2, 19, 23)),
    ],
)
def test_spellings(cell):
    assert days(cell) == [date(2024, 2, 19)]


@pytest.mark.parametrize(
    "cell", ["31/02/2024", "19 Feb", "Feb-24", "yesterday", "7", "1900-01-01", "1/2", "Mon 10:15"]
)
def test_not_dates(cell):
    with pytest.raises(InputError, match=r"row 2.*not a date"):
        days("2024-01-01", cell)


def test_order_of_day_and_month():
    assert days("01/02/2024", "13/02/2024")[0] == date(2024, 2, 1)
    assert days("01/02/2024", "02/13/2024")[0] == date(2024, 1, 2)
    assert days("01.02.2024") == [date(2024, 2, 1)]
    assert days("01.02.2024", order="month-first") == [date(2024, 1, 2)]
    assert days("02/02/2024", "") == [date(2024, 2, 2), None]
    assert parse_date("01/02/2024", "month-first") == date(2024, 1, 2)


@pytest.mark.parametrize(
    ("cells", "order", "message"),
    [
        (("01/02/2024 4:05 PM",), None, "day_first=True"),
        (("13/02/2024", "02/14/2024"), None, "row 2.*different orders"),
        (("13/02/2024",), "month-first", "if read month-first"),
        (("24-02-03", "24-02-19", "24-03-11"), None, "begin with the year"),
        ((datetime(2024, 1, 2), "13/02/2024"), "day-first", "Excel may have swapped"),
    ],
)
def test_doubt_is_refused(cells, order, message):
    with pytest.raises(InputError, match=message):
        days(*cells, order=order)


@given(
    st.datetimes(datetime(1970, 1, 1), datetime(2068, 1, 1)),
    st.sampled_from(["%Y-%m-%d %H:%M", "%d/%b/%y %I:%M %p", "%d/%m/%Y", "%A, %B %d, %Y", "%c"]),
)
def test_round_trip(moment, spelling):
    assert days(moment.strftime(spelling), order="day-first") == [moment.date()]


@pytest.mark.parametrize(
    ("text", "month"),
    [
        ("08/一月/24 9:05 上午", 1),
        ("08/十二月/24 下午9:05", 12),
        ("08/2月/24 9:05 午前", 2),
        ("2024/3/8 上午9:05", 3),
        ("8 января 2024 \N{CYRILLIC SMALL LETTER GHE}. 9:05", 1),
        ("08/сент./24 9:05 ДП", 9),
        ("08/paź/24 9:05 PM", 10),
        ("08/lip/24", 7),
        ("08/ene./24 9:05 a. m.", 1),
        ("8 de marzo de 2024 a las 9:05", 3),
        ("08/Mrz/24 9:05 nachm.", 3),
        ("08/out/24", 10),
        ("08/giu/24", 6),
        ("08/fevr/24", 2),
    ],
)
def test_month_names_and_day_periods(text, month):
    assert parse_date(text) == date(2024, month, 8)
