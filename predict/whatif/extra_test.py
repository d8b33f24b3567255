"""What more months of test do to a model, and the hours and people that they take."""

from dataclasses import replace

from predict.pipeline.figures import testing_series
from predict.pipeline.model import ProjectModel
from predict.pipeline.parts import FIRST_RELEASE
from predict.pipeline.releases import testers_needed
from predict.project.schema import Staffing

PATH = "testing.extra_months"
MOST_EXTRA_MONTHS = 120  # that a search offers


def with_extra_months(model: ProjectModel, months: float) -> ProjectModel:
    """The model with this many months of test beyond the plan. No density is worked out again."""
    parts = tuple(replace(part, extra_months=months) for part in model.parts)
    return replace(model, parts=parts, testing=replace(model.testing, extra_months=months))


def counts_work_on_defects(model: ProjectModel) -> bool:
    return bool(model.spec.staffing and model.spec.staffing.hours_per_defect_found is not None)


def testers_from(model: ProjectModel, extra_month: float) -> float:
    """The most testers that the first release needs, from this far into its extra months.

    Where `staffing` does not say what a defect takes, they are those who run the tests.
    """
    if not counts_work_on_defects(model):
        staffing = model.spec.staffing or Staffing(hours_per_defect_found=0)
        staffing = staffing.model_copy(update={"hours_per_defect_found": 0.0})
        spec = model.spec.model_copy(update={"staffing": staffing})
        model = replace(model, project=replace(model.project, spec=spec))
    testers = testers_needed(model, testing_series(model, model.parts_of_release(FIRST_RELEASE)))
    assert testers is not None
    return float(testers[model.testing.months + int(extra_month) :].max())
