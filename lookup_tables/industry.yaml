format: 1
name: industry
title: Densities from industry surveys
description: >-
  The Japanese densities are far below what the public projects' testing defects imply. Their error
  factors hold 9 in 10 of Fenton's projects.
source: IPA's survey of Japanese projects, read second-hand
status: published
phase: fielded
basis: source
rows:
  japan-new: {fielded: 0.109, error_factor: 76, note: new development}
  japan-enhancement: {fielded: 0.153, error_factor: 54, note: enhancement of an existing system}
  musa-system-test: {start_of_test: 6, source: "Musa, read second-hand"}
