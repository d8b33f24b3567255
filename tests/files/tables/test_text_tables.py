import io
import sys

import pytest

from predict.errors import InputError
from predict.files.tables import read_table, table_from_rows


@pytest.fixture
def read(tmp_path):
    def run(text, encoding="utf-8", expect=("end", "count"), **options):
        path = tmp_path / "t.csv"
        path.write_bytes(text.encode(encoding) if isinstance(text, str) else text)
        return read_table(path, expect=expect, **options)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "end,count\n1.5,9\n1200,7",
        "END ,  Count\r\n1.5 , 9\r\n1200 , 7\r\n\x1a",
        "end,count\r1.5,9\r1200,7\r",
        "end,count\r\r\n1.5,9\r\r\n1200,7\r\r\n",
        "end;count\n1,5;9\n1.200;7",
        "sep=;\nend;count\n1,5;9\n1 200;7",
        "end\tcount\n1,5\t9\n1\xa0200,0\t7",
        'end,count\n1.5,9\n"1,200",7',
        'end,count\n"1,5",9\n1200,7',
        "end;count\n1.5;9\n1'200;7",
        'end,count\n="1.5",9\n1.2E+03,7',
        "end count\n1,5 9\n1200 7",
        "   end (h)   count\n   -------   -----\n       1.5       9\n      1200       7\nTotal 16",
        "end (h) count\n1.5 9\n1200 7",
        "note       end  count\n           1.5      9\nnew build 1200      7",
        "# made by hand\n# end count\n1.5 9\n# a pause\n1200 7",
        "# end,count\n1.5,9\n1200,7",
        '"end" "count"\n"1" 1.5 9\n"2" 1200 7',
        "| end | count |\n|---|--:|\n| 1.5 | 9 |\n| 1200 | 7 |",
        "```csv\nend,count\n1.5,9\n1200,7\n```\n",
        "Count, by week; all rigs\nRelease,2\n\n,,\nend,count,\n1.5,9,\n,,\n1200,7,\nTotal:,16,",
        "end,count\nh,-\n1.5,9\nend,count\n1200,7\n\nExported by the test team",
        "end,count\n1.5,9\n1200,7\n,16",
        'end,count,note\n1.5,9,"a, b;\nc ""d"""\n1200,7,5" disk',
        "end,count,note\n1.5,9\n1200,7,x,,",
        '[{"end": 1.5, "count": 9}, {"count": "7", "end": 1200}]',
        '// note\n{"end": [1.5, 1200], "count": [9, 7], "tags": ["a"]}',
        '{"result": {"rows": [["end", "count"], [1.5, 9], [1200, 7]]}}',
        '{"columns": ["end", "count"], "index": [0, 1], "data": [[1.5, 9], [1200, 7]]}',
        '{"end": {"0": 1.5, "1": 1200}, "count": {"0": 9, "1": 7}}',
    ],
)
def test_the_same_table(read, text):
    table = read(text)
    assert table.require("end").numbers() == [1.5, 1200]
    assert table.require("failures", "count").numbers() == [9, 7]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    assert read("end;name\n1;Système", encoding).require("name").texts() == ["Système"]


@pytest.mark.parametrize(
    ("text", "options", "numbers"),
    [
        ("end\n2,5\n5\n9,25", {}, [2.5, 5, 9.25]),
        ("end\n2,5\n5,5", {}, [2.5, 5.5]),
        ("2,5\n5\n9,25", {}, [2.5, 5, 9.25]),
        ("1,5\n2,5", {"decimal": "comma"}, [1.5, 2.5]),
        ("end\n950\n1 200\n12 000", {}, [950, 1200, 12000]),
        ("end\n950\n1,200", {"decimal": "point"}, [950, 1200]),
        ("end\n1.200\n2.125", {}, [1.2, 2.125]),
        ("end;x\n1.200;0,5\n3;1", {}, [1200, 3]),
        ('end,x\n"1,23,456",1\n5%,1\nn/a,1\n,1\n0,1', {}, [123456, 0.05, None, None, 0]),
    ],
)
def test_numbers(read, text, options, numbers):
    assert read(text, **options).columns[0].numbers() == numbers


def test_only_one_reading_is_plausible(read):
    column = read("end\n950\n1,200").columns[0]
    assert column.numbers(lambda numbers: numbers == sorted(numbers)) == [950, 1200]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("end\n950\n1,200", r":3:.*1200 or 1\.2.*decimal="),
        ("end\n950\n1.200", ":3:.*decimal="),
        ("end;version\n1.200;1.5", ":2:.*decimal="),
        ("end;x\n1,5;1\n2.5;1", ":3:.*different decimal marks"),
        ('end,modules\n1.200,"1,2"', ":2:.*decimal="),
        ("end,x\n1_0,1", ":2:.*not a number"),
        ("end,count\n1,9\n2,5,7\n3,1", ":3:.*3 values"),
        ("id,end,note\n1,2,\n2,3,5,\n3,4,x", ":3:.*4 values"),
        ('end,note\n1,"open\n2,b\n', ":2:.*never closes"),
        ('end,note\n1,"a\n2,b\n3,c"\n', ":2:.*rows below"),
        ("x end count\n1 2 3\n2 2 3\n3 4 5 6 7", ":4:.*5 values"),
        ("end,END\n1,2", "two columns"),
        ("edn,count\n1,2", 'Did you mean "edn"'),
        ('[{"end": 1},\n]', ":[12]: not valid JSON"),
        ('[{"end": 1, "end": 2}]', "repeated"),
        ('{"a": [{"end": 1}], "b": [{"end": 2}]}', "several tables"),
        ("[" * 100_000, "nested too deeply"),
        ("<html><table>", "HTML"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls"),
        (b"end\n1\n\0\0\0\0\n5\n" + b"6\n" * 50, "not a text file"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text).require("end").numbers()


def test_places_units_and_what_is_left_out(read):
    table = read('Title\n\nEnd (h),Note\n1,"a\nb"\n\n2,c\nTotal,3\n')
    assert [table.place(row)[-7:] for row in range(len(table))] == ["t.csv:4", "t.csv:7"]
    assert (table.require("end").label, table.require("end").unit) == ("End", "h")
    assert table.left_out == ("1 title line", "1 totals row", "1 empty row")


def test_rows_of_words_are_kept(read):
    text = "Project,KSLOC,Team\nTotal Recall,5,new\nMax,7,\nSum,9,old\nPump 2,,"
    table = read(text, expect=("project", "ksloc"))
    assert table.require("project").texts() == ["Total Recall", "Max", "Sum", "Pump 2"]
    assert [column.is_numeric for column in table.columns] == [False, True, False]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"end\n4\n")))
    assert read_table("-").place(0) == "standard input:2"


def test_rows_in_memory():
    table = table_from_rows([{"project": "Total", "ksloc": 3}, {"project": 7, "x": True}])
    assert table.require("project").texts() == ["Total", "7"]
    assert table.require("KSLOC").numbers() == [3, None]
    assert table.place(1) == "the table, row 2"
