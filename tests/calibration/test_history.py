import pytest

import predict
from predict.calibration import calibrate, place_project
from predict.calibration.encoding import encodings_of
from predict.calibration.history import read_history
from predict.errors import InputError
from predict.files.tables import table_from_rows

HEAD = "project,ksloc,testing_defects"
GOOD = "a,10,50\nb,20,90\nc,30,170\n"


@pytest.fixture
def written(tmp_path):
    def write(text):
        (tmp_path / "past.csv").write_text(text, encoding="utf-8")
        return tmp_path / "past.csv"

    return write


def read(directions=None, **columns):
    length = len(next(iter(columns.values())))
    sizes = {} if {"new", "function_points"} & set(columns) else {"ksloc": 10}
    rows = [
        {"project": i, "testing_defects": 5, **sizes} | {k: v[i] for k, v in columns.items()}
        for i in range(length)
    ]
    return read_history(table_from_rows(rows), directions or {}, (), (6, 48))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{HEAD}\na,10,50\nb,20,90\n", "fewer than 3 usable"),
        (f"{HEAD}\na,10,50\nb,20,90\nc,,4\n", r"(?s)fewer than 3.*past.csv:4: c is skipped"),
        (f"{HEAD}\n", "fewer than 3 usable"),
        (f"project,ksloc,bugs\n{GOOD}", "past.csv:1: no column .*testing_defects"),
        (f"project,size,testing_defects\n{GOOD}", 'no column is named "ksloc"'),
        (f"site,ksloc,testing_defects\n{GOOD}", 'no column is named "project"'),
        (f"project,ksloc (lines),testing_defects\n{GOOD}", "thousands of lines"),
        (f"{HEAD}\n{GOOD}d,5,-3\n", "past.csv:5: .*cannot be negative"),
        (f"{HEAD}\n{GOOD}d,-5,3\n", "past.csv:5: .*cannot be negative"),
        (f"{HEAD}\n{GOOD}d,5,many\n", 'past.csv:5: .*"many" is not a number'),
        (f"{HEAD}\n{GOOD}d,5,30%\n", "past.csv:5: .*cannot be a count"),
        (f"{HEAD}\n{GOOD}d,1e300,3\n", "past.csv:5: .*cannot be a size"),
        (f"{HEAD}\na,1e-8,1000\nb,20,90\nc,1e9,170\n", "too far apart"),
        (f"{HEAD},team\na,1,5,3\nb,2,9,4\nc,3,9,six\n", 'past.csv:4: .*"six" is not a number'),
        (f"{HEAD},fielded_defect\na,1,5,3\nb,2,9,4\nc,3,9,6\n", 'mean "fielded_defects"'),
        ("project,new,modifed,testing_defects\na,1,5,3\nb,2,9,4\nc,3,9,6\n", 'mean "modified"'),
        (f"{HEAD},new\na,1,5,1\nb,2,9,4\nc,3,9,3\n", "past.csv:3: .*not the effective size"),
        (f"{HEAD},a b,A_B\na,1,5,1,2\nb,2,9,4,2\nc,3,9,3,2\n", "two columns are named"),
        (
            "project,function_points,testing_defects,new\na,100,50,0\nb,0,90,5\nc,30,170,0\n",
            "past.csv:2: .*needs a language",
        ),
        (
            "Project_ID;Size_FP;Defects\n1;35;30\n2;28;7\n3;90;12\n",
            'named "project"; none is named "ksloc".*"testing_defects".* 3 columns: "Project_ID"',
        ),
        ("project,ksloc,released\na,1,2020-01-01\n", "tracker's export, give failures"),
        (
            "project,ksloc,fielded_defects,months_fielded\na,1,5,0\nb,2,9,4\nc,3,9,6\n",
            "past.csv:2: .*0 months",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place(written, text, message):
    with pytest.raises(InputError, match=message):
        calibrate(written(text))


def test_skipped_rows_are_listed_and_zeros_are_not_among_them(written):
    result = calibrate(written(f"{HEAD}\n{GOOD}d,,4\ne,0,4\nf,7,\ng,7,0\n"))
    assert result.projects == 4
    assert [line.rpartition("past.csv")[2] for line in result.skipped] == [
        ":5: d is skipped: it has no size, or none for new code.",
        ":6: e is skipped: its size is 0.",
        ":7: f is skipped: it has no count.",
    ]
    assert set(result.skipped) <= set(result.warnings)


def test_each_phase_uses_the_projects_that_have_its_count(written):
    head = f"{HEAD},fielded_defects\n"
    result = calibrate(written(f"{head}a,1,5,1\nb,2,9,\nc,3,9,2\nd,4,,3\ne,5,30,\n"))
    assert result.projects == 5
    assert [each.project for each in result.phases["testing"].left_out] == list("abce")
    assert [each.project for each in result.phases["fielded"].left_out] == list("acd")

    result = calibrate(written(f"{head}a,1,5,1\nb,2,9,\nc,3,9,2\n"))
    assert list(result.phases) == ["testing"]
    assert "fielded_defects is usable for 2 of 3" in result.warnings[0]


def test_sizes_by_origin_use_the_weights_of_the_project_file():
    history = read(
        new=[40, None, None],
        modified=[10, None, None],
        lightly_modified=[5, None, None],
        reused=[100, None, None],
        cots_kb=[None, 2048, None],
        function_points=[None, None, 100],
        language=["c", "C", "java"],
    ).history
    assert history.ksloc(0.1) == pytest.approx([61, 1.55648, 5.3])
    assert [(factor.name, factor.levels) for factor in history.factors] == [
        ("language", ("c", "java"))
    ]


@pytest.mark.parametrize(
    ("cells", "kind", "values"),
    [
        (["Yes", "n", "TRUE"], "yes/no", [1, 0, 1]),
        ([True, False, True], "yes/no", [1, 0, 1]),
        ([1, 0, 1], "yes/no", [1, 0, 1]),
        (["VH", "N", "vl"], "ordered", [4, 2, 0]),
        (["Very High", "nominal", "very-low"], "ordered", [4, 2, 0]),
        (["S", "L", "XL"], "ordered", [1, 3, 4]),
        (["yes", "partly", "no"], "ordered", [2, 1, 0]),
        (["web", "Embedded", "WEB"], "category", [1, 0, 1]),
        ([3, "4.5", -2], "number", [3, 4.5, -2]),
        (["10%", "50%", "0%"], "number", [0.1, 0.5, 0]),
        (["H", "n/a", None], "ordered", [3, float("nan"), float("nan")]),
    ],
)
def test_the_kind_of_a_factor(cells, kind, values):
    history = read(x=cells).history
    assert history.factors[0].kind == kind
    assert history.values[:, 0] == pytest.approx(values, nan_ok=True)


def test_the_tables_that_a_history_needs_are_listed():
    sources = read(function_points=[100, 200, 300], language=["c"] * 3).sources
    assert [source.name for source in sources] == ["size-weights", "function-points"]


def test_only_a_skewed_number_is_taken_in_logarithms():
    history = read(cost=[1, 3, 10, 30, 100], team=[1, 5, 10, 15, 20]).history
    encodings = encodings_of(history.factors, history.values)
    assert [each.logarithmic for each in encodings] == [True, False]


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"x": ["L", "M", "H", "H", "Hihg"]}, '"Hihg" is not on the scale'),
        ({"testing_defects": [1, 2.5, 3]}, "not a whole number"),
        ({"defect_density": [1, 2.5, 3]}, "known before"),
        ({"site": ["web", "car", "web."]}, '"web." and "web" count as two'),
        ({"new": [1, 2, 3], "reused": [None, 0, 1]}, '"reused" is blank and counts as 0'),
        ({"project": "aab"}, "more than one row is named a"),
    ],
)
def test_likely_slips_are_warned_of(columns, warning):
    (found,) = read(**columns).warnings
    assert warning in found


@pytest.mark.parametrize(
    ("directions", "message"),
    [
        ({"skil": "high"}, 'Did you mean "skill"'),
        ({"skill": "sideways"}, "unknown direction"),
        ({"site": "high"}, "no order"),
    ],
)
def test_a_bad_direction_is_refused(directions, message):
    with pytest.raises(InputError, match=message):
        read(directions, skill="LMH", site="abc")


def test_a_blank_for_new_code_is_not_a_zero():
    rows = [
        {"project": f"p{n}", "new": n or None, "reused": 5, "testing_defects": 9} for n in range(4)
    ]
    result = calibrate(rows)
    assert (result.projects, len(result.skipped)) == (3, 1)


def test_rows_skipped_for_one_reason_give_one_warning(written):
    blanks = "".join(f"p{number},5,\n" for number in range(40))
    result = calibrate(written(f"{HEAD}\n{GOOD}{blanks}z,0,4\n"))
    no_size, no_count = (each for each in result.warnings if "skipped" in each)
    assert "past.csv:45: z" in no_size
    assert "past.csv:5: p0" in no_count
    assert "39 more rows" in no_count
    assert len(result.skipped) == 41


@pytest.mark.parametrize("language", ["c", "java"])
def test_function_points_with_no_language_are_the_basis(written, operation, language):
    history = written("project,function_points,testing_defects\na,1e3,200\nb,3e3,600\nc,2e3,400\n")
    result = calibrate(history, size={"function_points": 500})
    assert (result.basis, result.projects) == ("function_points", 3)
    assert result.testing.density == pytest.approx(0.2, rel=0.01)
    assert result.new_project.testing.defects == pytest.approx(100, rel=0.01)
    app = {"language": language, "size": {"function_points": 500}}
    app["density"] = {"history": str(history)}
    total = predict.run(predict.load_project(operation | {"components": {"app": app}})).total
    assert total.testing_defects == pytest.approx(100, rel=0.01)
    with pytest.raises(InputError, match="per function point"):
        place_project(result, 40)
