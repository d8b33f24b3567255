format: 1
name: our-products
source: made up for a test
status: assumed
phase: fielded             # of the rows that are a bare number
basis: source
error_factor: 3
rows:
  pumps: 0.4
  monitors: {fielded: 0.7, testing: 3.1, note: two releases, status: measured}
