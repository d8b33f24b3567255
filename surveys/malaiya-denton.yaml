format: 1
name: malaiya-denton
title: Malaiya and Denton's factor model
description: >-
  Density at the start of test, as a constant times factors for the team, the process and the
  code's structure. The model's phase factor (unit test 4, subsystem 2.5, system 1, operation 0.35)
  is fixed at system test, because the pipeline converts between phases.
source: Malaiya and Denton, from memory
status: unverified
basis: source
error_factor: 10  # within this factor lie 9 in 10 of NASA SEL's projects

sections:
  - id: factors
    title: Factors
    questions:
      - id: constant
        text: What is your organisation's base density, in defects per KSLOC?
        kind: number
        min: 6
        max: 20
        neutral: 10
        changeable: no
      - id: team
        text: How skilled is the team?
        choices: [weak, average, strong]
        better: higher
        neutral: average
      - id: maturity
        text: What is the process maturity level?
        choices: [1, 2, 3, 4, 5]
        better: higher
        neutral: 2
      - id: assembler_share
        text: What share of the code is assembler?
        kind: share
        better: lower
        neutral: 0

terms:
  constant: {answer: constant}
  team: {answer: team, values: {weak: 2.5, average: 1, strong: 0.4}}
  maturity: {answer: maturity, values: [1.5, 1, 0.4, 0.1, 0.05]}
  structure: {sum: [1, {product: [0.4, {answer: assembler_share}]}]}

density:
  start_of_test: {product: [constant, team, maturity, structure]}
