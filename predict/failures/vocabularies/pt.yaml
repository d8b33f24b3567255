source: >-
  Portuguese, of Portugal and of Brazil. The words of Redmine and Mantis are from Redmine 5.0's
  and MantisBT's locale files. Some of Jira's were seen in public files; the rest of Jira's, and
  those of Azure DevOps, are unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  created: [Criado, Criado em, Criada, Data de criação, Data de Envio]
  changed: [Alterado, Alterado em, Atualizado, Atualizado(a), Última Modificação]
  fixed: [Resolvido, Fechado, Concluído]
  key: [Chave da item, ID da item, Chave do item, ID do item, Chave da pendência, ID da pendência]
  number: [Chave, Núm, Núm da Tarefa]
  title: [Resumo, Assunto]
  assignee: [Atribuído a, Atribuído para, Responsável]
  type: [Tipo de item, Tipo de pendência, Tipo de problema, Tipo de item de trabalho]
  resolution: [Resolução]
  status: [Situação]
  severity: [Gravidade, Severidade]
  priority: [Prioridade]
  labels: [Rótulos, Categorias]
  release: [Versões afetadas, Versão afetada, Versão do Produto]
types:
  defects: [Defeito]
  incidents: [Erro, Falha]
  neutral: [Pendência]
  enhancements: [Funcionalidade, Tarefa, Subtarefa, História, Épico, Melhoria, Nova função,
    Nova funcionalidade, recurso]
  other_work: [Suporte, Teste, Caso de teste]
outcomes:
  duplicates: [Duplicar, Duplicata]
  invalid: [Rejeitado, Rejeitada, Inválido, não é uma tarefa, não é um caso]
  unreproducible: [incapaz de reproduzir, Não é possível reproduzir, Não reproduzível]
  closed: [Fechado, Fechada, Concluído, Concluída, Itens concluídos, Pronto, Feito, corrigido,
    não corrigível, suspenso, não será corrigido, Não vai ser feito]
  resolved: [Resolvido, Resolvida]
  open: [Novo, Nova, Aberto, Aberta, A fazer, Tarefas pendentes, Em curso, Em andamento, retorno,
    admitido, confirmado, atribuído, reaberto, Não resolvido]
