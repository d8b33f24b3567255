# A made-up pumping station: three software components, one of them COTS, in a system with
# redundant controllers; two later releases; and the team that maintains them. The densities that
# it gives are made up too.
name: Pumping station
document: {organisation: Example Waterworks, revision: A, reference: PS-REL-001}
mission: 24 h
duty_cycle: continuous
severe_fraction: 2%
restore:
  - {action: restart, time: 10 min, weight: 0.98}
  - {action: correct the software, time: 24 h, weight: 0.02}
growth: {rate: 6, months: 48}
uncertainty: {severe_fraction: 3.4, restore: 2}
requirement: {month: 18, availability: 0.9995}

components:
  control:
    language: c
    size: {new: 18, modified: 4, reused: 30}
    density:
      survey: rome-lab
      answers:
        application: process-control
        mode: embedded
        trace_requirements: yes
        trace_components: yes
        trace_units: no
        trace_breakdown: no
        assembler_share: 5%
  rtos:
    language: c
    size: {cots_kb: 2048}
    density: {fielded: 0.303, testing: 4.068}
  console:
    language: java
    duty_cycle: office
    severe_fraction: 1%
    density: {fielded: 1.092, testing: 21.324}
    increments:
      - {size: {new: 8}}
      - {size: {new: 5, modified: 2}, density: {fielded: 0.9}}

releases:
  - {name: "1.1", month: 3, sizes: {control: {new: 6, modified: 3}, console: {new: 8}}}
  - {name: "1.2", month: 6, sizes: {control: {new: 5}, console: {new: 8, modified: 4}}}
staffing: {hours_per_fix: 32, maintainers: 1, hours_per_defect_found: 6}

hardware:
  power: {mtbf: 60000 h, mttr: 2 h}
  board_a: {fpmh: 12, mttr: 2 h}
  board_b: {fpmh: 12, mttr: 2 h}
  pump_1: {mtbf: 8000 h, mttr: 12 h}
  pump_2: {mtbf: 8000 h, mttr: 12 h}
  pump_3: {mtbf: 8000 h, mttr: 12 h}
system:
  series:
    - power
    - console
    - parallel:
        - series: [board_a, rtos, control]
        - series: [board_b, rtos, control]
    - k_of_n: {k: 2, of: [pump_1, pump_2, pump_3]}
