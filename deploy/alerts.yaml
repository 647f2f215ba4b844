# Prometheus rules for `tidemark serve`, scraped as the job tidemark. docs/operations.md has the runbook.
groups:
  - name: tidemark
    rules:
      - alert: TidemarkDown
        expr: absent(up{job="tidemark"} == 1)
        for: 5m
        annotations:
          summary: No Tidemark replica answers.
      - alert: TidemarkDatabaseDown
        expr: max(tidemark_database_up) == 0
        for: 5m
        annotations:
          summary: Tidemark cannot reach its database.
      - alert: TidemarkStale
        # An hour suits schedules of a few minutes. Raise it for slower ones.
        expr: time() - max by (sync_job) (tidemark_last_success_timestamp_seconds) > 3600
        for: 10m
        annotations:
          summary: "{{ $labels.sync_job }} has not synced for an hour."
      - alert: TidemarkRunsFail
        expr: sum by (sync_job) (increase(tidemark_runs_total{status="failed"}[30m])) >= 3
        annotations:
          summary: "{{ $labels.sync_job }} keeps failing; `tidemark runs` says why."
      - alert: TidemarkRejects
        expr: max by (sync_job) (tidemark_rejects) > 0
        for: 30m
        annotations:
          summary: "{{ $labels.sync_job }} has {{ $value }} rejected records."
      - alert: TidemarkDrift
        expr: max by (sync_job) (tidemark_drift_rows) > 0
        for: 30m
        annotations:
          summary: "{{ $value }} rows of {{ $labels.sync_job }} differ from the source."
      - alert: TidemarkOutbox
        expr: sum by (sync_job) (max by (sync_job, status) (tidemark_outbox_entries{status!="pending"})) > 0
        for: 30m
        annotations:
          summary: "{{ $value }} writes of {{ $labels.sync_job }} wait for a decision; `tidemark outbox` lists them."
