source: >-
  Polish. The words of Redmine and Mantis are from Redmine 5.0's and MantisBT's locale files.
  Some of Jira's were seen in public files; the rest of Jira's, and those of Azure DevOps, are
  unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  created: [Utworzono, Utworzone, Data utworzenia, Data zgłoszenia]
  changed: [Zaktualizowano, Data modyfikacji]
  fixed: [Rozwiązane, Rozwiązano, Data zamknięcia]
  key: [Klucz zgłoszenia, Id. zgłoszenia]
  number: [Klucz, Identyfikator, Numer]
  title: [Podsumowanie, Temat, Tytuł]
  assignee: [Przypisany do, Osoba przypisana]
  type: [Typ zgłoszenia, Typ elementu roboczego]
  tracker: [Typ zagadnienia]
  resolution: [Rozwiązanie]
  status: [Stan]
  component: [Kategoria, Komponenty]
  severity: [Ważność]
  priority: [Priorytet]
  labels: [Etykiety]
  release: [Dotyczy wersji, Wersja produktu]
types:
  defects: [Błąd, Błąd w programie, Usterka]
  incidents: [Awaria, Incydent]
  neutral: [Zagadnienie, Zgłoszenie]
  enhancements: [Zadanie, Podzadanie, Historyjka, Epik, Ulepszenie, Usprawnienie, Nowa funkcja,
    propozycja]
  other_work: [Wsparcie]
outcomes:
  duplicates: [kopia]
  invalid: [Odrzucony, Odrzucone, nie wymaga obsługi]
  unreproducible: [nie do powtórzenia, Nie można odtworzyć]
  incomplete: [Niekompletne]
  closed: [Zamknięty, Zamknięte, Gotowe, Naprawione, poprawiony, nienaprawialny, zawieszony,
    nie zostanie naprawiony]
  resolved: [Rozwiązany, Rozwiązane]
  open: [Nowy, Otwarty, Otwarte, Do zrobienia, W toku, Odpowiedź, zwrócony, uznany, potwierdzony,
    przypisany, ponownie otwarty, Nierozwiązane]
