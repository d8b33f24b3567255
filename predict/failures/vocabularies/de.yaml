source: >-
  German. The words of Redmine and Mantis are from Redmine 5.0's and MantisBT's locale files.
  Some of Jira's were seen in public files; the rest of Jira's, and those of Azure DevOps, are
  unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  date: [Datum]
  created: [Erstellt, Angelegt, Erstellt am, Erstellungsdatum, Meldungsdatum]
  changed: [Aktualisiert, Zuletzt geändert, Zuletzt aktualisiert, Änderungsdatum]
  fixed: [Erledigt, Gelöst, Geschlossen am, Lösungsdatum]
  key: [Vorgangsschlüssel, Vorgangs-ID, Eintrag-ID]
  number: [Schlüssel, Nummer]
  title: [Zusammenfassung, Thema, Titel]
  assignee: [Zugewiesen an, Bearbeiter, Zugewiesene Person]
  type: [Vorgangstyp, Arbeitselementtyp, Arbeitsaufgabentyp]
  kind: [Typ]
  resolution: [Lösung]
  status: [Zustand]
  reason: [Grund]
  component: [Kategorie, Komponente, Komponenten, Komponente(n)]
  severity: [Schweregrad, Auswirkung]
  priority: [Priorität]
  labels: [Stichwörter]
  release: [betrifft Version(en), betrifft Versionen, Produktversion, gefunden in]
  count: [Anzahl]
types:
  defects: [Fehler, Defekt, Softwarefehler]
  incidents: [Störung, Vorfall]
  neutral: [Vorgang]
  enhancements: [Aufgabe, Unteraufgabe, Verbesserung, Neue Funktion, Unterstützung, Feature-Wunsch,
    Serviceanfrage]
  other_work: [Anforderung, Testfall, Änderung, Frage]
outcomes:
  duplicates: [Duplikat, doppelt]
  invalid: [Abgewiesen, Ungültig, kein Fehler, keine Änderung notwendig]
  unreproducible: [nicht reproduzierbar, Kann nicht reproduziert werden]
  incomplete: [Unvollständig]
  closed: [Erledigt, Geschlossen, Fertig, Behoben, unlösbar, aufgeschoben, wird nicht behoben,
    Wird nicht erledigt]
  resolved: [Gelöst]
  open: [Neu, Offen, In Bearbeitung, In Arbeit, Zu erledigen, Aufgaben, Rückmeldung, anerkannt,
    bestätigt, zugewiesen, wiedereröffnet, Erneut geöffnet, Nicht erledigt]
