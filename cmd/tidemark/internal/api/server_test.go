package api

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
	"github.com/tidemark-sync/tidemark/jobs"
)

func TestMain(m *testing.M) {
	os.Exit(testdb.Main(m))
}

const (
	apiToken      = "operator-token"
	webhookSecret = "hook-secret"
)

// testConfig takes the database, the service's URL, the entity set and the webhook's secret.
const testConfig = `
database: %q
sources: {erp: {url: %q, rate_limit: none}}
jobs:
  products: {source: erp, entity: %s, changes: true, push: true, webhook_secret: %s, schedule: "@daily"}
  broken: {source: erp, entity: "<script>"}
`

// A testAPI is a Server on loopback. Its job products has three records, and its job broken always fails.
type testAPI struct {
	t      testing.TB
	server *Server
	source *fixtures.Service
	url    string
}

// startAPI starts a testAPI. Each of moreJobs is a further line of its config.
func startAPI(t testing.TB, db testdb.DB, token string, moreJobs ...string) *testAPI {
	t.Helper()

	erp := fixtures.NewERP(3, 0)
	erp.Writes = &fixtures.Writes{}

	source := httptest.NewServer(erp)
	t.Cleanup(source.Close)

	text := fmt.Appendf(nil, testConfig, db.Address, source.URL+fixtures.Root, fixtures.Products, webhookSecret)
	for _, job := range moreJobs {
		text = fmt.Appendf(text, "  %s\n", job)
	}

	config, err := jobs.Parse(filepath.Join(t.TempDir(), "tidemark.yaml"), text, emptyEnvironment)
	expect.NoError(t, err)

	metrics := NewMetrics(config)
	worker, err := jobs.New(config, jobs.Options{OnResult: metrics.OnResult})
	expect.NoError(t, err)
	t.Cleanup(func() { _ = worker.Close() })

	server := New(worker, metrics, token, config.Logger(t.Output()))
	listening := httptest.NewServer(server)
	t.Cleanup(listening.Close)

	return &testAPI{t: t, server: server, source: erp, url: listening.URL}
}

func emptyEnvironment(string) (string, bool) {
	return "", false
}

func (a *testAPI) runJob(job string) {
	a.server.worker.Run(a.t.Context(), jobs.Request{Job: job})
}

type header struct {
	name  string
	value string
}

func authorization(value string) header {
	return header{name: "Authorization", value: value}
}

type response struct {
	status int
	header http.Header
	body   string
}

// call sends a request that is written as "METHOD path" or "METHOD path body".
// The request has the API token, unless a header replaces it.
func (a *testAPI) call(line string, headers ...header) response {
	a.t.Helper()

	method, rest, _ := strings.Cut(line, " ")
	path, body, _ := strings.Cut(rest, " ")
	request, err := http.NewRequestWithContext(a.t.Context(), method, a.url+path, strings.NewReader(body))
	expect.NoError(a.t, err)

	request.Header.Set("Authorization", "Bearer "+apiToken)
	for _, header := range headers {
		request.Header.Set(header.name, header.value)
	}

	// The client takes the Host header from this field alone.
	request.Host = request.Header.Get("Host")

	answer, err := http.DefaultClient.Do(request)
	expect.NoError(a.t, err)
	defer answer.Body.Close()

	text, err := io.ReadAll(answer.Body)
	expect.NoError(a.t, err)

	return response{status: answer.StatusCode, header: answer.Header, body: strings.TrimSpace(string(text))}
}

// expectError sends a request, and checks that it gets a complete error, with a status and code like "410 COMPACTED".
func (a *testAPI) expectError(want, line string, headers ...header) {
	a.t.Helper()

	answer := a.call(line, headers...)

	var envelope struct{ Error apiError }
	expect.NoError(a.t, json.Unmarshal([]byte(answer.body), &envelope))

	got := envelope.Error
	shortLine := fmt.Sprintf("%.80s", line)
	expect.Equal(a.t, shortLine, fmt.Sprint(answer.status, " ", got.Code), want)
	expect.Equal(a.t, "has a message", got.Message != "", true)
	expect.Equal(a.t, "has details", got.Details != nil, true)
	expect.Equal(a.t, "has a request id", got.RequestID != "", true)
	expect.Equal(a.t, "the request id", got.RequestID, answer.header.Get("X-Request-Id"))
}

// hoursAgo returns a time in the past, written for SQL.
func hoursAgo(hours int) string {
	return fixtures.Stamp(time.Now().Add(-time.Duration(hours) * time.Hour))
}

// readProjectFile reads a file by its path from the repository's root.
func readProjectFile(t *testing.T, path string) []byte {
	t.Helper()

	text, err := os.ReadFile(filepath.Join("../../../..", path))
	expect.NoError(t, err)

	return text
}
