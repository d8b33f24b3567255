"""The chart of a survey's score."""

from predict.catalog.provenance import BASIS_UNITS
from predict.catalog.survey_score import SurveyScore
from predict.reports.charts.chart import BLACK, SKY, Chart, Mark, Trace


def score_charts(score: SurveyScore) -> list[Chart]:
    rows = range(len(score.densities))
    low, high = zip(*score.bounds.values(), strict=True)
    traces = [
        Trace("rows", "90% bounds", high, rows, SKY, base=low),
        Trace("points", "density", list(score.densities.values()), rows, BLACK),
    ]
    names = [phase.replace("_", " ") for phase in score.densities]
    unit = f"defects per {BASIS_UNITS[score.basis]}"
    charts = [Chart("Defect density", unit, "", traces, log_x=True, row_names=names)]
    for phase, clusters in score.working.survey.clusters.items():
        if phase == score.phase and clusters:
            points = Trace("points", "", [c.density for c in clusters], range(len(clusters)))
            here = Mark("vertical", "this project", score.density)
            names = [cluster.name for cluster in clusters]
            charts.append(Chart("Clusters", unit, "", [points], [here], True, row_names=names))
    return charts
