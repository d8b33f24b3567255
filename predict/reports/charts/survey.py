"""The chart of a survey's score."""

from predict.catalog.provenance import BASIS_UNITS
from predict.catalog.survey_score import SurveyScore
from predict.reports.charts.chart import BLACK, SKY, Chart, Trace


def score_charts(score: SurveyScore) -> list[Chart]:
    rows = range(len(score.densities))
    low, high = zip(*score.bounds.values(), strict=True)
    traces = [
        Trace("rows", "90% bounds", high, rows, SKY, base=low),
        Trace("points", "density", list(score.densities.values()), rows, BLACK),
    ]
    names = [phase.replace("_", " ") for phase in score.densities]
    unit = f"defects per {BASIS_UNITS[score.basis]}"
    return [Chart("Defect density", unit, "", traces, log_x=True, row_names=names)]
