# Run with: promtool test rules deploy/alerts_test.yaml
# A series has one value a minute, and the clock starts at 0.
rule_files: [alerts.yaml]

tests:
  - name: a sound service raises no alert
    interval: 1m
    input_series:
      - {series: 'up{job="tidemark"}', values: 1x120}
      - {series: tidemark_database_up, values: 1x120}
      - {series: 'tidemark_last_success_timestamp_seconds{sync_job="orders"}', values: 0+60x120}
      - {series: 'tidemark_runs_total{sync_job="orders",status="ok"}', values: 0+1x120}
      - {series: 'tidemark_rejects{sync_job="orders"}', values: 0x120}
      - {series: 'tidemark_drift_rows{sync_job="orders"}', values: 0x120}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 2h, exp_samples: []}

  - name: an outage counts only once it has reached every replica
    interval: 1m
    input_series:
      - {series: 'up{job="tidemark",instance="a"}', values: 0x20}
      - {series: 'up{job="tidemark",instance="b"}', values: 1x10 0x10}
    alert_rule_test:
      - {alertname: TidemarkDown, eval_time: 15m, exp_alerts: []}
      - alertname: TidemarkDown
        eval_time: 16m
        exp_alerts:
          - exp_annotations: {summary: No Tidemark replica answers.}

  - name: the database is down when no replica reaches it
    interval: 1m
    input_series:
      - {series: 'tidemark_database_up{instance="a"}', values: 0x20}
      - {series: 'tidemark_database_up{instance="b"}', values: 1x10 0x10}
    alert_rule_test:
      - {alertname: TidemarkDatabaseDown, eval_time: 15m, exp_alerts: []}
      - alertname: TidemarkDatabaseDown
        eval_time: 16m
        exp_alerts:
          - exp_annotations: {summary: Tidemark cannot reach its database.}

  - name: only the job that stopped syncing is stale
    interval: 1m
    input_series:
      - {series: 'tidemark_last_success_timestamp_seconds{sync_job="orders"}', values: 0x80}
      - {series: 'tidemark_last_success_timestamp_seconds{sync_job="products"}', values: 0+60x80}
    alert_rule_test:
      - {alertname: TidemarkStale, eval_time: 70m, exp_alerts: []}
      - alertname: TidemarkStale
        eval_time: 71m
        exp_alerts:
          - exp_labels: {sync_job: orders}
            exp_annotations: {summary: orders has not synced for an hour.}

  - name: failures add up over replicas, and a single one is let pass
    interval: 1m
    input_series:
      - {series: 'tidemark_runs_total{sync_job="orders",status="failed",instance="a"}', values: 0x10 1x10 2x10}
      - {series: 'tidemark_runs_total{sync_job="orders",status="failed",instance="b"}', values: 0x15 1x10 2x5}
      - {series: 'tidemark_runs_total{sync_job="products",status="failed",instance="a"}', values: 0x15 1x15}
    alert_rule_test:
      - alertname: TidemarkRunsFail
        eval_time: 30m
        exp_alerts:
          - exp_labels: {sync_job: orders}
            exp_annotations: {summary: "orders keeps failing; `tidemark runs` says why."}

  - name: rejects and drift that stay are reported once, however many replicas see them
    interval: 1m
    input_series:
      - {series: 'tidemark_rejects{sync_job="orders",instance="a"}', values: 2x30}
      - {series: 'tidemark_rejects{sync_job="orders",instance="b"}', values: 2x30}
      - {series: 'tidemark_drift_rows{sync_job="orders",instance="a"}', values: 7x30}
      - {series: 'tidemark_drift_rows{sync_job="orders",instance="b"}', values: 7x30}
    alert_rule_test:
      - {alertname: TidemarkRejects, eval_time: 29m, exp_alerts: []}
      - alertname: TidemarkRejects
        eval_time: 30m
        exp_alerts:
          - exp_labels: {sync_job: orders}
            exp_annotations: {summary: orders has 2 rejected records.}
      - {alertname: TidemarkDrift, eval_time: 29m, exp_alerts: []}
      - alertname: TidemarkDrift
        eval_time: 30m
        exp_alerts:
          - exp_labels: {sync_job: orders}
            exp_annotations: {summary: 7 rows of orders differ from the source.}

  - name: writes that need a decision are reported, and pending ones are not
    interval: 1m
    input_series:
      - {series: 'tidemark_outbox_entries{sync_job="orders",status="pending",instance="a"}', values: 9x30}
      - {series: 'tidemark_outbox_entries{sync_job="orders",status="conflict",instance="a"}', values: 2x30}
      - {series: 'tidemark_outbox_entries{sync_job="orders",status="conflict",instance="b"}', values: 2x30}
      - {series: 'tidemark_outbox_entries{sync_job="orders",status="unknown",instance="a"}', values: 1x30}
    alert_rule_test:
      - {alertname: TidemarkOutbox, eval_time: 29m, exp_alerts: []}
      - alertname: TidemarkOutbox
        eval_time: 30m
        exp_alerts:
          - exp_labels: {sync_job: orders}
            exp_annotations: {summary: "3 writes of orders wait for a decision; `tidemark outbox` lists them."}
