format: 1
name: ours
source: made up for a test
status: assumed
basis: source              # or assembler, or function_points
error_factor: 4            # the 95th percentile over the median; 6 if left out
sections:
  - id: team
    title: The team
    questions:
      - {id: first_release, text: "Is this a first release?", points: -2, changeable: no}
      - {id: unit_tests, text: "Does every unit have tests?", points: 1.5}
      - {id: coverage, text: "Is coverage measured?", points: 1, requires: unit_tests}
      - id: reviews
        text: How much code is reviewed?
        choices: [none, some, all]
        points: {none: 0, some: 1, all: 3}
terms:
  score: {points: all}
density:
  fielded:                 # or testing, or both of them, or start_of_test
    bands: score
    steps:
      - {below: 1, value: 2.0, label: poor}
      - {below: 4, value: 0.8, label: average}
      - {value: 0.3, label: good}
