"""What a goal search says."""

from predict.catalog.scoring import name_some
from predict.reports.numbers import count, figure
from predict.reports.page import Page
from predict.reports.views.whatif import add_remarks, add_warnings, beside_target, settings, title
from predict.targets import Metric
from predict.whatif.goals import SMALLEST_FACTOR, GoalSearch, Route
from predict.whatif.labels import input_label, value_label
from predict.whatif.metrics import METRICS


def goal_page(result: GoalSearch) -> Page:
    metric, goal = METRICS[result.metric], result.goal
    sign = ">=" if metric.higher_is_better else "<="
    page = Page(f"{result.name}: {title(metric)} {sign} {goal.target:,.12g} in {result.period}")
    page.text(
        _verdict(result, metric), "good" if goal.already_met else "" if goal.reached else "bad"
    )
    add_remarks(page, result)
    page.bullets("With these changes", settings(result, result.start.changes))
    routes = {route.kind: route for route in result.scenarios}
    if "answers" in routes and not goal.already_met:
        _add_answers(page, result, routes["answers"])
    levers = _single_levers(result, routes)
    if not (levers or goal.already_met or goal.limited_by):
        later = ", or in any later month" * (result.months[0] == result.month)
        levers = [
            f"None, even with the size or restore time cut to {SMALLEST_FACTOR:.0%}, or with extra "
            f"test until {SMALLEST_FACTOR:.0%} of the defects are left{later}."
        ]
    page.bullets(
        "How much room there is" if goal.already_met else "Single levers that would do it alone",
        levers,
    )
    page.text(
        "These are point values. For the chance of meeting the goal, run the project with the goal "
        "as its requirement."
    )
    add_warnings(page, result)
    return page


def _verdict(result: GoalSearch, metric: Metric) -> str:
    goal, value = result.goal, result.start.metrics[metric.name]
    now = f"The {metric.label} {'are' if metric.kind == 'count' else 'is'} {_beside(result, value)}"
    now += " with the changes given." if result.start.changes else " now."
    if goal.already_met:
        return f"The goal is met as things stand. {now}"
    if goal.best_possible is None:
        ways = "but it can be reached" if goal.reached else "and nothing tried here reaches it"
        return f"The goal is not met as things stand, {ways}. {now}"
    best, names = _beside(result, goal.best_possible), name_some(goal.limited_by)
    if goal.best_possible == goal.hardware_alone:
        return (
            f"The hardware alone makes this goal unreachable: with perfect software the "
            f"{metric.label} would be {best}. Improve the hardware, or add redundancy. What counts "
            f"most: {names}. {now}"
        )
    return (
        f"No change to your own defects reaches this goal: with none at all, the given MTTCF of "
        f"{names} would leave the {metric.label} at {best}. {now}"
    )


def _beside(result: GoalSearch, value: float) -> str:
    return beside_target(METRICS[result.metric], value, result.goal.target)


def _single_levers(result: GoalSearch, routes: dict[str, Route]) -> list[str]:
    levers = []
    if size := routes.get("size"):
        levers.append(f"The largest size: {figure(size.limit, 4)} effective KSLOC, {_times(size)}.")
    if restore := routes.get("restore time"):
        levers.append(f"The longest MTSWR: {figure(restore.limit, 4)} h, {_times(restore)}.")
    if test := routes.get("extra test"):
        levers.append(_extra_test(result, test))
    if result.first_month and result.metric != "fielded_defects":
        levers.append(f"The first month in which it is met with no change: {result.first_month}.")
    return levers


def _times(route: Route) -> str:
    return f"which is {route.factor:g} times the present one"


def _extra_test(result: GoalSearch, route: Route) -> str:
    in_all = f" ({route.limit:g} beyond the plan in all)" * (route.limit != route.months)
    testers = f"up to {figure(route.testers)} testers"
    if not result.testers_find_defects:
        testers = (
            f"{figure(route.testers)} testers to run them. Their work on the defects is not "
            "counted, since the project's staffing has no hours_per_defect_found"
        )
    return (
        f"More test: {count(route.months or 0, 'more month')}{in_all}, which takes "
        f"{figure(route.hours, 4)} test hours and {testers}."
    )


def _add_answers(page: Page, result: GoalSearch, route: Route) -> None:
    page.heading("By changing answers")
    value = _beside(result, route.metrics[result.metric])
    if not route.before:
        page.text("No answer that can be changed would help.")
    else:
        changed = f"{count(len(route.before), 'answer')} (effort {route.effort:g})"
        page.text(
            f"Changing {changed} gives {value}."
            if route.reaches
            else f"No set of answers reaches it. The best is {value}, by changing {changed}."
        )
        rows = [
            (
                input_label(result.project, path),
                *(value_label(path, v) for v in (old, route.changes[path])),
            )
            for path, old in route.before.items()
        ]
        page.table(("answer", "from", "to"), rows, "lll")
    if result.unanswered:
        page.text(f"{count(result.unanswered, 'unanswered question')} could not be tried.")
