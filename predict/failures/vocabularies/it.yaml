source: >-
  Italian. The words of Redmine and Mantis are from Redmine 5.0's and MantisBT's locale files.
  Some of Jira's were seen in public files; the rest of Jira's, and those of Azure DevOps, are
  unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  created: [Creato, Creata, Creati, Data di creazione, Data di invio]
  changed: [Aggiornato, Aggiornata]
  fixed: [Risolto, Risolti, Chiuso]
  key: [Chiave di ticket, ID ticket, Chiave ticket]
  number: [Chiave]
  title: [Riepilogo, Oggetto, Sommario, Titolo]
  assignee: [Assegnato a, Assegnatario]
  type: [Tipo ticket, Tipo di ticket, Tipo di elemento di lavoro]
  resolution: [Risoluzione]
  status: [Stato]
  component: [Componenti]
  severity: [Gravità]
  priority: [Priorità]
  labels: [Etichette]
  release: [Versioni interessate, Versione del prodotto]
types:
  defects: [Segnalazione, Anomalia, Difetto]
  incidents: [Errore, Guasto]
  enhancements: [Funzione, Attività, Sottoattività, Sottotask, Compito, Storia, Miglioramento,
    nuova funzionalità]
  other_work: [Supporto]
outcomes:
  duplicates: [Duplicato, Duplicata]
  invalid: [Rifiutato, Rifiutata, Non valido, non è una anomalia]
  unreproducible: [incapace di riprodurla, non riproducibile, Impossibile riprodurre]
  closed: [Chiuso, Chiusa, Completato, Completata, Fatto, non correggibile, sospesa,
    non verrà corretta]
  resolved: [Risolto, Risolta]
  open: [Nuovo, Nuova, Aperto, Aperta, Da completare, Da fare, In corso, In elaborazione, Commenti,
    da discutere, riconosciuta, confermata, assegnata, riaperta, Non risolto]
