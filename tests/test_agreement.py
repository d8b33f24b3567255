"""Properties of generated projects and failures: every format and command tells one story."""

import csv
import datetime
import html
import json
import re

import numpy as np
import openpyxl
import pytest
from pytest import approx

import predict
from predict.reports.views.chain import chain_steps

START = datetime.date(2026, 1, 5)
VERDICT = re.compile(r"is (NOT MET|MET)\b.*?chance that [^%]*? ([<>]?[\d.]+)%")


def made_up_project(seed):
    """Its requirement is near its prediction, so that either verdict is likely."""
    random = np.random.default_rng(seed)

    def sometimes(chance, **keys):
        return keys if random.random() < chance else {}

    def amount(low, high):
        return float(f"{np.exp(random.uniform(np.log(low), np.log(high))):.3g}")

    names = ["logic", "io", "display"][: random.integers(1, 4)]
    components = {
        name: {"size": {"new": amount(2, 40)}, "density": {"fielded": amount(0.2, 2)}}
        | sometimes(0.3, severe_fraction=amount(0.01, 0.3))
        | sometimes(0.2, duty_cycle="office")
        | sometimes(0.2, density={"combine": [{"fielded": 0.3}, {"fielded": amount(0.5, 5)}]})
        for name in names
    }
    growth = [{"rate": amount(1, 6)}, {"rate": 3, "shape": 1.5}, {"hours": amount(5e3, 5e4)}]
    project = {
        "mission": amount(1, 100),
        "duty_cycle": "continuous",
        "severe_fraction": amount(0.01, 0.2),
        "restore": [{"time": amount(0.1, 4)}],
        "growth": growth[seed % 3] | {"months": 14},
        "components": components | sometimes(0.25, database={"mttcf": amount(2e4, 2e5)}),
    }
    project |= sometimes(0.3, copies=int(random.integers(2, 30)))
    project |= sometimes(0.3, failures_per_defect=2)
    project |= sometimes(0.3, testing={"extra_months": int(random.integers(1, 4))})
    project |= sometimes(0.3, uncertainty={"severe_fraction": 3, "restore": 2})
    project |= sometimes(0.3, releases=[{"name": "B", "month": 4, "sizes": {"logic": {"new": 5}}}])
    project |= sometimes(0.5, hardware={"supply": {"mtbf": amount(2e4, 1e6), "mttr": 2}})
    month = int(random.integers(2, 13))
    prediction = predict.run(predict.load_project(project))
    figures, near = prediction.total.months[month - 1], amount(0.4, 2.5)
    choices = [
        {"mttcf": round(figures.mttcf_hours * near)},
        {"availability": 1 - (1 - figures.availability) / near},
        {"reliability": figures.reliability ** (1 / near)},
    ]
    if prediction.system:
        choices += 2 * [
            {"system_mtbcf": round(prediction.system.months[month - 1].mtbcf_hours * near)}
        ]
    when = {"month": month} if random.random() < 0.7 else {"months": [1, month]}
    return project | {"requirement": when | choices[random.integers(len(choices))]}


def made_up_reports(seed, project):
    """Over three months, and within a factor of about 3 of the prediction."""
    random, prediction = (
        np.random.default_rng([seed, 1]),
        predict.run(predict.load_project(project)),
    )
    rows = []
    for name, scope in prediction.components.items():
        months = scope.testing_months if phase_of(seed) == "test" else scope.months
        for at, month in enumerate(months[:3]):
            for _ in range(random.poisson(month.defects * 3 ** random.uniform(-1, 1))):
                day = START + datetime.timedelta(30 * at + int(random.integers(30)))
                rows.append(f"{day},{name},{random.choice(['north', 'south'])}")
    return "\n".join(["Created,Component,Site", f"{START},logic,north", *sorted(rows)]) + "\n"


def phase_of(seed):
    return "test" if seed % 2 else "field"


@pytest.fixture
def case(seed, write_yaml):
    """A project's file, and the file and flags of its failures."""
    project = made_up_project(seed)
    reports = write_yaml(made_up_reports(seed, project), "reports.csv")
    flags = ["--phase", phase_of(seed), "--since", START, "--end", START + datetime.timedelta(89)]
    flags += ["--component-column", "Component"] * (seed % 4 > 1)
    return write_yaml(project), (reports, *flags)


def text_of(path):
    """What a reader sees of a file, in reading order. Of a workbook, the sheet that opens."""
    if path.suffix == ".xlsx":
        sheet = openpyxl.load_workbook(path, data_only=True, read_only=True).worksheets[0]
        text = " ".join(str(cell) for row in sheet.values for cell in row if cell is not None)
    elif path.suffix == ".csv":
        with path.open(encoding="utf-8-sig") as file:
            text = " ".join(cell for row in csv.reader(file) for cell in row)
    else:
        text = re.sub(r"(?s)<(style|svg).*?</\1>", "", path.read_text(encoding="utf-8"))
        text = html.unescape(re.sub("<[^!>][^>]*>", " ", text))
    return " ".join(text.split())


def assert_tells(text, requirement, doubts):
    """Its first verdict is this one, with this chance, and no doubt is left out."""
    word, chance = VERDICT.search(text).groups()
    assert (word == "MET") == requirement["met"]
    assert float(chance.lstrip("<>")) == approx(100 * requirement["probability"], abs=1)
    for doubt in doubts:
        # A report for a customer may put a flag or a key into words.
        assert doubt[:30] in text or re.search("--|_", doubt[:30]), doubt


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("with_failures", [False, True], ids=["predicted", "tracked"])
def test_every_format_gives_one_verdict(cli, case, tmp_path, seed, with_failures):
    project, failures = case
    command = ("track", project, *failures) if with_failures else ("run", project)
    document = cli(*command, "--json").json
    prediction = document.get("updated", document)
    requirement, doubts, terminal = prediction["requirement"], document["doubts"], cli(*command)
    code = 0 if requirement["met"] else 1
    assert (terminal.code, set(doubts) <= set(document["warnings"])) == (code, True)
    assert requirement["met"] == all(c["predicted"] >= c["required"] for c in requirement["checks"])
    assert_tells(terminal.prose.partition("required predicted")[0], requirement, doubts)
    for suffix in (".json", ".csv", ".xml", ".html" if seed % 2 else ".xlsx"):
        path = tmp_path / f"out{suffix}"
        outcome = cli("export", project, "-o", path, *("--failures", *failures) * with_failures)
        assert outcome.code == code
        assert_tells(outcome.prose, requirement, doubts)
        if suffix == ".json":
            exported = json.loads(path.read_text(encoding="utf-8"))
            for key in ("requirement", "total", "components", "system"):
                assert exported.get(key) == prediction.get(key)
        else:
            assert_tells(text_of(path), requirement, doubts)


@pytest.mark.parametrize("seed", range(50, 56))
def test_whatif_allocate_and_demonstrate_start_from_the_prediction(seed):
    project = predict.load_project(made_up_project(seed))
    prediction = predict.run(project)
    month, check = prediction.total.months[prediction.month - 1], prediction.requirement.checks[0]
    baseline = predict.compare(project, {"mission": 3}).to_dict()["baseline"]
    assert baseline["mttcf_hours"] == approx(month.mttcf_hours)
    span = prediction.total.months[check.months[0] - 1 : check.months[1]]
    rate = np.mean([each.critical_failure_rate for each in span])
    blocks = predict.allocate(project).blocks
    assert sum(blocks[name].predicted_rate for name in prediction.components) == approx(rate)
    assert predict.demonstrate(project=project, mttcf=100).predicted_mttf == approx(1 / rate)


@pytest.mark.parametrize("seed", range(4, 8))
def test_the_rbd_rows_add_up_before_and_after_the_failures(cli, case, tmp_path, seed):
    project, failures = case
    cli("export", project, "--failures", *failures, "-o", tmp_path / "out.json")
    exported = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))
    rows = {row["name"]: row for row in exported["rbd"] if row["scope"] == "critical"}
    for prefix, prediction in (("", exported["before"]), ("tracked_", exported)):
        rate, month = (
            f"{prefix}failure_rate_per_hour",
            prediction["total"]["months"][exported["month"] - 1],
        )
        assert sum(rows[name][rate] for name in prediction["components"]) == approx(
            rows["total"][rate]
        )
        assert rows["total"][rate] == approx(month["critical_failure_rate"])
        total = prediction["total"]
        by_month = sum(each["defects"] for each in total["months"])
        assert total["fielded_defects"] == approx(by_month + total["later_defects"])
    found = exported["tracking"]
    defects = exported["total"][
        "testing_defects" if found["phase"] == "test" else "fielded_defects"
    ]
    assert defects >= found["observed"] * (1 - 1e-9)


@pytest.mark.parametrize("seed", range(10, 13))
def test_no_filter_improves_a_verdict_without_a_doubt(cli, case, seed):
    project, (reports, *flags) = case
    whole = cli("track", project, reports, *flags, "--json").json
    filters = [("--only", "Site=north"), ("--leave-out", "Component=logic")]
    late = START + datetime.timedelta(40)
    for changed in [
        *([*flags, *each] for each in filters),
        [late if flag == START else flag for flag in flags],
        [*flags[:4], "--until", late, *flags[6:]],
    ]:
        outcome = cli("track", project, reports, *changed, "--json")
        if outcome.code == 2:
            assert "--component" in outcome.err
        elif outcome.json["observed"] < whole["observed"]:
            assert any(re.search("drops|leaves out", text) for text in outcome.json["doubts"])


@pytest.mark.parametrize("seed", range(16, 24))
def test_a_release_changes_nothing_before_it(seed):
    project = made_up_project(seed)
    month = project["requirement"].get("month") or project["requirement"]["months"][1]
    release = {"name": "Z", "month": max(month, 5), "sizes": {"logic": {"new": 50}}}
    later = project | {"releases": [*project.get("releases", []), release]}
    without, with_it = (
        predict.run(predict.load_project(each)).to_dict() for each in (project, later)
    )
    for key in ("months", "testing_months"):
        assert_close(with_it["total"][key][:month], without["total"][key][:month])
    if "system" in without:
        assert_close(with_it["system"]["months"][:month], without["system"]["months"][:month])
    assert_close(with_it["requirement"]["checks"], without["requirement"]["checks"])


@pytest.mark.parametrize("seed", range(28, 30))
def test_a_later_release_changes_no_tracked_verdict(cli, case, seed):
    project, failures = case
    release = "releases=[{name: Z, month: 13, sizes: {logic: {new: 50}}}]"
    without, with_it = (
        cli("track", project, *failures, "--set", setting, "--json").json
        for setting in ("releases=[]", release)
    )
    assert_close(with_it["months"], without["months"])
    assert_close(*(each["updated"]["requirement"]["checks"] for each in (with_it, without)))


def assert_close(found, expected):
    if isinstance(expected, dict):
        assert found.keys() == expected.keys()
        found, expected = list(found.values()), list(expected.values())
    if isinstance(expected, list):
        for one, other in zip(found, expected, strict=True):
            assert_close(one, other)
    else:
        assert found == (approx(expected, rel=1e-6) if isinstance(expected, float) else expected)


@pytest.mark.parametrize("seed", range(32, 36))
def test_the_total_is_what_was_found_and_what_remains(seed):
    random = np.random.default_rng(seed)
    times = np.sort(random.weibull(random.uniform(0.8, 2), random.integers(15, 90))) * 100
    times = times[: -int(random.integers(1, 8))]
    counts = np.histogram(times, 12, (0, times[-1]))[0]
    data = predict.failure_data(counts=counts) if seed % 2 else predict.failure_data(times=times)
    fits = [each for each in predict.fit(data).to_dict()["fits"] if each["remaining"] is not None]
    assert fits
    for each in fits:
        assert each["remaining"] >= 0, each["model"]
        assert each["total"] == approx(data.failures + each["remaining"]), each["model"]
        assert each["found_share"] == approx(data.failures / each["total"]), each["model"]


def recomputed(working):
    """Each calculation in a line of the chain: its value, and the result that is printed."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", working).replace("[", "(").replace("]", ")")
    text = re.sub(r" \((?!exp)[a-zA-Z][^()]*\)|MTSWR |(?<=\d) h\b", "", text)
    for left, right in re.findall(
        r"((?:exp|[-+x/^() ]|\d[\d.]*(?:e-?\d+)?)+) = ([\d.e-]*\d)", text
    ):
        if re.search(r" [-+x/] ", left):
            formula = left.replace(" x ", " * ").replace("^", "**")
            yield eval(formula, {"exp": np.exp}), float(right)


@pytest.mark.parametrize("seed", range(36, 44))
def test_the_printed_chain_recomputes(write_yaml, seed):
    project = made_up_project(seed)
    reports = write_yaml(made_up_reports(seed, project), "reports.csv")
    loaded, data = predict.load_project(project), predict.read_failures(reports)
    found = predict.track(loaded, data, phase=phase_of(seed))
    for prediction in (found.prior, found.updated):
        sums = [
            (s.working, *pair) for s in chain_steps(prediction) for pair in recomputed(s.working)
        ]
        assert len(sums) >= 6
        for working, value, printed in sums:
            assert value == approx(printed, rel=0.015), working
