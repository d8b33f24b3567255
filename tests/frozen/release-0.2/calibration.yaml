format: 1
name: releases
title: Calibrated on 10 past releases
source: predict calibrate, on 10 past releases (releases)
status: measured
basis: source
error_factor: {testing: 2.18613, fielded: 1.75953}
size_range: [7.3, 23.0]
accuracy:
  testing: {projects: 8, median_relative_error: 0.167275, within_factor_2: 0.75, coverage: 0.75}
  fielded: {projects: 8, median_relative_error: 0.20866, within_factor_2: 1.0, coverage: 1.0}
terms:
  testing_typical: 3.05883
  testing_size:
    first:
    - power:
      - ratio: [ksloc, 13.299]
      - -0.22767
    - 1
  fielded_typical: 1.60749
  fielded_size:
    first:
    - power:
      - ratio: [ksloc, 13.299]
      - 0.122598
    - 1
density:
  testing:
    product: [testing_typical, testing_size]
  fielded:
    product: [fielded_typical, fielded_size]
clusters:
  testing:
  - {name: very-good, percentile: 10.0, density: 1.98912}
  - {name: good, percentile: 25.0, density: 2.59078}
  - {name: average, percentile: 50.0, density: 3.54085}
  - {name: fair, percentile: 75.0, density: 4.56207}
  - {name: poor, percentile: 90.0, density: 6.53702}
  fielded:
  - {name: very-good, percentile: 10.0, density: 1.30449}
  - {name: good, percentile: 25.0, density: 1.49693}
  - {name: average, percentile: 50.0, density: 1.7058}
  - {name: fair, percentile: 75.0, density: 1.90693}
  - {name: poor, percentile: 90.0, density: 1.95738}
growth: {rate: 3.60607, months: 48.0, shape: 1.0, error_factor: 1.48188}
severe_fraction: {value: 0.102937, error_factor: 2.30498}
