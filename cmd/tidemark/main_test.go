package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

type withDatabases struct{ *testing.M }

func (m withDatabases) Run() int { return testdb.Main(m.M) }

// TestMain puts this program on the PATH as tidemark.
func TestMain(m *testing.M) { testscript.Main(withDatabases{m}, map[string]func(){"tidemark": main}) }

// TestScripts plays testdata against a fake ERP.net at $ERP that wants the token open-sesame.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			erp := fixtures.NewERP(30, 5)
			erp.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				if r.Header.Get("Authorization") != "Bearer open-sesame" {
					http.Error(w, `{"message":"Who is \u001b[31m`+r.Header.Get("Authorization")+`?"}`, http.StatusUnauthorized)
					return
				}
				next.ServeHTTP(w, r)
			})
			server := httptest.NewServer(erp)
			env.Defer(server.Close)
			env.Setenv("ERP", server.URL+fixtures.Root)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Values["erp"] = erp
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE ARG... runs tidemark, and checks its exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := fmt.Sprint(exitCode(ts.Exec("tidemark", args[1:]...))); got != args[0] {
					ts.Fatalf("the exit code is %s", got)
				}
			},
			// product N PROPERTY VALUE changes a product, and product N deletes it.
			"product": func(ts *testscript.TestScript, _ bool, args []string) {
				erp, _ := ts.Value("erp").(*fixtures.Service)
				n, err := strconv.Atoi(args[0])
				if ts.Check(err); len(args) == 1 {
					erp.Delete(fixtures.Products, fixtures.Record{"Id": fixtures.ID(n)})
				} else {
					erp.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(n), args[1]: args[2]})
				}
			},
		},
	})
}

func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// A site is a folder with a config for 50 products, whose source hangs at the third page once.
type site struct {
	*testing.T
	db     testdb.DB
	folder string
}

func newSite(t *testing.T, db testdb.DB) site {
	erp, pages := fixtures.NewERP(50, 0), atomic.Int32{}
	erp.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if strings.HasSuffix(r.URL.Path, fixtures.Products) && pages.Add(1) == 3 {
			<-r.Context().Done()
		}
		next.ServeHTTP(w, r)
	})
	server := httptest.NewServer(erp)
	t.Cleanup(server.Close)
	s := site{t, db, t.TempDir()}
	expect.NoError(t, os.WriteFile(filepath.Join(s.folder, "tidemark.yaml"), fmt.Appendf(nil, `
database: %q
listen: 127.0.0.1:0
sources: {erp: {url: %q, rate_limit: none}}
jobs: {products: {source: erp, entity: %s, page_size: 10, schedule: "@daily"}}
`, db.Address, server.URL+fixtures.Root, fixtures.Products), 0o600))
	return s
}

func (s site) command(ctx context.Context, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "tidemark", args...)
	command.Dir, command.Env = s.folder, []string{"GORACE=atexit_sleep_ms=0"}
	return command
}

func (s site) output(args ...string) string {
	s.Helper()
	out, err := s.command(s.Context(), args...).Output()
	expect.NoError(s, err)
	return string(out)
}

func TestStoppedProcessResumesWhereItCommitted(t *testing.T) {
	for _, c := range []struct {
		command string
		signal  syscall.Signal
		code    int
	}{{"run", syscall.SIGKILL, -1}, {"run", syscall.SIGTERM, 1}, {"serve", syscall.SIGTERM, 0}} {
		t.Run(fmt.Sprint(c.command, " ", c.signal), func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db testdb.DB) {
				s := newSite(t, db)
				process := s.command(t.Context(), c.command)
				expect.NoError(t, process.Start())
				expect.Eventually(t, "two pages", func() bool {
					rows, _ := db.TryRows("SELECT id FROM products") // the table may not be there yet
					return len(rows) == 20
				})
				expect.Says(t, s.output("run", "--json"), `"status":"busy"`)
				expect.NoError(t, process.Process.Signal(c.signal))
				expect.Equal(t, "exit code", exitCode(process.Wait()), c.code)
				expect.Says(t, s.output("status", "--json"), `"watermark":null`)
				expect.Says(t, s.output("run", "--json"), `"status":"ok","read":30,"inserted":30`)
				expect.Says(t, s.output("runs", "--json"), `"status":"interrupted"`)
			})
		})
	}
}
