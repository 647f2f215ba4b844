package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// reloadConfig takes the database, the port, the service's URL, its concurrency and the jobs.
const reloadConfig = `
database: %q
listen: 127.0.0.1:%d
sources: {erp: {url: %q, rate_limit: none, concurrency: %d}}
defaults: {source: erp, entity: General_Products_Products, page_size: 10, schedule: "@daily"}
jobs: {%s}
`

func TestReloadLetsRunsEndAndTheAPIFollows(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db testdb.DB) {
		// The source holds back the third page until it is released.
		var pagesAsked atomic.Int32
		released := make(chan struct{})
		release := sync.OnceFunc(func() { close(released) })

		erp := fixtures.NewERP(50, 0)
		erp.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
			if strings.HasSuffix(r.URL.Path, fixtures.Products) && pagesAsked.Add(1) == 3 {
				<-released
			}

			next.ServeHTTP(w, r)
		})

		source := httptest.NewServer(erp)
		defer source.Close()
		defer release()

		site := site{t: t, folder: t.TempDir()}
		concurrency := 1
		configure := func(port int, jobs string) {
			text := fmt.Appendf(nil, reloadConfig, db.Address, port, source.URL+fixtures.Root, concurrency, jobs)
			expect.NoError(t, os.WriteFile(filepath.Join(site.folder, "tidemark.yaml"), text, 0o600))
		}

		waitForRows := func(table string) {
			expect.Eventually(t, "the rows of "+table, func() bool {
				rows, _ := db.TryRows("SELECT id FROM " + table) // the table may not be there yet
				return len(rows) == 50
			})
		}

		configure(0, "first: {}")
		daemon := startDaemon(site)
		expect.Eventually(t, "the third page", func() bool { return pagesAsked.Load() == 3 })

		configure(0, "first: {page_size: many}")
		daemon.hangUp("the old one stays in use")
		expect.Says(t, daemon.get("/v1/status"), `"first"`)

		// The page that is held back takes one of the source's places.
		concurrency = 2

		configure(1, "second: {}")
		daemon.hangUp("settings=listen")
		waitForRows("second")

		release()
		waitForRows("first")
		daemon.waitForLog("job=first kind=run status=ok")

		for _, path := range []string{"/v1/status", "/metrics"} {
			expect.Says(t, daemon.get(path), `"second"`)
			expect.Omits(t, daemon.get(path), `"first"`)
		}

		configure(0, "second: {enabled: false}")
		daemon.hangUp("no job is scheduled")
	})
}

// A daemon is a process of `tidemark serve`, which must end well when the test does.
type daemon struct {
	t       *testing.T
	process *os.Process
	logPath string
}

func startDaemon(s site) daemon {
	log, err := os.Create(filepath.Join(s.folder, "log"))
	expect.NoError(s.t, err)

	defer log.Close()

	command := s.command("serve")
	command.Stderr = log
	command.Cancel = func() error { return command.Process.Signal(syscall.SIGTERM) }
	expect.NoError(s.t, command.Start())

	s.t.Cleanup(func() {
		_ = command.Wait() // it reports the end of the test's context
		expect.Equal(s.t, "exit code", command.ProcessState.ExitCode(), exitOK)
	})

	return daemon{t: s.t, process: command.Process, logPath: log.Name()}
}

func (d daemon) log() string {
	text, err := os.ReadFile(d.logPath)
	expect.NoError(d.t, err)

	return string(text)
}

func (d daemon) waitForLog(text string) {
	expect.Eventually(d.t, text, func() bool { return strings.Contains(d.log(), text) })
}

func (d daemon) hangUp(wantInLog string) {
	expect.NoError(d.t, d.process.Signal(syscall.SIGHUP))
	d.waitForLog(wantInLog)
}

func (d daemon) get(path string) string {
	address := regexp.MustCompile(`msg=serving url=(\S+)`).FindStringSubmatch(d.log())[1]

	request, err := http.NewRequestWithContext(d.t.Context(), http.MethodGet, address+path, nil)
	expect.NoError(d.t, err)

	response, err := http.DefaultClient.Do(request)
	expect.NoError(d.t, err)

	defer response.Body.Close()

	body, err := io.ReadAll(response.Body)
	expect.NoError(d.t, err)

	return string(body)
}
