package jobs

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
	"github.com/tidemark-sync/tidemark/odata"
)

func TestMain(m *testing.M) { os.Exit(testdb.Main(m)) }

type (
	record   = fixtures.Record
	settings = map[string]any
)

var id = fixtures.ID

// worldStart is where the source's clock stands until a test moves it.
var worldStart = time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC)

// A world is a source, a database and the job "items" between them. A test changes
// source and job, and each run is a new worker, as each process would be.
type world struct {
	*testing.T

	db     testdb.DB
	folder string
	log    lockedBuffer

	// name is that of the job and of its table.
	name string

	// source and job are those parts of the config.
	source settings
	job    settings

	// A world has either a service or a feed. The stage is its clock, and its way to intercept requests.
	stage   *fixtures.Stage
	service *fixtures.Service
	feed    *fixtures.Feed

	// stamp names the property that holds the stamps of a service's items.
	stamp string

	// mu guards asked, the requests for data that the source has had.
	mu    sync.Mutex
	asked []*http.Request
}

// onBoth runs a test against a fake service, once on each database.
func onBoth(t *testing.T, flavor fixtures.Flavor, test func(*world)) {
	t.Helper()
	t.Parallel()

	testdb.Each(t, func(t *testing.T, db testdb.DB) {
		test(serviceWorld(t, db, flavor))
	})
}

// onSQLite is for what does not depend on the database.
func onSQLite(t *testing.T, flavor fixtures.Flavor) *world {
	t.Parallel()

	return serviceWorld(t, testdb.SQLite(t), flavor)
}

// serviceWorld has an OData service with the empty entity set Items.
func serviceWorld(t *testing.T, db testdb.DB, flavor fixtures.Flavor) *world {
	service := fixtures.NewService(flavor)

	w := newWorld(t, db, service, fixtures.Root)
	w.service = service
	w.stage = &service.Stage
	w.stamp = odata.ERPNetStamp
	w.job["entity"] = "Items"

	if flavor != fixtures.ERPNet {
		w.stamp = "ModifiedAt"
		w.job["watermark"] = w.stamp
		service.MaxPage = 10
	}

	w.stage.Freeze(worldStart)
	w.define()

	return w
}

// feedWorld has an empty feed, which the job reads two records a page.
func feedWorld(t *testing.T, db testdb.DB, dialect, entity string) *world {
	feed := &fixtures.Feed{}

	w := newWorld(t, db, feed, "/")
	w.feed = feed
	w.stage = &feed.Stage
	w.source["dialect"] = dialect
	w.job["entity"] = entity
	w.job["page_size"] = 2

	if dialect == "lamport" {
		w.job["scope"] = "all"
	}

	w.stage.Freeze(worldStart)

	return w
}

// newWorld serves a fake source on loopback. The root is the path of the source's URL.
func newWorld(t *testing.T, db testdb.DB, fake http.Handler, root string) *world {
	w := &world{
		T:      t,
		db:     db,
		folder: t.TempDir(),
		name:   "items",
		job:    settings{"source": "main", "overlap": "2m", "page_size": 10},
	}

	server := httptest.NewServer(http.HandlerFunc(func(rw http.ResponseWriter, r *http.Request) {
		w.noteRequest(r)
		fake.ServeHTTP(rw, r)
	}))
	t.Cleanup(server.Close)

	w.source = settings{"url": server.URL + root, "retry_for": "200ms", "rate_limit": "none"}

	return w
}

// configText returns the world's config as JSON, which is YAML too.
func (w *world) configText() []byte {
	w.Helper()

	text, err := json.Marshal(settings{
		"database":  w.db.Address,
		"log_level": "debug",
		"mask_key":  testMaskKey,
		"sources":   settings{"main": w.source},
		"jobs":      settings{w.name: w.job},
	})
	expect.NoError(w, err)

	return text
}

// config returns the config as it stands.
func (w *world) config() *Config {
	w.Helper()

	emptyEnvironment := func(string) (string, bool) { return "", false }
	config, err := Parse(filepath.Join(w.folder, "tidemark.yaml"), w.configText(), emptyEnvironment)
	expect.NoError(w, err)

	return config
}

// worker returns a new worker with the config as it stands. It takes one Options at most.
func (w *world) worker(options ...Options) *Worker {
	w.Helper()

	config := w.config()

	var chosen Options
	if len(options) > 0 {
		chosen = options[0]
	}
	chosen.Log = config.Logger(&w.log)

	worker, err := New(config, chosen)
	expect.NoError(w, err)
	w.Cleanup(func() { _ = worker.Close() })

	return worker
}

// copyJob adds a job like items, with its table in a schema that does not exist yet.
func copyJob(worker *Worker, name string) string {
	job := *worker.config.Jobs["items"]
	job.Name = name
	job.Table = "copies." + name
	worker.config.Jobs[name] = &job

	return name
}

// A lockedBuffer is a log that a test may read while a worker writes to it.
type lockedBuffer struct {
	sync.Mutex
	text bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()

	return b.text.Write(p)
}

func (b *lockedBuffer) String() string {
	b.Lock()
	defer b.Unlock()

	return b.text.String()
}
