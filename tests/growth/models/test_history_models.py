"""The gap, count and removal models against likelihoods written out here."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from predict.errors import InputError
from predict.failures.reading import failure_data
from predict.growth.estimation.point import point_fit
from predict.growth.evaluation import evaluate
from predict.growth.fitting import fit
from predict.growth.options import FitOptions

OPTIONS = FitOptions(removal_probability=0.8)
# The distribution of the gap after `k` failures, and parameters for 2000 failures.
GAPS = {
    "jelinski-moranda": (
        lambda k, N, phi: stats.expon(scale=1 / (phi * (N - k))),
        {"N": 2200, "phi": 0.01},
    ),
    "imperfect-debugging": (
        lambda k, N, phi: stats.expon(scale=1 / (phi * (N - 0.8 * k))),
        {"N": 1800, "phi": 0.01},
    ),
    "geometric": (lambda i, D, k: stats.expon(scale=1 / (D * k**i)), {"D": 3, "k": 0.998}),
    "littlewood-verrall-linear": (
        lambda k, alpha, beta0, beta1: stats.lomax(alpha, scale=beta0 + beta1 * (k + 1)),
        {"alpha": 1.5, "beta0": 500, "beta1": 1.5},
    ),
    "littlewood-verrall-quadratic": (
        lambda k, alpha, beta0, beta1: stats.lomax(alpha, scale=beta0 + beta1 * (k + 1) ** 2),
        {"alpha": 1.5, "beta0": 500, "beta1": 0.002},
    ),
    "schick-wolverton": (
        lambda k, N, phi: stats.rayleigh(scale=(phi * (N - k)) ** -0.5),
        {"N": 2200, "phi": 0.01},
    ),
}


def best_near(log_likelihood, values):
    def loss(x):
        with np.errstate(all="ignore"):
            value = log_likelihood(
                {k: v * np.exp(e) for (k, v), e in zip(values.items(), x, strict=True)}
            )
        return -value if np.isfinite(value) else 1e12

    return -optimize.minimize(loss, np.zeros(len(values)), method="Nelder-Mead").fun


@pytest.mark.parametrize("name", GAPS)
def test_gap_models_recover_their_parameters_at_the_maximum(name):
    gap, truth = GAPS[name]
    found = np.arange(2001)
    gaps = gap(found, **truth).rvs(random_state=3)
    tail = gaps[-1] / 2

    def log_likelihood(values):
        return gap(found[:-1], **values).logpdf(gaps[:-1]).sum() + gap(2000, **values).logsf(tail)

    estimate = point_fit(failure_data(gaps=gaps[:-1], end=gaps[:-1].sum() + tail), name, OPTIONS)
    values = {key: estimate.curve.parameters[key] for key in truth}
    assert values == pytest.approx(truth, rel=0.3)
    assert estimate.log_likelihood == pytest.approx(log_likelihood(values), abs=1e-6)
    assert estimate.log_likelihood >= best_near(log_likelihood, truth) - 1e-5
    following = gap(2000, **values)
    assert estimate.curve.reliability(tail) == pytest.approx(
        following.sf(2 * tail) / following.sf(tail)
    )


def test_the_simulated_future_agrees_with_an_exact_one():
    # With k = 1 the geometric model is a Poisson process; with k = 0.9, a pure birth process.
    steady = evaluate("geometric", {"D": 2, "k": 1}).states[0].curve
    assert steady.further([1, 100]) == pytest.approx([2, 200])
    rates = 2 * 0.9 ** np.arange(60)
    chances = integrate.solve_ivp(
        lambda t, p: np.append(0, (rates * p)[:-1]) - rates * p, (0, 20), np.eye(60)[0], rtol=1e-8
    ).y[:, -1]
    falling = evaluate("geometric", {"D": 2, "k": 0.9}).states[0].curve
    assert falling.further(20) == pytest.approx(chances @ np.arange(60), rel=0.03)


@pytest.mark.parametrize(
    ("name", "exponent", "expected", "truth"),
    [
        (
            "generalized-poisson",
            None,
            lambda x, phi, alpha: phi * x**alpha,
            {"phi": 0.04, "alpha": 0.7},
        ),
        ("generalized-poisson", 1.5, lambda x, phi: phi * x**1.5, {"phi": 0.03}),
        ("schick-wolverton", None, lambda x, phi: phi * x**2 / 2, {"phi": 0.04}),
    ],
)
def test_count_models_recover_their_parameters_at_the_maximum(name, exponent, expected, truth):
    generator = np.random.default_rng(2)
    lengths, counts = generator.uniform(0.3, 3, 40), []
    for length in lengths:
        counts.append(generator.poisson((9000 - sum(counts)) * expected(length, **truth)))

    def log_likelihood(values):
        left = values["N"] - np.cumsum(counts) + counts
        return stats.poisson.logpmf(
            counts, left * expected(lengths, *list(values.values())[1:])
        ).sum()

    data = failure_data(counts=counts, lengths=lengths)
    estimate = point_fit(data, name, FitOptions(exponent=exponent))
    truth = {"N": 9000, **truth}
    values = {key: estimate.curve.parameters[key] for key in truth}
    assert values == pytest.approx(truth, rel=0.08)
    assert estimate.log_likelihood == pytest.approx(log_likelihood(values), abs=1e-6)
    assert estimate.log_likelihood >= best_near(log_likelihood, truth) - 1e-5


def test_equal_intervals_fix_the_exponent_at_one():
    result = fit(failure_data(counts=[20, 14, 11, 6, 5, 2]), "generalized-poisson").fits[0]
    assert result.parameters["alpha"] == 1
    assert "cannot reveal the exponent" in result.note


@pytest.mark.parametrize(
    ("form", "removed", "curve"),
    [
        ("constant", lambda t: 90 * t, {"rho": 90}),
        (
            "linear",
            lambda t: 200 * np.minimum(t, 8) * (1 - np.minimum(t, 8) / 16),
            {"K": 200, "t0": 8},
        ),
        ("exponential", lambda t: 900 * -np.expm1(-0.3 * t), {"A": 900, "alpha": 0.3}),
    ],
)
def test_shooman_fits_the_fixed_column_then_the_failures(form, removed, curve):
    ends = np.arange(1, 21) / 2
    integrals = np.array([integrate.quad(removed, end - 0.5, end)[0] for end in ends])
    counts = np.random.default_rng(4).poisson(2 * (1000 * 0.5 - integrals))

    def log_likelihood(values):
        return stats.poisson.logpmf(counts, values["k"] * (values["E"] * 0.5 - integrals)).sum()

    data = failure_data(counts=counts, ends=ends, fixed=removed(ends))
    estimate = point_fit(data, f"shooman-{form}")
    values = estimate.curve.parameters
    assert {key: values[key] for key in curve} == pytest.approx(curve, rel=1e-5)
    assert (values["k"], values["E"]) == pytest.approx((2, 1000), rel=0.05)
    assert estimate.curve.remaining == pytest.approx(values["E"] - removed(10), rel=1e-4)
    assert estimate.log_likelihood == pytest.approx(
        best_near(log_likelihood, {"k": 2, "E": 1000}), abs=1e-3
    )
    assert "not checked against Shooman's papers" in estimate.notes[0]


def test_shooman_stops_failing_once_every_defect_is_removed():
    curve = evaluate("shooman-constant", {"k": 0.5, "E": 10, "rho": 2}).states[0].curve
    assert curve.cumulative([5, 50]) == pytest.approx([12.5, 12.5])
    assert curve.intensity(6) == 0


class TestSchneidewind:
    COUNTS = (3, 5, 9, 30, 24, 17, 15, 9, 8, 5, 4, 3, 1, 2)
    DATA = failure_data(counts=COUNTS)

    def same_as(self, result, data):
        plain = fit(data, "goel-okumoto").fits[0]
        a, b = plain.parameters["a"], plain.parameters["b"]
        assert (result.parameters["alpha"], result.parameters["beta"]) == pytest.approx((a * b, b))
        assert result.remaining == pytest.approx(plain.remaining)

    def test_on_all_the_data(self):
        self.same_as(fit(self.DATA, "schneidewind").fits[0], self.DATA)

    def test_ignoring_the_early_intervals(self):
        result = fit(self.DATA, "schneidewind", start=4, early="ignore").fits[0]
        self.same_as(result, failure_data(counts=self.COUNTS[3:]))
        assert result.curve.cumulative([3, 14]) == pytest.approx([17, 135])
        assert result.found_share == pytest.approx(135 / (135 + result.remaining))

    def test_lumping_them(self):
        result = fit(self.DATA, "schneidewind", start=4, early="lump").fits[0]
        self.same_as(result, failure_data(counts=[17, *self.COUNTS[3:]], ends=range(3, 15)))

    def test_the_start_of_least_error_is_chosen(self):
        def error(start):
            counts = self.COUNTS[start - 1 :]
            residuals = fit(failure_data(counts=counts), "goel-okumoto").fits[0].residuals
            return np.mean(residuals**2)

        chosen = point_fit(self.DATA, "schneidewind", FitOptions(early="ignore")).start
        assert chosen == min(range(1, 11), key=error)

    def test_a_fit_to_fewer_data_is_not_ranked_by_its_aic(self):
        result = fit(self.DATA, ["schneidewind", "goel-okumoto"], start=6)
        assert result["schneidewind"].aic < result["goel-okumoto"].aic
        assert result.best.model == "goel-okumoto"

    def test_refusals(self):
        with pytest.raises(InputError, match="only 14 intervals"):
            fit(self.DATA, "schneidewind", start=15)
        with pytest.raises(InputError, match="equal intervals"):
            fit(failure_data(counts=[5, 3, 1], ends=[1, 2, 5]), "schneidewind")
