# NASA's attitude ground support system for the Extreme Ultraviolet Explorer. The language and the
# sizes (thousands of physical lines) are real, and 123 errors were found in its development
# (Waligora, Bailey and Stark, 1995). Compare that with the testing defects predicted here.
# The choice of table row, and everything about operation, are made up.
name: EUVE attitude ground support system
mission: 2 h
duty_cycle: office
severe_fraction: 2%
restore:
  - {action: rerun the job, time: 30 min, weight: 0.95}
  - {action: correct the software, time: 16 h, weight: 0.05}
uncertainty: {severe_fraction: 3.4, restore: 2}
components:
  agss:
    language: fortran
    size: {new: 41.552, modified: 13.597, lightly_modified: 14.844, reused: 213.918}
    density: {lookup: industry, row: musa-system-test}
