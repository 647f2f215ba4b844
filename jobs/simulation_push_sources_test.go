package jobs

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"strings"
	"testing"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// A pushKind is one kind of source that takes writes.
type pushKind struct {
	name  string
	build func(t *testing.T, db testdb.DB, onWrite func(fixtures.Write)) (*world, pushSource)

	// hasVersions says that the source can refuse a write to a record that has changed since it was read.
	hasVersions bool

	merges, forgetsPushes bool
}

var pushKinds = []pushKind{
	{name: "v4", hasVersions: true, build: writableService(fixtures.V4, fixtures.Writes{})},
	{
		name:        "v4 that chooses keys",
		hasVersions: true,
		build:       writableService(fixtures.V4, fixtures.Writes{ChoosesKeys: true}),
	},
	{name: "v4 without versions", build: writableService(fixtures.V4, fixtures.Writes{NoVersions: true})},
	{
		name:        "v2 with a csrf token",
		hasVersions: true,
		build:       writableService(fixtures.V2, fixtures.Writes{CSRFToken: "t"}),
	},
	{name: "erpnet", hasVersions: true, merges: true, build: writableService(fixtures.ERPNet, fixtures.Writes{})},
	{name: "sequence", forgetsPushes: true, build: writableFeed("sequence", "sync")},
	{name: "lamport", hasVersions: true, build: writableFeed("lamport", "sync/v1")},
}

// isGuarded reports whether a rival who comes just before a request is sure to be noticed.
// ERP.net takes no version with a delete, nor a lamport feed with a resolution.
func (k pushKind) isGuarded(r *http.Request) bool {
	if k.merges {
		return r.Method == http.MethodPatch
	}

	return k.hasVersions && !strings.HasSuffix(r.URL.Path, "/resolve-conflict")
}

// refusedWord starts the names that every source refuses.
const refusedWord = "forbidden"

func refuseForbidden(values record) error {
	if strings.HasPrefix(fmt.Sprint(values["Name"]), refusedWord) {
		return errors.New("that name is not allowed")
	}

	return nil
}

// A pushSource is a fake as the rival sees it.
type pushSource interface {
	get(key string) record
	put(key string, values record)
	remove(key string)

	// outboxKey returns a key, which may be empty, as an entry has it. columns selects the table's Name and Note.
	outboxKey(key string) string
	columns() string
}

type serviceSource struct{ *fixtures.Service }

func writableService(
	flavor fixtures.Flavor, writes fixtures.Writes,
) func(*testing.T, testdb.DB, func(fixtures.Write)) (*world, pushSource) {
	return func(t *testing.T, db testdb.DB, onWrite func(fixtures.Write)) (*world, pushSource) {
		w := serviceWorld(t, db, flavor)
		w.define("Note Edm.String", "ExternalId Edm.String", "ObjectVersion Edm.Int32")

		own := writes
		own.Refuse = refuseForbidden
		own.OnWrite = onWrite
		w.service.Writes = &own

		if flavor != fixtures.ERPNet {
			w.define("Note Edm.String")
		}

		return w, serviceSource{w.service}
	}
}

func (s serviceSource) get(key string) record {
	for _, item := range s.Records("Items") {
		if item["Id"] == key {
			return item
		}
	}

	return nil
}

func (s serviceSource) put(key string, values record) {
	values["Id"] = key
	s.Put("Items", values)
}

func (s serviceSource) remove(key string) { s.Delete("Items", record{"Id": key}) }

func (serviceSource) outboxKey(key string) string { return key }

func (serviceSource) columns() string { return "name, note" }

type feedSource struct {
	*fixtures.Feed

	// versions counts the rival's, for a feed whose records have one.
	versions *int
}

func writableFeed(dialect, entity string) func(*testing.T, testdb.DB, func(fixtures.Write)) (*world, pushSource) {
	return func(t *testing.T, db testdb.DB, onWrite func(fixtures.Write)) (*world, pushSource) {
		w := feedWorld(t, db, dialect, entity)
		w.job["page_size"] = 20
		w.feed.NoSnapshot = true
		w.feed.Refuse = refuseForbidden
		w.feed.OnWrite = onWrite

		source := feedSource{Feed: w.feed}
		if dialect == "lamport" {
			source.versions = new(1_000_000)
		}

		return w, source
	}
}

func (s feedSource) get(key string) record { return s.Record("item", key) }

func (s feedSource) put(key string, values record) {
	data := record{}
	maps.Copy(data, s.get(key))
	maps.Copy(data, values)

	if s.versions != nil {
		*s.versions++
		data["version"] = *s.versions
	}

	s.Put("item", key, data, s.Now())
}

func (s feedSource) remove(key string) { s.Delete("item", key, s.Now()) }

func (feedSource) outboxKey(key string) string { return "item," + key }

func (feedSource) columns() string { return "data ->> 'Name', data ->> 'Note'" }
