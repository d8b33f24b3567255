format: 1
name: keene
title: Fielded density, by process maturity level
source: Keene's model, from memory
status: unverified
phase: fielded
basis: source
rows:
  1: 5
  2: 3
  3: 2
  4: 1
  5: {value: 0.5, status: published, source: "217Plus, read second-hand"}
