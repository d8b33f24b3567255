"""Which of two commands that look alike answers which question."""

FIT_OR_FORECAST = (
    "fit shows how well each model describes the failures so far, and its figures hold only if "
    "that one model is true. forecast combines several models and allows for the scatter of real "
    "failures, so report its MTTF and remaining defects, and use it to decide when to stop."
)
