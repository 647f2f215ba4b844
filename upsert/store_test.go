package upsert

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

func TestMain(m *testing.M) { os.Exit(testdb.Main(m)) }

func open(t *testing.T, address string) *Store {
	t.Helper()
	s, err := Open(address)
	expect.NoError(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func lease(t *testing.T, s *Store) *Lease {
	t.Helper()
	l, err := s.Lock(t.Context(), "job")
	expect.NoError(t, err)
	return l
}

func saving(state string) func(*Tx) (Checkpoint, error) {
	return func(*Tx) (Checkpoint, error) { return Checkpoint{State: state}, nil }
}

func TestOlderLeaseCannotCommit(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db testdb.DB) {
		old := lease(t, open(t, db.Address))
		expect.NoError(t, old.Commit(t.Context(), saving("first")))
		_, err := old.Start(t.Context(), Run{Kind: "run", Origin: "command"})
		expect.NoError(t, err)
		other := open(t, db.Address)
		_, err = other.Lock(t.Context(), "job")
		expect.Equal(t, "busy", errors.Is(err, ErrBusy), true)
		old.Release()
		runs, err := other.Runs(t.Context(), RunFilter{Limit: 1})
		expect.NoError(t, err)
		expect.Equal(t, "a run whose worker is gone", runs[0].Status, Interrupted)

		successor := lease(t, other)
		defer successor.Release()
		expect.Equal(t, "state", successor.State, "first")
		expect.Says(t, old.Commit(t.Context(), saving("late")), "lost the job's lock")
		expect.Equal(t, "state", db.Text("SELECT state FROM tidemark_jobs"), "first")
	})
}

func TestStateIsMigratedWholeOrRefused(t *testing.T) {
	released := migrations
	testdb.Each(t, func(t *testing.T, db testdb.DB) {
		defer func() { migrations = released }()
		l := lease(t, open(t, db.Address))
		expect.NoError(t, l.Commit(t.Context(), saving("kept")))
		l.Release()
		const addColumn = "ALTER TABLE tidemark_jobs ADD note text DEFAULT 'new'"

		migrations = slices.Concat(released, []string{addColumn, "not SQL"})
		expect.Says(t, open(t, db.Address).ready(t.Context()), "syntax error")
		expect.Equal(t, "version after a failure", db.Text("SELECT version FROM tidemark_meta"), fmt.Sprint(len(released)))

		migrations = slices.Concat(released, []string{addColumn})
		expect.NoError(t, open(t, db.Address).ready(t.Context()))
		expect.Equal(t, "state", db.Text("SELECT state, note FROM tidemark_jobs"), "kept|new")

		migrations = released
		_, err := open(t, db.Address).Lock(t.Context(), "job")
		expect.Says(t, err, "upgrade Tidemark")
	})
}

func TestBadAddressesAreNamedWithoutTheirPasswords(t *testing.T) {
	port, err := testdb.FreePort()
	expect.NoError(t, err)
	for address, says := range map[string]string{
		"mysql://u:hunter2@h/db":                                 "postgres://",
		"postgres://u:hunter2%zz@h/db":                           "percent-encode",
		"postgres://u:hunter2@h1:5432,h2:5433/db":                "?port=",
		fmt.Sprintf("postgres://u:hunter2@127.0.0.1:%d/d", port): "cannot connect",
		"sqlite:" + t.TempDir() + "/missing/x.db":                "make the folder",
	} {
		s, err := Open(address)
		if err == nil {
			err = s.Check(t.Context())
		}
		expect.Says(t, err, says)
		expect.Omits(t, err.Error(), "hunter2")
	}
}

func TestFullSQLiteFileFailsTheBatchAndRejectsNothing(t *testing.T) {
	db := testdb.SQLite(t)
	s := open(t, db.Address)
	l := lease(t, s)
	defer l.Release()
	table, err := s.Plan(t.Context(), "job", "items", row.Layout{{Keys: 1, Columns: []row.Column{{Path: "K", Name: "k"}}}})
	expect.NoError(t, err)
	large := &row.Row{Line: slices.Repeat([]byte("x"), 1<<20)}
	err = l.Commit(t.Context(), func(tx *Tx) (Checkpoint, error) {
		expect.NoError(t, tx.Migrate(t.Context(), table))
		expect.NoError(t, tx.exec(t.Context(), "PRAGMA max_page_count = 1"))
		return Checkpoint{State: "past the row"}, tx.Write(t.Context(), table, []*row.Row{large}, false)
	})
	expect.Says(t, err, "has space")
	expect.Equal(t, "fault and state", fmt.Sprint(large.Fault, db.Text("SELECT state FROM tidemark_jobs")), "<nil>")
}

func TestIdleConnectionsThatWereEndedFailNothing(t *testing.T) {
	db := testdb.Postgres(t)
	s := open(t, db.Address)
	lease(t, s).Release()
	db.Do("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()")
	lease(t, s).Release()
}

// silencer passes connections on to a server until it is told to swallow everything.
func silencer(t *testing.T, address string) (proxied string, silent *atomic.Bool) {
	t.Helper()
	server, err := url.Parse(address)
	expect.NoError(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	expect.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	silent, target := &atomic.Bool{}, net.JoinHostPort(server.Hostname(), cmp.Or(server.Port(), "5432"))
	pass := func(to, from net.Conn) {
		defer to.Close()
		_, _ = io.Copy(gate{to, silent}, from)
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			if upstream, err := new(net.Dialer).DialContext(t.Context(), "tcp", target); err == nil {
				go pass(upstream, client)
				go pass(client, upstream)
			}
		}
	}()
	server.Host = listener.Addr().String()
	return server.String(), silent
}

type gate struct {
	to     io.Writer
	closed *atomic.Bool
}

func (g gate) Write(p []byte) (int, error) {
	if g.closed.Load() {
		return len(p), nil
	}
	return g.to.Write(p)
}

func TestSilentServerIsToldFromABusyOne(t *testing.T) {
	address, silent := silencer(t, testdb.Postgres(t).Address)
	s := open(t, address)
	s.dialect.(*postgres).watchdog.patience = 500 * time.Millisecond
	l := lease(t, s)
	defer l.Release()
	expect.NoError(t, l.Commit(t.Context(), func(tx *Tx) (Checkpoint, error) { return Checkpoint{}, tx.exec(t.Context(), "SELECT pg_sleep(2.5)") }))
	silent.Store(true)
	expect.Says(t, l.Commit(t.Context(), saving("lost")), "gone silent")
}
