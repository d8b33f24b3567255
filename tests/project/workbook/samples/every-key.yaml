# Made up. It uses every key of a project file. The test puts the files that it names beside it.
format: 1
name: Every key
document: {author: Reliability group, organisation: Made up, revision: "1.10", date: 2026-05-04, reference: "007"}
mission: 8 h
duty_cycle: [office, 500, continuous]
copies: 2
severe_fraction: 2%
restore:
  - {action: restart, time: 15 min, weight: 0.99}
  - {action: correct the software, time: 40 h, weight: 0.01}
growth: {rate: 6, months: 48, shape: 1.5}
failures_per_defect: 2
testing: {months: 5, hours_per_month: 100, efficiency: 0.8, peak: 0.5, extra_months: 1.5}
confidence: 0.8
uncertainty: {scope: 1.4, sizing: 1.2, density: 3, growth_rate: 1.1, efficiency: 1.5, severe_fraction: 3, restore: 2}
requirement: {month: 12, mttcf: 200 h, availability: 0.99, reliability: 90%, system_mtbcf: 100 h}
size_weights: {reused: 0.05}
components:
  given:
    language: c
    size: {new: 1, modified: 2, lightly_modified: 5, deleted: 3, generated: 10, reused: 20, function_points: 1000, cots_kb: 1000}
    density: {fielded: 0.5, testing: 2}
    size_weights: {generated: 0.2}
    duty_cycle: 100
    severe_fraction: 0.1
    restore: [{time: 1 h}]
    growth: {hours: 50000, months: 48}
    failures_per_defect: 3
    requirement: {months: [1, 12], mttcf: 50 h}
  tabled: {size: {new: 10}, density: {lookup: table.yaml, row: monitors}}
  surveyed: {size: {new: 10}, density: {survey: survey.yaml, answers: answers.yaml}}
  from_workbook: {size: {new: 10}, density: {survey: malaiya-denton, answers: answers.xlsx}}
  calibrated: {size: {new: 20}, density: {survey: calibration.yaml, answers: {reviews: yes}}}
  from_history:
    size: {new: 20}
    density: {history: history.xlsx, sheet: Past, answers: {reviews: no}, directions: {reviews: yes}, ignore: [], growth: slow}
  bought: {mttcf: 60000 h, error_factor: 3}
  combined: {size: {new: 4}, density: {combine: [{survey: survey.yaml, answers: answers.yaml}, {fielded: 2}]}}
  from_releases:
    size: {new: 20}
    density: {history: releases.csv, failures: release_reports.csv, until: 2025-12-31, severe: [Critical], release_column: Affects Version/s, no_version: leave-out}
    growth: calibrated
    severe_fraction: calibrated
  stepwise:
    language: java
    density: {lookup: cmmi, row: 3}
    increments:
      - {size: {new: 8}}
      - {size: {new: 5}, density: {start_of_test: 10}}
releases:
  - {name: "1.1", month: 6, sizes: {stepwise: {new: 2}}}
staffing: {hours_per_fix: 40, hours_per_person_month: 152, maintainers: 20, hours_per_defect_found: 4, hours_per_test_hour: 2}
hardware:
  a: {mtbf: 20000 h, mttr: 4 h, quantity: 3}
  b: {fpmh: 12, mttr: 2 h}
  c: {fit: 500, mttr: 2 h}
  d: {failure_rate: 1e-5, mttr: 1}
system:
  series: [given, tabled, surveyed, from_workbook, calibrated, from_history, bought, combined, from_releases, {parallel: [a, stepwise]}, {k_of_n: {k: 2, of: [b, c, d]}}]
allocation:
  method: equal
  margin: 20%
  fixed: [a, bought]
  blocks:
    b: {intricacy: 2, state_of_the_art: 3, operating_time: 4, environment: 5, modules: 6, importance: 80%, operating_hours: 4 h}
