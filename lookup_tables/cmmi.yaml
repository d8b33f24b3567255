format: 1
name: cmmi
title: Testing and fielded density, by CMMI level
source: IEEE 1633-2016, from memory
status: unverified
phase: both
basis: assembler
rows:  # 9 in 10 of NASA SEL's projects lie within the error factors of levels 1 and 2
  1: {fielded: 0.548, testing: 3.563, error_factor: 14}
  2: {fielded: 0.182, testing: 3.554, error_factor: 14}
  3: {fielded: 0.101, testing: 1.356}
  4: {fielded: 0.101, testing: 1.356}
  5: {fielded: 0.101, testing: 1.356}
