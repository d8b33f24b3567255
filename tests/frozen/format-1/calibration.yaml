format: 1
name: history
title: Calibrated on 8 past projects
description: Every answer is optional; a blank counts as the typical past project.
source: predict calibrate, on 8 past projects (history)
status: measured
basis: source
error_factor: {fielded: 1.58619}
size_range: [10.0, 50.0]
cautions: ['with 8 past projects the bounds are wide, and the measured accuracy is itself rough. Add projects
    as they finish.']
accuracy:
  fielded: {projects: 8, median_relative_error: 0.0335787, within_factor_2: 1.0, coverage: 1.0}
sections:
- id: factors
  title: Factors
  questions:
  - id: reviews
    text: reviews
    optional: true
    open: true
    seen: ['no', 'yes']
    good: 'yes'
terms:
  fielded_typical: 2.23297
  fielded_size:
    first:
    - power:
      - ratio: [ksloc, 21.9558]
      - -0.00594931
    - 1
  fielded_answers:
    product:
    - first:
      - answer: reviews
        values: {'no': 2.19175, 'yes': 0.456255}
      - 1
density:
  fielded:
    product: [fielded_typical, fielded_size, fielded_answers]
blank_error_factors:
  fielded: {reviews: 3.97426}
clusters:
  fielded:
  - {name: good, percentile: 25.0, density: 0.985}
  - {name: average, percentile: 50.0, density: 2.9}
  - {name: fair, percentile: 75.0, density: 4.975}
