package upsert

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
	"github.com/jmoiron/sqlx"
)

func (s *sqlite) begin(ctx context.Context, db *sqlx.DB, job string) (*Tx, error) {
	s.writing.Lock()
	if job == "" {
		// In WAL mode readers and the writer do not block each other. The change to it does not
		// wait for other connections, so two first runs take turns.
		if err := s.useWAL(ctx, db); err != nil {
			s.writing.Unlock()
			return nil, err
		}
	}
	return beginTx(ctx, db, s.writing.Unlock)
}

func (s *sqlite) useWAL(ctx context.Context, db *sqlx.DB) error {
	turn, err := s.lockFile("")
	if err == nil {
		err = turn.Lock()
	}
	if err != nil {
		return err
	}
	defer turn.Close()
	// The page size takes effect only in a new file, where it saves a quarter of a first load's time.
	_, err = db.ExecContext(ctx, "PRAGMA page_size = 16384; PRAGMA journal_mode = WAL")
	return err
}

// prepareDDL has nothing to do: SQLite has one writer, whom readers do not block.
func (*sqlite) prepareDDL(context.Context, *Tx) error { return nil }

// skipFlush does nothing, since SQLite cannot decide that within a transaction.
func (*sqlite) skipFlush(context.Context, *Tx) error { return nil }

// lockFile lies beside the real file, so that all links to a database share their locks.
func (s *sqlite) lockFile(name string) (*flock.Flock, error) {
	path, err := filepath.EvalSymlinks(s.path)
	if err != nil {
		path = s.path
	}
	folder := path + "-locks"
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	return flock.New(filepath.Join(folder, digest(name)), flock.SetPermissions(0o666)), nil
}

func (s *sqlite) lock(_ context.Context, _ *sqlx.DB, name string) (func(), error) {
	file, err := s.lockFile(name)
	if err != nil {
		return nil, err
	}
	if taken, err := file.TryLock(); err != nil {
		return nil, err
	} else if !taken {
		return nil, ErrBusy
	}
	return func() { _ = file.Close() }, nil // closing the file frees the lock, whatever it reports
}

func (s *sqlite) locked(ctx context.Context, db *sqlx.DB, name string) (bool, error) {
	release, err := s.lock(ctx, db, name)
	if errors.Is(err, ErrBusy) {
		return true, nil
	}
	if err == nil {
		release()
	}
	return false, err
}
