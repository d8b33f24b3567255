format: 1
name: size-weights
title: Weight of a line of code in the effective size, by origin
source: Neufelder, Current Defect Density Statistics, 2007
status: published
rows:
  new: 1
  modified: 1
  lightly_modified:
    value: 0.2
    source: NASA SEL's developed lines (Waligora, Bailey and Stark, 1995)
  deleted: 1
  generated: {value: 0.1, status: assumed, source: this project's default}
  reused: 0.1
  cots: {value: 0.01, source: Neufelder}
