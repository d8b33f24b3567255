format: 1
name: clusters
title: Fielded density of seven percentile clusters of projects
source: Neufelder, from memory
status: unverified
phase: fielded
basis: assembler
error_factor: 12  # nine in ten of Fenton's 29 projects lie within this of the row "average"
rows:
  world-class: {fielded: 0.0269, percentile: 3}
  very-good: {fielded: 0.0644, percentile: 10}
  good: {fielded: 0.111, percentile: 25}
  average: {fielded: 0.239, percentile: 50}
  fair: {fielded: 0.647, percentile: 75}
  poor: {fielded: 1.119, percentile: 90}
  ugly: {fielded: 2.402, percentile: 97}
