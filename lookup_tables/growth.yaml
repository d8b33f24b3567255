format: 1
name: growth
title: Growth rate Q and growth period TF of the fielded defect profile
source: IEEE 1633-2016, from memory
status: unverified
rows:
  slow: {rate: 4.5, months: 48, note: staged or constrained use}
  average: {rate: 6, months: 48, note: the default}
  fast: {rate: 9, months: 48, note: mass deployment}
  217plus: {rate: 4.61, months: 48, status: published, source: "217Plus, read second-hand"}
