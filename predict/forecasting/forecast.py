"""The forecast without a project, under its former name."""

from typing import Any

from predict.forecasting.answers import answer
from predict.forecasting.questions import Questions
from predict.forecasting.result import Forecast


def forecast(data: Any, models: Any = None, **given: Any) -> Forecast:
    asked = {name: given.pop(name) for name in Questions.__dataclass_fields__ if name in given}
    return answer(data, models, Questions(**asked), given)
