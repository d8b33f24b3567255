"""Step 2: the defect density that a method gives, per effective source KSLOC."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass

from predict.catalog import languages
from predict.catalog.provenance import Source
from predict.catalog.scoring import Score
from predict.errors import InputError, KeyPath
from predict.formulas.density import combined, testing_and_fielded
from predict.formulas.size import function_point_ksloc
from predict.pipeline.draws import error_factor_of, sigma_of
from predict.pipeline.ledger import Ledger
from predict.project.density import Combined, Given, LookedUp, Method, SingleMethod, Surveyed
from predict.project.library import IN_DOUBT
from predict.project.schema import ProjectSection

_METHODS_DISAGREE = 10  # the ratio of the highest density to the lowest


@dataclass(frozen=True)
class Density:
    """Defects per effective source KSLOC, and how they were arrived at."""

    testing: float
    fielded: float
    testing_error_factor: float
    fielded_error_factor: float
    method: str
    stated: Mapping[str, float]  # by phase, as the method gives them, on its own basis
    path: KeyPath
    basis: str = "source"
    conversion: float = 1.0  # from that basis to source KSLOC
    score: Score | None = None
    members: tuple["Density", ...] = ()  # of a combination
    testing_scale: float = 1.0  # the factors that failures have shown
    fielded_scale: float = 1.0

    @property
    def methods(self) -> tuple["Density", ...]:
        return self.members or (self,)


def size_group(method: Method) -> Hashable:
    """Code that shares a survey which depends on size is sized together. None for other methods."""
    if isinstance(method, Surveyed) and (method.survey.rules.uses_size or method.survey.size_range):
        return id(method.survey)
    return None


@dataclass(frozen=True)
class DensityReader:
    spec: ProjectSection
    efficiency: float
    ledger: Ledger

    def density(
        self, method: Method, path: KeyPath, component: str, ksloc: Callable[[Method], float | None]
    ) -> Density:
        """`ksloc` gives the size that a survey is to see."""
        if not isinstance(method, Combined):
            return self._single(method, path, component, ksloc(method))
        members = tuple(
            self._single(each, (*path, "combine", index), component, ksloc(each))
            for index, each in enumerate(method.methods)
        )
        return self._combined(members, path, component)

    def of_given_mttcf(self, path: KeyPath, error_factor: float | None) -> Density:
        """No defects, and the error of the MTTCF in the density's place."""
        factor = error_factor or self._stated_error_factor
        factor = self.ledger.given_or_default(factor, "error_factor.given_mttcf")
        return Density(0.0, 0.0, factor, factor, "given MTTCF", {}, path)

    def cited(self, found: tuple[float, Source]) -> float:
        self.ledger.cite(found[1])
        return found[0]

    @property
    def _stated_error_factor(self) -> float | None:
        return self.spec.uncertainty.density if self.spec.uncertainty else None

    def _combined(self, members: tuple[Density, ...], path: KeyPath, component: str) -> Density:
        if not all(each.fielded and each.testing for each in members):
            raise InputError("one method gives a density of 0, which no mean can mend. Remove it.")
        (testing, testing_sigma), (fielded, fielded_sigma) = (
            combined(
                [getattr(each, phase) for each in members],
                [sigma_of(getattr(each, f"{phase}_error_factor")) for each in members],
            )
            for phase in ("testing", "fielded")
        )
        ratio = max(each.fielded for each in members) / min(each.fielded for each in members)
        if ratio > _METHODS_DISAGREE:
            self.ledger.warn(
                f"its density methods differ by a factor of {ratio:,.0f}. Trust most a "
                "calibration on your own projects, and leave out a method that was made for "
                "another kind of software.",
                component,
            )
        return Density(
            testing,
            fielded,
            self._stated_error_factor or error_factor_of(testing_sigma),
            self._stated_error_factor or error_factor_of(fielded_sigma),
            "combined",
            {"fielded": fielded, "testing": testing},
            path,
            members=members,
        )

    def _single(
        self, method: SingleMethod, path: KeyPath, component: str, ksloc: float | None
    ) -> Density:
        score, language = None, self.spec.components[component].language
        if isinstance(method, Given):
            title, stated, basis = "given", method.densities, "source"
        elif isinstance(method, LookedUp):
            self.ledger.cite(method.table.source_of(method.row))
            title = f"table {method.table.name}, row {method.row}"
            stated, basis = method.table.densities(method.row), method.table.basis or "source"
        else:
            score = self._score(method, component, ksloc)
            title, stated, basis = (
                f"survey {score.survey.name}",
                score.densities,
                score.survey.basis,
            )
        conversion = self._conversion(basis, language)
        testing, fielded = testing_and_fielded(stated, self.efficiency)
        return Density(
            testing * conversion,
            fielded * conversion,
            self._error_factor(method, score, "testing"),
            self._error_factor(method, score, "fielded"),
            title,
            stated,
            path,
            basis,
            conversion,
            score,
        )

    def _score(self, method: Surveyed, component: str, ksloc: float | None) -> Score:
        survey = method.survey
        # With no code there are no defects, but a power of the size still needs a number.
        ksloc = ksloc if ksloc != 0 else max(survey.size_range or [1.0])
        score = method.score(ksloc, self.spec.components[component].language)
        self.ledger.cite(survey.citation)
        for text in score.assumptions:
            self.ledger.assume(f"{survey.name}: {text}", component)
        for text in score.warnings:
            note = self.ledger.doubt if text.startswith(IN_DOUBT) else self.ledger.warn
            note(f"{survey.name}: {text}", component)
        return score

    def _conversion(self, basis: str, language: str | None) -> float:
        if basis == "assembler":
            return self.cited(languages.assembler_lines_per_line(language))
        if basis == "function_points":
            lines = self.cited(languages.lines_per_function_point(language))
            return 1 / function_point_ksloc(1, lines)
        return 1.0

    def _error_factor(self, method: SingleMethod, score: Score | None, phase: str) -> float:
        if self._stated_error_factor:
            return self._stated_error_factor
        own = None
        if isinstance(method, Given):
            return self.ledger.given_or_default(None, "error_factor.given_density")
        if isinstance(method, LookedUp):
            own = method.table.rows[method.row].error_factor or method.table.error_factor
        elif score:
            own = score.error_factors.get(phase if phase in score.densities else score.survey.phase)
        return self.ledger.given_or_default(own, "error_factor.table_or_survey")
