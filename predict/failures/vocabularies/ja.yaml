source: >-
  Japanese. The words of Redmine and Mantis are from Redmine 5.0's and MantisBT's locale files.
  Some of Jira's were seen in public files; the rest of Jira's, and those of Azure DevOps, are
  unverified.
  Some names of Mantis's columns, and some common synonyms, are unverified too.
columns:
  date: [日付]
  created: [作成日, 登録日, 作成日時, 登録日時]
  changed: [更新日, 最終更新日]
  fixed: [解決日, 終了日]
  key: [課題キー, 課題ID]
  number: [キー, 番号]
  title: [要約, 題名, タイトル]
  assignee: [担当者]
  type: [課題タイプ, 作業項目の種類, 作業タイプ]
  tracker: [トラッカー]
  kind: [タイプ, 種別]
  resolution: [解決状況]
  status: [ステータス, 状態]
  reason: [理由]
  component: [カテゴリ, コンポーネント]
  severity: [重要度, 重大度]
  priority: [優先度]
  labels: [ラベル, タグ]
  release: [影響バージョン, 影響するバージョン, 製品バージョン]
types:
  defects: [バグ, 不具合]
  incidents: [障害, インシデント]
  neutral: [課題, チケット]
  enhancements: [機能, 新機能, タスク, サブタスク, ストーリー, エピック, 改善, 要望]
  other_work: [サポート, テスト]
outcomes:
  duplicates: [重複, 二重登録]
  invalid: [却下, 仕様通り, 修正不要]
  unreproducible: [再現不可, 再現できない, 再現しない]
  incomplete: [不完全]
  closed: [終了, 完了, 修正済み, 実装済, 修正不可, 保留, 後回し, 対応しない, 修正しない]
  resolved: [解決, 解決済, 解決済み]
  open: [新規, オープン, 未対応, 進行中, フィードバック, 内容確認済, 再現済, 担当者決定, 差戻し, 不明, 未解決]
