format: 1
name: growth
title: Growth rate Q and growth period TF of the fielded defect profile
description: >-
  The share of the fielded defects seen by month m is 1 - exp(-Q (m / TF)^shape). Each open-source
  release was fitted on its first 48 months, if they held 20 defects or more. These count reports
  and fixes, not failures of embedded systems. Users who move on to a later release look like
  growth, so products with frequent releases have high rates. Reports count for the lowest version
  affected, and fixes for the release that brought the defect in. The error factor of `fixes` is
  mostly one product's, and three industrial series are too few to give one. `rising` describes
  them better than `industrial`: their failures rise at first, as the installed base grows.
source: >-
  56 open-source releases of 14 products, counting reports or fixes; the median product has 5.5
status: measured
rows:
  average: {rate: 6, months: 48, note: the default}
  reports:
    rate: 6.4
    months: 48
    error_factor: 3.4
    cases: 29
    note: bug reports
    source: 29 releases of 12 Apache products (data of Vieira, da Silva, Rocha and Gomes, 2019)
  fixes:
    rate: 2.5
    months: 48
    error_factor: 1.7
    cases: 27
    note: fixes in git
    source: the git histories of 25 releases of DPDK and 2 of iproute2
  industrial: &industrial
    rate: 4.1
    months: 48
    cases: 3
    note: field failures
    source: a controller (Lyu, 1996) and two Stratus releases (Mullen, 1998), through Derek Jones
  rising:
    <<: *industrial
    rate: 9.3
    shape: 1.4
    note: the same, with a shape
  217plus: {rate: 4.61, months: 48, status: published, source: "217Plus, read second-hand"}
  slow: &unverified
    rate: 4.5
    months: 48
    note: staged or constrained use
    status: unverified
    source: IEEE 1633-2016, from memory
  fast: {<<: *unverified, rate: 9, note: mass deployment}
