import re

import pytest

import predict
from predict.whatif.labels import change_label


@pytest.mark.parametrize(
    ("path", "before", "after", "words"),
    [
        ("severe_fraction", 0.02, 0.018, "Severe fraction: 2% to 1.8%"),
        ("restore.0.time", 0.25, 2, 'Restore by "restart", time: 15 min to 2 h'),
        ("components.Vital 1.0.size.new", 40, 36, "Vital 1.0, new code: 40 to 36 KSLOC"),
        ("releases.0.sizes.vital 1.0.new", 4, 3, "Release 2.1, Vital 1.0, new code: 4 to 3 KSLOC"),
        (
            "components.io.density.combine.0.fielded",
            1,
            2,
            "io, method 1, fielded defect density: 1 to 2 per KSLOC",
        ),
        (
            "components.io.density.combine.1.answers.peer_reviews",
            "nominal",
            "very high",
            "io, method 2, peer reviews: nominal to very high",
        ),
        ("testing.extra_months", 0, 1, "Extra test: 0 months to 1 month"),
        ("hardware.fan.mtbf", None, 5e4, "fan, MTBF: not given to 50,000 h"),
    ],
)
def test_a_change_in_words(one, path, before, after, words):
    app = one()["components"]["app"]
    combined = {"combine": [{"fielded": 1}, {"survey": "coqualmo"}]}
    project = one(
        components={"Vital 1.0": app, "io": app | {"density": combined}},
        releases=[{"name": "2.1", "month": 3, "sizes": {"Vital 1.0": {"new": 4}}}],
    )
    assert change_label(predict.load_project(project), path, before, after) == words


@pytest.mark.parametrize("name", ["pump", "station"])
def test_no_path_or_id_stands_in_a_description(examples, name):
    ranking = predict.rank(predict.load_project(examples / f"{name}.yaml"), metric="availability")
    descriptions = [each.description for each in (*ranking.levers, *ranking.next_bands)]
    assert len(set(descriptions)) == len(descriptions)
    assert not [text for text in descriptions if re.search(r"[a-z][._][a-z]", text)]
