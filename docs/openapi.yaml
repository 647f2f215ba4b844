openapi: 3.1.0
info:
  title: Tidemark
  version: "1"
  description: The API of `tidemark serve`. Every reply has an X-Request-Id header.
security: [{bearer: []}, {basic: []}]
paths:
  /:
    get:
      summary: The console, whose other pages are for browsers only
      responses:
        "200": {description: The overview of the jobs, content: {text/html: {}}}
        default: &error {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      summary: Metrics for Prometheus
      responses:
        "200": {description: The text format, content: {text/plain: {}}}
        default: *error
  /v1/healthz:
    get:
      summary: Whether the process is up
      security: []
      responses:
        "200": {description: It is, content: {application/json: {schema: {type: object, properties: {status: {const: ok}}}}}}
  /v1/status:
    get:
      summary: The health of each job
      responses:
        "200": {description: Also when a job is degraded, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: *error
  /v1/runs:
    get:
      summary: Runs, newest first
      parameters:
        - {name: job, in: query, schema: {type: string}}
        - {name: status, in: query, schema: &status {enum: [queued, running, ok, failed, interrupted]}}
        - {name: since, in: query, schema: &time {type: string, format: date-time}}
        - {name: until, in: query, schema: *time}
        - {name: last, in: query, description: Not with since, schema: {type: string, default: 24h}}
        - &limit {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 200, default: 50}}
        - &cursor {name: cursor, in: query, schema: {type: string}}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                properties:
                  results: {type: array, items: {$ref: "#/components/schemas/Run"}}
                  meta: &meta {type: object, properties: {next_cursor: &maybeText {type: [string, "null"]}}}
        default: *error
  /v1/runs/{id}:
    get:
      summary: One run
      parameters: [&id {name: id, in: path, required: true, schema: &number {type: integer, format: int64}}]
      responses:
        "200": {description: The run, content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: *error
  /v1/jobs/{job}/run:
    post:
      summary: Ask for a run
      parameters:
        - &job {name: job, in: path, required: true, schema: {type: string}}
        - &key {name: Idempotency-Key, in: header, schema: {type: string}}
      requestBody:
        content: {application/json: {schema: {type: object, properties: {allow_deletes: {type: boolean}}}}}
      responses:
        "202": &accepted {$ref: "#/components/responses/Accepted"}
        default: *error
  /v1/jobs/{job}/resync:
    post:
      summary: Ask for a resync
      parameters: [*job, *key]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                since: {type: string, description: "A time with a zone, a date in UTC, a time ago such as 7d, or the digits of an integer watermark"}
                ids: {type: array, minItems: 1, items: {type: string}}
                allow_deletes: {type: boolean}
      responses: {"202": *accepted, default: *error}
  /v1/jobs/{job}/verify:
    post:
      summary: Ask for a verify, or a repair
      parameters: [*job, *key]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                deep: {type: boolean}
                repair: {type: boolean}
                allow_deletes: {type: boolean}
      responses: {"202": *accepted, default: *error}
  /v1/jobs/{job}/pause:
    post:
      summary: Pause the job, for every process
      parameters: [*job]
      responses:
        "200": &paused
          description: How the job now stands
          content: {application/json: {schema: {type: object, properties: {job: {type: string}, paused: {type: boolean}}}}}
        default: *error
  /v1/jobs/{job}/resume:
    post:
      summary: Let a paused job run again
      parameters: [*job]
      responses: {"200": *paused, default: *error}
  /v1/runs/{id}/cancel:
    post:
      summary: End a run that is queued or running
      description: The run ends as interrupted, and is not queued again.
      parameters: [*id]
      responses: {"202": *accepted, "409": *error, default: *error}
  /v1/jobs/{job}/rejects:
    get:
      summary: The job's rejected records, newest first
      parameters: [*job, *limit, *cursor]
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                properties:
                  results: {type: array, items: {$ref: "#/components/schemas/Reject"}}
                  meta: *meta
        default: *error
  /v1/jobs/{job}/outbox:
    get:
      summary: The job's entries of the outbox that are not settled, oldest first
      parameters: [*job, *limit, *cursor]
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                properties:
                  results: {type: array, items: {$ref: "#/components/schemas/OutboxEntry"}}
                  meta: *meta
        default: *error
  /v1/jobs/{job}/push:
    post:
      summary: Ask for a push, with no pull
      parameters: [*job, *key]
      requestBody:
        content: {application/json: {schema: {type: object, properties: {allow_deletes: {type: boolean}}}}}
      responses: {"202": *accepted, default: *error}
  /v1/outbox/{id}/resolve:
    post:
      summary: Send an entry again over what was shown, or discard it
      parameters: [*id]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [resolution]
              properties:
                resolution: {enum: [ours, theirs]}
                payload: {type: object, description: "With ours, what to send in place of the entry's payload"}
      responses:
        "200":
          description: How the entry now stands
          content:
            application/json:
              schema: {type: object, properties: {id: *number, job: {type: string}, status: {enum: [pending, discarded]}}}
        "409": *error
        default: *error
  /v1/jobs/{job}/webhook:
    post:
      summary: Tell of a change in the source
      description: An event has either the Bearer token, or all three headers.
      security: [{webhookSecret: []}, {}]
      parameters:
        - *job
        - {name: X-Agents-Webhook-Id, in: header, schema: {type: string}}
        - {name: X-Agents-Webhook-Timestamp, in: header, schema: *number}
        - {name: X-Agents-Webhook-Signature, in: header, schema: {type: string, pattern: "^sha256=[0-9a-f]{64}$"}}
      requestBody: {content: {"*/*": {}}}
      responses: {"202": *accepted, default: *error}
  /v1/jobs/{job}/changes:
    get:
      summary: The job's change log
      parameters:
        - *job
        - {name: after, in: query, required: true, schema: *number}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 500}}
      responses:
        "200": {description: One page, content: {application/json: {schema: {$ref: "#/components/schemas/ChangePage"}}}}
        "410": *error
        default: *error
  /v1/jobs/{job}/changes/ack:
    post:
      summary: Move a named reader's position forward
      parameters: [*job]
      requestBody: {required: true, content: &ack {application/json: {schema: {$ref: "#/components/schemas/Acknowledgement"}}}}
      responses:
        "200": {description: Where the reader now stands, content: *ack}
        default: *error
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    webhookSecret: {type: http, scheme: bearer, description: The job's webhook_secret}
    basic: {type: http, scheme: basic, description: The token is the password}
  responses:
    Accepted:
      description: The request is stored
      content: {application/json: {schema: {type: object, properties: {run_id: *number}}}}
    Error:
      description: A refusal
      content: {application/json: {schema: {type: object, properties: {error: {$ref: "#/components/schemas/Error"}}}}}
  schemas:
    Error:
      type: object
      properties:
        code:
          enum: [INVALID_REQUEST, INVALID_TIME, INVALID_LIMIT, INVALID_CURSOR, UNAUTHORIZED, FORBIDDEN, READ_ONLY,
                 NOT_FOUND, METHOD_NOT_ALLOWED, JOB_DISABLED, RUN_ENDED, NOT_RESOLVABLE, COMPACTED, TOO_LARGE, UNAVAILABLE]
        message: {type: string}
        details: {type: object, properties: {field: {type: string}}}
        request_id: {type: string}
    Status:
      type: object
      properties:
        degraded: {type: boolean}
        jobs: {type: array, items: {$ref: "#/components/schemas/JobStatus"}}
    JobStatus:
      type: object
      properties:
        job: {type: string}
        watermark: *maybeText
        last_success_at: &maybeTime {type: [string, "null"], format: date-time}
        freshness_ms: {type: [integer, "null"], description: The time since the last success}
        rejects: *number
        degraded: {type: boolean}
        disabled: {type: boolean, description: "Present if the job has enabled: false"}
        paused_at: {type: string, format: date-time, description: Present while the job is paused}
        outbox: {$ref: "#/components/schemas/OutboxStatus"}
    OutboxStatus:
      type: object
      description: Present if the job pushes, or has entries although it does not
      properties:
        pending: *number
        conflict: *number
        rejected: *number
        unknown: *number
        overdue: {type: boolean, description: Some entry has been pending for longer than stale_after}
    OutboxEntry:
      type: object
      properties:
        id: *number
        job: {type: string}
        operation: {type: string}
        key: *maybeText
        payload: {type: [string, "null"], description: "The JSON, without excluded and masked values"}
        status: {enum: [pending, conflict, rejected, unknown]}
        detail: *maybeText
        created_at: *time
        fields:
          type: array
          description: How the entry compares with its record. A value that is not known is left out.
          items: {type: object, properties: {property: {type: string}, base: {}, ours: {}, theirs: {}}}
    Reject:
      type: object
      properties:
        key: {type: [string, "null"], description: Null if the key itself did not fit}
        reason: {type: string}
        record: {type: string, description: The JSON that the source sent}
        rejected_at: *time
    Run:
      type: object
      properties:
        id: *number
        job: {type: string}
        kind: {enum: [run, resync, verify, repair, push]}
        origin: {enum: [command, schedule, api, webhook, outbox]}
        status: *status
        reason: {type: [string, "null"], description: Why a run became a resync}
        created_at: *time
        started_at: *maybeTime
        finished_at: *maybeTime
        read: *number
        inserted: *number
        updated: *number
        unchanged: *number
        deleted: *number
        rejected: *number
        watermark: *maybeText
        error: *maybeText
    ChangePage:
      type: object
      properties:
        entries: {type: array, items: {$ref: "#/components/schemas/Change"}}
        last_sequence: *number
        latest_sequence: *number
        has_more: {type: boolean}
    Change:
      type: object
      properties:
        sequence: *number
        table_name: {type: string}
        entity_id: {type: string}
        operation: {enum: [upsert, delete]}
        payload: {type: [object, "null"]}
        created_at: *time
    Acknowledgement:
      type: object
      required: [reader, sequence]
      properties:
        reader: {type: string}
        sequence: *number
