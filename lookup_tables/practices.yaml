format: 1
name: practices
title: Practices tied to few fielded defects, with no published weight
description: >-
  The practices survey asks about each of these, with equal weights. The same source finds that
  costly tools, code reviews with no agenda and elaborate life cycles often bring no benefit.
source: Neufelder
status: published
rows:
  domain: {note: Use engineers who know the domain.}
  unit-tests: {note: Run formal white-box unit tests.}
  test-plans: {note: Begin the test plans before the code.}
  make-or-buy: {note: Buy what is outside your trade and keep what is inside it.}
  all-phases: {note: "Skip no phase, even for a small release."}
  old-fixes: {note: Plan time for the last release's fixes.}
  small-steps: {note: Keep teams small and milestones short.}
  skill-first: {note: Learn a skill before buying the tool that automates it.}
  must-not: {note: Write down what the software must not do.}
