"""Every growth model, by name."""

from collections.abc import Iterable

from predict.growth.models import classic, counts, flexible, littlewood_verrall, stepwise, truncated
from predict.growth.models.base import GrowthModel
from predict.growth.models.hyperexponential import HYPEREXPONENTIAL
from predict.growth.models.shooman import SHOOMAN
from predict.names import choose

ModelNames = str | GrowthModel | Iterable[str | GrowthModel] | None

MODELS: tuple[GrowthModel, ...] = (
    classic.CONSTANT,
    classic.GOEL_OKUMOTO,
    classic.MUSA_OKUMOTO,
    classic.DELAYED_S,
    flexible.INFLECTION_S,
    flexible.WEIBULL,
    classic.RAYLEIGH,
    flexible.LOG_LOGISTIC,
    flexible.GAMMA,
    flexible.LOGNORMAL,
    flexible.PARETO,
    flexible.FRECHET,
    truncated.TRUNCATED_NORMAL,
    truncated.GOMPERTZ,
    truncated.TRUNCATED_GUMBEL_MIN,
    classic.POWER_LAW,
    classic.LOG_LINEAR,
    HYPEREXPONENTIAL,
    stepwise.JELINSKI_MORANDA,
    stepwise.IMPERFECT_DEBUGGING,
    stepwise.GEOMETRIC,
    littlewood_verrall.LINEAR,
    littlewood_verrall.QUADRATIC,
    counts.SCHICK_WOLVERTON,
    counts.GENERALIZED_POISSON,
    counts.SCHNEIDEWIND,
    *SHOOMAN,
)
_BY_NAME = {name: model for model in MODELS for name in (model.name, *model.aliases)}


def growth_models() -> tuple[GrowthModel, ...]:
    """Every growth model, with its name, aliases, formula, data kinds, assumptions and reference.

    Examples
    --------
    >>> predict.growth_models()[1]
    GrowthModel(name='goel-okumoto', formula='a (1 - exp(-b t))')
    """
    return MODELS


def model_named(name: str | GrowthModel) -> GrowthModel:
    """The model with this name or alias; a model stands for itself."""
    if isinstance(name, GrowthModel):
        return name
    return _BY_NAME[name if name in _BY_NAME else choose(name, _BY_NAME, "model")]


def read_models(names: ModelNames) -> list[GrowthModel]:
    """The models that one name or several stand for, each once."""
    listed = [names] if isinstance(names, str | GrowthModel) else names or ()
    return list({model.name: model for model in map(model_named, listed)}.values())
