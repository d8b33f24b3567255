# A made-up contract for a level-crossing controller: "system MTBCF at least 50,000 h, on average
# over the second year". All its figures are made up.
name: Level crossing
document: {organisation: Example Signalling, revision: A, reference: LC-REL-001}
mission: 24 h
duty_cycle: continuous
severe_fraction: 3%
restore:
  - {action: restart, time: 20 min}
growth: {rate: 6, months: 48}
uncertainty: {severe_fraction: 3.4, restore: 2}
requirement: {months: [13, 24], system_mtbcf: 50000 h}

components:
  logic: {language: c, size: {new: 30}, density: {fielded: 0.6}}
  diagnostics: {language: c++, size: {new: 8}, density: {fielded: 0.7}}

hardware:
  supply: {mtbf: 200000 h, mttr: 2 h}
  board_a: {mtbf: 20000 h, mttr: 8 h}
  board_b: {mtbf: 20000 h, mttr: 8 h}
system:
  series:
    - supply
    - logic
    - diagnostics
    - parallel: [board_a, board_b]
allocation: {fixed: [supply, board_a, board_b], margin: 20%}
