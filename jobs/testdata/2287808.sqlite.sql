PRAGMA journal_mode = WAL;
BEGIN;
CREATE TABLE tidemark_meta (
	version integer NOT NULL,
	signing_key text NOT NULL
);
CREATE TABLE tidemark_jobs (
	job text PRIMARY KEY,
	state text NOT NULL DEFAULT '',
	watermark text,
	last_success_at TIMESTAMP,
	last_error text,
	drift bigint,
	last_change bigint NOT NULL DEFAULT 0,
	compacted_to bigint NOT NULL DEFAULT 0
, leases bigint NOT NULL DEFAULT 0, fence bigint
	CONSTRAINT "the state is too new for this worker; upgrade Tidemark" CHECK (fence IS NULL));
CREATE TABLE tidemark_tables (
	name text PRIMARY KEY,
	job text NOT NULL,
	root text NOT NULL,
	path text NOT NULL,
	key_columns integer NOT NULL,
	columns text NOT NULL
, comment_digest text NOT NULL DEFAULT '', todo text NOT NULL DEFAULT '');
CREATE TABLE tidemark_runs (
	id INTEGER PRIMARY KEY AUTOINCREMENT,
	job text NOT NULL,
	kind text NOT NULL,
	origin text NOT NULL,
	request text NOT NULL DEFAULT '',
	status text NOT NULL,
	reason text,
	created_at TIMESTAMP NOT NULL,
	started_at TIMESTAMP,
	finished_at TIMESTAMP,
	read bigint NOT NULL DEFAULT 0,
	inserted bigint NOT NULL DEFAULT 0,
	updated bigint NOT NULL DEFAULT 0,
	unchanged bigint NOT NULL DEFAULT 0,
	deleted bigint NOT NULL DEFAULT 0,
	rejected bigint NOT NULL DEFAULT 0,
	watermark text,
	error text
);
CREATE INDEX tidemark_runs_by_time ON tidemark_runs (created_at, id);
CREATE INDEX tidemark_runs_by_job ON tidemark_runs (job, created_at, id);
CREATE INDEX tidemark_runs_by_status ON tidemark_runs (status, created_at, id);
CREATE TABLE tidemark_rejects (
	job text NOT NULL,
	digest text NOT NULL,
	key text,
	reason text NOT NULL,
	record text NOT NULL,
	stamp bigint,
	run_id bigint NOT NULL,
	rejected_at TIMESTAMP NOT NULL,
	PRIMARY KEY (job, digest)
);
CREATE TABLE tidemark_tombstones (
	job text NOT NULL,
	digest text NOT NULL,
	stamp bigint NOT NULL,
	PRIMARY KEY (job, digest)
);
CREATE TABLE tidemark_ticks (
	job text NOT NULL,
	kind text NOT NULL,
	ticked_at TIMESTAMP NOT NULL,
	PRIMARY KEY (job, kind)
);
CREATE TABLE tidemark_requests (
	digest text PRIMARY KEY,
	run_id bigint NOT NULL,
	created_at TIMESTAMP NOT NULL
);
CREATE INDEX tidemark_requests_by_time ON tidemark_requests (created_at);
CREATE TABLE tidemark_changes (
	job text NOT NULL,
	sequence bigint NOT NULL,
	table_name text NOT NULL,
	entity_id text NOT NULL,
	operation text NOT NULL,
	payload text,
	created_at TIMESTAMP NOT NULL,
	PRIMARY KEY (job, sequence)
);
CREATE TABLE tidemark_readers (
	job text NOT NULL,
	reader text NOT NULL,
	sequence bigint NOT NULL,
	acknowledged_at TIMESTAMP NOT NULL,
	PRIMARY KEY (job, reader)
);
CREATE INDEX tidemark_tables_by_job ON tidemark_tables (job);
CREATE TABLE tidemark_seen (
	job text NOT NULL,
	run_id bigint NOT NULL,
	bundle bigint NOT NULL,
	hash bigint NOT NULL,
	hashes BLOB,
	PRIMARY KEY (job, run_id, bundle, hash)
);
CREATE TABLE tidemark_tokens (
	name text PRIMARY KEY,
	value text NOT NULL,
	expires_at TIMESTAMP
);
CREATE TABLE tidemark_alerts (
	job text NOT NULL,
	receiver text NOT NULL,
	PRIMARY KEY (job, receiver)
);
CREATE TABLE tidemark_notices (
	id INTEGER PRIMARY KEY AUTOINCREMENT,
	job text NOT NULL,
	receiver text NOT NULL,
	event_id text NOT NULL,
	trouble text NOT NULL,
	error text,
	tries bigint NOT NULL DEFAULT 0,
	created_at TIMESTAMP NOT NULL
);
CREATE TABLE "everything" (
  "id" TEXT NOT NULL,
  "aggregate_last_update_time_utc" TEXT,
  "name" TEXT,
  "stock" INTEGER,
  "price_value",
  "price_currency" TEXT,
  "title" TEXT,
  "due" TEXT,
  "weight" REAL,
  "active" INTEGER,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "everything_lines" (
  "_parent_id" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "note" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  PRIMARY KEY ("_parent_id", "id")
);
CREATE TABLE "closed_window" (
  "id" TEXT NOT NULL,
  "aggregate_last_update_time_utc" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "interrupted_resync" (
  "id" TEXT NOT NULL,
  "aggregate_last_update_time_utc" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "tombstone" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "erpnet_finished" (
  "id" TEXT NOT NULL,
  "aggregate_last_update_time_utc" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "erpnet_interrupted" (
  "id" TEXT NOT NULL,
  "aggregate_last_update_time_utc" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "ranges_finished" (
  "id" TEXT NOT NULL,
  "modified_at" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "ranges_interrupted" (
  "id" TEXT NOT NULL,
  "modified_at" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "by_key_finished" (
  "id" TEXT NOT NULL,
  "modified_at" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "by_key_interrupted" (
  "id" TEXT NOT NULL,
  "modified_at" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "delta_finished" (
  "id" TEXT NOT NULL,
  "modified_at" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "delta_interrupted" (
  "id" TEXT NOT NULL,
  "modified_at" TEXT,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "numbered_finished" (
  "id" TEXT NOT NULL,
  "version" INTEGER,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "numbered_interrupted" (
  "id" TEXT NOT NULL,
  "version" INTEGER,
  "name" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("id")
);
CREATE TABLE "list_finished" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "list_interrupted" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "changes_finished" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "changes_interrupted" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "sequence_finished" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "sequence_interrupted" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "lamport_finished" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "lamport_interrupted" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "search_finished" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
CREATE TABLE "search_interrupted" (
  "type" TEXT NOT NULL,
  "id" TEXT NOT NULL,
  "updated_at" TEXT,
  "data" TEXT,
  "v" TEXT,
  "_extra" TEXT,
  "_synced_at" TEXT,
  "_deleted_at" TEXT,
  "_stamp" INTEGER,
  "_ahead" INTEGER,
  "_hash" INTEGER,
  PRIMARY KEY ("type", "id")
);
INSERT INTO "tidemark_meta" VALUES
(2, 'PDICTAP5C53S2LTWL3NLIABVVS');
INSERT INTO "tidemark_jobs" VALUES
('everything', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"3b26a5427458edd2","filter":"6a060f816c641e95","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"37a8eec1ce19687d","table":"a0a44ed8cfc32b7e","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724419400000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000175028Z","closed":false},"watermark":"2026-03-02T08:59:00Z","witness":{"key":"b54cda26-7e4d-4111-a06c-000000000006","stamp":{"value":17724419400000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z","owed":true},"asks_for_all_columns":true}', '2026-03-02T08:59:00Z', '2026-12-24T16:28:35.314550Z', NULL, 0, 6, 0, 3, NULL),
('closed_window', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"6c511282802c2cd3","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724420000000000,"valid":true},"moved_at":"2026-03-02T09:10:00.000309691Z","closed":true},"watermark":"2026-03-02T09:00:00Z","witness":{"key":"6a99b44c-7e4d-4111-a06c-00000000000c","stamp":{"value":17724420000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:10:00Z","owed":true},"asks_for_all_columns":true}', '2026-03-02T09:00:00Z', '2026-12-24T16:28:35.363841Z', NULL, NULL, 0, 0, 2, NULL),
('interrupted_resync', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"2f5c5e8b05603daa","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000210405Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"4540215f-7e4d-4111-a06c-00000000000f","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true,"pass":{"id":7,"kind":"resync, pages of 10 ","started_at":"2026-12-24T16:28:35.411673995Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24select=default%2CId%2CAggregateLastUpdateTimeUtc\\u0026%24skiptoken=after%20cc623a9b-7e4d-4111-a06c-00000000000b\\u0026%24top=10\",\"count\":14,\"got\":10,\"pages\":1}],\"start\":\"2026-03-02T09:00:00.001311921Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":14,\"mode\":\"link\",\"whole\":true}","tracked":true,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000888788Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724360000000000,"valid":true},"large":false},"newest":{"key":"cc623a9b-7e4d-4111-a06c-00000000000b","stamp":{"value":17724360000000000,"valid":true}},"last":{"key":"cc623a9b-7e4d-4111-a06c-00000000000b","hash":2329057040752660574},"had_stamps":true,"pages":1,"records":10,"rejected":0}}', '2026-03-02T08:00:00Z', '2026-12-24T16:28:35.386751Z', 'interrupted_resync: page 2: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 2, NULL),
('tombstone', '{"definition":{"columns":"006e5ecc44037552","entity":"850200b8aacc3ff4","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"9be4d820aca910ba","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724421790000000,"valid":true},"moved_at":"2026-03-02T09:03:00.000348233Z","closed":false},"cursor":"{\"cursor\":\"0+changes/=3\"}","watermark":"2026-03-02T09:02:59Z","witness":{"key":"items\tb","stamp":{"value":17724421200000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:02:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:02:59Z', '2026-12-24T16:28:35.434813Z', NULL, NULL, 0, 0, 1, NULL),
('erpnet_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"9b34a2268de27011","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"b27edf3702698282","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000169047Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '2026-03-02T08:00:00Z', '2026-12-24T16:28:35.460079Z', NULL, NULL, 0, 0, 1, NULL),
('erpnet_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"9b34a2268de27011","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"71a8ea4ff6db4dee","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":10,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:35.489564807Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24select=default%2CId%2CAggregateLastUpdateTimeUtc\\u0026%24skiptoken=after%20f1bbcd88-7e4d-4111-a06c-000000000008\\u0026%24top=4\\u0026api_key={{#fd5188}}\",\"count\":20,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.001560538Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":20,\"mode\":\"link\",\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000204994Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724312000000000,"valid":true},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":17724312000000000,"valid":true}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":8804917855583842735},"had_stamps":true,"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'erpnet_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('ranges_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"a37498f13b69c97e","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000122701Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '2026-03-02T08:00:00Z', '2026-12-24T16:28:35.514870Z', NULL, NULL, 0, 0, 1, NULL),
('ranges_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"8d06e94fe4927d1b","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":12,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:35.547313916Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"range\":[\"\",\"ModifiedAt lt 2026-03-02T06:30:00Z\"],\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24filter=ModifiedAt%20lt%202026-03-02T06%3A30%3A00Z\\u0026%24skiptoken=after%2078dde6c4-7e4d-4111-a06c-000000000004\",\"count\":10,\"got\":4,\"pages\":1},{\"range\":[\"ModifiedAt ge 2026-03-02T06:30:00Z\",\"\"],\"count\":0,\"got\":0,\"pages\":0},{\"range\":[\"ModifiedAt eq null\"],\"count\":0,\"got\":0,\"pages\":1,\"done\":true}],\"start\":\"2026-03-02T09:00:00.001319314Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":20,\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000093716Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724288000000000,"valid":true},"large":false},"newest":{"key":"78dde6c4-7e4d-4111-a06c-000000000004","stamp":{"value":17724288000000000,"valid":true}},"last":{"key":"78dde6c4-7e4d-4111-a06c-000000000004","hash":-3089253929301035545},"had_stamps":true,"pages":1,"records":4,"rejected":0}}', NULL, NULL, 'ranges_interrupted: page 1: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('by_key_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"896c27f5a6ed6f9b","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":17724384000000000,"valid":true},"moved_at":"2026-03-02T09:00:00.000147597Z","closed":false},"watermark":"2026-03-02T08:00:00Z","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":17724384000000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '2026-03-02T08:00:00Z', '2026-12-24T16:28:35.578780Z', NULL, NULL, 0, 0, 1, NULL),
('by_key_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"a0bfff5ec10c2dd5","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"e05a74591a13898e"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":14,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:35.612467174Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"after\":[\"guid''f1bbcd88-7e4d-4111-a06c-000000000008''\"],\"count\":20,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.00019184Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":20,\"mode\":\"key\",\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000285145Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724312000000000,"valid":true},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":17724312000000000,"valid":true}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":8804917855583842735},"had_stamps":true,"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'by_key_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('delta_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"5b0088ba3cc454ef","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"4f4a9410ffcdf895"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"cursor":"http://source.test/api/domain/odata/Items?%24deltatoken=20","watermark":null,"witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":0,"valid":false}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', NULL, '2026-12-24T16:28:35.640212Z', NULL, NULL, 0, 0, 1, NULL),
('delta_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"1262c616c8d036db","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"4f4a9410ffcdf895"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":16,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:35.666190482Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24skiptoken=after%20f1bbcd88-7e4d-4111-a06c-000000000008\\u0026from=20\",\"count\":-1,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.00101274Z\",\"ceiling\":{\"value\":0,\"valid\":false},\"total\":0,\"mode\":\"link\",\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000168937Z","ceiling":{"value":0,"valid":false},"highest":{"value":0,"valid":false},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":0,"valid":false}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":-8234875083303936101},"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'delta_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('numbered_finished', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"2dc499d83326cc50","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"dd167905de0defca"},"mark":{"stamp":{"value":20,"valid":true},"moved_at":"2026-03-02T09:00:00.000068529Z","closed":false},"watermark":"20","witness":{"key":"5c5581d4-7e4d-4111-a06c-000000000014","stamp":{"value":20,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:00:00Z"},"asks_for_all_columns":true}', '20', '2026-12-24T16:28:35.691564Z', NULL, NULL, 0, 0, 1, NULL),
('numbered_interrupted', '{"definition":{"columns":"74234e98afe7498f","entity":"fb8e7a1a3cb7b25d","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"0313624eadeb3d01","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"c232d04c196d0ba5","watermark":"dd167905de0defca"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":18,"kind":"run, pages of 4 ","started_at":"2026-12-24T16:28:35.724440931Z","since":{"value":0,"valid":false},"position":"{\"legs\":[{\"link\":\"http://source.test/api/domain/odata/Items?%24count=true\\u0026%24skiptoken=after%20f1bbcd88-7e4d-4111-a06c-000000000008\",\"count\":20,\"got\":8,\"pages\":2}],\"start\":\"2026-03-02T09:00:00.001171147Z\",\"ceiling\":{\"value\":20,\"valid\":true},\"total\":20,\"whole\":true}","tracked":false,"read":{"began":"2026-03-02T09:00:00Z","ended":"2026-03-02T09:00:00.000103394Z","ceiling":{"value":20,"valid":true},"highest":{"value":8,"valid":true},"large":true},"newest":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","stamp":{"value":8,"valid":true}},"last":{"key":"f1bbcd88-7e4d-4111-a06c-000000000008","hash":-5284770607905289901},"had_stamps":true,"pages":2,"records":8,"rejected":0}}', NULL, NULL, 'numbered_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('list_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"babb4e95c7010c6a","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"4c62423b8820eaf0","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724423590000000,"valid":true},"moved_at":"2026-03-02T09:06:00.000850315Z","closed":false},"cursor":"{\"cursor\":\"0+items/=6\"}","watermark":"2026-03-02T09:05:59Z","witness":{"key":"list_finished\tf","stamp":{"value":17724423600000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:05:59Z', '2026-12-24T16:28:35.754079Z', NULL, NULL, 0, 0, 1, NULL),
('list_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"babb4e95c7010c6a","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"a8775f97407f793f","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":20,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:35.778733487Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"0+items/=4\",\"since\":\"1970-01-01T00:00:00Z\",\"until\":\"2026-12-25T16:28:35Z\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000369123Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724422400000000,"valid":true},"large":true},"newest":{"key":"list_interrupted\td","stamp":{"value":17724422400000000,"valid":true}},"last":{"key":"list_interrupted\td","hash":6989828411419222258},"had_stamps":true,"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'list_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('changes_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"850200b8aacc3ff4","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"29edd12588812bb1","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724423590000000,"valid":true},"moved_at":"2026-03-02T09:06:00.000170019Z","closed":false},"cursor":"{\"cursor\":\"0+changes/=6\"}","watermark":"2026-03-02T09:05:59Z","witness":{"key":"items\tf","stamp":{"value":17724423600000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:05:59Z', '2026-12-24T16:28:35.805231Z', NULL, NULL, 0, 0, 1, NULL),
('changes_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"850200b8aacc3ff4","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"712b71b0768e68eb","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":22,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:35.832058707Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"0+changes/=4\",\"since\":\"1970-01-01T00:00:00Z\",\"until\":\"2026-12-25T16:28:35Z\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000262462Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724422400000000,"valid":true},"large":true},"newest":{"key":"items\td","stamp":{"value":17724422400000000,"valid":true}},"last":{"key":"items\td","hash":-1923156457231420455},"had_stamps":true,"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'changes_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('sequence_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"75c75efe327a8ef3","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"49309c82eded8857","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"cursor":"{\"cursor\":\"6\",\"read_at\":\"2026-03-02T09:06:00.000305053Z\",\"entry\":{\"digest\":\"1f90624874eafd2bf3d4aa34\",\"key\":\"8b4c20ed3fdd526e5d3c3bf8\"}}","watermark":"6","witness":{"key":"items\tf","stamp":{"value":0,"valid":false}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '6', '2026-12-24T16:28:35.861043Z', NULL, NULL, 0, 0, 1, NULL),
('sequence_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"75c75efe327a8ef3","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"48aca66f9f10f955","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":24,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:35.897714809Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"2\",\"read_at\":\"2026-03-02T09:06:00.000126667Z\",\"entry\":{\"digest\":\"bfb2cecc61f78faedb71b817\",\"key\":\"68e1b242e51dca8faf469a65\"}}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000229611Z","ceiling":{"value":0,"valid":false},"highest":{"value":0,"valid":false},"large":false},"newest":{"key":"items\tb","stamp":{"value":0,"valid":false}},"last":{"key":"items\tb","hash":-7645202697516903072},"pages":1,"records":2,"rejected":0}}', NULL, NULL, 'sequence_interrupted: page 2: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('lamport_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"32005deab33934fb","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"5ef5ef0364b6939c","select":"e3b0c44298fc1c14","table":"f0059b0f89b41195","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"cursor":"{\"cursor\":\"6\"}","watermark":"6","witness":{"key":"items\tf","stamp":{"value":0,"valid":false}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '6', '2026-12-24T16:28:35.922862Z', NULL, NULL, 0, 0, 1, NULL),
('lamport_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"32005deab33934fb","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"5ef5ef0364b6939c","select":"e3b0c44298fc1c14","table":"902b866218a1a108","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":26,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:35.95047003Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"4\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000082995Z","ceiling":{"value":0,"valid":false},"highest":{"value":0,"valid":false},"large":true},"newest":{"key":"items\td","stamp":{"value":0,"valid":false}},"last":{"key":"items\td","hash":-8897410226182561022},"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'lamport_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL),
('search_finished', '{"definition":{"columns":"006e5ecc44037552","entity":"df4843ebd422d490","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"4dea84cbaec3da1e","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":17724423590000000,"valid":true},"moved_at":"2026-03-02T09:06:00.000483618Z","closed":false},"watermark":"2026-03-02T09:05:59Z","witness":{"key":"search_finished\tf","stamp":{"value":17724423600000000,"valid":true}},"keeps_witness":true,"delete_search":{"at":"2026-03-02T09:05:59Z"},"asks_for_all_columns":true}', '2026-03-02T09:05:59Z', '2026-12-24T16:28:35.976990Z', NULL, NULL, 0, 0, 1, NULL),
('search_interrupted', '{"definition":{"columns":"006e5ecc44037552","entity":"df4843ebd422d490","exclude":"e3b0c44298fc1c14","expand":"e3b0c44298fc1c14","filter":"e3b0c44298fc1c14","key":"e3b0c44298fc1c14","mask":"e3b0c44298fc1c14","mask_key":"e3b0c44298fc1c14","query":"e3b0c44298fc1c14","scope":"e3b0c44298fc1c14","select":"e3b0c44298fc1c14","table":"bcd815c160238eb3","timezone":"e3b0c44298fc1c14","types":"e3b0c44298fc1c14","url":"e81e3e9ec84ec6ad","watermark":"ff5d0741b4c48914"},"mark":{"stamp":{"value":0,"valid":false},"moved_at":"0001-01-01T00:00:00Z","closed":false},"watermark":null,"asks_for_all_columns":true,"pass":{"id":28,"kind":"run, pages of 2 ","started_at":"2026-12-24T16:28:36.005489249Z","since":{"value":0,"valid":false},"position":"{\"cursor\":\"0+1970-01-01T00:00:00Z2026-12-25T16:28:36Z/=3\",\"since\":\"1970-01-01T00:00:00Z\",\"until\":\"2026-12-25T16:28:36Z\"}","tracked":false,"read":{"began":"2026-03-02T09:05:59Z","ended":"2026-03-02T09:06:00.000511389Z","ceiling":{"value":0,"valid":false},"highest":{"value":17724423600000000,"valid":true},"large":true},"newest":{"key":"search_interrupted\tf","stamp":{"value":17724423600000000,"valid":true}},"last":{"key":"search_interrupted\tc","hash":6698244873600961946},"had_stamps":true,"pages":2,"records":4,"rejected":0}}', NULL, NULL, 'search_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this', NULL, 0, 0, 1, NULL);
INSERT INTO "tidemark_tables" VALUES
('everything', 'everything', 'everything', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"Stock","name":"stock","type":"integer"},{"path":"Price/Value","name":"price_value","type":"decimal"},{"path":"Price/Currency","name":"price_currency","type":"text"},{"path":"Title","name":"title","type":"json"},{"path":"Due","name":"due","type":"date"},{"path":"Weight","name":"weight","type":"double"},{"path":"Active","name":"active","type":"boolean"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('everything_lines', 'everything', 'everything', 'Lines', 2, '[{"path":"@parent/Id","name":"_parent_id","type":"uuid"},{"path":"Id","name":"id","type":"uuid"},{"path":"Note","name":"note","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('closed_window', 'closed_window', 'closed_window', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('interrupted_resync', 'interrupted_resync', 'interrupted_resync', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('tombstone', 'tombstone', 'tombstone', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('erpnet_finished', 'erpnet_finished', 'erpnet_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('erpnet_interrupted', 'erpnet_interrupted', 'erpnet_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"AggregateLastUpdateTimeUtc","name":"aggregate_last_update_time_utc","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('ranges_finished', 'ranges_finished', 'ranges_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('ranges_interrupted', 'ranges_interrupted', 'ranges_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('by_key_finished', 'by_key_finished', 'by_key_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('by_key_interrupted', 'by_key_interrupted', 'by_key_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('delta_finished', 'delta_finished', 'delta_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('delta_interrupted', 'delta_interrupted', 'delta_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"ModifiedAt","name":"modified_at","type":"timestamp"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('numbered_finished', 'numbered_finished', 'numbered_finished', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"Version","name":"version","type":"bigint"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('numbered_interrupted', 'numbered_interrupted', 'numbered_interrupted', '', 1, '[{"path":"Id","name":"id","type":"uuid"},{"path":"Version","name":"version","type":"bigint"},{"path":"Name","name":"name","type":"text"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('list_finished', 'list_finished', 'list_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('list_interrupted', 'list_interrupted', 'list_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('changes_finished', 'changes_finished', 'changes_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('changes_interrupted', 'changes_interrupted', 'changes_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('sequence_finished', 'sequence_finished', 'sequence_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('sequence_interrupted', 'sequence_interrupted', 'sequence_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('lamport_finished', 'lamport_finished', 'lamport_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('lamport_interrupted', 'lamport_interrupted', 'lamport_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('search_finished', 'search_finished', 'search_finished', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', ''),
('search_interrupted', 'search_interrupted', 'search_interrupted', '', 2, '[{"path":"type","name":"type","type":"text"},{"path":"id","name":"id","type":"text"},{"path":"updated_at","name":"updated_at","type":"timestamp"},{"path":"data","name":"data","type":"json","origin":"/"},{"path":"columns/v","name":"v","type":"text","origin":"/v"},{"path":"@extra","name":"_extra","type":"json"}]', '', '');
INSERT INTO "tidemark_runs" VALUES
(1, 'everything', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.253333Z', '2026-12-24T16:28:35.253333Z', '2026-12-24T16:28:35.265575Z', 4, 4, 0, 0, 0, 0, '2026-03-02T03:00:00Z', NULL),
(2, 'everything', 'repair', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.283621Z', '2026-12-24T16:28:35.283621Z', '2026-12-24T16:28:35.294398Z', 0, 0, 0, 0, 1, 0, '2026-03-02T03:00:00Z', NULL),
(3, 'everything', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.309158Z', '2026-12-24T16:28:35.309158Z', '2026-12-24T16:28:35.318213Z', 3, 1, 0, 1, 0, 1, '2026-03-02T08:59:00Z', NULL),
(4, 'closed_window', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.334028Z', '2026-12-24T16:28:35.334028Z', '2026-12-24T16:28:35.342952Z', 12, 12, 0, 0, 0, 0, '2026-03-02T09:00:00Z', NULL),
(5, 'closed_window', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.359648Z', '2026-12-24T16:28:35.359648Z', '2026-12-24T16:28:35.368045Z', 12, 0, 0, 12, 0, 0, '2026-03-02T09:00:00Z', NULL),
(6, 'interrupted_resync', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.382729Z', '2026-12-24T16:28:35.382729Z', '2026-12-24T16:28:35.391922Z', 15, 15, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
(7, 'interrupted_resync', 'resync', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.407432Z', '2026-12-24T16:28:35.407432Z', '2026-12-24T16:28:35.415972Z', 10, 0, 0, 10, 0, 0, '2026-03-02T08:00:00Z', 'interrupted_resync: page 2: 403 Forbidden; check that the credentials have the right to read this'),
(8, 'tombstone', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.431877Z', '2026-12-24T16:28:35.431877Z', '2026-12-24T16:28:35.440199Z', 3, 1, 0, 2, 0, 0, '2026-03-02T09:02:59Z', NULL),
(9, 'erpnet_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.455446Z', '2026-12-24T16:28:35.455446Z', '2026-12-24T16:28:35.466164Z', 20, 20, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
(10, 'erpnet_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.484180Z', '2026-12-24T16:28:35.484180Z', '2026-12-24T16:28:35.494915Z', 8, 8, 0, 0, 0, 0, NULL, 'erpnet_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
(11, 'ranges_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.510587Z', '2026-12-24T16:28:35.510587Z', '2026-12-24T16:28:35.523898Z', 20, 20, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
(12, 'ranges_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.541904Z', '2026-12-24T16:28:35.541904Z', '2026-12-24T16:28:35.555247Z', 4, 4, 0, 0, 0, 0, NULL, 'ranges_interrupted: page 1: 403 Forbidden; check that the credentials have the right to read this'),
(13, 'by_key_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.572901Z', '2026-12-24T16:28:35.572901Z', '2026-12-24T16:28:35.588671Z', 20, 20, 0, 0, 0, 0, '2026-03-02T08:00:00Z', NULL),
(14, 'by_key_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.607656Z', '2026-12-24T16:28:35.607656Z', '2026-12-24T16:28:35.619166Z', 8, 8, 0, 0, 0, 0, NULL, 'by_key_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
(15, 'delta_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.636227Z', '2026-12-24T16:28:35.636227Z', '2026-12-24T16:28:35.646570Z', 20, 20, 0, 0, 0, 0, NULL, NULL),
(16, 'delta_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.662279Z', '2026-12-24T16:28:35.662279Z', '2026-12-24T16:28:35.671603Z', 8, 8, 0, 0, 0, 0, NULL, 'delta_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
(17, 'numbered_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.687359Z', '2026-12-24T16:28:35.687359Z', '2026-12-24T16:28:35.702513Z', 20, 20, 0, 0, 0, 0, '20', NULL),
(18, 'numbered_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.720193Z', '2026-12-24T16:28:35.720193Z', '2026-12-24T16:28:35.733269Z', 8, 8, 0, 0, 0, 0, NULL, 'numbered_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
(19, 'list_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.750871Z', '2026-12-24T16:28:35.750871Z', '2026-12-24T16:28:35.760508Z', 6, 6, 0, 0, 0, 0, '2026-03-02T09:05:59Z', NULL),
(20, 'list_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.775685Z', '2026-12-24T16:28:35.775685Z', '2026-12-24T16:28:35.785694Z', 4, 4, 0, 0, 0, 0, NULL, 'list_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
(21, 'changes_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.802019Z', '2026-12-24T16:28:35.802019Z', '2026-12-24T16:28:35.812012Z', 6, 6, 0, 0, 0, 0, '2026-03-02T09:05:59Z', NULL),
(22, 'changes_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.828861Z', '2026-12-24T16:28:35.828861Z', '2026-12-24T16:28:35.839268Z', 4, 4, 0, 0, 0, 0, NULL, 'changes_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
(23, 'sequence_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.857933Z', '2026-12-24T16:28:35.857933Z', '2026-12-24T16:28:35.875411Z', 6, 6, 0, 0, 0, 0, '6', NULL),
(24, 'sequence_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.894390Z', '2026-12-24T16:28:35.894390Z', '2026-12-24T16:28:35.903431Z', 2, 2, 0, 0, 0, 0, NULL, 'sequence_interrupted: page 2: 403 Forbidden; check that the credentials have the right to read this'),
(25, 'lamport_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.920019Z', '2026-12-24T16:28:35.920019Z', '2026-12-24T16:28:35.929766Z', 6, 6, 0, 0, 0, 0, '6', NULL),
(26, 'lamport_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:35.947562Z', '2026-12-24T16:28:35.947562Z', '2026-12-24T16:28:35.956428Z', 4, 4, 0, 0, 0, 0, NULL, 'lamport_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this'),
(27, 'search_finished', 'run', 'command', '', 'ok', NULL, '2026-12-24T16:28:35.973962Z', '2026-12-24T16:28:35.973962Z', '2026-12-24T16:28:35.984690Z', 6, 6, 0, 0, 0, 0, '2026-03-02T09:05:59Z', NULL),
(28, 'search_interrupted', 'run', 'command', '', 'failed', NULL, '2026-12-24T16:28:36.002332Z', '2026-12-24T16:28:36.002332Z', '2026-12-24T16:28:36.012508Z', 4, 4, 0, 0, 0, 0, NULL, 'search_interrupted: page 3: 403 Forbidden; check that the credentials have the right to read this');
INSERT INTO "tidemark_rejects" VALUES
('everything', 'e7bce53a340e7580fddf6d02f29c7b9a', '17156075-7e4d-4111-a06c-000000000005', 'Stock: "many" does not fit the type integer', '{"@odata.id":"Items(17156075-7e4d-4111-a06c-000000000005)","Active":true,"AggregateLastUpdateTimeUtc":"2026-03-02T08:00:00.000Z","Due":null,"Id":"17156075-7e4d-4111-a06c-000000000005","Lines":[],"Name":"rejected","Price":null,"Stock":"many","Title":null,"Weight":null}', 17724384000000000, 3, '2026-12-24T16:28:35.316042Z');
INSERT INTO "tidemark_tombstones" VALUES
('tombstone', '1f0794fadb9c4da6c5196731009d9475', 17724421800000000);
INSERT INTO "tidemark_changes" VALUES
('everything', 1, 'everything', '9e3779b1-7e4d-4111-a06c-000000000001', 'upsert', '{"id":"9e3779b1-7e4d-4111-a06c-000000000001","aggregate_last_update_time_utc":"2026-03-02T00:00:00.000000Z","name":"item\t1","stock":1,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"9e3779b1-7e4d-4111-a06c-000000000001","id":"6be302d5-7e4d-4111-a06c-000000000065","note":"first","_extra":null},{"_parent_id":"9e3779b1-7e4d-4111-a06c-000000000001","id":"398e8bf9-7e4d-4111-a06c-0000000000c9","note":null,"_extra":null}]}', '2026-12-24T16:28:35.262867Z'),
('everything', 2, 'everything', '3c6ef362-7e4d-4111-a06c-000000000002', 'upsert', '{"id":"3c6ef362-7e4d-4111-a06c-000000000002","aggregate_last_update_time_utc":"2026-03-02T01:00:00.000000Z","name":"item\t2","stock":2,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"3c6ef362-7e4d-4111-a06c-000000000002","id":"0a1a7c86-7e4d-4111-a06c-000000000066","note":"first","_extra":null},{"_parent_id":"3c6ef362-7e4d-4111-a06c-000000000002","id":"d7c605aa-7e4d-4111-a06c-0000000000ca","note":null,"_extra":null}]}', '2026-12-24T16:28:35.262867Z'),
('everything', 3, 'everything', 'daa66d13-7e4d-4111-a06c-000000000003', 'upsert', '{"id":"daa66d13-7e4d-4111-a06c-000000000003","aggregate_last_update_time_utc":"2026-03-02T02:00:00.000000Z","name":"item\t3","stock":3,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"daa66d13-7e4d-4111-a06c-000000000003","id":"a851f637-7e4d-4111-a06c-000000000067","note":"first","_extra":null},{"_parent_id":"daa66d13-7e4d-4111-a06c-000000000003","id":"75fd7f5b-7e4d-4111-a06c-0000000000cb","note":null,"_extra":null}]}', '2026-12-24T16:28:35.262867Z'),
('everything', 4, 'everything', '78dde6c4-7e4d-4111-a06c-000000000004', 'upsert', '{"id":"78dde6c4-7e4d-4111-a06c-000000000004","aggregate_last_update_time_utc":"2026-03-02T03:00:00.000000Z","name":"item\t4","stock":4,"price_value":12.50,"price_currency":"EUR","title":{"BG":"болт","EN":"bolt"},"due":"2026-04-01","weight":0.25,"active":true,"_extra":null,"everything_lines":[{"_parent_id":"78dde6c4-7e4d-4111-a06c-000000000004","id":"46896fe8-7e4d-4111-a06c-000000000068","note":"first","_extra":null},{"_parent_id":"78dde6c4-7e4d-4111-a06c-000000000004","id":"1434f90c-7e4d-4111-a06c-0000000000cc","note":null,"_extra":null}]}', '2026-12-24T16:28:35.262867Z'),
('everything', 5, 'everything', '3c6ef362-7e4d-4111-a06c-000000000002', 'delete', NULL, '2026-12-24T16:28:35.293015Z'),
('everything', 6, 'everything', 'b54cda26-7e4d-4111-a06c-000000000006', 'upsert', '{"id":"b54cda26-7e4d-4111-a06c-000000000006","aggregate_last_update_time_utc":"2026-03-02T08:59:00.000000Z","name":"newest","stock":null,"price_value":null,"price_currency":null,"title":null,"due":null,"weight":null,"active":true,"_extra":null,"everything_lines":[]}', '2026-12-24T16:28:35.316042Z');
INSERT INTO "tidemark_seen" VALUES
('interrupted_resync', 7, 1, 0, X'768A63D9F064B91D19293782415B5B2036F3F18F533B806B917668C99FD25E9F60F3CDD4AC937C1F8231FEF51149D7FEFE0D558D2C09458E8AA7AE78AECF0FDA013934A6DCD9BEE87BDD4499F4BE6F83');
INSERT INTO "everything" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T00:00:00.000000Z', 'item	1', 1, 12.5, 'EUR', '{"BG":"болт","EN":"bolt"}', '2026-04-01', 0.25, 1, NULL, '2026-12-24T16:28:35.262867Z', NULL, 17724096000000000, 0, 5823047127410037606),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T01:00:00.000000Z', 'item	2', 2, 12.5, 'EUR', '{"BG":"болт","EN":"bolt"}', '2026-04-01', 0.25, 1, NULL, '2026-12-24T16:28:35.293015Z', '2026-12-24T16:28:35.293015Z', 17724132000000000, 0, 6963907085400567236),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T02:00:00.000000Z', 'item	3', 3, 12.5, 'EUR', '{"BG":"болт","EN":"bolt"}', '2026-04-01', 0.25, 1, NULL, '2026-12-24T16:28:35.262867Z', NULL, 17724168000000000, 0, 3712789282568184125),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T03:00:00.000000Z', 'item	4', 4, 12.5, 'EUR', '{"BG":"болт","EN":"bolt"}', '2026-04-01', 0.25, 1, NULL, '2026-12-24T16:28:35.262867Z', NULL, 17724204000000000, 0, -7103771158309107312),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T08:59:00.000000Z', 'newest', NULL, NULL, NULL, NULL, NULL, NULL, 1, NULL, '2026-12-24T16:28:35.316042Z', NULL, 17724419400000000, 0, -6233272492966806624);
INSERT INTO "everything_lines" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '6be302d5-7e4d-4111-a06c-000000000065', 'first', NULL, '2026-12-24T16:28:35.262867Z', NULL),
('9e3779b1-7e4d-4111-a06c-000000000001', '398e8bf9-7e4d-4111-a06c-0000000000c9', NULL, NULL, '2026-12-24T16:28:35.262867Z', NULL),
('3c6ef362-7e4d-4111-a06c-000000000002', '0a1a7c86-7e4d-4111-a06c-000000000066', 'first', NULL, '2026-12-24T16:28:35.293015Z', '2026-12-24T16:28:35.293015Z'),
('3c6ef362-7e4d-4111-a06c-000000000002', 'd7c605aa-7e4d-4111-a06c-0000000000ca', NULL, NULL, '2026-12-24T16:28:35.293015Z', '2026-12-24T16:28:35.293015Z'),
('daa66d13-7e4d-4111-a06c-000000000003', 'a851f637-7e4d-4111-a06c-000000000067', 'first', NULL, '2026-12-24T16:28:35.262867Z', NULL),
('daa66d13-7e4d-4111-a06c-000000000003', '75fd7f5b-7e4d-4111-a06c-0000000000cb', NULL, NULL, '2026-12-24T16:28:35.262867Z', NULL),
('78dde6c4-7e4d-4111-a06c-000000000004', '46896fe8-7e4d-4111-a06c-000000000068', 'first', NULL, '2026-12-24T16:28:35.262867Z', NULL),
('78dde6c4-7e4d-4111-a06c-000000000004', '1434f90c-7e4d-4111-a06c-0000000000cc', NULL, NULL, '2026-12-24T16:28:35.262867Z', NULL);
INSERT INTO "closed_window" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -3665524057805067983),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -8155257297003568108),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -6764378325919526238),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, 5786443750426268702),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -5706556179045075308),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -6956712072574204663),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, 3870050366628214052),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -7977566237721039126),
('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -9111138234258239904),
('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, 8830229266964542262),
('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -3866729728452775612),
('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02T09:00:00.000000Z', 'bulk', NULL, '2026-12-24T16:28:35.341676Z', NULL, 17724420000000000, 0, -4447381998336146113);
INSERT INTO "interrupted_resync" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T05:40:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724300000000000, 0, -207960637816871874),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:50:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724306000000000, 0, 7858796694455028989),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T06:00:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724312000000000, 0, -405845457688983724),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T06:10:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724318000000000, 0, -816950010662177867),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T06:20:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724324000000000, 0, -7469339984781716893),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T06:30:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724330000000000, 0, -1409978697171803627),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T06:40:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724336000000000, 0, -496512157914782438),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:50:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724342000000000, 0, 232698824475917934),
('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02T07:00:00.000000Z', 'item 9', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724348000000000, 0, 8091294549263270112),
('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02T07:10:00.000000Z', 'item 10', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724354000000000, 0, 4209036878841835731),
('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02T07:20:00.000000Z', 'item 11', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724360000000000, 0, 2329057040752660574),
('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02T07:30:00.000000Z', 'item 12', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724366000000000, 0, -2865682315955578985),
('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02T07:40:00.000000Z', 'item 13', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724372000000000, 0, -4911646475382810769),
('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02T07:50:00.000000Z', 'item 14', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724378000000000, 0, -2827956993357655013),
('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02T08:00:00.000000Z', 'item 15', NULL, '2026-12-24T16:28:35.390446Z', NULL, 17724384000000000, 0, -4693692377522886896);
INSERT INTO "tombstone" VALUES
('items', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.438482Z', NULL, 17724421200000000, 0, -7645202697516903072);
INSERT INTO "erpnet_finished" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724270000000000, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724276000000000, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724282000000000, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724288000000000, 0, -3089253929301035545),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T05:30:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724294000000000, 0, -111345432781456646),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T05:40:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724300000000000, 0, -7824128604263820282),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T05:50:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724306000000000, 0, 2795296832538556377),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:00:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724312000000000, 0, 8804917855583842735),
('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02T06:10:00.000000Z', 'item 9', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724318000000000, 0, 6269184879917820179),
('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02T06:20:00.000000Z', 'item 10', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724324000000000, 0, -2410640476493453353),
('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02T06:30:00.000000Z', 'item 11', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724330000000000, 0, 5170855225317530839),
('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02T06:40:00.000000Z', 'item 12', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724336000000000, 0, -6122486809867043377),
('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02T06:50:00.000000Z', 'item 13', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724342000000000, 0, 2853403464840074208),
('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02T07:00:00.000000Z', 'item 14', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724348000000000, 0, 2733557433183477321),
('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02T07:10:00.000000Z', 'item 15', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724354000000000, 0, -6736234404594114738),
('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02T07:20:00.000000Z', 'item 16', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724360000000000, 0, 1279503166329086258),
('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02T07:30:00.000000Z', 'item 17', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724366000000000, 0, 1768771043207913240),
('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02T07:40:00.000000Z', 'item 18', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724372000000000, 0, 657444478805410443),
('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02T07:50:00.000000Z', 'item 19', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724378000000000, 0, 3812860809653586648),
('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02T08:00:00.000000Z', 'item 20', NULL, '2026-12-24T16:28:35.464721Z', NULL, 17724384000000000, 0, 8018785495592257034);
INSERT INTO "erpnet_interrupted" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724270000000000, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724276000000000, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724282000000000, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724288000000000, 0, -3089253929301035545),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T05:30:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724294000000000, 0, -111345432781456646),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T05:40:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724300000000000, 0, -7824128604263820282),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T05:50:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724306000000000, 0, 2795296832538556377),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:00:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.493427Z', NULL, 17724312000000000, 0, 8804917855583842735);
INSERT INTO "ranges_finished" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724270000000000, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724276000000000, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724282000000000, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724288000000000, 0, -3089253929301035545),
('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02T06:30:00.000000Z', 'item 11', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724330000000000, 0, 5170855225317530839),
('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02T06:40:00.000000Z', 'item 12', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724336000000000, 0, -6122486809867043377),
('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02T06:50:00.000000Z', 'item 13', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724342000000000, 0, 2853403464840074208),
('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02T07:00:00.000000Z', 'item 14', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724348000000000, 0, 2733557433183477321),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T05:30:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724294000000000, 0, -111345432781456646),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T05:40:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724300000000000, 0, -7824128604263820282),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T05:50:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724306000000000, 0, 2795296832538556377),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:00:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724312000000000, 0, 8804917855583842735),
('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02T07:10:00.000000Z', 'item 15', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724354000000000, 0, -6736234404594114738),
('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02T07:20:00.000000Z', 'item 16', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724360000000000, 0, 1279503166329086258),
('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02T07:30:00.000000Z', 'item 17', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724366000000000, 0, 1768771043207913240),
('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02T07:40:00.000000Z', 'item 18', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724372000000000, 0, 657444478805410443),
('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02T06:10:00.000000Z', 'item 9', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724318000000000, 0, 6269184879917820179),
('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02T06:20:00.000000Z', 'item 10', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724324000000000, 0, -2410640476493453353),
('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02T07:50:00.000000Z', 'item 19', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724378000000000, 0, 3812860809653586648),
('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02T08:00:00.000000Z', 'item 20', NULL, '2026-12-24T16:28:35.521986Z', NULL, 17724384000000000, 0, 8018785495592257034);
INSERT INTO "ranges_interrupted" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.553817Z', NULL, 17724270000000000, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.553817Z', NULL, 17724276000000000, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.553817Z', NULL, 17724282000000000, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.553817Z', NULL, 17724288000000000, 0, -3089253929301035545);
INSERT INTO "by_key_finished" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724270000000000, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724276000000000, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724282000000000, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724288000000000, 0, -3089253929301035545),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T05:30:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724294000000000, 0, -111345432781456646),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T05:40:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724300000000000, 0, -7824128604263820282),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T05:50:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724306000000000, 0, 2795296832538556377),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:00:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724312000000000, 0, 8804917855583842735),
('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02T06:10:00.000000Z', 'item 9', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724318000000000, 0, 6269184879917820179),
('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02T06:20:00.000000Z', 'item 10', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724324000000000, 0, -2410640476493453353),
('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02T06:30:00.000000Z', 'item 11', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724330000000000, 0, 5170855225317530839),
('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02T06:40:00.000000Z', 'item 12', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724336000000000, 0, -6122486809867043377),
('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02T06:50:00.000000Z', 'item 13', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724342000000000, 0, 2853403464840074208),
('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02T07:00:00.000000Z', 'item 14', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724348000000000, 0, 2733557433183477321),
('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02T07:10:00.000000Z', 'item 15', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724354000000000, 0, -6736234404594114738),
('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02T07:20:00.000000Z', 'item 16', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724360000000000, 0, 1279503166329086258),
('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02T07:30:00.000000Z', 'item 17', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724366000000000, 0, 1768771043207913240),
('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02T07:40:00.000000Z', 'item 18', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724372000000000, 0, 657444478805410443),
('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02T07:50:00.000000Z', 'item 19', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724378000000000, 0, 3812860809653586648),
('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02T08:00:00.000000Z', 'item 20', NULL, '2026-12-24T16:28:35.586630Z', NULL, 17724384000000000, 0, 8018785495592257034);
INSERT INTO "by_key_interrupted" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724270000000000, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724276000000000, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724282000000000, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724288000000000, 0, -3089253929301035545),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T05:30:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724294000000000, 0, -111345432781456646),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T05:40:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724300000000000, 0, -7824128604263820282),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T05:50:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724306000000000, 0, 2795296832538556377),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:00:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.617782Z', NULL, 17724312000000000, 0, 8804917855583842735);
INSERT INTO "delta_finished" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -3089253929301035545),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T05:30:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -111345432781456646),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T05:40:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -7824128604263820282),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T05:50:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 2795296832538556377),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:00:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 8804917855583842735),
('8ff34739-7e4d-4111-a06c-000000000009', '2026-03-02T06:10:00.000000Z', 'item 9', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 6269184879917820179),
('2e2ac0ea-7e4d-4111-a06c-00000000000a', '2026-03-02T06:20:00.000000Z', 'item 10', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -2410640476493453353),
('cc623a9b-7e4d-4111-a06c-00000000000b', '2026-03-02T06:30:00.000000Z', 'item 11', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 5170855225317530839),
('6a99b44c-7e4d-4111-a06c-00000000000c', '2026-03-02T06:40:00.000000Z', 'item 12', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -6122486809867043377),
('08d12dfd-7e4d-4111-a06c-00000000000d', '2026-03-02T06:50:00.000000Z', 'item 13', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 2853403464840074208),
('a708a7ae-7e4d-4111-a06c-00000000000e', '2026-03-02T07:00:00.000000Z', 'item 14', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 2733557433183477321),
('4540215f-7e4d-4111-a06c-00000000000f', '2026-03-02T07:10:00.000000Z', 'item 15', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, -6736234404594114738),
('e3779b10-7e4d-4111-a06c-000000000010', '2026-03-02T07:20:00.000000Z', 'item 16', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 1279503166329086258),
('81af14c1-7e4d-4111-a06c-000000000011', '2026-03-02T07:30:00.000000Z', 'item 17', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 1768771043207913240),
('1fe68e72-7e4d-4111-a06c-000000000012', '2026-03-02T07:40:00.000000Z', 'item 18', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 657444478805410443),
('be1e0823-7e4d-4111-a06c-000000000013', '2026-03-02T07:50:00.000000Z', 'item 19', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 3812860809653586648),
('5c5581d4-7e4d-4111-a06c-000000000014', '2026-03-02T08:00:00.000000Z', 'item 20', NULL, '2026-12-24T16:28:35.644989Z', NULL, NULL, 0, 8018785495592257034);
INSERT INTO "delta_interrupted" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', '2026-03-02T04:50:00.000000Z', 'item 1', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, -8608662755146478921),
('3c6ef362-7e4d-4111-a06c-000000000002', '2026-03-02T05:00:00.000000Z', 'item 2', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, -1717665959973872434),
('daa66d13-7e4d-4111-a06c-000000000003', '2026-03-02T05:10:00.000000Z', 'item 3', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, 3847882315060347043),
('78dde6c4-7e4d-4111-a06c-000000000004', '2026-03-02T05:20:00.000000Z', 'item 4', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, -3089253929301035545),
('17156075-7e4d-4111-a06c-000000000005', '2026-03-02T05:30:00.000000Z', 'item 5', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, -111345432781456646),
('b54cda26-7e4d-4111-a06c-000000000006', '2026-03-02T05:40:00.000000Z', 'item 6', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, -7824128604263820282),
('538453d7-7e4d-4111-a06c-000000000007', '2026-03-02T05:50:00.000000Z', 'item 7', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, 2795296832538556377),
('f1bbcd88-7e4d-4111-a06c-000000000008', '2026-03-02T06:00:00.000000Z', 'item 8', NULL, '2026-12-24T16:28:35.670254Z', NULL, NULL, 0, 8804917855583842735);
INSERT INTO "numbered_finished" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', 1, 'item 1', NULL, '2026-12-24T16:28:35.701121Z', NULL, 1, 0, -546757718542875539),
('3c6ef362-7e4d-4111-a06c-000000000002', 2, 'item 2', NULL, '2026-12-24T16:28:35.701121Z', NULL, 2, 0, 1468977140539222277),
('daa66d13-7e4d-4111-a06c-000000000003', 3, 'item 3', NULL, '2026-12-24T16:28:35.701121Z', NULL, 3, 0, 8137159989594451354),
('78dde6c4-7e4d-4111-a06c-000000000004', 4, 'item 4', NULL, '2026-12-24T16:28:35.701121Z', NULL, 4, 0, -7113492641144467899),
('17156075-7e4d-4111-a06c-000000000005', 5, 'item 5', NULL, '2026-12-24T16:28:35.701121Z', NULL, 5, 0, -7337523356980296278),
('b54cda26-7e4d-4111-a06c-000000000006', 6, 'item 6', NULL, '2026-12-24T16:28:35.701121Z', NULL, 6, 0, 2238565927223767597),
('538453d7-7e4d-4111-a06c-000000000007', 7, 'item 7', NULL, '2026-12-24T16:28:35.701121Z', NULL, 7, 0, 2765350528222294022),
('f1bbcd88-7e4d-4111-a06c-000000000008', 8, 'item 8', NULL, '2026-12-24T16:28:35.701121Z', NULL, 8, 0, -5284770607905289901),
('8ff34739-7e4d-4111-a06c-000000000009', 9, 'item 9', NULL, '2026-12-24T16:28:35.701121Z', NULL, 9, 0, -2306750537331467523),
('2e2ac0ea-7e4d-4111-a06c-00000000000a', 10, 'item 10', NULL, '2026-12-24T16:28:35.701121Z', NULL, 10, 0, -8081831895045030938),
('cc623a9b-7e4d-4111-a06c-00000000000b', 11, 'item 11', NULL, '2026-12-24T16:28:35.701121Z', NULL, 11, 0, -8674082003478835546),
('6a99b44c-7e4d-4111-a06c-00000000000c', 12, 'item 12', NULL, '2026-12-24T16:28:35.701121Z', NULL, 12, 0, -6737983741998620092),
('08d12dfd-7e4d-4111-a06c-00000000000d', 13, 'item 13', NULL, '2026-12-24T16:28:35.701121Z', NULL, 13, 0, -6845505078621427063),
('a708a7ae-7e4d-4111-a06c-00000000000e', 14, 'item 14', NULL, '2026-12-24T16:28:35.701121Z', NULL, 14, 0, -8985201118296925727),
('4540215f-7e4d-4111-a06c-00000000000f', 15, 'item 15', NULL, '2026-12-24T16:28:35.701121Z', NULL, 15, 0, -9043969016262638604),
('e3779b10-7e4d-4111-a06c-000000000010', 16, 'item 16', NULL, '2026-12-24T16:28:35.701121Z', NULL, 16, 0, 8029741047821643209),
('81af14c1-7e4d-4111-a06c-000000000011', 17, 'item 17', NULL, '2026-12-24T16:28:35.701121Z', NULL, 17, 0, 6412051826607582409),
('1fe68e72-7e4d-4111-a06c-000000000012', 18, 'item 18', NULL, '2026-12-24T16:28:35.701121Z', NULL, 18, 0, 5969217649276195434),
('be1e0823-7e4d-4111-a06c-000000000013', 19, 'item 19', NULL, '2026-12-24T16:28:35.701121Z', NULL, 19, 0, 55725639977104919),
('5c5581d4-7e4d-4111-a06c-000000000014', 20, 'item 20', NULL, '2026-12-24T16:28:35.701121Z', NULL, 20, 0, -8037725520579223766);
INSERT INTO "numbered_interrupted" VALUES
('9e3779b1-7e4d-4111-a06c-000000000001', 1, 'item 1', NULL, '2026-12-24T16:28:35.732074Z', NULL, 1, 0, -546757718542875539),
('3c6ef362-7e4d-4111-a06c-000000000002', 2, 'item 2', NULL, '2026-12-24T16:28:35.732074Z', NULL, 2, 0, 1468977140539222277),
('daa66d13-7e4d-4111-a06c-000000000003', 3, 'item 3', NULL, '2026-12-24T16:28:35.732074Z', NULL, 3, 0, 8137159989594451354),
('78dde6c4-7e4d-4111-a06c-000000000004', 4, 'item 4', NULL, '2026-12-24T16:28:35.732074Z', NULL, 4, 0, -7113492641144467899),
('17156075-7e4d-4111-a06c-000000000005', 5, 'item 5', NULL, '2026-12-24T16:28:35.732074Z', NULL, 5, 0, -7337523356980296278),
('b54cda26-7e4d-4111-a06c-000000000006', 6, 'item 6', NULL, '2026-12-24T16:28:35.732074Z', NULL, 6, 0, 2238565927223767597),
('538453d7-7e4d-4111-a06c-000000000007', 7, 'item 7', NULL, '2026-12-24T16:28:35.732074Z', NULL, 7, 0, 2765350528222294022),
('f1bbcd88-7e4d-4111-a06c-000000000008', 8, 'item 8', NULL, '2026-12-24T16:28:35.732074Z', NULL, 8, 0, -5284770607905289901);
INSERT INTO "list_finished" VALUES
('list_finished', 'a', '2026-03-02T09:01:00.000000Z', '{"id":"a","updatedAt":"2026-03-02T09:01:00.000Z","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.759095Z', NULL, 17724420600000000, 0, 8844374073371239817),
('list_finished', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","updatedAt":"2026-03-02T09:02:00.000Z","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.759095Z', NULL, 17724421200000000, 0, 2662003938453545914),
('list_finished', 'c', '2026-03-02T09:03:00.000000Z', '{"id":"c","updatedAt":"2026-03-02T09:03:00.000Z","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.759095Z', NULL, 17724421800000000, 0, -602158366053714097),
('list_finished', 'd', '2026-03-02T09:04:00.000000Z', '{"id":"d","updatedAt":"2026-03-02T09:04:00.000Z","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.759095Z', NULL, 17724422400000000, 0, 6199451211446857535),
('list_finished', 'e', '2026-03-02T09:05:00.000000Z', '{"id":"e","updatedAt":"2026-03-02T09:05:00.000Z","v":"e"}', 'e', NULL, '2026-12-24T16:28:35.759095Z', NULL, 17724423000000000, 0, -8867611522653820494),
('list_finished', 'f', '2026-03-02T09:06:00.000000Z', '{"id":"f","updatedAt":"2026-03-02T09:06:00.000Z","v":"f"}', 'f', NULL, '2026-12-24T16:28:35.759095Z', NULL, 17724423600000000, 0, -6661584992233612299);
INSERT INTO "list_interrupted" VALUES
('list_interrupted', 'a', '2026-03-02T09:01:00.000000Z', '{"id":"a","updatedAt":"2026-03-02T09:01:00.000Z","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.784555Z', NULL, 17724420600000000, 0, 2684945150887477863),
('list_interrupted', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","updatedAt":"2026-03-02T09:02:00.000Z","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.784555Z', NULL, 17724421200000000, 0, -6581254581236617268),
('list_interrupted', 'c', '2026-03-02T09:03:00.000000Z', '{"id":"c","updatedAt":"2026-03-02T09:03:00.000Z","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.784555Z', NULL, 17724421800000000, 0, 2946527495460197821),
('list_interrupted', 'd', '2026-03-02T09:04:00.000000Z', '{"id":"d","updatedAt":"2026-03-02T09:04:00.000Z","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.784555Z', NULL, 17724422400000000, 0, 6989828411419222258);
INSERT INTO "changes_finished" VALUES
('items', 'a', '2026-03-02T09:01:00.000000Z', '{"id":"a","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.810410Z', NULL, 17724420600000000, 0, -4991320889867350115),
('items', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.810410Z', NULL, 17724421200000000, 0, -7645202697516903072),
('items', 'c', '2026-03-02T09:03:00.000000Z', '{"id":"c","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.810410Z', NULL, 17724421800000000, 0, -87660817514526096),
('items', 'd', '2026-03-02T09:04:00.000000Z', '{"id":"d","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.810410Z', NULL, 17724422400000000, 0, -1923156457231420455),
('items', 'e', '2026-03-02T09:05:00.000000Z', '{"id":"e","v":"e"}', 'e', NULL, '2026-12-24T16:28:35.810410Z', NULL, 17724423000000000, 0, -8646588795311264399),
('items', 'f', '2026-03-02T09:06:00.000000Z', '{"id":"f","v":"f"}', 'f', NULL, '2026-12-24T16:28:35.810410Z', NULL, 17724423600000000, 0, -9112010526201775);
INSERT INTO "changes_interrupted" VALUES
('items', 'a', '2026-03-02T09:01:00.000000Z', '{"id":"a","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.837946Z', NULL, 17724420600000000, 0, -4991320889867350115),
('items', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.837946Z', NULL, 17724421200000000, 0, -7645202697516903072),
('items', 'c', '2026-03-02T09:03:00.000000Z', '{"id":"c","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.837946Z', NULL, 17724421800000000, 0, -87660817514526096),
('items', 'd', '2026-03-02T09:04:00.000000Z', '{"id":"d","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.837946Z', NULL, 17724422400000000, 0, -1923156457231420455);
INSERT INTO "sequence_finished" VALUES
('items', 'a', '2026-03-02T09:01:00.000000Z', '{"id":"a","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.873997Z', NULL, NULL, 0, -4991320889867350115),
('items', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.873997Z', NULL, NULL, 0, -7645202697516903072),
('items', 'c', '2026-03-02T09:03:00.000000Z', '{"id":"c","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.873997Z', NULL, NULL, 0, -87660817514526096),
('items', 'd', '2026-03-02T09:04:00.000000Z', '{"id":"d","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.873997Z', NULL, NULL, 0, -1923156457231420455),
('items', 'e', '2026-03-02T09:05:00.000000Z', '{"id":"e","v":"e"}', 'e', NULL, '2026-12-24T16:28:35.873997Z', NULL, NULL, 0, -8646588795311264399),
('items', 'f', '2026-03-02T09:06:00.000000Z', '{"id":"f","v":"f"}', 'f', NULL, '2026-12-24T16:28:35.873997Z', NULL, NULL, 0, -9112010526201775);
INSERT INTO "sequence_interrupted" VALUES
('items', 'a', '2026-03-02T09:01:00.000000Z', '{"id":"a","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.902047Z', NULL, NULL, 0, -4991320889867350115),
('items', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.902047Z', NULL, NULL, 0, -7645202697516903072);
INSERT INTO "lamport_finished" VALUES
('items', 'a', NULL, '{"id":"a","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.927474Z', NULL, NULL, 0, 9021611808364914035),
('items', 'b', NULL, '{"id":"b","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.927474Z', NULL, NULL, 0, -3657320153661727329),
('items', 'c', NULL, '{"id":"c","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.927474Z', NULL, NULL, 0, 7576921636763049154),
('items', 'd', NULL, '{"id":"d","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.927474Z', NULL, NULL, 0, -8897410226182561022),
('items', 'e', NULL, '{"id":"e","v":"e"}', 'e', NULL, '2026-12-24T16:28:35.927474Z', NULL, NULL, 0, 6981239348733541520),
('items', 'f', NULL, '{"id":"f","v":"f"}', 'f', NULL, '2026-12-24T16:28:35.927474Z', NULL, NULL, 0, -2790955486064161309);
INSERT INTO "lamport_interrupted" VALUES
('items', 'a', NULL, '{"id":"a","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.953955Z', NULL, NULL, 0, 9021611808364914035),
('items', 'b', NULL, '{"id":"b","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.953955Z', NULL, NULL, 0, -3657320153661727329),
('items', 'c', NULL, '{"id":"c","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.953955Z', NULL, NULL, 0, 7576921636763049154),
('items', 'd', NULL, '{"id":"d","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.953955Z', NULL, NULL, 0, -8897410226182561022);
INSERT INTO "search_finished" VALUES
('search_finished', 'f', '2026-03-02T09:06:00.000000Z', '{"id":"f","ts_utc":"2026-03-02T09:06:00.000Z","v":"f"}', 'f', NULL, '2026-12-24T16:28:35.983293Z', NULL, 17724423600000000, 0, 1241749477716048908),
('search_finished', 'e', '2026-03-02T09:05:00.000000Z', '{"id":"e","ts_utc":"2026-03-02T09:05:00.000Z","v":"e"}', 'e', NULL, '2026-12-24T16:28:35.983293Z', NULL, 17724423000000000, 0, -8779692380856703428),
('search_finished', 'd', '2026-03-02T09:04:00.000000Z', '{"id":"d","ts_utc":"2026-03-02T09:04:00.000Z","v":"d"}', 'd', NULL, '2026-12-24T16:28:35.983293Z', NULL, 17724422400000000, 0, 999353879716086013),
('search_finished', 'c', '2026-03-02T09:03:00.000000Z', '{"id":"c","ts_utc":"2026-03-02T09:03:00.000Z","v":"c"}', 'c', NULL, '2026-12-24T16:28:35.983293Z', NULL, 17724421800000000, 0, 3171037520528146842),
('search_finished', 'b', '2026-03-02T09:02:00.000000Z', '{"id":"b","ts_utc":"2026-03-02T09:02:00.000Z","v":"b"}', 'b', NULL, '2026-12-24T16:28:35.983293Z', NULL, 17724421200000000, 0, -3949151736995082015),
('search_finished', 'a', '2026-03-02T09:01:00.000000Z', '{"id":"a","ts_utc":"2026-03-02T09:01:00.000Z","v":"a"}', 'a', NULL, '2026-12-24T16:28:35.983293Z', NULL, 17724420600000000, 0, -4367837540320350595);
INSERT INTO "search_interrupted" VALUES
('search_interrupted', 'f', '2026-03-02T09:06:00.000000Z', '{"id":"f","ts_utc":"2026-03-02T09:06:00.000Z","v":"f"}', 'f', NULL, '2026-12-24T16:28:36.011045Z', NULL, 17724423600000000, 0, -7802768135024354423),
('search_interrupted', 'e', '2026-03-02T09:05:00.000000Z', '{"id":"e","ts_utc":"2026-03-02T09:05:00.000Z","v":"e"}', 'e', NULL, '2026-12-24T16:28:36.011045Z', NULL, 17724423000000000, 0, -5914542681519651190),
('search_interrupted', 'd', '2026-03-02T09:04:00.000000Z', '{"id":"d","ts_utc":"2026-03-02T09:04:00.000Z","v":"d"}', 'd', NULL, '2026-12-24T16:28:36.011045Z', NULL, 17724422400000000, 0, 3110892267815976506),
('search_interrupted', 'c', '2026-03-02T09:03:00.000000Z', '{"id":"c","ts_utc":"2026-03-02T09:03:00.000Z","v":"c"}', 'c', NULL, '2026-12-24T16:28:36.011045Z', NULL, 17724421800000000, 0, 6698244873600961946);
COMMIT;
