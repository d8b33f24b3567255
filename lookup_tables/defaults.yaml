format: 1
name: defaults
title: What is assumed where a project is silent
description: >-
  An error factor is the 95th percentile over the median. Within one organisation, densities
  vary by factors of 3.1 (Fenton's 29 projects), 3.5 (NASA SEL's 27) and 6.3 (a portfolio of
  270). Another organisation's table will do no better.
source: this project's defaults
status: assumed
rows:
  testing.efficiency:
    value: 0.75
    note: share of the defects that system test finds
    status: measured
    source: the lowest of three Eclipse releases and one telephone switch (0.75 to 0.82)
  testing.months: {value: 6, note: length of system test}
  testing.hours_per_month: {value: 160, note: test hours a month}
  testing.peak: {value: 0.4, note: when in the test period the defects peak}
  testing.extra_months: {value: 0, note: months of test beyond the plan}
  confidence: {value: 0.9, note: of the bounds}
  uncertainty.scope: {value: 1.5, note: error factor}
  uncertainty.sizing: {value: 1.25, note: error factor}
  uncertainty.growth_rate:
    value: 3.5
    note: error factor
    status: measured
    source: the growth rates of 56 open-source releases of 14 products, counting reports or fixes
  uncertainty.efficiency: {value: 2, note: "error factor of (1 - e) / e, when tracking a test"}
  uncertainty.severe_fraction: {value: 1, note: "error factor; the severe-fractions table has measured ones"}
  uncertainty.restore: {value: 1, note: error factor of the mean restore time}
  failures_per_defect: {value: 1, note: failures that a fielded defect causes before it is fixed}
  error_factor.given_mttcf: {value: 3.5, note: error factor of an MTTCF that you give}
  error_factor.given_density: {value: 3.5, note: error factor of a density that you give}
  error_factor.table_or_survey: {value: 6, note: error factor of a table or survey that states none}
  staffing.hours_per_person_month: {value: 152, note: working hours}
  staffing.hours_per_test_hour: {value: 1, note: tester hours for each hour of test}
  tracking.shared_variance: {value: 0.5, note: share of the variance of the log defects that components have in common}
  tracking.scatter: {value: 0.3, note: "coefficient of variation of a month's failures, beyond Poisson"}
  tracking.scatter_error_factor: {value: 3, note: its error factor; the data narrow it}
