format: 1
name: pretest
title: Constants for the growth-model parameters before any test
description: They were measured on processors of a few MIPS.
source: Malaiya and Denton, 1997, as printed in Zhuang's thesis, 1998
status: published
rows:
  qx: {value: 4, note: object instructions per source line}
  dmin: {value: 2, note: "density at which defects are hardest to expose, below low_density"}
  low_density: {value: 10, note: from this density on Dmin is a share of it}
  dmin_divisor: {value: 3, note: the density over Dmin from there on}
  kmin: {value: 1.5e-7, note: least fault exposure ratio}
  fault_reduction: {value: 0.955, note: "B: defects removed per failure", source: Musa, status: unverified}
  fault_exposure: {value: 4.2e-7, note: "K: mean fault exposure ratio", source: Musa, status: unverified}
