format: 1
name: industry
title: Densities from industry surveys
source: IPA's survey of Japanese projects, read second-hand
status: published
phase: fielded
basis: source
rows:
  japan-new: {fielded: 0.109, note: new development}
  japan-enhancement: {fielded: 0.153, note: enhancement of an existing system}
  musa-system-test: {start_of_test: 6, source: "Musa, read second-hand"}
