format: 1
name: release-variation
title: Error factors between the releases of one product
description: >-
  A calibration on dated reports starts from these, and leans on them while it has few releases.
  The variation that chance alone gives to small counts has been taken out.
source: >-
  releases of open-source products (data of Yatish and others, 2019, for the density; of Vieira,
  da Silva, Rocha and Gomes, 2019, for the rest)
status: measured
rows:
  density: {error_factor: 2.4, cases: 32}
  growth_rate: {error_factor: 1.7, cases: 27}
  severe_fraction: {error_factor: 2.6, cases: 14}
  drift:
    error_factor: 1.3
    note: of a product's typical density or severe fraction, over one year
    status: assumed
    source: this project's default for the drift over the years
