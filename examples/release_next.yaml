# Made up: the release that follows those in releases.csv, predicted from their reports.
name: Gateway 3.2
mission: 24 h
duty_cycle: continuous
copies: 40                     # as many as the past releases ran on
severe_fraction: calibrated
growth: calibrated
restore:
  - {action: restart, time: 10 min, weight: 0.95}
  - {action: roll back, time: 4 h, weight: 0.05}
uncertainty: {scope: 1.2, sizing: 1.1, restore: 2}
components:
  gateway:
    size: {new: 9, modified: 3}
    density: {history: releases.csv, failures: release_reports.csv}
