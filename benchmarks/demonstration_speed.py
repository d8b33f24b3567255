"""`predict demonstrate` beside `predict trend`: python benchmarks/demonstration_speed.py"""

from pathlib import Path

from timing import median_seconds, predict, print_ratio

EXAMPLES = Path(__file__).parent.parent / "examples"
TARGET = 2


def main() -> None:
    failures, project = EXAMPLES / "contract_acceptance.csv", EXAMPLES / "contract.yaml"
    commands = {
        "a plan": predict("demonstrate", "--mttf", "500h"),
        "a plan with a ratio of 1.2": predict("demonstrate", "--mttf", "500h", "--ratio", "1.2"),
        "a decision": predict("demonstrate", failures, "--mttf", "500h"),
        "a plan from a project": predict("demonstrate", "--project", project),
    }
    times = median_seconds(commands | {"trend": predict("trend", failures)}, runs=7)
    for name in commands:
        print_ratio(times, name, "trend", TARGET)


if __name__ == "__main__":
    main()
