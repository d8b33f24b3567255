# Made up. It uses every key of format 1.
format: 1
name: Frozen
mission: 8 h
duty_cycle: [office, 500, continuous]
copies: 2
severe_fraction: 2%
restore:
  - {action: restart, time: 15 min, weight: 0.99}
  - {action: correct the software, time: 40 h, weight: 0.01}
growth: {rate: 6, months: 48}
testing: {months: 5, hours_per_month: 100, efficiency: 0.8, peak: 0.5}
confidence: 0.8
uncertainty: {scope: 1.4, sizing: 1.2, density: 3, growth_rate: 1.1, efficiency: 1.5}
requirement: {month: 12, mttcf: 200 h, availability: 0.99, reliability: 90%}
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
    growth: fast
  tabled: {size: {new: 10}, density: {lookup: table.yaml, row: monitors}}
  surveyed: {size: {new: 10}, density: {survey: survey.yaml, answers: answers.yaml}}
  from_workbook: {size: {new: 10}, density: {survey: malaiya-denton, answers: answers.xlsx}}
  calibrated: {size: {new: 20}, density: {survey: calibration.yaml, answers: {reviews: yes}}}
  from_history:
    size: {new: 20}
    density: {history: history.csv, answers: {reviews: no}, directions: {reviews: yes}, ignore: [], growth: slow}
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
  a: {mtbf: 20000 h, mttr: 4 h}
  b: {fpmh: 12, mttr: 2 h}
  c: {fit: 500, mttr: 2 h}
  d: {failure_rate: 1e-5, mttr: 1}
system:
  series: [given, tabled, surveyed, from_workbook, calibrated, from_history, {parallel: [a, stepwise]}, {k_of_n: {k: 2, of: [b, c, d]}}]
