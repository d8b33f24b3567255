format: 1
name: duty-cycles
title: Operating hours a month
source: Neufelder
status: published
rows:
  continuous: 730
  office: 176
