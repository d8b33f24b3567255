source: >-
  Jira, Redmine, Azure DevOps, Mantis, Bugzilla, GitHub, GitLab and Xray in English, and the
  usual headers of failure data.
columns:
  time: [time, FT, failure time, cumulative time, cum time, time of failure, elapsed time,
    cumulative failure time, cumulative test time, cumulative execution time, total time,
    time since start, cumulative hours, cumulative test hours, cum hours, elapsed, cum ETI,
    cumulative ETI, cumulative runs, cumulative executions]
  gap: [gap, IF, TBF, IFT, time between failures, time between failure, interfailure time,
    interfailure, time since last failure, time since previous failure, interarrival time,
    failure interval, hours since last failure, seconds since last failure, hours between failures,
    time since the previous failure, time since the last failure, runs between failures,
    executions between failures, runs since last failure, executions since last failure]
  end: [end, T, interval end, end time, end of interval, period end, end date]
  begin: [start, begin, interval start, start time, start date]
  length: [length, interval length, test length, length of interval, test interval length]
  period: [week, day, month, year, interval, period, sprint, test week, test day, test interval,
    week number, week no, day number, interval number, interval no, wk, calendar week, working day,
    iteration]
  hours: [hours, test hours, test time, execution time, operating hours, operating time, cpu time,
    cpu hours, run time, hours tested, testing hours, testing time, duration, execution hours,
    exposure, seconds, minutes, cpu seconds]
  count: [count, FC, fault, failure, found, detected, crashes, "n", frequency]
  cumulative: [CFC, cumulative, cumulative count, cum count, running total]
  indicator: [indicator, event, failed, censored]
  date: [date, week ending, week beginning, week starting, week of]
  created: [created, created at, opened, created date, created on, creation date, creation time,
    creation ts, date created, open date, opened at, opened on, date opened, System.CreatedDate,
    reported, date reported, reported on, reported date, report date, submitted, date submitted,
    failure date, date found, found on, detected on, occurred, timestamp, date time, date/time]
  changed: [changed, updated, changed date, updated at, updated on, change date, last change time,
    last modified, modified, System.ChangedDate, delta ts, last updated]
  fixed: [fixed, cumulative fixed, fixes, defects fixed, faults fixed, bugs fixed, corrected,
    removed, fixed date, date fixed, fixed on, fixed at, resolved, resolution date, resolved date,
    Microsoft.VSTS.Common.ResolvedDate, cf last resolved, closed at, closed, closed on, closed date,
    Microsoft.VSTS.Common.ClosedDate]
  key: [issue key, issue id, work item key, work item id]
  id: [id, bug id, defect id, ticket id, System.Id]
  number: [number, "no", nr, "#", FN, index, row, failure number, failure no, failure id, iid, key]
  title: [summary, title, subject, System.Title, short desc]
  assignee: [assignee, assigned to]
  type: [issue type, work item type, work type, System.WorkItemType, ticket type, issue type name]
  tracker: [tracker, tracker name]
  kind: [type, kind, bug type]
  resolution: [resolution, state reason, resolved reason, Microsoft.VSTS.Common.ResolvedReason,
    disposition, resolution name]
  status: [status, state, bug status, System.State, status name]
  reason: [reason, System.Reason]
  duplicate_of: [dupe of, dup id, duplicate of, duplicated to id, closed as duplicate of]
  cause: [cause, root cause, failure type, fault type, Microsoft.VSTS.CMMI.RootCause]
  component: [category, component, components, component/s]
  severity: [severity, bug severity, Microsoft.VSTS.Common.Severity, custom field severity, sev,
    severity level, severity class, criticality, severe]
  priority: [priority, Microsoft.VSTS.Common.Priority]
  labels: [labels, label, tags, keywords, System.Tags]
  release: [affects version/s, affects versions, affects version, affected version,
    affected versions, affected version/s, found in version, found in release, found in,
    found in build, Microsoft.VSTS.Build.FoundIn, introduced in, product version, release, releases,
    version, versions]
  unit: [unit, units, unit id, system, system id, machine, device, serial, serial number, rig,
    vehicle, site, host, asset]
  other: [description, reproducibility, hardware, platform, rep platform, os, status category,
    project, project name, project key, product, classification]
types:
  defects: [bug, bugs, defect, defects, bugfix, sub-bug, bug report, anomaly]
  incidents: [error, failure, fault, incident, problem, regression, vulnerability]
  symptoms: [crash, hang, freeze, timeout, exception, outage, software]
  neutral: [issue, ticket]
  enhancements: [enhancement, feature, new feature, feature request, improvement, story, user story,
    epic, task, sub-task, initiative, spike, chore, question, documentation, docs, wish, wishlist,
    suggestion, proposal, idea, change request, product backlog item, test plan, test suite,
    shared steps, impediment, service request, technical task, dependency upgrade, pull request,
    support, requirement, risk, review, test case]
  other_work: [test, test set, test execution,
    sub test execution, precondition, xray test, shared parameter, code review request,
    code review response, feedback request, feedback response, change,
    service request with approvals, IT help, access, release, patch, umbrella, brainstorming, theme,
    objective, key result, milestone, technical debt, tech debt, refactoring, research, meeting]
outcomes:
  duplicates: [duplicate, duplicated, dup, dupe]
  invalid: [invalid, not a bug, not a defect, not a problem, not an issue, rejected, as designed,
    by design, works as designed, works as intended, working as intended, false positive,
    false alarm, user error, operator error, test error, spam, removed, not our bug,
    no change required]
  unreproducible: [cannot reproduce, can't reproduce, could not reproduce, not reproducible,
    unreproducible, unable to reproduce, no repro, not repro, works for me, no fault found]
  incomplete: [incomplete, insufficient data, insufficient information]
  hardware: [hardware, hw, hardware fault, hardware failure, hardware defect, hardware bug,
    hardware issue]
  closed: [closed, done, fixed, completed, complete, verified, fixed and verified, implemented,
    delivered, released, won't fix, won't do, will not fix, can't fix, not fixable, not planned,
    deferred, later, remind, suspended, postponed, obsolete, moved, copied to backlog, workaround,
    declined, canceled, cancelled, abandoned, expired, inactive, auto closed, errata,
    current release, next release, upstream, EOL]
  resolved: [resolved]
  open: [open, opened, new, to do, in progress, feedback, assigned, acknowledged, confirmed,
    unconfirmed, reopened, unresolved, active, approved, committed, proposed, doing, backlog,
    selected for development, review, in review, testing, in testing, blocked, on hold, pending,
    triage, patch available,
    submitted]
