package upsert

import (
	"context"
	"crypto/rand"
	"fmt"
)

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
);`,
}

// version returns that of the stored state, which is 0 where there is none.
func (s *Store) version(ctx context.Context) (version int, err error) {
	if exists, err := s.dialect.connect(ctx, s.db); !exists {
		return 0, err
	}
	if err := s.db.GetContext(ctx, &version, "SELECT version FROM tidemark_meta"); err != nil {
		return 0, err
	}
	return version, checkVersion(version)
}

func checkVersion(version int) error {
	if version > len(migrations) {
		return fmt.Errorf("its state is of version %d, and this Tidemark knows up to %d; upgrade Tidemark", version, len(migrations))
	}
	return nil
}

// ready brings the state up to date, the first time that the database can be reached.
func (s *Store) ready(ctx context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current {
		return nil
	}
	version, err := s.version(ctx)
	if err == nil && version < len(migrations) {
		err = s.transact(ctx, "", func(tx *Tx) error { return tx.migrate(ctx) })
	}
	s.current = err == nil
	return s.fault(err)
}

func (tx *Tx) migrate(ctx context.Context) error {
	// Another process may have come first, so the version is read again, under the lock.
	var version int
	if err := tx.attempt(ctx, func() error { return tx.get(ctx, &version, "SELECT version FROM tidemark_meta") }); err != nil {
		version = 0
	}
	if err := checkVersion(version); err != nil {
		return err
	}
	for _, migration := range migrations[version:] {
		if err := tx.exec(ctx, tx.store.dialect.stateTypes().Replace(migration)); err != nil {
			return err
		}
	}
	return tx.exec(ctx, "UPDATE tidemark_meta SET version = $1, signing_key = coalesce(nullif(signing_key, ''), $2)", len(migrations), rand.Text())
}

// SigningKey returns a random key that all processes on this database share.
func (s *Store) SigningKey(ctx context.Context) ([]byte, error) {
	keys, err := selectAll[string](ctx, s, "SELECT signing_key FROM tidemark_meta")
	if err != nil {
		return nil, err
	}
	return []byte(keys[0]), nil
}
