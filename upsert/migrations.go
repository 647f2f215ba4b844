package upsert

// migrations[n] takes the state from version n to n+1. One that has been released never changes.
var migrations = []string{`
CREATE TABLE tidemark_meta (
	version integer NOT NULL,
	signing_key text NOT NULL
);
INSERT INTO tidemark_meta VALUES (0, '');

CREATE TABLE tidemark_jobs (
	job text PRIMARY KEY,
	fence bigint NOT NULL,
	state text NOT NULL DEFAULT '',
	watermark text,
	last_success_at {time},
	last_error text,
	drift bigint,
	last_change bigint NOT NULL DEFAULT 0,
	compacted_to bigint NOT NULL DEFAULT 0
);

CREATE TABLE tidemark_tables (
	name text PRIMARY KEY,
	job text NOT NULL,
	root text NOT NULL,
	path text NOT NULL,
	key_columns integer NOT NULL,
	columns text NOT NULL
);

CREATE TABLE tidemark_runs (
	id {serial},
	job text NOT NULL,
	kind text NOT NULL,
	origin text NOT NULL,
	request text NOT NULL DEFAULT '',
	status text NOT NULL,
	reason text,
	created_at {time} NOT NULL,
	started_at {time},
	finished_at {time},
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
	rejected_at {time} NOT NULL,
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
	ticked_at {time} NOT NULL,
	PRIMARY KEY (job, kind)
);

CREATE TABLE tidemark_requests (
	digest text PRIMARY KEY,
	run_id bigint NOT NULL,
	created_at {time} NOT NULL
);
CREATE INDEX tidemark_requests_by_time ON tidemark_requests (created_at);

CREATE TABLE tidemark_changes (
	job text NOT NULL,
	sequence bigint NOT NULL,
	table_name text NOT NULL,
	entity_id text NOT NULL,
	operation text NOT NULL,
	payload text,
	created_at {time} NOT NULL,
	PRIMARY KEY (job, sequence)
);

CREATE TABLE tidemark_readers (
	job text NOT NULL,
	reader text NOT NULL,
	sequence bigint NOT NULL,
	acknowledged_at {time} NOT NULL,
	PRIMARY KEY (job, reader)
);`, `
-- This comes first, so that no worker of version 1 commits from here on. One that is in a run finds that it
-- has lost its lock, and one that tries to take a job is refused, in the words of the constraint's name.
ALTER TABLE tidemark_jobs DROP COLUMN fence;
ALTER TABLE tidemark_jobs ADD leases bigint NOT NULL DEFAULT 0;
ALTER TABLE tidemark_jobs ADD fence bigint
	CONSTRAINT "the state is too new for this worker; upgrade Tidemark" CHECK (fence IS NULL);

-- Under a publication, a table with no key cannot be updated.
{postgres only} ALTER TABLE tidemark_meta ADD PRIMARY KEY (version);

ALTER TABLE tidemark_tables ADD comment_digest text NOT NULL DEFAULT '';
ALTER TABLE tidemark_tables ADD todo text NOT NULL DEFAULT '';
UPDATE tidemark_tables SET todo = 'orphans' WHERE path <> '';
CREATE INDEX tidemark_tables_by_job ON tidemark_tables (job);

CREATE TABLE tidemark_seen (
	job text NOT NULL,
	run_id bigint NOT NULL,
	bundle bigint NOT NULL,
	hash bigint NOT NULL,
	hashes {bytes},
	PRIMARY KEY (job, run_id, bundle, hash)
);

CREATE TABLE tidemark_tokens (
	name text PRIMARY KEY,
	value text NOT NULL,
	expires_at {time}
);

CREATE TABLE tidemark_alerts (
	job text NOT NULL,
	receiver text NOT NULL,
	PRIMARY KEY (job, receiver)
);

CREATE TABLE tidemark_notices (
	id {serial},
	job text NOT NULL,
	receiver text NOT NULL,
	event_id text NOT NULL,
	trouble text NOT NULL,
	error text,
	tries bigint NOT NULL DEFAULT 0,
	created_at {time} NOT NULL
);`, `
CREATE TABLE tidemark_pauses (
	job text PRIMARY KEY,
	paused_at {time} NOT NULL
);

-- Only a run that has something to add has a row here.
CREATE TABLE tidemark_run_notes (
	run_id bigint PRIMARY KEY,
	job text NOT NULL,
	created_at {time} NOT NULL,
	cancelled_at {time},
	progress text NOT NULL DEFAULT '',
	report text NOT NULL DEFAULT ''
);
CREATE INDEX tidemark_run_notes_by_time ON tidemark_run_notes (created_at);

-- Users set job, operation, key, payload and base. The payload is text, so that its members keep their order.
CREATE TABLE tidemark_outbox (
	id {serial},
	job text NOT NULL,
	operation text NOT NULL,
	key text,
	payload text,
	base text,
	status text NOT NULL DEFAULT 'pending',
	detail text,
	created_at {time} NOT NULL DEFAULT {now},
	sent_at {time},
	settled_at {time},
	table_as_of {time} NOT NULL DEFAULT {now},
	key_digest text,
	awaits text NOT NULL DEFAULT 'base',
	pulled_at_id bigint,
	notes text NOT NULL DEFAULT '{}'
);
CREATE INDEX tidemark_outbox_by_status ON tidemark_outbox (status, job, id);
CREATE INDEX tidemark_outbox_by_key ON tidemark_outbox (job, key_digest, id);
CREATE INDEX tidemark_outbox_by_wait ON tidemark_outbox (job, awaits, id);
CREATE INDEX tidemark_outbox_by_end ON tidemark_outbox (job, settled_at);

-- On PostgreSQL a user's transaction can overlap a run's, so the clock cannot tell which rows the user saw.
-- An entry notes the job's last commit that it can see instead.
ALTER TABLE tidemark_jobs ADD committed_at {time};
UPDATE tidemark_jobs SET committed_at = {now};
{postgres only} CREATE OR REPLACE FUNCTION tidemark_outbox_as_of() RETURNS trigger LANGUAGE plpgsql
{postgres only} SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$ BEGIN
{postgres only}   EXECUTE format('SELECT coalesce(max(committed_at), ''epoch'') FROM %I.tidemark_jobs WHERE job = $1',
{postgres only}     TG_TABLE_SCHEMA) INTO NEW.table_as_of USING NEW.job;
{postgres only}   RETURN NEW;
{postgres only} END $$;
{postgres only} CREATE TRIGGER tidemark_outbox_as_of BEFORE INSERT ON tidemark_outbox
{postgres only}   FOR EACH ROW EXECUTE FUNCTION tidemark_outbox_as_of();
`,
}
