"""The charts of measured sizes."""

from predict.pipeline.installed import InstalledSize
from predict.reports.charts.chart import Chart, Trace


def installed_charts(size: InstalledSize) -> list[Chart]:
    return [_bars("Size", {"source": size.ksloc, "effective": size.effective_ksloc})]


def _bars(title: str, ksloc: dict[str, float]) -> Chart:
    bars = Trace("rows", "", list(ksloc.values()), range(len(ksloc)), base=[0] * len(ksloc))
    return Chart(title, "KSLOC", "", [bars], row_names=list(ksloc))
