format: 1
name: severe-fractions
title: Share of the defects that are severe
description: >-
  The median project, with the error factor between projects. A tracker's priority says how soon a
  fix is wanted, which is not the same as a loss of service.
source: fixed bugs in 46 Apache projects (data of Vieira, da Silva, Rocha and Gomes, 2019)
status: measured
rows:
  blocker-or-critical: {value: 0.068, error_factor: 3.4, cases: 46, note: the two highest of five priorities}
  blocker: {value: 0.030, error_factor: 4.9, cases: 46, note: the highest priority}
  space-shuttle:
    value: 0.05
    cases: 100
    note: severity 1
    source: failures of the Space Shuttle's flight software after release, 1986 to 1994 (Lyu, 1996)
