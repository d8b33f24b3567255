format: 1
name: function-points
title: Source lines per function point
source: QSM's average gearing factors, read second-hand
status: published
rows:
  assembler: 119
  c: 97
  cobol: 61
  c#: 54
  java: 53
  c++: 50
  javascript: 47
  visual-basic: 42
  sql: 21
