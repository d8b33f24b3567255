"""How often the forecast's 90% bounds hold on data simulated from known models.

Usage: python benchmarks/forecast_simulated.py [RUNS]

Each run has 50, 200 or 1,000 expected failures, as times or as 40 counts, and is cut at 40, 60
or 80% of its time. The bounds are those on the failures in the rest, and on the true intensity.
"""

import itertools
import sys

import numpy as np

from predict.failures.data import FailureData
from predict.forecasting.named import until
from predict.tracking.forecast import forecast

TARGET = 0.85
TIMES = np.linspace(0, 1, 4001)
SHAPES = {
    "constant": TIMES,
    "goel-okumoto, b = 2": -np.expm1(-2 * TIMES),
    "goel-okumoto, b = 5": -np.expm1(-5 * TIMES),
    "musa-okumoto, b = 30": np.log1p(30 * TIMES),
    "delayed-s, b = 6": 1 - (1 + 6 * TIMES) * np.exp(-6 * TIMES),
    "weibull, b = 2, c = 1.5": -np.expm1(-((2 * TIMES) ** 1.5)),
    "power-law, c = 0.6": TIMES**0.6,
    "power-law, c = 1.5 (decay)": TIMES**1.5,
}
SETTINGS = list(itertools.product((50, 200, 1000), ("times", "counts"), (0.4, 0.6, 0.8)))


def simulate(mean: np.ndarray, kind: str, random: np.random.Generator) -> FailureData:
    times = np.sort(np.interp(random.uniform(0, mean[-1], random.poisson(mean[-1])), mean, TIMES))
    if kind == "times":
        return FailureData("times", times, np.ones(times.size), 1.0)
    counts, edges = np.histogram(times, 40, (0, 1))
    return FailureData("counts", edges[1:], counts.astype(float), 1.0)


def trial(
    mean: np.ndarray, kind: str, cut: float, model: str | None, random: np.random.Generator
) -> list[float]:
    data = simulate(mean, kind, random)
    past = until(data, cut)
    result = forecast(past, model, horizon=1 - cut, period=1 - cut)
    outcome, rate = data.failures - past.failures, np.interp(cut, TIMES, np.gradient(mean, TIMES))
    count, intensity = result.failures, result.intensity
    miss = np.log((count.median + 1) / (outcome + 1))
    rate_held = intensity.low is not None and intensity.low <= rate <= intensity.high
    return [count.low <= outcome <= count.high, rate_held, abs(miss), miss]


def main() -> None:
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 270
    print("| true model | failures held | intensity held | mean error | bias | its own, held |")
    print("|---|---|---|---|---|---|")
    least = 1.0
    for name, shape in SHAPES.items():
        means = []
        for model in (None, name.split(",")[0]):
            random, settings = np.random.default_rng(2), itertools.cycle(SETTINGS)
            trials = [
                trial(total * shape / shape[-1], kind, cut, model, random)
                for total, kind, cut in itertools.islice(settings, runs)
            ]
            means.append(np.mean(trials, axis=0))
        (held, rate_held, error, bias), own = means[0], means[1][0]
        least = min(least, held, rate_held)
        print(f"| {name} | {held:.0%} | {rate_held:.0%} | {error:.2f} | {bias:+.2f} | {own:.0%} |")
    print(f"The combination's least coverage is {least:.0%} (target {TARGET:.0%}).")
    sys.exit(0 if least >= TARGET else 1)


if __name__ == "__main__":
    main()
