"""The HTML report."""

import html
import os
import re
import subprocess
from html.parser import HTMLParser

import matplotlib.image
import pytest


class Parsed(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.words = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.words.append(data)


@pytest.fixture
def report(cli, tmp_path):
    def export(project, *flags):
        assert cli("export", project, "-o", tmp_path / "r.html", *flags).code in (0, 1)
        return (tmp_path / "r.html").read_text("utf-8")

    return export


def test_it_is_self_contained_and_leads_with_the_verdict(report, examples):
    text = report(examples / "station.yaml")
    page = Parsed(text)
    assert all(link.startswith("#") for link in page.links)
    assert "http://" not in text.replace("http-equiv", "")
    assert text.index("The requirement is MET") < text.index("<table")
    assert page.tags.count("svg") == 11
    assert "2 of 3" in page.words


def test_the_hash_follows_the_inputs(report, pump, write_yaml):
    density = {"survey": "malaiya-denton", "answers": "a.yaml"}
    project = write_yaml(pump(components={"a": {"size": {"new": 1}, "density": density}}))
    hashes = []
    for answers, flags in (
        ("team: weak", []),
        ("team: strong", []),
        ("team: strong", ["--set", "copies=2"]),
    ):
        write_yaml(answers, "a.yaml")
        hashes += re.findall("[0-9a-f]{64}", report(project, *flags))
    assert len(set(hashes)) == 3


def test_names_and_notes_stay_text(report, hostile):
    text = report(hostile)
    page = Parsed(text)
    assert not {"script", "b"} & set(page.tags)
    assert "<script>alert(1)</script>" in "".join(page.words)
    assert not set("\x07\x1b") & set(text)


@pytest.mark.parametrize(
    "setting", ["components.agss.size={new: 0}", "duty_cycle=0", "growth={rate: 900, months: 1}"]
)
def test_projects_with_little_to_plot(report, examples, setting):
    assert Parsed(report(examples / "euve.yaml", "--set", setting)).tags.count("svg") >= 3


@pytest.fixture
def browse(program, tmp_path):
    """Runs Chromium on a file, and gives what it prints."""
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --window-size=1100,2600"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [program("chromium", "chromium-browser"), *flags.split()]

    def run(name, action):
        rest = [f"--user-data-dir={tmp_path / 'profile'}", action, (tmp_path / name).as_uri()]
        return subprocess.run(
            [*command, *rest], check=True, capture_output=True, timeout=120
        ).stdout

    return run


# Chromium's window cannot be as narrow as a phone, but a frame can.
PHONE = """<iframe style="width: 360px" srcdoc="{}" onload="
  const all = [...this.contentDocument.querySelectorAll('html, .table, figure')];
  const cut = all.filter(each => each.scrollWidth > each.clientWidth);
  document.title = `${{all.length}} seen, ${{cut.length}} cut`
"></iframe>"""


def test_nothing_is_cut_off_on_a_phone(browse, report, every_term, tmp_path):
    text = report(every_term)
    (tmp_path / "phone.html").write_text(PHONE.format(html.escape(text)), "utf-8")
    seen, cut = re.search(
        rb"<title>(\d+) seen, (\d+) cut", browse("phone.html", "--dump-dom")
    ).groups()
    assert (int(seen) > 20, int(cut)) == (True, 0)


def test_a_browser_shows_it(browse, report, examples, tmp_path):
    report(examples / "pump.yaml")
    browse("r.html", f"--screenshot={tmp_path / 'shot.png'}")
    pixels = matplotlib.image.imread(tmp_path / "shot.png")[..., :3] * 255

    def area(colour, rows):
        return (abs(pixels[rows] - colour).max(axis=-1) < 3).sum()

    assert area((232, 242, 249), slice(0, 260)) > 20_000  # the verdict's box
    assert area((209, 230, 241), slice(600, None)) > 40_000  # the plots' bands
