# Copy this to tidemark.yaml. Only url, source and entity are needed; a commented
# key shows its default, or an example. docs/config.md is the reference.
# ${NAME} takes a value from the environment or a .env beside this file, and ${file:PATH} from a file.

database: sqlite:tidemark.db      # or postgres://user:password@host/name
# max_connections: 20             # to the database; 20 let 9 jobs run at once
# log_level: info                 # debug, info, warn or error
# log_format: text                # or json
# listen: 127.0.0.1:8080          # for `tidemark serve`
# api_token: ${API_TOKEN}         # without one, the API is read-only and on loopback only
# archive_dir: tidemark-archive   # where compacted change logs go
# notify: [{url: "${SLACK_URL}"}] # told when a job degrades or recovers; see docs/alerts.md
# heartbeat_url: ${BEAT_URL}      # fetched after each run in which no job failed
# mask_key: ${MASK_KEY}           # the secret that masks are made with

sources:
  erp:
    url: https://example.my.erp.net/api/domain/odata/
    # moved_from: https://old.example.com/api/domain/odata/   # the same service, so no reload
    # dialect: erpnet             # or odata; found from $metadata. Feeds: cursor, sequence, lamport, search
    # profile: erpnet             # the vendor; found from the service. See docs/services.md
    auth:
      type: oauth2
      token_url: https://example.my.erp.net/id/connect/token
      client_id: tidemark
      client_secret: ${ERP_CLIENT_SECRET}
      scopes: [read]
      # params: {audience: erp}   # added to the request for a token
      # refresh_token: ${ERP_REFRESH_TOKEN}   # to act as a user; the later ones are kept in the database
      # secret_in: body           # or header, or header_unescaped
      # assertion_cert_file: app.pem      # in place of client_secret: a certificate,
      # assertion_key_file: app-key.pem   # and its key;
      # federated_token_file: ${AZURE_FEDERATED_TOKEN_FILE}   # or a workload's identity
    # auth: {type: bearer, token: "${ERP_TOKEN}"}
    # auth: {type: basic, username: reader, password: "${ERP_PASSWORD}"}
    # auth: {type: ntlm, username: 'CORP\reader', password: "${ERP_PASSWORD}"}
    # auth: {type: login, login_url: /Login, params: {User: reader, Password: "${ERP_PASSWORD}"}, csrf_cookie: CSRF}
    # headers: {X-Api-Key: "${ERP_KEY}"}
    # query: {sap-client: "100"}  # added to the requests that Tidemark builds
    # timezone: Europe/Sofia      # of the times whose type has no zone; UTC by default
    # timeout: 2m                 # for one request, body included
    # retry_for: 10m              # how long one request is tried again
    # rate_limit: 600/m           # the default for ERP.net
    # concurrency: 1              # requests in flight, over all this source's jobs
    # change_index: false         # ERP.net: one request tells which sets have changed
    # resolutions: {ours: client, theirs: server, merge: merge}   # as a lamport feed names them
    # rebase_links: false         # move links to another origin onto this one
    # ca_file: ca.pem             # a private authority
    # cert_file: client.pem       # a client certificate,
    # key_file: client-key.pem    # and its key

# Any key of a job, for all jobs. A job's own value wins, and null unsets the default.
# defaults:
#   source: erp
#   schema: erp                   # for the tables, on PostgreSQL
#   schedule: "*/5 * * * *"       # a job can say schedule: none

jobs:
  products:
    source: erp
    entity: General_Products_Products
    # enabled: true               # false: never run, and never degraded
    # table: products             # the job's name; schema.table on PostgreSQL
    # key: [Company, Number]      # where the declared key does not tell records apart
    # watermark: AggregateLastUpdateTimeUtc   # a time, date or integer property; delta; none
    # overlap: 5m                 # how late the source may commit a change
    # page_size: 1000
    # select: [PartNumber, Name]  # the key and the stamp are always added
    # filter: Active eq true
    # exclude: [Description]      # stored nowhere; see docs/columns.md
    # mask: [CreationUser]        # stored as a keyed hash
    # rename: {PartNumber: sku}
    # types: {CreationTime: date}
    # count: true                 # check each read against the service's count
    # paging: auto                # or link, or key
    schedule: "*/5 * * * *"       # for `tidemark serve`; UTC unless it starts with CRON_TZ=…
    find_deletes: true            # in every run; or at most so often, as in 1h. Off unless set
    repair_schedule: "@daily"     # verify --repair, which finds whatever else differs
    # deep_repair: false          # true by default where the stamp misses an expansion
    # stale_after: 1h             # three missed ticks, or 24h with no schedule
    # deletes: soft               # set _deleted_at; or hard
    # max_deletes: 20%
    # max_rejects: 100
    # push: false                 # send what is inserted into tidemark_outbox
    # schema_version: 1           # for pushes to a sequence feed
    # history: false              # keep each row's versions in TABLE_history
    # history_keep: 400d          # for ever unless set
    # changes: false              # keep a change log for downstream readers
    # webhook_secret: ${HOOK_SECRET}

  orders:
    source: erp
    entity: Crm_Sales_SalesOrders
    expand: [Lines]               # fills the child table orders_lines

  # A job of a feed can also have:
  #   scope: progress:user:1
  #   columns: {total: {path: amount.value, type: decimal}}
