"""The record of what a prediction rests on."""

from copy import deepcopy

from predict.catalog.provenance import Source, unverified_warnings
from predict.catalog.scoring import name_some
from predict.catalog.tables import shipped_table

_WORDS = {
    "testing.months": "months of test",
    "testing.hours_per_month": "test hours a month",
    "testing.efficiency": "test efficiency",
    "testing.peak": "peak of the test's defects at",
    "testing.extra_months": "extra months of test",
    "growth.months": "growth period in months",
    "error_factor.given_density": "error factor of a given density",
    "error_factor.given_mttcf": "error factor of a given MTTCF",
    "error_factor.table_or_survey": "error factor of a table or survey",
    "uncertainty.restore": "error factor of restore time",
    "staffing.hours_per_test_hour": "tester hours per test hour",
}


class Ledger:
    """Collects sources, assumptions, doubts and warnings, each once, in order of first use."""

    def __init__(self) -> None:
        self._rows: dict[tuple[str, str, str], dict[str, None]] = {}
        self._figures: dict[tuple[str, str, str], float] = {}
        self._defaults: dict[str, None] = {}
        self._assumptions: dict[str, dict[str, None]] = {}
        self._warnings: dict[str, dict[str, None]] = {}
        self._doubts: dict[str, dict[str, None]] = {}

    def copy(self) -> "Ledger":
        return deepcopy(self)

    def cite(self, source: Source) -> None:
        rows = self._rows.setdefault((source.name, source.status, source.source), {})
        rows.update(dict.fromkeys(source.rows))

    def figure(self, table_name: str, row: str, column: str = "value") -> float:
        """A figure of a shipped table, cited."""
        key = (table_name, row, column)
        if key not in self._figures:
            table = shipped_table(table_name)
            self.cite(table.source_of(row))
            self._figures[key] = table.figure(row, column)
        return self._figures[key]

    def given_or_default(self, given: float | None, name: str) -> float:
        if given is not None:
            return given
        value = self.figure("defaults", name)
        self.defaulted(name, value)
        return value

    def defaulted(self, name: str, value: float) -> None:
        self._defaults[f"{_in_words(name)} {value:g}"] = None

    def assume(self, text: str, about: str = "") -> None:
        self._assumptions.setdefault(text, {})[about] = None

    def warn(self, text: str, about: str = "") -> None:
        self._warnings.setdefault(text, {})[about] = None

    def doubt(self, text: str, about: str = "") -> None:
        """A warning that could overturn the verdict."""
        self._doubts.setdefault(text, {})[about] = None

    @property
    def doubts(self) -> tuple[str, ...]:
        return tuple(_lines(self._doubts))

    @property
    def sources(self) -> tuple[Source, ...]:
        return tuple(Source(*key, tuple(rows)) for key, rows in self._rows.items())

    @property
    def assumptions(self) -> tuple[str, ...]:
        defaults = [f"Defaults: {', '.join(self._defaults)}."] if self._defaults else []
        return (*defaults, *_lines(self._assumptions))

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.doubts, *_lines(self._warnings), *unverified_warnings(self.sources))


def _in_words(name: str) -> str:
    spelled = name.replace("uncertainty.", "error factor of ").removeprefix("staffing.")
    return _WORDS.get(name) or spelled.replace(".", " ").replace("_", " ")


def _lines(texts: dict[str, dict[str, None]]) -> list[str]:
    """One line for each text, led by the components that it is about."""
    return [
        f"{names}: {text}" if (names := name_some([name for name in about if name])) else text
        for text, about in texts.items()
    ]
