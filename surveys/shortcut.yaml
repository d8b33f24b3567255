format: 1
name: shortcut
title: Strengths less risks
description: >-
  This is not the questionnaire of IEEE 1633's Shortcut model, which could not be read. It has that
  model's shape: strengths less risks choose one of three densities. The risks are this project's
  own choice.
source: the shape of IEEE 1633's Shortcut model, from memory; not the standard's questionnaire
status: unverified
basis: assembler
error_factor: 12  # within this factor lie 9 in 10 of Fenton's projects

sections:
  - id: strengths
    title: Strengths
    defaults: {points: 1}
    questions:
      - {id: protected_old_code, text: "Is stable old code shielded from change?"}
      - {id: short_schedule, text: "Is the schedule shorter than a year?"}
      - {id: small_effort, text: "Will it take less than seven person-years?"}
      - {id: easy_domain, text: "Can the domain be learned quickly?", changeable: no}
      - {id: legal_risk, text: "Would a failure expose the firm to legal action?", changeable: no}
      - {id: trained_operators, text: "Are the operators trained?"}
      - {id: team_together, text: "Does the team sit together?"}
      - {id: low_turnover, text: "Is yearly turnover below 20%?"}
      - {id: maintenance_release, text: "Is this a maintenance release?", changeable: no}
      - {id: recently_restructured, text: "Was the code restructured recently?"}
      - {id: small_teams, text: "Does each team have eight people or fewer?"}
      - {id: engineers_test, text: "Do engineers test the code that they write?"}
      - {id: sound_outsourcing, text: "Is only work outside the firm's expertise contracted out?"}
      - {id: earlier_releases, text: "Have there been four or more releases?", changeable: no}
      - {id: similar_users, text: "Do the users have much the same training?", changeable: no}
  - id: risks
    title: Risks
    defaults: {points: -1}
    questions:
      - {id: first_release, text: "Is this the first release?", changeable: no}
      - {id: new_technology, text: "Is a language, system or technology new to the team?"}
      - {id: unsettled_hardware, text: "Is the target hardware scarce, or still changing?"}
      - {id: key_people_leaving, text: "Are key people leaving?"}
      - {id: fragile_code, text: "Does it rest on old, fragile code?"}
      - {id: unproven_vendor, text: "Does it depend on an unproven vendor?"}
      - {id: steep_learning, text: "Does the team face a steep learning curve?"}

terms:
  score: {points: all}

density:
  fielded:
    bands: score
    steps:
      - {up_to: 0.5, value: 0.647, label: high risk}
      - {below: 4, value: 0.239, label: medium risk}
      - {value: 0.110, label: low risk}
