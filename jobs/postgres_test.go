package jobs

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
	"github.com/tidemark-sync/tidemark/upsert"
)

func postgresWorld(t *testing.T) *world { return serviceWorld(t, testdb.Postgres(t), fixtures.ERPNet) }

func TestWorkerThatLostItsLockCannotCommitOverItsSuccessor(t *testing.T) {
	t.Parallel()
	w := postgresWorld(t)
	w.fill(50)
	resume := w.stall(w.Context())
	w.db.Do("SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'")
	w.stage.Intercept(nil)
	expect.Equal(w, "read by the successor", w.run().Read, 30)
	mark := w.watermark()
	w.put(25, "only the old worker reads this", 0)
	expect.Says(w, text(resume().Error), "lost the job's lock")
	expect.Equal(w, "row and watermark", w.value("name", 25)+w.watermark(), "item 25"+mark)
}

func TestServerCrashMidRunLosesNothing(t *testing.T) {
	t.Parallel()
	cluster := testdb.OwnCluster(t)
	w := serviceWorld(t, testdb.Connect(t, cluster.Address), fixtures.ERPNet)
	w.fill(50)
	resume := w.stall(w.Context())
	expect.NoError(w, cluster.Crash())
	resume()
	w.run()
	w.inSync()
}

func TestFullDiskStopsTheRunAndRejectsNothing(t *testing.T) {
	t.Parallel()
	w := postgresWorld(t)
	w.run()
	w.fill(5)
	w.db.Do(`CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
		CREATE TRIGGER no_space BEFORE INSERT ON items FOR EACH ROW EXECUTE FUNCTION no_space()`)
	w.fails(Request{}, "free some space")
	expect.Equal(w, "watermark and rejects", fmt.Sprint(w.watermark(), w.status().Rejects), "0")
	w.db.Do("DROP TRIGGER no_space ON items")
	w.run()
	w.inSync()
}

func TestDDLGivesWayToReadersAndViews(t *testing.T) {
	t.Parallel()
	w := postgresWorld(t)
	w.define("Stock Edm.Int32")
	w.fill(5)
	w.run()
	reader, err := w.db.BeginTx(w.Context(), nil)
	expect.NoError(w, err)
	_, err = reader.ExecContext(w.Context(), "LOCK items IN ACCESS SHARE MODE")
	expect.NoError(w, err)
	w.define("Stock Edm.Int64")
	w.fails(Request{}, "lock timeout", "run again")
	expect.NoError(w, reader.Rollback())
	w.db.Do("CREATE VIEW mine AS SELECT stock FROM items")
	w.fails(Request{}, "view mine", "create it anew")
	w.db.Do("DROP VIEW mine")
	w.run()
	expect.Equal(w, "type", w.value("pg_typeof(stock)", 1), "bigint")
}

func TestPgBouncerInTransactionMode(t *testing.T) {
	t.Parallel()
	binary, err := exec.LookPath("pgbouncer")
	if err != nil {
		if binary, err = exec.LookPath("/usr/sbin/pgbouncer"); err != nil {
			t.Skip("SKIPPED: pgbouncer is not installed")
		}
	}
	server, err := url.Parse(testdb.OwnCluster(t).Address)
	expect.NoError(t, err)
	port, err := testdb.FreePort()
	expect.NoError(t, err)
	config := filepath.Join(os.TempDir(), fmt.Sprintf("tidemark-pgbouncer-%d.ini", port))
	expect.NoError(t, os.WriteFile(config, fmt.Appendf(nil, "[databases]\npostgres = host=127.0.0.1 port=%s user=postgres\n[pgbouncer]\n"+
		"listen_addr = 127.0.0.1\nlisten_port = %d\nunix_socket_dir =\nauth_type = any\npool_mode = transaction\nserver_round_robin = 1\n"+
		"ignore_startup_parameters = extra_float_digits\n", server.Port(), port), 0o644))
	defer os.Remove(config)
	pooler := testdb.Unprivileged(exec.CommandContext(t.Context(), binary, config))
	expect.NoError(t, pooler.Start())
	t.Cleanup(func() { _ = pooler.Wait() })
	server.Host = fmt.Sprint("127.0.0.1:", port)
	w := serviceWorld(t, testdb.Connect(t, server.String()), fixtures.ERPNet)
	expect.Eventually(w, "PgBouncer", func() bool { return w.db.PingContext(w.Context()) == nil })

	w.fill(50)
	resume := w.stall(w.Context())
	expect.Equal(w, "second run", w.try(Request{}).Status, upsert.Busy)
	expect.Equal(w, "first run", resume().Inserted, 50)
	w.put(1, "changed", 0)
	w.remove(2)
	w.do(Request{Kind: Resync})
	w.inSync()
}
