# Made up. It uses every key that release 0.2 added.
format: 1
name: Frozen
document: {author: Reliability group, organisation: Made up, revision: "1.10", date: 2026-05-04, reference: "007"}
mission: 8 h
duty_cycle: continuous
severe_fraction: 2%
restore: [{action: restart, time: 15 min}]
growth: {rate: 6, months: 48, shape: 1.5}
failures_per_defect: 2
testing: {extra_months: 0}
uncertainty: {severe_fraction: 3, restore: 2}
requirement: {months: [1, 12], system_mtbcf: 1000 h}
components:
  shaped:
    size: {new: 50}
    density: {fielded: 1}
    requirement: {month: 12, mttcf: 5000 h}
  by_use:
    size: {new: 50}
    density: {fielded: 1}
    severe_fraction: 3%
    failures_per_defect: 1
    growth: {hours: 500000, months: 48, shape: 1}
  surveyed: {size: {new: 10}, density: {survey: practices, answers: answers.yaml}}
  combined: {size: {new: 10}, density: {combine: [{fielded: 1}, {fielded: 4}]}}
  bought: {mttcf: 60000 h, error_factor: 3}
  calibrated:
    size: {new: 10}
    density: {survey: calibration.yaml}
    growth: calibrated
    severe_fraction: calibrated
  from_releases:
    size: {new: 10}
    density: {history: releases.csv, failures: release_reports.csv, until: 2026-03-25, severe: [Critical], release_column: Affects Version/s, no_version: leave-out}
    growth: calibrated
hardware:
  fan: {mtbf: 60000 h, mttr: 1 h, quantity: 3}
  board_a: {mtbf: 10000 h, mttr: 2 h}
  board_b: {mtbf: 10000 h, mttr: 2 h}
system:
  series: [shaped, by_use, surveyed, combined, bought, calibrated, from_releases, fan, {parallel: [board_a, board_b]}]
allocation:
  method: equal
  margin: 20%
  fixed: [fan, bought]
  blocks:
    board_a: {intricacy: 2, state_of_the_art: 3, operating_time: 4, environment: 5, modules: 6, importance: 80%, operating_hours: 4 h}
