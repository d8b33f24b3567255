format: 1
name: restore-times
title: Minutes to restore service after a software outage
description: >-
  Availability depends on the mean, which a few long outages raise to several times the median.
  Someone who types a typical time into `restore` understates the downtime.
source: measured by this project on two published records of outages
status: measured
rows:
  iyer-lee: {median: 10.5, mean: 31, cases: 43, source: "the 43 outages of Iyer and Lee's data"}
  los-alamos: {median: 44, mean: 350, cases: 5335, source: "5,335 outages of Los Alamos's computers"}
