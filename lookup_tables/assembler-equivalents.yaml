format: 1
name: assembler-equivalents
title: Assembler-equivalent lines per source line
source: Neufelder, Current Defect Density Statistics, 2007
status: published
rows:
  assembler: {value: 1, aliases: [assembly, asm]}
  c: 3
  fortran: 3
  c++: {value: 6, aliases: [cpp]}
  java: 6
  ada: 6
  visual-basic: {value: 10, aliases: [vb]}
  cobol: &assumed {value: 3, status: assumed, source: this project's default}
  rust: {<<: *assumed, value: 6}
  go: {<<: *assumed, value: 6, aliases: [golang]}
  c#: {<<: *assumed, value: 6, aliases: [csharp]}
  kotlin: {<<: *assumed, value: 6}
  swift: {<<: *assumed, value: 6}
  python: {<<: *assumed, value: 10}
  javascript: {<<: *assumed, value: 10, aliases: [js]}
  typescript: {<<: *assumed, value: 10, aliases: [ts]}
  sql: {<<: *assumed, value: 10}
  matlab: {<<: *assumed, value: 10}
