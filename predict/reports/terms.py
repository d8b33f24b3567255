"""Short definitions of the terms that the reports use."""

from predict.reports.page import Page

WITHOUT_REPAIR = "MTTF without repair"

OF_SOFTWARE = {
    "Critical failure": "A failure that stops the service. The severe fraction is the share of "
    "all failures that are critical.",
    "MTTF, MTTCF": "The mean operating time to a software failure, and to a critical one.",
    "MTSWR": "The mean time to restore the software after a critical failure.",
    "Availability": "The share of the time in which the service is up.",
    "Reliability": "The chance of finishing one mission without a critical failure.",
    "Effective KSLOC": "Thousands of source lines, with changed and reused code counted at a "
    "part of its size.",
    "Fielded defects": "The defects that remain after test, and show in operation.",
    "Growth rate Q, period TF": "How fast the fielded defects show: TF months of operation leave "
    "the share exp(-Q) of them.",
    "RBD, FPMH, FIT": "Reliability block diagram; failures per million hours; and per thousand "
    "million hours.",
}
OF_A_SYSTEM = {
    "MTBCF": "The system's mean operating time between critical failures, where a failed block "
    "is repaired while the others carry on.",
    "Mean down time": "How long the system stays down after such a failure.",
    WITHOUT_REPAIR: "The system's mean time to its first critical failure if nothing were ever "
    "repaired. With redundancy it is far below the MTBCF.",
    "Importance": "The share of the system's unreliability that would go if a block were perfect.",
}
_OF_A_CONTRACT = {
    "Budget": "The highest rate of critical failures that a block may have. If every block keeps "
    "to its budget, the system meets the requirement.",
    "Fixed block": "One that keeps its predicted rate. The others share what it leaves.",
    "Fixed-length test": "It runs for a set time, and accepts if no more than a set number of "
    "failures come.",
    "Sequential test": "It stops as soon as the failures so far are few enough to accept, or many "
    "enough to reject.",
    "Zero-failure test": "The shortest fixed-length test: any failure rejects.",
}


def add_terms(page: Page, *names: str) -> None:
    known = OF_SOFTWARE | OF_A_SYSTEM | _OF_A_CONTRACT
    page.bullets("Terms", (f"{name}: {known[name]}" for name in names))
