"""`predict models`."""

from typing import Annotated

from typer import Argument, Option

from predict.cli.growth_options import Mission, Mtswr, SevereFraction
from predict.cli.output import JsonFlag, emit, print_result
from predict.cli.pairs import named_values
from predict.errors import InputError


def models(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="One model. Default: all.")] = None,
    param: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help="A known parameter of the model.")
    ] = None,
    at: Annotated[list[str] | None, Option(metavar="TIME", help="Evaluate at this time.")] = None,
    found: Annotated[
        list[float] | None, Option(metavar="N", help="Evaluate after so many failures.")
    ] = None,
    time_unit: Annotated[
        str | None, Option(metavar="UNIT", help="The parameters' unit of time, such as hours.")
    ] = None,
    mission: Mission = None,
    mtswr: Mtswr = None,
    severe_fraction: SevereFraction = None,
    as_json: JsonFlag = False,
) -> None:
    """List the growth models, or evaluate one from known parameters.

    \b
    Example:
      predict models
      predict models musa-basic --param nu0=100 --param lambda0=10 --at 10
    """
    from predict.growth.evaluation import evaluate
    from predict.growth.models.catalog import growth_models, model_named
    from predict.reports.views import models as views

    if not any((param, at, found, mission, mtswr, severe_fraction)):
        listed = growth_models() if name is None else [model_named(name)]
        emit(as_json, lambda: views.models_document(listed), lambda: views.models_page(listed))
        return
    if name is None:
        raise InputError(
            "name the model to evaluate, as in: predict models goel-okumoto --param ..."
        )
    result = evaluate(
        name,
        named_values(param, "--param", "a=100", exact=True),
        at=at or (),
        found=found or (),
        unit=time_unit,
        mission=mission,
        mtswr=mtswr,
        severe_fraction=severe_fraction,
    )
    print_result(as_json, result)


FLAGS = {"parameters": "--param"}
COMMAND = models
ORDER = 59
