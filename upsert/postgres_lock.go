package upsert

import (
	"context"
	"fmt"
	"time"

	"github.com/jmoiron/sqlx"
	"github.com/zeebo/xxh3"
)

// The server ends the session of a worker that stays frozen or unreachable for lockLease, which frees its job.
const (
	lockLease     = time.Minute
	lockHeartbeat = 10 * time.Second
)

func (p *postgres) lockKey(purpose, name string) int64 {
	return int64(xxh3.HashString("tidemark\x00"+*p.schema.Load()+"\x00"+purpose+"\x00"+name) >> 1)
}

// holders is the FROM clause of the sessions that hold an advisory lock.
func holders(key int64) string {
	return fmt.Sprintf(`FROM pg_locks WHERE locktype = 'advisory' AND granted AND classid = %d AND objid = %d AND objsubid = 1
		AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`, key>>32, uint32(key))
}

func (p *postgres) begin(ctx context.Context, db *sqlx.DB, job string) (*Tx, error) {
	tx, err := beginTx(ctx, db, func() {})
	if err != nil {
		return nil, err
	}
	lock := fmt.Sprintf("pg_advisory_xact_lock_shared(%d)", p.lockKey("writing", job)) // only so that a successor can find it
	if job == "" {
		lock = fmt.Sprintf("pg_advisory_xact_lock(%d)", p.lockKey("state", ""))
	}
	_, err = tx.sql.ExecContext(ctx, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '30s'; SET LOCAL jit = off; SELECT "+lock)
	if err != nil {
		tx.end()
		return nil, err
	}
	return tx, nil
}

// DDL that waits for a reader blocks every later reader, so it gives up soon.
func (p *postgres) prepareDDL(ctx context.Context, tx *Tx) error {
	return tx.exec(ctx, fmt.Sprintf("SELECT pg_advisory_xact_lock(%d); SET LOCAL lock_timeout = '5s'", p.lockKey("ddl", "")))
}

func (*postgres) skipFlush(ctx context.Context, tx *Tx) error {
	return tx.exec(ctx, "SET LOCAL synchronous_commit = off")
}

// lock holds a transaction's advisory lock, since a session's would stay behind in a pooler.
// That transaction has no snapshot and no id, so it holds no vacuum back.
func (p *postgres) lock(ctx context.Context, db *sqlx.DB, name string) (func(), error) {
	tx, err := beginTx(ctx, db, func() {})
	if err != nil {
		return nil, err
	}
	var taken bool
	_, err = tx.sql.ExecContext(ctx, fmt.Sprintf(`SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
		SET LOCAL idle_in_transaction_session_timeout = %d;
		SELECT set_config(name, '0', true) FROM pg_settings WHERE name = 'transaction_timeout'`, lockLease.Milliseconds()))
	if err == nil {
		err = tx.sql.GetContext(ctx, &taken, fmt.Sprintf("SELECT pg_try_advisory_xact_lock(%d)", p.lockKey("job", name)))
	}
	if err == nil && !taken {
		err = ErrBusy
	}
	if err != nil {
		tx.end()
		return nil, err
	}
	// A predecessor that froze in the middle of a batch can no longer commit, but its row
	// locks would block ours. If it may not be ended, lock_timeout says so later.
	_, _ = db.ExecContext(ctx, "SELECT pg_terminate_backend(pid) "+holders(p.lockKey("writing", name)))
	return keepAlive(tx), nil
}

func keepAlive(tx *Tx) (release func()) {
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		defer tx.end()
		for beat := time.Tick(lockHeartbeat); ; {
			select {
			case <-stop:
				return
			case <-beat:
				// A lost lock needs no alarm: if another worker takes it, the fence stops this one.
				if _, err := tx.sql.ExecContext(context.Background(), "SELECT 1"); err != nil {
					return
				}
			}
		}
	}()
	return func() {
		close(stop)
		<-stopped
	}
}

func (p *postgres) locked(ctx context.Context, db *sqlx.DB, name string) (held bool, err error) {
	err = db.GetContext(ctx, &held, "SELECT count(*) > 0 "+holders(p.lockKey("job", name)))
	return held, err
}
