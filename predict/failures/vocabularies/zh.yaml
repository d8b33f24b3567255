source: >-
  Chinese, simplified and traditional. The words of Redmine and Mantis are from Redmine 5.0's
  and MantisBT's locale files. Some of Jira's were seen in public files; the rest of Jira's, and
  those of Azure DevOps, are unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  date: [日期]
  created: [创建于, 创建日期, 已创建, 创建时间, 报告日期, 建立日期, 已建立]
  changed: [更新于, 已更新, 更新日期, 最后更新]
  fixed: [已解决, 解决日期, 结束日期, 結束日期]
  key: [问题关键字, 问题ID, 事务密钥, 事务ID, 问题编号]
  number: [关键字, 编号, 編號]
  title: [概要, 摘要, 主题, 标题, 主旨]
  assignee: [指派给, 分派给, 经办人, 被分派者]
  type: [问题类型, 事务类型, 工作项类型, 議題類型]
  tracker: [跟踪, 追蹤標籤]
  kind: [类型, 類型]
  resolution: [解决结果, 处理状况]
  status: [状态, 狀態]
  reason: [原因]
  component: [类别, 分类, 分類, 模块, 组件]
  severity: [严重性, 严重程度, 嚴重性]
  priority: [优先级, 優先權]
  labels: [标签, 標籤]
  release: [影响版本, 产品版本]
types:
  defects: [错误, 缺陷, 故障, 臭蟲, 錯誤]
  incidents: [事故]
  neutral: [问题, 事务, 議題]
  enhancements: [功能, 新功能, 任务, 子任务, 故事, 史诗, 长篇故事, 改进, 任務]
  other_work: [支持, 支援, 需求, 测试]
outcomes:
  duplicates: [重复, 重复问题, 重複, 重複問題]
  invalid: [已拒绝, 已拒絕, 无效, 不必改, 無須修正, 设计如此]
  unreproducible: [无法重现, 无法再次复现, 無法重現]
  incomplete: [不完整]
  closed: [已关闭, 已結束, 完成, 已完成, 已修正, 已修复, 无法修复, 無法修復, 稍后处理, 暫緩處理, 不做修改,
    不做處理]
  resolved: [已解决, 已解決]
  open: [新建, 新建立, 打开, 待办, 进行中, 处理中, 實作中, 反馈, 已回應, 认可, 已确认, 已分派, 未处理,
    尚未分析, 重新打开, 已重啟, 未解决]
