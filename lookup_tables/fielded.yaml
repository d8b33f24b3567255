format: 1
name: fielded
title: Fielded densities measured on public data
description: >-
  Two rows are per KSLOC of new and changed code, and two per KSLOC of the whole product. Give the
  size that the row counts as `new`, and no reused code. The two on the whole product count a
  defect once in each file or package that it touches, so they overstate.
source: measured by this project on public data
status: measured
phase: fielded
basis: source
rows:
  space-shuttle:
    fielded: 0.12
    cases: 10
    note: failures after release, per KSLOC of new and changed code
    source: the Space Shuttle's flight software, releases J to S together, until 1994 (Lyu, 1996)
  open-source-c:
    fielded: 2.6
    cases: 73
    note: fixes within 48 months, per KSLOC of new and changed code
    source: the median of 73 releases of DPDK, iproute2 and OP-TEE, from their git histories
  eclipse:
    fielded: 1.2
    cases: 3
    note: defects after release, per KSLOC of the whole product
    source: the median of 3 Eclipse releases (data of Zimmermann, Premraj and Zeller, 2007)
  open-source-java:
    fielded: 1.85
    cases: 32
    note: defects after release, per KSLOC of the whole product
    source: the median of 32 releases of 9 products (data of Yatish and others, 2019)
