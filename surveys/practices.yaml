format: 1
name: practices
title: Development practices and risks
description: >-
  27 questions that anyone on the project can answer in ten minutes. Each yes is one point, and the
  score places the project in one of seven clusters, from world-class to ugly. Answer for what the
  project really does, or has planned and funded. If in doubt, answer no.
source: >-
  this project's own questions, of equal weight, on the practices that Neufelder ties to few fielded
  defects. The clusters are percentiles of a lognormal with median 1 and a log standard deviation of
  1.1, which spans the Space Shuttle's 0.13 defects per KSLOC to the worst open-source releases
status: assumed
basis: source
prerequisites_gate: yes
cautions:
  - >-
    the weights of this survey are not validated on real projects. To fit them to yours, answer it
    for past projects, one column a question, and run predict calibrate on that table.

sections:
  - id: practices
    title: The ten strongest practices
    defaults: {points: 1}
    questions:
      - id: domain_knowledge
        title: Engineers who know the domain
        text: >-
          Do the software engineers know the product's domain? Yes if most of them have used, built
          or tested this kind of product for two years or more.
      - id: unit_tests
        title: Formal white-box unit tests
        text: >-
          Is each unit tested against its code? Yes if a written rule says which branches and limits
          to test, and the tests and their results are kept.
      - id: early_test_plans
        title: Test plans begun before the code
        text: >-
          Does test planning start before coding? Yes if testers draft test cases from the
          requirements before the code for them is written.
      - id: buy_outside_trade
        title: Buying what is outside your trade
        text: >-
          Do you buy what you are not expert in? Yes if operating systems, databases, protocol stacks
          and the like come from specialists, or if you need none.
      - id: keep_own_trade
        title: Keeping your own trade in house
        text: >-
          Do your own people write the core of the product? Yes if no software that needs your
          firm's special knowledge is contracted out.
      - id: no_phase_skipped
        title: No phase skipped
        text: >-
          Does every release go through every phase? Yes if even a small or urgent release has
          requirements, design, unit test and system test.
      - id: time_for_old_fixes
        title: Time planned for the last release's fixes
        text: >-
          Does the schedule allow for fixing fielded software? Yes if people and time are set aside
          for it, or if these engineers support no earlier release.
      - id: small_steps
        title: Small teams and short milestones
        text: >-
          Is the work done in small steps? Yes if no team has more than eight people, and each
          engineer has something to deliver at least every two weeks.
      - id: skill_before_tool
        title: The skill before the tool
        text: >-
          Do people learn a method before a tool automates it? Yes if the users of each design,
          analysis or test tool have been trained in the method itself.
      - id: must_not_do
        title: What the software must not do
        text: >-
          Is unwanted behaviour specified? Yes if the requirements say what the software must never
          do, and what it does when inputs or hardware fail.

  - id: supporting
    title: Supporting practices
    defaults: {points: 1}
    questions:
      - id: reviewed_requirements
        title: Reviewed requirements
        text: >-
          Are the software requirements written and reviewed? Yes if a tester and someone who speaks
          for the users agree to them before they are coded.
      - id: written_design
        title: A design before the code
        text: >-
          Is there a design before there is code? Yes if states, interfaces and error handling are
          drawn or written down first, and someone else reads them.
      - id: review_checklist
        title: An agenda for reviews
        text: >-
          Is there a list of what a reviewer must look for? Yes if it is written down, and is drawn
          from defects that you have really had.
      - id: change_control
        title: Controlled changes
        text: >-
          Is every change controlled? Yes if all code is under version control, and each change can
          be traced to a requirement or a defect report.
      - id: defect_tracking
        title: Tracked and analysed defects
        text: >-
          Do you learn from defects? Yes if each one from system test onward is recorded, and their
          causes are reviewed at least once a release.
      - id: independent_test
        title: Independent system test
        text: >-
          Is system test independent? Yes if people who did not write the code test each requirement.
      - id: regression_tests
        title: Regression tests
        text: >-
          Is old behaviour tested again after changes? Yes if a fixed set of tests of all the main
          functions is run on the final build of every release.

  - id: conditional
    title: Practices that help only with their prerequisites
    defaults: {points: 1}
    questions:
      - id: code_reviews
        title: Code reviews
        text: >-
          Is the code reviewed? Yes if someone other than its author reads all new and changed code.
        requires: review_checklist
      - id: analysis_tools
        title: Analysis and test tools
        text: >-
          Do tools check the code? Yes if static analysis or test coverage is run on each build, and
          what it finds is acted on.
        requires: [skill_before_tool, unit_tests]
      - id: defined_life_cycle
        title: A defined life cycle
        text: >-
          Does the project follow a written life cycle? Yes if each phase has criteria for its end,
          and someone checks that they are met.
        requires: no_phase_skipped

  - id: risks
    title: Freedom from the main risks
    defaults: {points: 1}
    questions:
      - id: released_before
        title: An earlier release in the field
        text: >-
          Has this product been fielded before? Yes if customers have used an earlier release for
          six months or more.
        changeable: no
      - id: familiar_technology
        title: Familiar technology
        text: >-
          Does the team know its technology? Yes if it has shipped a product with this language,
          operating system and kind of processor.
        changeable: no
      - id: stable_hardware
        title: Stable target hardware
        text: >-
          Is the target hardware ready? Yes if its design is settled before integration, and the
          engineers can use it when they need to.
      - id: stable_team
        title: A stable team
        text: >-
          Will the team stay? Yes if fewer than one in five leave in a year, and no key person is
          expected to leave before the release.
      - id: sound_old_code
        title: Sound existing code
        text: >-
          Is the existing code safe to change? Yes if the team understands it and has tests for it,
          or if there is none.
      - id: proven_vendors
        title: Proven vendors
        text: >-
          Are the software vendors proven? Yes if each has delivered to you before, or its product is
          in wide use, or if you have none.
      - id: learnable_product
        title: A product that is quick to learn
        text: >-
          Can a newcomer learn the product quickly? Yes if a new engineer does useful work alone
          within three months.
        changeable: no

terms:
  score: {points: all}

density:
  fielded:
    bands: score
    steps:
      - {up_to: 3, value: 7.92, label: ugly}
      - {up_to: 7, value: 4.09, label: poor}
      - {up_to: 11, value: 2.10, label: fair}
      - {up_to: 15, value: 1, label: average}
      - {up_to: 19, value: 0.476, label: good}
      - {up_to: 23, value: 0.244, label: very-good}
      - {value: 0.126, label: world-class}

# A score says little about the density: on Fenton's 29 projects, summed ratings correlate with its
# logarithm at r = 0.3. So the cluster at the normal score z has the log standard deviation
# 1.1 sqrt(1 - r^2 + (1 - r)^2 z^2).
error_factor: 5.62
clusters:
  fielded:
    - {name: world-class, percentile: 3, density: 0.126, error_factor: 18.95}
    - {name: very-good, percentile: 10, density: 0.244, error_factor: 10.69}
    - {name: good, percentile: 25, density: 0.476, error_factor: 6.86}
    - {name: average, percentile: 50, density: 1, error_factor: 5.62}
    - {name: fair, percentile: 75, density: 2.10, error_factor: 6.86}
    - {name: poor, percentile: 90, density: 4.09, error_factor: 10.69}
    - {name: ugly, percentile: 97, density: 7.92, error_factor: 18.95}
