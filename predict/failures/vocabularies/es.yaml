source: >-
  Spanish. The words of Redmine and Mantis are from Redmine 5.0's and MantisBT's locale files.
  Some of Jira's were seen in public files; the rest of Jira's, and those of Azure DevOps, are
  unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  date: [Fecha]
  created: [Creado, Creada, Fecha de creación, Fecha de envío]
  changed: [Actualizado, Actualizada, Fecha de modificación]
  fixed: [Resuelta, Resuelto, Cerrada, Fecha de resolución]
  key: [Clave de incidencia, ID de la incidencia]
  number: [Clave, Número]
  title: [Resumen, Asunto, Título]
  assignee: [Asignado a, Asignada a, Responsable, Persona asignada]
  type: [Tipo de incidencia, Tipo de elemento de trabajo, Tipo de actividad]
  kind: [Tipo]
  resolution: [Resolución]
  status: [Estado]
  reason: [Motivo]
  component: [Categoría, Componente, Componentes]
  severity: [Severidad, Gravedad]
  priority: [Prioridad]
  labels: [Etiquetas]
  release: [Versiones afectadas, Versión(es) afectada(s), Versión del producto]
types:
  defects: [Errores, Defecto]
  incidents: [Fallo, Incidente, Problema]
  neutral: [Incidencia, Petición]
  enhancements: [Tarea, Tareas, Subtarea, Historia, Historia de usuario, Épica, Mejora,
    Nueva función, Nueva funcionalidad, funcionalidad]
  other_work: [Soporte, Requisito, Prueba, Caso de prueba]
outcomes:
  duplicates: [Duplicado, Duplicada]
  invalid: [Rechazada, Rechazado, No válido, no es una incidencia, No es un error]
  unreproducible: [no reproducible, No se puede reproducir]
  incomplete: [Incompleta, Incompleto]
  closed: [Cerrada, Cerrado, Finalizada, Finalizado, Listo, Hecho, corregida, Solucionada,
    no es corregible, suspendida, no se arreglará, No se hará]
  resolved: [Resuelta, Resuelto]
  open: [Nueva, Nuevo, Abierta, Abierto, Por hacer, Tareas por hacer, En curso, En progreso,
    Comentarios, se necesitan más datos, aceptada, confirmada, asignada, reabierta, Sin resolver]
