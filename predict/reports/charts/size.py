"""The charts of measured sizes."""

from predict.reports.charts.chart import Chart, Trace
from predict.sizing.installed import InstalledSize
from predict.sizing.source import SourceSize


def installed_charts(size: InstalledSize) -> list[Chart]:
    return [_bars("Size", {"source": size.ksloc, "effective": size.effective_ksloc})]


def source_charts(size: SourceSize) -> list[Chart]:
    return [_bars("Source lines by origin", vars(size.source))]


def _bars(title: str, ksloc: dict[str, float]) -> Chart:
    bars = Trace("rows", "", list(ksloc.values()), range(len(ksloc)))
    return Chart(title, "KSLOC", "", [bars], row_names=list(ksloc))
