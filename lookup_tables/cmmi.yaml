format: 1
name: cmmi
title: Testing and fielded density, by CMMI level
source: IEEE 1633-2016, from memory
status: unverified
phase: both
basis: assembler
rows:
  1: {fielded: 0.548, testing: 3.563}
  2: {fielded: 0.182, testing: 3.554}
  3: {fielded: 0.101, testing: 1.356}
  4: {fielded: 0.101, testing: 1.356}
  5: {fielded: 0.101, testing: 1.356}
