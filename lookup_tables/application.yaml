format: 1
name: application
title: Density at the start of test, by kind of application
source: RL-TR-92-52, as given in RAMSTK
status: published
phase: start_of_test
basis: source
error_factor: 12  # within this factor lie 9 in 10 of NASA SEL's projects
rows:
  airborne: 12.8
  strategic: 9.2
  tactical: 7.8
  process-control: 1.8
  production: 8.5
  developmental: 12.3
