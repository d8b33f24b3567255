format: 1
name: rome-lab
title: Rome Laboratory model
description: >-
  Density at the start of test, as a base figure for the kind of application times eight factors.
  Only the first two questions are required. A checklist counts once half of it is answered, so
  come back to the later ones as the design and the code appear.
source: RL-TR-92-52, as given in RAMSTK, with evident slips corrected
status: published
basis: source
error_factor: 12  # within this factor lie 9 in 10 of NASA SEL's projects

sections:
  - id: product
    title: The product
    defaults: {required: yes, changeable: no}
    questions:
      - id: application
        text: What kind of application is it?
        choices:
          airborne: flies on an aircraft or missile
          strategic: strategic command, warning or communication
          tactical: tactical command and control
          process-control: controls an industrial process
          production: runs in a production or data centre
          developmental: tools, simulators and test beds
      - id: mode
        text: How is the development constrained?
        choices:
          organic: a small team in a familiar setting, close to its users
          semi-detached: a mixed team under some firm constraints
          embedded: tight constraints from hardware, rules and procedures

  - id: development
    title: Development environment (D)
    defaults: {good: yes, optional: yes}
    questions:
      - {id: separate_designers, text: "Do different groups design and code?"}
      - {id: independent_test, text: "Is testing done by a group independent of the developers?"}
      - {id: independent_qa, text: "Is quality assurance independent of the developers?"}
      - {id: independent_cm, text: "Is configuration management independent of the developers?"}
      - {id: independent_vv, text: "Does an independent group verify and validate the product?"}
      - {id: structured_team, text: "Is the team set up for structured programming?"}
      - {id: educated_team, text: "Is the team's education above average?"}
      - {id: experienced_team, text: "Is the team's experience above average?"}
      - {id: standards, text: "Are there standards, and are they enforced?"}
      - {id: high_level_language, text: "Is the code written in a high-level language?"}
      - {id: milestone_reviews, text: "Does each milestone have a formal review?"}
      - {id: walkthroughs, text: "Are walkthroughs frequent?"}
      - {id: top_down, text: "Is development structured and top-down?"}
      - {id: unit_records, text: "Does each unit have a development record?"}
      - {id: software_library, text: "Is the project's software kept in a controlled library?"}
      - {id: change_control, text: "Do changes and defects go through a formal process?"}
      - {id: progress_reports, text: "Is progress reported regularly?"}
      - {id: system_requirements, text: "Are the system requirements written down?"}
      - {id: software_requirements, text: "Are the software requirements written down?"}
      - {id: interface_design, text: "Is the design of the interfaces written down?"}
      - {id: software_design, text: "Is the software design written down?"}
      - {id: test_documents, text: "Are test plans, procedures and results written down?"}
      - {id: development_plan, text: "Is there a written development plan?"}
      - {id: qa_plan, text: "Is there a written plan for quality assurance?"}
      - {id: cm_plan, text: "Is there a written plan for configuration management?"}
      - {id: traceability_matrix, text: "Does a matrix trace the requirements?", requires: software_requirements}
      - {id: version_descriptions, text: "Does each version have a written description?"}
      - {id: discrepancy_records, text: "Is a record kept of every discrepancy?"}
      - {id: language_requirements, text: "Are the requirements on the programming language stated?"}
      - {id: design_language, text: "Is the design written in a formal design language?", requires: software_design}
      - {id: design_diagrams, text: "Is the design shown in diagrams?"}
      - {id: simulators, text: "Does the team use simulators or emulators?"}
      - {id: cm_tool, text: "Does a tool support configuration management?"}
      - {id: code_auditor, text: "Does a tool audit the code?"}
      - {id: data_flow_tool, text: "Does a tool analyse the data flow?"}
      - {id: workbench, text: "Do developers have an integrated environment?"}
      - {id: metrics_tools, text: "Do tools collect metrics?"}
      - {id: code_reviews, text: "Is the code reviewed?"}
      - {id: branch_testing, text: "Do the tests aim to cover every branch?"}
      - {id: random_testing, text: "Do any tests use random inputs?"}
      - {id: functional_testing, text: "Is each function tested?"}
      - {id: anomaly_testing, text: "Are errors and anomalies provoked in tests?"}
      - {id: structure_analysis, text: "Is the structure of the code analysed?"}

  - id: anomalies
    title: Anomaly management (SA)
    defaults: {good: yes, optional: yes}
    questions:
      - {id: req_concurrency_control, text: "Requirements: is all concurrent processing under central control?"}
      - {id: req_error_recovery, text: "Requirements: does every recognised error have a required recovery?"}
      - {id: req_error_passing, text: "Requirements: does a standard say how errors reach the caller?"}
      - {id: req_redundancy_control, text: "Requirements: is all redundant processing under central control?"}
      - {id: req_input_tolerances, text: "Requirements: do external inputs have stated tolerances?"}
      - {id: req_computation_failures, text: "Requirements: must a failed computation be detected or recovered from?"}
      - {id: req_index_checks, text: "Requirements: must critical loop and jump indices be checked for range?"}
      - {id: req_subscript_checks, text: "Requirements: must critical subscripts be checked for range?"}
      - {id: req_output_checks, text: "Requirements: must critical outputs be checked before they go out?"}
      - {id: req_hardware_faults, text: "Requirements: must the software recover from hardware faults?"}
      - {id: req_device_errors, text: "Requirements: must it recover from errors of I/O devices?"}
      - {id: req_transmission_errors, text: "Requirements: must it recover from errors in transmission?"}
      - {id: req_lost_contact, text: "Requirements: must it recover when contact with another system is lost?"}
      - {id: req_health_checks, text: "Requirements: must it check its neighbours' health at intervals?"}
      - {id: req_rerouting, text: "Requirements: must messages have another route?"}
      - {id: req_node_loss, text: "Requirements: must the network outlast the loss of a node or link?"}
      - {id: req_data_integrity, text: "Requirements: must data come through an anomaly intact?"}
      - {id: req_rejoining, text: "Requirements: must a node be able to rejoin with no break in service?"}
      - {id: req_replication, text: "Requirements: must critical data be held on several nodes?"}
      - {id: pre_computation_failures, text: "Preliminary design: does it recover from errors in computation?"}
      - {id: pre_hardware_faults, text: "Preliminary design: does it recover from hardware faults?"}
      - {id: pre_device_errors, text: "Preliminary design: does it recover from errors of I/O devices?"}
      - {id: pre_transmission_errors, text: "Preliminary design: does it recover from errors in transmission?"}
      - {id: pre_checksums_sent, text: "Preliminary design: does every message carry a checksum?"}
      - {id: pre_checksums_checked, text: "Preliminary design: does the receiver verify the checksum?", requires: pre_checksums_sent}
      - {id: pre_retry_limit, text: "Preliminary design: is there a limit on retries?"}
      - {id: pre_lost_contact, text: "Preliminary design: does it recover when contact with another system is lost?"}
      - {id: pre_health_checks, text: "Preliminary design: does it check its neighbours' health at intervals?"}
      - {id: pre_rerouting, text: "Preliminary design: can messages take another route?"}
      - {id: pre_node_loss, text: "Preliminary design: does the network outlast the loss of a node or link?"}
      - {id: pre_data_integrity, text: "Preliminary design: do data come through an anomaly intact?"}
      - {id: pre_rejoining, text: "Preliminary design: can a node rejoin with no break in service?"}
      - {id: pre_replication, text: "Preliminary design: are critical data held on several nodes?"}
      - {id: det_caller_resolves, text: "Detailed design: in all units, is it the caller that resolves an error?"}
      - {id: det_input_ranges, text: "Detailed design: are external inputs checked for range?"}
      - {id: det_input_conflicts, text: "Detailed design: are requests that conflict caught on input?"}
      - {id: det_input_combinations, text: "Detailed design: are illegal combinations of inputs caught?"}
      - {id: det_input_plausibility, text: "Detailed design: are implausible inputs caught?"}
      - {id: det_input_errors_first, text: "Detailed design: are input errors reported before processing starts?"}
      - {id: det_data_available, text: "Detailed design: do all units check that their data are there before they start?"}
      - {id: det_index_checks, text: "Detailed design: are critical loop and jump indices checked for range?"}
      - {id: det_subscript_checks, text: "Detailed design: are critical subscripts checked for range?"}
      - {id: det_output_checks, text: "Detailed design: are implausible critical outputs caught?"}
      - {id: unit_caller_resolves, text: "Units: is it the caller that resolves an error?"}
      - {id: unit_data_available, text: "Units: does a unit check that its data are there before it starts?"}

  - id: traceability
    title: Traceability (ST)
    defaults: {good: yes, optional: yes}
    questions:
      - {id: trace_requirements, text: "Can each software requirement be traced to the system specification?"}
      - {id: trace_components, text: "Can each top-level component be traced to software requirements?"}
      - {id: trace_units, text: "Does each unit name the requirements that it serves?"}
      - {id: trace_breakdown, text: "Does a diagram show how components break down into units?"}

  - id: quality
    title: Quality review (SQ)
    defaults: {good: yes, optional: yes}
    questions:
      - {id: req_input_accuracy, text: "Requirements: is the accuracy of numeric inputs stated?"}
      - {id: req_output_accuracy, text: "Requirements: is the accuracy of numeric outputs stated?"}
      - {id: req_constant_accuracy, text: "Requirements: is the accuracy of constants stated?"}
      - {id: req_library_precision, text: "Requirements: do the maths libraries have the precision needed?"}
      - {id: req_simple_interfaces, text: "Requirements: does each function stand alone, with a simple interface?"}
      - {id: req_separate_power, text: "Requirements: must each processor have its own power supply?"}
      - {id: req_self_test, text: "Requirements: must the executive test itself and the hardware?"}
      - {id: req_precise_functions, text: "Requirements: are inputs, processing and outputs defined exactly?"}
      - {id: req_data_documented, text: "Requirements: are the source, meaning and format of all referenced data given?"}
      - {id: req_data_used, text: "Requirements: is every defined data item put to use?"}
      - {id: req_functions_used, text: "Requirements: is every defined function put to use?"}
      - {id: req_functions_allocated, text: "Requirements: does every system function given to software have a software function?"}
      - {id: req_functions_defined, text: "Requirements: does every function in use have a definition?"}
      - {id: req_flow_described, text: "Requirements: are the flow of processing and its decisions described in full?"}
      - {id: req_notation_standard, text: "Requirements: is there a standard for design notation?"}
      - {id: req_call_standard, text: "Requirements: is there a standard for calls between units?"}
      - {id: req_io_standard, text: "Requirements: is there a standard for external input and output?"}
      - {id: req_error_standard, text: "Requirements: is there a standard for handling errors?"}
      - {id: req_function_names, text: "Requirements: does each function go by a single name of its own?"}
      - {id: req_data_standard, text: "Requirements: is there a standard for representing data?"}
      - {id: req_naming_standard, text: "Requirements: is there a standard for naming data?"}
      - {id: req_globals_standard, text: "Requirements: is there a standard for global variables?"}
      - {id: req_copies_kept, text: "Requirements: does a procedure keep copies of the same data in step?"}
      - {id: req_copies_checked, text: "Requirements: does a procedure check that such copies agree?"}
      - {id: req_data_names, text: "Requirements: does each data item go by a single name of its own?"}
      - {id: pre_numerics, text: "Preliminary design: do the numerical methods have the precision needed?"}
      - {id: pre_simple_interfaces, text: "Preliminary design: does each function stand alone, with a simple interface?"}
      - {id: pre_device_time, text: "Preliminary design: do device interfaces take 30% of the run time or less?"}
      - {id: pre_self_test, text: "Preliminary design: does the executive test itself and the hardware?"}
      - {id: pre_precise_functions, text: "Preliminary design: are inputs, processing and outputs defined exactly?"}
      - {id: pre_data_documented, text: "Preliminary design: are source, meaning and format given for most referenced data?"}
      - {id: pre_data_used, text: "Preliminary design: are most defined data items put to use?"}
      - {id: pre_data_supplied, text: "Preliminary design: are most referenced data either computed or supplied from outside?"}
      - {id: pre_functions_allocated, text: "Preliminary design: does every function belong to a top-level component?"}
      - {id: pre_alternatives, text: "Preliminary design: are all outcomes of each decision defined?"}
      - {id: pre_reports_closed, text: "Preliminary design: are over 75% of the problem reports closed?"}
      - {id: pre_notation_standard, text: "Preliminary design: does its notation keep to the standard?", requires: req_notation_standard}
      - {id: pre_component_names, text: "Preliminary design: does each component go by a single name of its own?"}
      - {id: pre_data_standard, text: "Preliminary design: are data represented as the standard says?", requires: req_data_standard}
      - {id: pre_naming_standard, text: "Preliminary design: are data named as the standard says?", requires: req_naming_standard}
      - {id: pre_globals_standard, text: "Preliminary design: do global variables keep to the standard?", requires: req_globals_standard}
      - {id: pre_copies_kept, text: "Preliminary design: does a procedure keep copies of the same data in step?"}
      - {id: pre_copies_checked, text: "Preliminary design: does a procedure check that such copies agree?"}
      - {id: pre_data_names, text: "Preliminary design: does each data item go by a single name of its own?"}
      - {id: det_device_code, text: "Detailed design: is 30% of the code or less for device interfaces?"}
      - {id: det_device_units, text: "Detailed design: are 30% of the units or fewer for device interfaces?"}
      - {id: det_device_time, text: "Detailed design: do device interfaces take 30% of the run time or less?"}
      - {id: det_precise_units, text: "Detailed design: do most units define inputs, processing and outputs exactly?"}
      - {id: det_data_documented, text: "Detailed design: are source, meaning and format given for most referenced data?"}
      - {id: det_data_used, text: "Detailed design: are most defined data items put to use?"}
      - {id: det_data_supplied, text: "Detailed design: are most referenced data either computed or supplied from outside?"}
      - {id: det_alternatives, text: "Detailed design: do most units define all outcomes of their decisions?"}
      - {id: det_parameters_used, text: "Detailed design: do most units use every parameter that they take?"}
      - {id: det_reports_closed, text: "Detailed design: are over 75% of the problem reports closed?"}
      - {id: det_notation_standard, text: "Detailed design: do most units keep to the notation standard?", requires: req_notation_standard}
      - {id: det_call_standard, text: "Detailed design: do most units keep to the standard for calls?", requires: req_call_standard}
      - {id: det_io_standard, text: "Detailed design: do most units keep to the standard for input and output?", requires: req_io_standard}
      - {id: det_error_standard, text: "Detailed design: do most units keep to the standard for errors?", requires: req_error_standard}
      - {id: det_unit_names, text: "Detailed design: does each unit go by a single name of its own?"}
      - {id: det_data_standard, text: "Detailed design: do most units represent data as the standard says?", requires: req_data_standard}
      - {id: det_naming_standard, text: "Detailed design: do most units name data as the standard says?", requires: req_naming_standard}
      - {id: det_globals_standard, text: "Detailed design: do most units keep to the standard for global variables?", requires: req_globals_standard}
      - {id: det_data_names, text: "Detailed design: in all units, does each data item go by a single name?"}
      - {id: unit_precise, text: "Units: are inputs, processing and outputs defined exactly?"}
      - {id: unit_data_defined, text: "Units: do all referenced data have a definition?"}
      - {id: unit_data_documented, text: "Units: are the referenced data documented?"}
      - {id: unit_alternatives, text: "Units: are all outcomes of each decision defined?"}
      - {id: unit_parameters_used, text: "Units: is every parameter put to use?"}
      - {id: unit_notation_standard, text: "Units: does the design notation keep to the standard?", requires: req_notation_standard}
      - {id: unit_call_standard, text: "Units: do calls keep to the standard?", requires: req_call_standard}
      - {id: unit_io_standard, text: "Units: do input and output keep to the standard?", requires: req_io_standard}
      - {id: unit_error_standard, text: "Units: are errors handled as the standard says?", requires: req_error_standard}
      - {id: unit_names, text: "Units: does each go by a single name of its own?"}
      - {id: unit_data_standard, text: "Units: are data represented as the standard says?", requires: req_data_standard}
      - {id: unit_naming_standard, text: "Units: are data named as the standard says?", requires: req_naming_standard}
      - {id: unit_globals_standard, text: "Units: do global variables keep to the standard?", requires: req_globals_standard}
      - {id: unit_data_names, text: "Units: does each data item go by a single name of its own?"}

  - id: language
    title: Language (SL)
    defaults: {kind: share, better: lower, optional: yes}
    questions:
      - {id: assembler_share, text: "What share of the code is assembler?"}

  - id: complexity
    title: Complexity (SX)
    complete: yes
    defaults: {kind: number, min: 0, optional: yes}
    questions:
      - {id: complex_units, text: "How many units have more than 20 branches?", better: lower}
      - {id: moderate_units, text: "How many units have 7 to 20 branches?", changeable: no}
      - {id: simple_units, text: "How many units have fewer than 7 branches?", changeable: no}

  - id: modularity
    title: Modularity (SM)
    complete: yes
    defaults: {kind: number, min: 0, optional: yes}
    questions:
      - {id: small_units, text: "How many units are under 200 lines?", changeable: no}
      - {id: medium_units, text: "How many units are 200 to 3000 lines?", changeable: no}
      - {id: large_units, text: "How many units are over 3000 lines?", better: lower}

  - id: code
    title: Standards review (SR)
    defaults: {good: yes, optional: yes}
    questions:
      - {id: code_short_units, text: "Are units 100 lines long or shorter?"}
      - {id: code_few_flags, text: "Are few of the parameters control flags?"}
      - {id: code_inputs_by_parameter, text: "Do units take their inputs through parameters alone?"}
      - {id: code_outputs_by_parameter, text: "Do units give their outputs through parameters alone?"}
      - {id: code_returns_to_caller, text: "Does a unit always return to its caller?"}
      - {id: code_private_scratch, text: "Does each unit keep its working storage to itself?"}
      - {id: code_one_purpose, text: "Does each unit have a single purpose?"}
      - {id: code_source_independent, text: "Do units work whatever their data's source and destination?"}
      - {id: code_history_independent, text: "Do units work whatever was processed before?"}
      - {id: code_headers, text: "Does a unit's header state its inputs, outputs, processing and limits?"}
      - {id: code_one_entry_exit, text: "Does each unit have one way in and one way out?"}
      - {id: code_interfaces_documented, text: "Does each unit document the units and hardware that it deals with?"}
      - {id: code_top_to_bottom, text: "Does control run from the top of a unit to its bottom?"}
      - {id: code_simple_conditions, text: "Are negated or compound conditions rare?"}
      - {id: code_normal_loop_exits, text: "Are abnormal exits from loops rare?"}
      - {id: code_loop_index_untouched, text: "Is it rare for a loop to change its own index?"}
      - {id: code_not_self_modifying, text: "Is the code free of self-modification?"}
      - {id: code_few_labels, text: "Are statement labels rare?"}
      - {id: code_shallow_nesting, text: "Is nesting shallow?"}
      - {id: code_few_branches, text: "Do units have few branches?"}
      - {id: code_local_data, text: "Are most data local?"}
      - {id: code_one_use_variables, text: "Does each variable serve one use?"}
      - {id: code_standard_followed, text: "Does the code keep to the coding standard?"}
      - {id: code_outputs_mostly_returned, text: "Do most outputs come back through parameters?"}
      - {id: code_indivisible_job, text: "Does each unit do one job that cannot be split?"}
      - {id: code_structured_techniques, text: "Were coding and testing done with structured techniques?"}
      - {id: code_few_common_blocks, text: "Are shared blocks of common data rare?"}
      - {id: code_structured_language, text: "Are most units in a structured language?"}
      - {id: code_no_duplicates, text: "Is duplication of code avoided?"}

terms:
  A:
    answer: application
    values:
      airborne: 12.8
      strategic: 9.2
      tactical: 7.8
      process-control: 1.8
      production: 8.5
      developmental: 12.3
  Dc: {bad_share: development}
  D_unlimited:
    answer: mode
    values:
      organic: {ratio: [{sum: [{product: [0.018, Dc]}, -0.003]}, 0.008]}
      semi-detached: {ratio: [{sum: [{product: [0.008, Dc]}, 0.009]}, 0.013]}
      embedded: {ratio: [{sum: [{product: [0.109, Dc]}, -0.04]}, 0.014]}
  D:
    first:
      - bands: D_unlimited
        steps:
          - {below: 0.5, value: 0.5, caution: "D is held at its lower limit, 0.5, which is unverified."}
          - {up_to: 2, value: D_unlimited}
          - {value: 2, caution: "D is held at its upper limit, 2, which is unverified."}
      - {answer: mode, values: {organic: 0.76, semi-detached: 1.0, embedded: 1.3}}
  SA:
    first:
      - bands: {bad_share: anomalies}
        steps: [{below: 0.4, value: 0.9}, {up_to: 0.6, value: 1}, {value: 1.1}]
      - 1
  ST:
    first:
      - bands: {bad_share: traceability}
        steps: [{up_to: 0, value: 1}, {value: 1.1}]
      - 1
  SQ:
    first:
      - bands: {bad_share: quality}
        steps: [{up_to: 0.5, value: 1}, {value: 1.1}]
      - 1
  SL:
    first:
      - sum: [1, {product: [0.4, {answer: assembler_share}]}]
      - 1
  SX:
    first:
      - ratio:
          - sum:
              - product: [1.5, {answer: complex_units}]
              - answer: moderate_units
              - product: [0.8, {answer: simple_units}]
          - sum: [{answer: complex_units}, {answer: moderate_units}, {answer: simple_units}]
      - 1
  # Another version of the model draws the lines at 100 and 500.
  SM:
    first:
      - ratio:
          - sum:
              - product: [0.9, {answer: small_units}]
              - answer: medium_units
              - product: [2, {answer: large_units}]
          - sum: [{answer: small_units}, {answer: medium_units}, {answer: large_units}]
      - 1
  SR:
    first:
      - bands: {bad_share: code}
        steps: [{below: 0.25, value: 0.75}, {below: 0.5, value: 1}, {value: 1.5}]
      - 1

density:
  start_of_test: {product: [A, D, SA, ST, SQ, SL, SX, SM, SR]}
