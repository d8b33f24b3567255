format: 1
name: coqualmo
title: COQUALMO
description: >-
  Defects come in through requirements, design and code, at rates that 22 drivers scale, and three
  activities remove them. What testing removes is the testing density; what is left is fielded.
  An unanswered question counts as nominal.
source: Chulani and Boehm, as given by Menzies and Richardson, 2006
status: published
basis: source
error_factor: 18  # within this factor lie 9 in 10 of NASA SEL's projects

sections:
  - id: scale
    title: Scale factors
    defaults: {neutral: nominal}
    questions:
      - id: prec
        title: Precedentedness
        text: How familiar is this kind of product to the team?
        better: higher
        changeable: no
        choices:
          very_low: unlike anything built before
          low: largely new
          nominal: new in parts
          high: generally familiar
          very_high: largely familiar
          extra_high: wholly familiar
      - id: flex
        title: Development flexibility
        text: How freely may the requirements be met?
        better: higher
        changeable: no
        choices:
          very_low: to the letter
          low: seldom relaxed
          nominal: now and then relaxed
          high: general conformity
          very_high: some conformity
          extra_high: broad goals only
      - id: resl
        title: Architecture and risk resolution
        text: How much of the architecture's interfaces and risks is settled?
        better: higher
        choices:
          very_low: a fifth
          low: two fifths
          nominal: three fifths
          high: three quarters
          very_high: nine tenths
          extra_high: everything
      - id: team
        title: Team cohesion
        text: How well do the stakeholders work together?
        better: higher
        choices:
          very_low: very badly
          low: with friction
          nominal: adequately
          high: well
          very_high: very well
          extra_high: seamlessly
      - id: pmat
        title: Process maturity
        text: How mature is the process?
        better: higher
        choices:
          very_low: low in CMM level 1
          low: high in CMM level 1
          nominal: CMM level 2
          high: CMM level 3
          very_high: CMM level 4
          extra_high: CMM level 5
  - id: product
    title: The product
    defaults: {neutral: nominal}
    questions:
      - id: rely
        title: Required reliability
        text: What does a failure cost, and so how much reliability is demanded?
        better: higher
        changeable: no
        choices:
          very_low: slight bother
          low: a small loss, soon made good
          nominal: a moderate loss that can be made good
          high: much money
          very_high: risk to life
      - id: data
        title: Database size
        text: How many bytes of test data are there for each line of code?
        better: lower
        changeable: no
        choices:
          low: under 10
          nominal: 10 to 99
          high: 100 to 999
          very_high: 1000 and up
      - id: ruse
        title: Required reusability
        text: How widely is the code meant to be reused?
        better: lower
        choices:
          low: not at all
          nominal: in this project
          high: in this programme
          very_high: in one product line
          extra_high: in several product lines
      - id: docu
        title: Documentation
        text: How well does the documentation cover the life cycle's needs?
        better: higher
        choices:
          very_low: many needs unmet
          low: some needs unmet
          nominal: just enough
          high: more than enough
          very_high: much more than enough
      - id: cplx
        title: Product complexity
        text: How complex is the product?
        better: lower
        changeable: no
        choices:
          very_low: sequential logic and simple sums
          low: simple nesting and moderate formulas
          nominal: simple callbacks or messages, library maths
          high: deep nesting, soft real time, basic numerics
          very_high: interrupts, synchronised tasks, hard real time on one processor
          extra_high: distributed hard real time, dynamic scheduling, very hard numerics
  - id: platform
    title: The platform
    defaults: {neutral: nominal}
    questions:
      - id: time
        title: Execution time constraint
        text: How much of the processor's time will it use?
        better: lower
        choices:
          nominal: half or less
          high: 70%
          very_high: 85%
          extra_high: 95%
      - id: stor
        title: Memory constraint
        text: How much of the memory will it use?
        better: lower
        choices:
          nominal: half or less
          high: 70%
          very_high: 85%
          extra_high: 95%
      - id: pvol
        title: Platform volatility
        text: How often does the platform have a major change?
        better: lower
        choices:
          low: once a year
          nominal: twice a year
          high: every 2 months
          very_high: every 2 weeks
          extra_high: oftener; COCOMO II has no such level
  - id: people
    title: The people
    defaults: {neutral: nominal}
    questions:
      - id: acap
        title: Analyst capability
        text: How capable are the analysts?
        better: higher
        choices:
          very_low: near the 15th percentile
          low: near the 35th percentile
          nominal: near the 55th percentile
          high: near the 75th percentile
          very_high: near the 90th percentile
      - id: pcap
        title: Programmer capability
        text: How capable are the programmers?
        better: higher
        choices:
          very_low: near the 15th percentile
          low: near the 35th percentile
          nominal: near the 55th percentile
          high: near the 75th percentile
          very_high: near the 90th percentile
      - id: pcon
        title: Personnel continuity
        text: How low is the yearly staff turnover?
        better: higher
        choices:
          very_low: 48%
          low: 24%
          nominal: 12%
          high: 6%
          very_high: 3%
      - id: aexp
        title: Application experience
        text: How long has the team worked on such applications?
        better: higher
        choices:
          very_low: up to 2 months
          low: half a year
          nominal: a year
          high: 3 years
          very_high: 6 years
      - id: plex
        title: Platform experience
        text: How long has the team worked on this platform?
        better: higher
        choices:
          very_low: up to 2 months
          low: half a year
          nominal: a year
          high: 3 years
          very_high: 6 years
      - id: ltex
        title: Language and tool experience
        text: How long has the team worked with the language and tools?
        better: higher
        choices:
          very_low: up to 2 months
          low: half a year
          nominal: a year
          high: 3 years
          very_high: 6 years
  - id: project
    title: The project
    defaults: {neutral: nominal}
    questions:
      - id: tool
        title: Use of software tools
        text: How good are the development tools?
        better: higher
        choices:
          very_low: an editor, a compiler and a debugger
          low: simple and hardly linked
          nominal: basic for the life cycle, linked in part
          high: mature for the life cycle, linked in part
          very_high: mature and built into the process
      - id: site
        title: Team collocation
        text: How close together is the team?
        better: higher
        choices:
          very_low: in several countries
          low: in several cities and companies
          nominal: in several cities or companies
          high: in one city
          very_high: on one site
          extra_high: in one room
      - id: sced
        title: Development schedule
        text: How long is the schedule, against the usual one?
        better: higher
        choices:
          very_low: 75%
          low: 85%
          nominal: 100%
          high: 130%
          very_high: 160%
  - id: removal
    title: Defect removal
    defaults: {neutral: nominal}
    questions:
      - id: automated_analysis
        text: How far does automated analysis go?
        better: higher
        choices:
          very_low: the compiler checks syntax
          low: type checks and static checks of each module
          nominal: some static checks across modules, and of requirements and design
          high: syntax and semantics across modules, simple checks of design views
          very_high: model checking, symbolic execution, analysis of timing and concurrency
          extra_high: formal specification and proof
      - id: peer_reviews
        text: How thorough are peer reviews?
        better: higher
        choices:
          very_low: there are none
          low: informal, with no follow-up
          nominal: prepared and held in set steps, with little follow-up
          high: trained roles, checklists and follow-up, for all products
          very_high: formal for every artifact and change, with root causes and past data
          extra_high: all that, with extensive checklists and statistical control
      - id: execution_testing
        text: How thorough is testing?
        better: higher
        choices:
          very_low: there is none
          low: unplanned tests and debugging
          nominal: basic unit, integration and system tests, with problems tracked
          high: defined stages up to acceptance, with coverage measured
          very_high: advanced tools, assertions and simple oracles, steered by metrics
          extra_high: very advanced oracles tied to analysis tools, steered by models

# Values are in the order of each question's choices.
terms:
  requirements_introduced:
    product:
      - 10
      - {answer: prec, values: [1.43, 1.22, 1.00, 0.92, 0.84, 0.70]}
      - {answer: flex, values: [1.00, 1.00, 1.00, 1.00, 1.00, 1.00]}
      - {answer: resl, values: [1.32, 1.16, 1.00, 0.94, 0.87, 0.76]}
      - {answer: team, values: [1.34, 1.17, 1.00, 0.94, 0.87, 0.75]}
      - {answer: pmat, values: [1.38, 1.19, 1.00, 0.93, 0.85, 0.73]}
      - {answer: rely, values: [1.43, 1.22, 1.00, 0.85, 0.70]}
      - {answer: data, values: [0.93, 1.00, 1.04, 1.07]}
      - {answer: ruse, values: [0.95, 1.00, 1.02, 1.03, 1.05]}
      - {answer: docu, values: [1.16, 1.08, 1.00, 0.93, 0.86]}
      - {answer: cplx, values: [0.76, 0.88, 1.00, 1.10, 1.21, 1.32]}
      - {answer: time, values: [1.00, 1.03, 1.05, 1.08]}
      - {answer: stor, values: [1.00, 1.03, 1.05, 1.08]}
      - {answer: pvol, values: [0.86, 1.00, 1.05, 1.10, 1.16]}
      - {answer: acap, values: [1.33, 1.17, 1.00, 0.87, 0.75]}
      - {answer: pcap, values: [1.00, 1.00, 1.00, 1.00, 1.00]}
      - {answer: pcon, values: [1.22, 1.11, 1.00, 0.91, 0.82]}
      - {answer: aexp, values: [1.24, 1.12, 1.00, 0.91, 0.81]}
      - {answer: plex, values: [1.11, 1.05, 1.00, 0.95, 0.90]}
      - {answer: ltex, values: [1.07, 1.04, 1.00, 0.97, 0.93]}
      - {answer: tool, values: [1.09, 1.05, 1.00, 0.96, 0.92]}
      - {answer: site, values: [1.20, 1.10, 1.00, 0.95, 0.89, 0.83]}
      - {answer: sced, values: [1.18, 1.09, 1.00, 0.92, 0.85]}
  requirements_before_test:
    product:  # with the share that each activity leaves
      - requirements_introduced
      - {answer: automated_analysis, values: [1.00, 1.00, 0.90, 0.73, 0.66, 0.60]}
      - {answer: peer_reviews, values: [1.00, 0.75, 0.60, 0.50, 0.42, 0.30]}
  requirements_found_in_test:
    product:
      - requirements_before_test
      - {answer: execution_testing, values: [0.00, 0.23, 0.40, 0.50, 0.57, 0.60]}
  design_introduced:
    product:
      - 20
      - {answer: prec, values: [1.34, 1.17, 1.00, 0.94, 0.87, 0.75]}
      - {answer: flex, values: [1.00, 1.00, 1.00, 1.00, 1.00, 1.00]}
      - {answer: resl, values: [1.43, 1.22, 1.00, 0.92, 0.84, 0.70]}
      - {answer: team, values: [1.26, 1.13, 1.00, 0.95, 0.90, 0.80]}
      - {answer: pmat, values: [1.65, 1.33, 1.00, 0.89, 0.78, 0.61]}
      - {answer: rely, values: [1.45, 1.23, 1.00, 0.85, 0.69]}
      - {answer: data, values: [0.91, 1.00, 1.05, 1.10]}
      - {answer: ruse, values: [0.98, 1.00, 1.00, 1.01, 1.02]}
      - {answer: docu, values: [1.18, 1.09, 1.00, 0.93, 0.85]}
      - {answer: cplx, values: [0.71, 0.86, 1.00, 1.13, 1.27, 1.41]}
      - {answer: time, values: [1.00, 1.06, 1.13, 1.20]}
      - {answer: stor, values: [1.00, 1.06, 1.12, 1.18]}
      - {answer: pvol, values: [0.83, 1.00, 1.06, 1.13, 1.20]}
      - {answer: acap, values: [1.20, 1.10, 1.00, 0.91, 0.83]}
      - {answer: pcap, values: [1.17, 1.09, 1.00, 0.93, 0.85]}
      - {answer: pcon, values: [1.25, 1.13, 1.00, 0.90, 0.80]}
      - {answer: aexp, values: [1.22, 1.11, 1.00, 0.91, 0.82]}
      - {answer: plex, values: [1.17, 1.09, 1.00, 0.93, 0.86]}
      - {answer: ltex, values: [1.13, 1.07, 1.00, 0.91, 0.88]}  # high looks like a misprint in the source, and is kept
      - {answer: tool, values: [1.10, 1.05, 1.00, 0.96, 0.91]}
      - {answer: site, values: [1.20, 1.10, 1.00, 0.95, 0.89, 0.83]}
      - {answer: sced, values: [1.19, 1.10, 1.00, 0.92, 0.84]}
  design_before_test:
    product:  # with the share that each activity leaves
      - design_introduced
      - {answer: automated_analysis, values: [1.00, 1.00, 0.87, 0.72, 0.56, 0.50]}
      - {answer: peer_reviews, values: [1.00, 0.72, 0.60, 0.46, 0.30, 0.22]}
  design_found_in_test:
    product:
      - design_before_test
      - {answer: execution_testing, values: [0.00, 0.23, 0.43, 0.54, 0.65, 0.70]}
  code_introduced:
    product:
      - 30
      - {answer: prec, values: [1.24, 1.12, 1.00, 0.95, 0.90, 0.81]}
      - {answer: flex, values: [1.00, 1.00, 1.00, 1.00, 1.00, 1.00]}
      - {answer: resl, values: [1.41, 1.21, 1.00, 0.92, 0.84, 0.71]}
      - {answer: team, values: [1.18, 1.09, 1.00, 0.96, 0.92, 0.86]}
      - {answer: pmat, values: [1.58, 1.30, 1.00, 0.90, 0.79, 0.63]}
      - {answer: rely, values: [1.45, 1.23, 1.00, 0.85, 0.69]}
      - {answer: data, values: [0.91, 1.00, 1.05, 1.10]}
      - {answer: ruse, values: [0.98, 1.00, 1.00, 1.01, 1.02]}
      - {answer: docu, values: [1.18, 1.09, 1.00, 0.92, 0.85]}
      - {answer: cplx, values: [0.71, 0.86, 1.00, 1.13, 1.27, 1.41]}
      - {answer: time, values: [1.00, 1.06, 1.13, 1.20]}
      - {answer: stor, values: [1.00, 1.05, 1.10, 1.15]}
      - {answer: pvol, values: [0.82, 1.00, 1.08, 1.15, 1.22]}
      - {answer: acap, values: [1.11, 1.05, 1.00, 0.95, 0.90]}
      - {answer: pcap, values: [1.32, 1.16, 1.00, 0.88, 0.76]}
      - {answer: pcon, values: [1.30, 1.15, 1.00, 0.88, 0.77]}
      - {answer: aexp, values: [1.13, 1.07, 1.00, 0.94, 0.88]}
      - {answer: plex, values: [1.16, 1.08, 1.00, 0.94, 0.86]}
      - {answer: ltex, values: [1.22, 1.11, 1.00, 0.91, 0.82]}
      - {answer: tool, values: [1.25, 1.13, 1.00, 0.90, 0.80]}
      - {answer: site, values: [1.18, 1.09, 1.00, 0.95, 0.90, 0.85]}
      - {answer: sced, values: [1.19, 1.10, 1.00, 0.92, 0.84]}
  code_before_test:
    product:  # with the share that each activity leaves
      - code_introduced
      - {answer: automated_analysis, values: [1.00, 0.90, 0.80, 0.70, 0.52, 0.45]}
      - {answer: peer_reviews, values: [1.00, 0.70, 0.52, 0.40, 0.27, 0.17]}
  code_found_in_test:
    product:
      - code_before_test
      - {answer: execution_testing, values: [0.00, 0.38, 0.58, 0.69, 0.78, 0.88]}
  found_in_test: {sum: [requirements_found_in_test, design_found_in_test, code_found_in_test]}

density:
  testing: found_in_test
  fielded:
    sum:
      - requirements_before_test
      - design_before_test
      - code_before_test
      - product: [-1, found_in_test]
