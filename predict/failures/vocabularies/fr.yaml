source: >-
  French. The words of Redmine and Mantis are from Redmine 5.0's and MantisBT's locale files.
  Some of Jira's were seen in public files; the rest of Jira's, and those of Azure DevOps, are
  unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  created: [Créé, Création, Date de création, Créé le, Date de soumission]
  changed: [Mis-à-jour, Mise à jour, Date de modification]
  fixed: [Résolu, Résolue, Fermé, Date de résolution]
  key: [Clé de ticket, ID de ticket, Clé de demande, ID de demande]
  number: [Clé, Identifiant, Numéro]
  title: [Résumé, Sujet, Titre]
  assignee: [Assigné à, Responsable, Personne assignée]
  type: [Type de ticket, Type de demande, Type d'élément de travail]
  resolution: [Résolution]
  status: [Statut, État]
  reason: [Raison]
  component: [Catégorie, Composant, Composants]
  severity: [Sévérité, Gravité]
  priority: [Priorité]
  labels: [Étiquettes, Balises]
  release: [Affecte la/les version(s), Versions affectées, Version du produit]
types:
  defects: [Anomalie, Bogue, Défaut]
  incidents: [Erreur, Problème, Panne]
  neutral: [Demande]
  enhancements: [Evolution, Tâche, Sous-tâche, Récit, Récit utilisateur, Épopée, Amélioration,
    Nouvelle fonctionnalité, fonctionnalité]
  other_work: [Assistance, Exigence, Cas de test]
outcomes:
  duplicates: [Doublon, Dupliqué]
  invalid: [Rejeté, Invalide, pas un bogue, pas un bug]
  unreproducible: [impossible à reproduire, Non reproductible]
  incomplete: [Incomplet]
  closed: [Fermé, Fermée, Terminé, Terminé(e), Fini, Corrigé, impossible à corriger, suspendu,
    ne sera pas résolu, Ne sera pas corrigé, Ne sera pas fait]
  resolved: [Résolu, Résolue]
  open: [Nouveau, Ouvert, Ouverte, À faire, En cours, Commentaire, accepté, confirmé, affecté,
    réouvert, Rouvert, Non résolu]
