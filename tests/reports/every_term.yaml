# A made-up project that uses every optional term.
name: Rail controller
document: {author: Reliability group, organisation: R&D, revision: B, date: 2026-05-04, reference: RC-114}
mission: 18 h
duty_cycle: 600
copies: 12
severe_fraction: 3%
failures_per_defect: 2
restore: [{action: restart, time: 10 min, weight: 9}, {action: reload, time: 3 h, weight: 1}]
growth: {rate: 5, months: 24, shape: 1.5}
testing: {months: 5, extra_months: 2.5}
uncertainty: {severe_fraction: 2, restore: 2}
requirement: {months: [1, 12], system_mtbcf: 9000 h, availability: 0.9999, reliability: 0.998}
components:
  logic:
    language: c
    size: {new: 30, reused: 50}
    density:
      combine:
        - {fielded: 0.2}
        - {testing: 3, fielded: 0.6}
        - {survey: coqualmo, answers: {pmat: very_high}}
    requirement: {month: 6, mttcf: 400000 h}
  io:
    size: {new: 6, modified: 2}
    density: {start_of_test: 4}
    growth: {hours: 60000, shape: 0.8}
    duty_cycle: [100, 0, 400]
    failures_per_defect: 1.5
  display:
    increments:
      - {size: {new: 8}, density: {testing: 2, fielded: 1}}
      - {size: {cots_kb: 900}, density: {fielded: 0.4}}
    growth: {rate: 9}
    duty_cycle: office
    severe_fraction: 1%
    restore: [{time: 2 min}]
  database: {mttcf: 60000 h, error_factor: 3}
releases:
  - {name: "1.1", month: 4, sizes: {logic: {new: 3}, io: {modified: 4}}}
staffing: {hours_per_fix: 30, maintainers: 1, hours_per_defect_found: 5}
hardware:
  fan: {mtbf: 150000 h, mttr: 1 h, quantity: 3}
  board_a: {mtbf: 10000 h, mttr: 2 h}
  board_b: {mtbf: 10000 h, mttr: 2 h}
system:
  series: [fan, logic, io, display, database, {parallel: [board_a, board_b]}]
