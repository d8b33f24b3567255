format: 1
name: cots
title: Source KSLOC per installed KB of executables and libraries
description: >-
  Geometric means over 24 stripped x86-64 binaries of Debian 12 (15 in C, 9 in C++), against cloc's
  count of their sources. The standard deviation of the logarithm is 0.49. It says nothing of
  bytecode, or of installers that hold resources.
source: measured by this project on 24 Debian 12 binaries
status: measured
rows:
  c: 0.076
  c++: 0.036
  other: {value: 0.057, note: another language or an unknown one}
