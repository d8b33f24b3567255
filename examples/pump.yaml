# A made-up infusion pump: one component, with its density from a survey.
name: Infusion pump
mission: 8 h
duty_cycle: continuous
severe_fraction: 2%
restore:
  - {action: restart, time: 15 min, weight: 0.99}
  - {action: correct the software, time: 40 h, weight: 0.01}
growth: 217plus
uncertainty: {severe_fraction: 3.4, restore: 2}
requirement: {month: 12, mttcf: 4000 h, availability: 0.9998}
components:
  controller:
    language: c
    size: {new: 40, modified: 10, lightly_modified: 5, reused: 100}
    density: {survey: coqualmo, answers: pump.answers.yaml}
