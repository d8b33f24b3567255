import pytest

from predict.calibration.releases.versions import NO_VERSION, UNLISTED, Match, VersionMatcher

NAMES = ["1.1", "1.2.0", "1.2.3", "v1.10", "2", "3.0", "3.0 SP1", "Heron", "4.1 beta", "4.1"]


@pytest.mark.parametrize(
    ("cell", "release", "how"),
    [
        ("1.1", "1.1", Match.NAME),
        ("1.1.0", "1.1", Match.NAME),
        ("1.10", "v1.10", Match.NAME),
        ("Release 1.2", "1.2.0", Match.NAME),
        ("log4j-1.2", "1.2.0", Match.NAME),
        ("REL_1_2_0", "1.2.0", Match.NAME),
        ("HERON", "Heron", Match.NAME),
        ("1.1.7", "1.1", Match.PATCH),
        ("1.10.1", "v1.10", Match.PATCH),
        ("1.2.2", "1.2.0", Match.PATCH),
        ("1.2.4", "1.2.3", Match.PATCH),
        ("1.1.x", "1.1", Match.PATCH),
        ("2.5", "2", Match.PATCH),
        ("3.0-rc1", "3.0", Match.PATCH),
        ("3.0.1", "3.0", Match.PATCH),
        ("3.0 SP1 hotfix", "3.0 SP1", Match.PATCH),
        ("4.1.2", "4.1", Match.PATCH),
        ("1.10|1.2.1", "1.2.0", Match.EARLIEST),
        ("3.0|9.0|trunk", "3.0", Match.EARLIEST),
    ],
)
def test_a_version_finds_its_release(cell, release, how):
    assert VersionMatcher(NAMES).release_of(cell.split("|")) == (NAMES.index(release), how)


@pytest.mark.parametrize(
    "cell", ["1.11", "1.3", "3.1", "1.0", "Sprint 2", "trunk", "1.0|1.1", "21"]
)
def test_no_release_is_guessed(cell):
    assert VersionMatcher(NAMES).release_of(cell.split("|"))[0] == UNLISTED


@pytest.mark.parametrize("cell", [(), ("unspecified",), ("---",), ("N/A",), ("None",)])
def test_a_placeholder_is_no_version(cell):
    assert VersionMatcher(NAMES).release_of(cell)[0] == NO_VERSION


def test_products_are_told_apart():
    matcher = VersionMatcher(["app 2.1", "lib 2.1", "app 2.2"])
    cells = ["lib-2.1.4", "App v2.1", "2.2.1", "2.1", "lib 2.2"]
    assert [matcher.release_of([cell])[0] for cell in cells] == [1, 0, 2, UNLISTED, UNLISTED]


def test_names_saved_with_decimal_commas():
    matcher = VersionMatcher(["1,0", "1,1", "2,0"])
    assert [matcher.release_of([cell])[0] for cell in ("1.0", "1.1", "1.1.2", "2.0")] == [
        0,
        1,
        1,
        2,
    ]


@pytest.mark.parametrize("between", [" ", "|", " | ", "/", " / ", "\n", " and ", " & ", "+"])
def test_of_several_versions_in_a_cell_the_earliest_counts(between):
    found = VersionMatcher(NAMES).release_of([f"3.0{between}1.1"])
    assert found == (NAMES.index("1.1"), Match.EARLIEST)


def test_a_slash_or_an_and_may_be_part_of_a_name():
    matcher = VersionMatcher(["release/1.0", "release/2.0", "Tom and Jerry"])
    assert [matcher.release_of([cell])[0] for cell in ("release/2.0.1", "Tom and Jerry")] == [1, 2]


def test_a_series_of_several_releases_is_no_version():
    matcher = VersionMatcher(["1.0", "1.1", "2.0"])
    found = [matcher.release_of([cell])[0] for cell in ("1.x", "1.*", "2.x", "0.x", "1.1.x")]
    assert found == [NO_VERSION, NO_VERSION, 2, UNLISTED, 1]
