"""The fault tree, checked by SCRAM."""

import subprocess
import xml.etree.ElementTree as xml

import pytest

import predict

HARDWARE = {
    name: {"mtbf": hours, "mttr": 1}
    for name, hours in (("pump 1.a", 40), ("pump-1-a.x", 90), ("2 é", 200), ("日本", 55))
}
A, B, C, D = HARDWARE
SYSTEMS = [
    "controller",
    {"series": [{"parallel": ["controller"]}, A, A]},
    {"parallel": [{"series": [A, "controller"]}, {"series": [B, "controller"]}]},
    {"series": ["controller", {"k_of_n": {"k": 2, "of": [A, B, {"series": [C, A]}]}}]},
    {"k_of_n": {"k": 3, "of": [A, A, B, D, "controller"]}},
    {
        "parallel": [
            {"k_of_n": {"k": 1, "of": [A, B]}},
            {"k_of_n": {"k": 2, "of": [C, "controller"]}},
        ]
    },
    None,
]


@pytest.mark.parametrize("system", SYSTEMS)
def test_scram_finds_our_unreliability(program, pump, tmp_path, system):
    scram = program("scram")
    project = predict.load_project(pump(hardware=HARDWARE, system=system, severe_fraction=1))
    prediction = predict.run(project, month=3)
    predict.export(prediction, tmp_path / "tree.xml")
    command = [
        scram,
        "--bdd",
        "--probability",
        "true",
        "--mission-time",
        "8",
        tmp_path / "tree.xml",
    ]
    (result,) = xml.fromstring(
        subprocess.run(command, check=True, capture_output=True).stdout
    ).iter("sum-of-products")
    assert float(result.get("probability")) == pytest.approx(
        1 - prediction.system.months[2].reliability, rel=1e-5
    )


def test_names_are_kept_as_labels(cli, hostile, tmp_path):
    assert cli("export", hostile, "-o", tmp_path / "tree.xml").code == 0
    events = list(xml.parse(tmp_path / "tree.xml").iter("define-basic-event"))
    assert {"=2+2", "</text><script>"} <= {event.findtext("label") for event in events}
    assert all(event.get("name").isidentifier() for event in events)
