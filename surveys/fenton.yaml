# Made by benchmarks/calibration_fenton_survey.py. Change that, not this.
format: 1
name: fenton
title: Testing defects, calibrated on 29 consumer-electronics projects
description: Rate each topic from very low to very high. A blank counts as the typical project of the
  29. It predicts the defects found in testing.
source: predict calibrate, with the factors' good directions stated, on the 29 consumer-electronics projects
  of Fenton, Neil, Marsh, Hearty, Radlinski and Krause (2008), through Derek Jones's ESEUR data
cautions: ['the fenton survey''s weights are measured, but its question topics are unverified (from memory
    of the paper). Its error factor is that measured in another organisation; among the 29 projects themselves
    it is 2.8.']
error_factor: {testing: 13}
status: measured
basis: source
size_range: [0.9, 155.2]
accuracy:
  testing: {projects: 29, median_relative_error: 0.48065, within_factor_2: 0.793103, coverage: 0.896552}
sections:
- id: specification
  title: Specification and documentation
  defaults: &id001
    choices: {VL: very low, L: low, M: medium, H: high, VH: very high}
    aliases: {very low: VL, low: L, medium: M, high: H, very high: VH, nominal: M}
    optional: true
  questions:
  - id: s1
    title: Specifiers' experience
    text: How experienced are those who write the specifications?
    better: higher
    seen: [L, VH]
  - id: s2
    title: Quality of input documents
    text: How good are the documents that the team receives?
    better: higher
    seen: [L, VH]
  - id: s3
    title: Regularity of reviews
    text: How regular are the specification reviews?
    better: higher
    seen: [M, VH]
  - id: s4
    title: Review procedure
    text: How closely do reviews follow their procedure?
    better: higher
    seen: [VL, H]
  - id: s5
    title: Review effectiveness
    text: How effective are the reviews?
    better: higher
    seen: [L, VH]
  - id: s6
    title: Specification defects
    text: How many defects do reviews find in the specification, for its size?
    better: lower
    seen: [L, VH]
    changeable: false
  - id: s7
    title: Requirements stability
    text: How stable are the requirements?
    better: higher
    seen: [VL, VH]
- id: functionality
  title: New functionality
  defaults: *id001
  questions:
  - id: f1
    title: Feature complexity
    text: How complex are the new features?
    better: lower
    seen: [L, VH]
    changeable: false
  - id: f2
    title: Amount of new functionality
    text: How much functionality is new?
    better: lower
    seen: [VL, VH]
    changeable: false
  - id: f3
    title: Inputs and outputs
    text: How many inputs and outputs are there?
    better: lower
    seen: [M, VH]
    changeable: false
- id: development
  title: Design and development
  defaults: *id001
  questions:
  - id: d1
    title: Developers' experience
    text: How much relevant experience do the developers have?
    better: higher
    seen: [VL, VH]
  - id: d2
    title: Programmer capability
    text: How able are the programmers?
    better: higher
    seen: [VL, VH]
  - id: d3
    title: Process followed
    text: How closely does development follow its process?
    better: higher
    seen: [L, VH]
  - id: d4
    title: Developers' motivation
    text: How motivated are the developers?
    better: higher
    seen: [M, VH]
- id: testing
  title: Testing
  defaults: *id001
  questions:
  - id: t1
    title: Test process
    text: How well defined is the test process?
    better: higher
    seen: [VL, H]
  - id: t2
    title: Unit testers' experience
    text: How experienced are those who test units?
    better: higher
    seen: [VL, VH]
  - id: t3
    title: Independent testers' experience
    text: How experienced are the independent testers?
    better: higher
    seen: [L, VH]
  - id: t4
    title: Quality of test cases
    text: How good are the written test cases?
    better: higher
    seen: [L, H]
- id: management
  title: Project management
  defaults: *id001
  questions:
  - id: p1
    title: Training
    text: How good is the developers' training?
    better: higher
    seen: [M, VH]
  - id: p2
    title: Configuration management
    text: How good is configuration management?
    better: higher
    seen: [M, VH]
  - id: p3
    title: Project planning
    text: How good is the project's planning?
    better: higher
    seen: [L, VH]
  - id: p4
    title: Number of sites
    text: How many sites or groups must work together?
    better: lower
    seen: [VL, H]
  - id: p5
    title: Stakeholder involvement
    text: How involved are the main stakeholders?
    better: higher
    seen: [M, VH]
  - id: p6
    title: Customer involvement
    text: How involved is the customer?
    better: higher
    seen: [M, VH]
  - id: p7
    title: Subcontractor management
    text: How well are subcontractors managed?
    better: higher
    seen: [L, H]
  - id: p8
    title: Team communication
    text: How well does the team communicate?
    better: higher
    seen: [M, VH]
  - id: p9
    title: Process maturity
    text: How mature is the process?
    better: higher
    seen: [M, VH]
terms:
  testing_typical: 10.3699
  testing_size:
    first:
    - power:
      - ratio: [ksloc, 20.7982]
      - -0.0391046
    - 1
  testing_answers:
    product:
    - first:
      - answer: s1
        values: [1.01336, 1.01336, 1.00554, 0.997791, 0.990099]
      - 1
    - first:
      - answer: s2
        values: [1.00786, 1.00786, 1.0023, 0.996757, 0.99125]
      - 1
    - first:
      - answer: s3
        values: [1.00449, 1.00449, 1.00449, 1.00079, 0.997103]
      - 1
    - first:
      - answer: s4
        values: [1.01125, 1.00651, 1.00178, 0.997086, 0.997086]
      - 1
    - first:
      - answer: s5
        values: [1.01225, 1.01225, 1.00378, 0.995373, 0.98704]
      - 1
    - first:
      - answer: s6
        values: [0.999198, 0.999198, 0.999702, 1.00021, 1.00071]
      - 1
    - first:
      - answer: s7
        values: [1.01192, 1.00605, 1.0002, 0.994391, 0.988614]
      - 1
    - first:
      - answer: f1
        values: [0.987183, 0.987183, 0.996459, 1.00582, 1.01527]
      - 1
    - first:
      - answer: f2
        values: [0.993386, 0.996577, 0.999779, 1.00299, 1.00621]
      - 1
    - first:
      - answer: f3
        values: [0.996243, 0.996243, 0.996243, 1.00013, 1.00404]
      - 1
    - first:
      - answer: d1
        values: [2.12262, 1.55401, 1.13772, 0.832945, 0.609814]
      - 1
    - first:
      - answer: d2
        values: [1.0204, 1.01295, 1.00557, 0.998235, 0.990956]
      - 1
    - first:
      - answer: d3
        values: [1.00241, 1.00241, 1.00101, 0.999615, 0.998219]
      - 1
    - first:
      - answer: d4
        values: [1.01658, 1.01658, 1.01658, 0.998783, 0.981299]
      - 1
    - first:
      - answer: t1
        values: [1.03027, 1.01797, 1.00581, 0.993807, 0.993807]
      - 1
    - first:
      - answer: t2
        values: [1.01327, 1.00794, 1.00264, 0.997368, 0.992124]
      - 1
    - first:
      - answer: t3
        values: [1.01217, 1.01217, 1.00235, 0.992638, 0.983015]
      - 1
    - first:
      - answer: t4
        values: [1.02343, 1.02343, 1.00719, 0.991218, 0.991218]
      - 1
    - first:
      - answer: p1
        values: [1.00443, 1.00443, 1.00443, 0.999842, 0.99528]
      - 1
    - first:
      - answer: p2
        values: [1.01688, 1.01688, 1.01688, 0.995643, 0.97485]
      - 1
    - first:
      - answer: p3
        values: [1.01688, 1.01688, 1.00706, 0.997325, 0.987687]
      - 1
    - first:
      - answer: p4
        values: [0.985204, 0.995167, 1.00523, 1.0154, 1.0154]
      - 1
    - first:
      - answer: p5
        values: [1.01837, 1.01837, 1.01837, 1.00118, 0.984267]
      - 1
    - first:
      - answer: p6
        values: [1.0116, 1.0116, 1.0116, 1.00108, 0.990673]
      - 1
    - first:
      - answer: p7
        values: [1.0729, 1.0729, 1.0, 0.932049, 0.932049]
      - 1
    - first:
      - answer: p8
        values: [1.00043, 1.00043, 1.00043, 1.00008, 0.999735]
      - 1
    - first:
      - answer: p9
        values: [1.00866, 1.00866, 1.00866, 0.999362, 0.990151]
      - 1
density:
  testing:
    product: [testing_typical, testing_size, testing_answers]
blank_error_factors:
  testing: {s1: 1.04195, s2: 1.03529, s3: 1.01411, s4: 1.03329, s5: 1.0491, s6: 1.00348, s7: 1.05425,
    f1: 1.05019, f2: 1.01981, f3: 1.03069, d1: 1.68389, d2: 1.06176, d3: 1.01629, d4: 1.02982, t1: 1.07359,
    t2: 1.05044, t3: 1.04183, t4: 1.01495, p2: 1.06973, p3: 1.05949, p4: 1.05892, p5: 1.08249, p6: 1.06821,
    p7: 1.07763, p9: 1.03929}
clusters:
  testing:
  - {name: very-good, percentile: 10.0, density: 4.0824, error_factor: null}
  - {name: good, percentile: 25.0, density: 5.75647, error_factor: null}
  - {name: average, percentile: 50.0, density: 11.1475, error_factor: null}
  - {name: fair, percentile: 75.0, density: 19.1739, error_factor: null}
  - {name: poor, percentile: 90.0, density: 24.6667, error_factor: null}
