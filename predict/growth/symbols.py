"""The other symbols by which textbooks, and `fit` itself, state a model's parameters."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from predict.errors import InputError, at_place
from predict.growth.models.base import GrowthModel
from predict.growth.options import require_positive
from predict.names import choose, option
from predict.units import parse_number

_AGREEMENT = 0.01  # values that say the same thing may differ by their rounding
_GREEK = str.maketrans(
    {
        "\N{GREEK SMALL LETTER ALPHA}": "alpha",
        "\N{GREEK SMALL LETTER BETA}": "beta",
        "\N{GREEK SMALL LETTER THETA}": "theta",
        "\N{GREEK SMALL LETTER LAMDA}": "lambda",
        "\N{GREEK SMALL LETTER NU}": "nu",
        "\N{GREEK SMALL LETTER PHI}": "phi",
    }
)


@dataclass(frozen=True)
class Symbol:
    """A factor times a product of powers of the model's own parameters."""

    formula: str
    powers: Mapping[str, int]
    factor: float = 1.0

    def value(self, own: Mapping[str, float]) -> float:
        """With 1 for any parameter that is not known."""
        return self.factor * math.prod(own.get(n, 1.0) ** power for n, power in self.powers.items())


def _same(own: str, *names: str) -> dict[str, Symbol]:
    return dict.fromkeys(names, Symbol(own, {own: 1}))


_TOTALS = ("nu0", "v0", "N0")
_START = Symbol("a b", {"a": 1, "b": 1})
_BETAS = _same("a", "beta0") | _same("b", "beta1") | {"lambda0": _START}
_PEAK = Symbol("1 / (b sqrt(2))", {"b": -1}, math.sqrt(0.5))
_STEPS = _same("N", *_TOTALS) | _same("phi", "k")
_SYMBOLS: dict[str, dict[str, Symbol]] = {
    "constant": _same("a", "lambda"),
    "goel-okumoto": _same("a", *_TOTALS) | _same("b", "k") | _BETAS,
    "musa-okumoto": {"theta": Symbol("1 / a", {"a": -1})} | _BETAS,
    "delayed-s": _same("a", *_TOTALS) | _same("b", "k"),
    "rayleigh": _same("a", "K", *_TOTALS)
    | {"c": Symbol("1 / b", {"b": -1}), "peak": _PEAK, "tm": _PEAK},
    "power-law": _same("a", "lambda") | _same("c", "beta"),
    "schneidewind": {"alpha": _START} | _same("b", "beta"),
    "jelinski-moranda": _STEPS | {"lambda0": Symbol("N phi", {"N": 1, "phi": 1})},
    "imperfect-debugging": _STEPS,
    "schick-wolverton": _STEPS,
    "generalized-poisson": _STEPS,
    "geometric": _same("D", "lambda0"),
    **{f"shooman-{form}": _same("E", *_TOTALS) for form in ("constant", "linear", "exponential")},
}


def other_symbols(model: GrowthModel) -> dict[str, str]:
    """Each further symbol that a model takes, and what it stands for."""
    if model.name == "hyperexponential":
        return {"omega": "1 - exp(-excess)"}
    return {name: symbol.formula for name, symbol in _symbols(model).items()}


def describe_parameters(model: GrowthModel) -> str:
    """Such as "a, b; or in their place theta = 1 / a"."""
    by_formula: dict[str, list[str]] = {}
    for name, formula in other_symbols(model).items():
        by_formula.setdefault(formula, []).append(name)
    others = ", ".join(" = ".join([*names, formula]) for formula, names in by_formula.items())
    return ", ".join(model.parameter_names) + (others and f"; or in their place {others}")


def own_parameters(model: GrowthModel, given: Mapping[str, float | str]) -> dict[str, float]:
    """The model's own parameters, from any symbols that settle them and agree."""
    place, known = option("parameters"), [*model.parameter_names, *other_symbols(model)]
    values = {}
    for written, value in given.items():
        name = choose(written.translate(_GREEK), known, f"parameter of {model.name}", place)
        if name in values:
            raise InputError(f"{name} is given twice. Give it once.", place)
        with at_place(f"parameter {name}"):
            values[name] = parse_number(value)
    own = {name: values.pop(name) for name in model.parameter_names if name in values}
    if (omega := values.pop("omega", None)) is not None:
        own.setdefault("excess", -math.log1p(-omega) if omega < 1 else -1.0)
        _require_agreement("omega", omega, -math.expm1(-max(own["excess"], 0)), own["excess"] > 0)
    symbols = _symbols(model)
    for name in sorted(values, key=lambda name: len(symbols[name].powers)):
        symbol, value = symbols[name], require_positive(values[name], f"parameter {name}")
        for each in symbol.powers.keys() & own:
            require_positive(own[each], f"parameter {each}")
        if len(unknown := symbol.powers.keys() - own) == 1:
            own |= {n: (value / symbol.value(own)) ** (1 / symbol.powers[n]) for n in unknown}
        _require_agreement(name, value, symbol.value(own), not unknown)
    if len(own) < len(model.parameter_names):
        raise InputError(f"{model.name} needs these: {describe_parameters(model)}.", place)
    return own


def _symbols(model: GrowthModel) -> dict[str, Symbol]:
    usual = _same("a", *_TOTALS) if model.finite and "a" in model.parameter_names else {}
    return _SYMBOLS.get(model.name, usual)


def _require_agreement(name: str, given: float, implied: float, settled: bool) -> None:
    if settled and not math.isclose(given, implied, rel_tol=_AGREEMENT):
        raise InputError(
            f"it is {given:g}, but the other parameters make it {implied:.6g}. "
            "Correct one, or leave this out.",
            f"parameter {name}",
        )
