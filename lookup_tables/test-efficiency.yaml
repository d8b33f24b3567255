format: 1
name: test-efficiency
title: Share of the defects that is found before release
description: >-
  Defects that the field had not yet shown are missing from the counts, so the true shares are lower.
source: defects before and after Eclipse 2.0, 2.1 and 3.0 (data of Zimmermann, Premraj and Zeller, 2007)
status: measured
rows:
  eclipse: {value: 0.82, cases: 3, note: the median; the lowest is 0.75}
  tropico: {value: 0.76, cases: 1, source: "failures of the TROPICO telephone switch (data of Kanoun and Laprie)"}
