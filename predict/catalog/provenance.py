"""Where a figure comes from, and what a density refers to."""

from collections.abc import Iterable
from typing import Annotated, Literal, get_args

from predict.files.schema import FormatVersion, Section, Text, one_of
from predict.results import Source as Source

StatusName = Literal["published", "measured", "unverified", "assumed"]
PhaseName = Literal["fielded", "testing", "start_of_test"]
BasisName = Literal["source", "assembler", "function_points"]

PHASES: tuple[PhaseName, ...] = get_args(PhaseName)

Status = Annotated[StatusName, one_of("status", *get_args(StatusName))]
Phase = Annotated[PhaseName, one_of("phase", *PHASES)]
Basis = Annotated[BasisName, one_of("basis", *get_args(BasisName))]

BASIS_UNITS = {
    "source": "source KSLOC",
    "assembler": "assembler-equivalent KSLOC",
    "function_points": "function point",
}
PHASE_RULE = "Give fielded, testing, both of them, or start_of_test alone."


class CatalogFile(Section):
    """What a survey and a table both state of themselves."""

    format: FormatVersion = 1
    name: Text
    title: Text = ""
    description: Text = ""
    source: Text
    status: Status

    @property
    def citation(self) -> Source:
        return Source(self.name, self.status, self.source)


def phases_agree(phases: set[str]) -> bool:
    """Whether densities for these phases can stand together."""
    return phases in ({"fielded"}, {"testing"}, {"fielded", "testing"}, {"start_of_test"})


def unverified_warnings(sources: Iterable[Source]) -> list[str]:
    """The one warning that goes with a result, if any of its sources is unverified."""
    names = ", ".join(dict.fromkeys(s.name for s in sources if s.status == "unverified"))
    return [f"Uses unverified figures, not checked against the source: {names}."] if names else []
