package jobs

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// pushingFeed has loaded a feed of two items into a job that pushes.
func pushingFeed(t *testing.T, dialect, entity string, more settings) (*world, pushSource) {
	t.Parallel()

	w, source := writableFeed(dialect, entity)(t, testdb.SQLite(t), nil)
	w.job["push"] = true
	maps.Copy(w.job, more)

	source.put("1", record{"Name": "one", "Phone": "secret"})
	source.put("2", record{"Name": "two"})
	w.run()

	return w, source
}

// onPushes passes a feed's pushes, with their bodies, to a function that reports whether it has answered.
func (w *world) onPushes(answer func(body string, rw http.ResponseWriter, r *http.Request, next http.Handler) bool) {
	w.intercept(func(_ int, rw http.ResponseWriter, r *http.Request, next http.Handler) bool {
		if !strings.HasSuffix(r.URL.Path, "/push") {
			return false
		}

		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(strings.NewReader(string(body)))

		return answer(string(body), rw, r, next)
	})
}

func TestSequenceUpdateKeepsWhatTheTableLacks(t *testing.T) {
	w, source := pushingFeed(t, "sequence", "sync", settings{"exclude": []string{"Phone"}})

	source.put("2", record{"Note": "a rival's, not pulled yet"})
	w.addEntry("update", "item,1", `{"Name":"ours"}`)
	w.addEntry("update", "item,2", `{"Name":"ours"}`)
	w.run()

	expect.Equal(t, "the first", fmt.Sprint(source.get("1")), "map[Name:ours Phone:secret id:1]")
	expect.Equal(t, "the second", fmt.Sprint(source.get("2")), "map[Name:ours Note:a rival's, not pulled yet id:2]")
	expect.Omits(t, w.db.Text("SELECT * FROM tidemark_outbox"), "secret")
}

func TestSequenceRepeatsAPushAsItWasAndSendsTheRestOfARefusedOneAnew(t *testing.T) {
	w, _ := pushingFeed(t, "sequence", "sync", nil)

	var bodies []string

	w.onPushes(func(body string, rw http.ResponseWriter, _ *http.Request, _ http.Handler) bool {
		bodies = append(bodies, body)
		if len(bodies) == 1 {
			rw.WriteHeader(http.StatusInternalServerError)
		}

		return len(bodies) == 1
	})

	w.addEntry("create", "item,3", `{"Name":"three"}`)
	w.addEntry("create", "item,4", `{"Name":"forbidden"}`)
	w.fails(Request{}, "2 of the entries stay pending", "500")

	w.addEntry("delete", "item,1", "")
	w.run()

	pushID := func(i int) string { return strings.Split(bodies[i], "source_id")[0] }

	expect.Equal(t, "statuses", w.statuses(), "applied rejected applied")
	expect.Equal(t, "the repeat", bodies[1], bodies[0])
	expect.Equal(t, "a new id", pushID(2) != pushID(1), true)
	expect.Says(t, *w.outbox()[0].Detail, "that name is not allowed")
}

func TestSequenceFindsTheOneEntryThatItsServerChokesOn(t *testing.T) {
	w, _ := pushingFeed(t, "sequence", "sync", nil)
	w.onPushes(func(body string, rw http.ResponseWriter, _ *http.Request, _ http.Handler) bool {
		chokes := strings.Contains(body, "poison")
		if chokes {
			rw.WriteHeader(http.StatusInternalServerError)
		}

		return chokes
	})

	w.addEntry("create", "item,3", `{"Name":"poison"}`)
	w.addEntry("create", "item,4", `{"Name":"fine"}`)

	for range 4 {
		w.try(Request{})
	}

	expect.Equal(t, "statuses", w.statuses(), "rejected applied")
}

func TestSequenceWaitsForASchemaVersionThatItsStoreHas(t *testing.T) {
	w, _ := pushingFeed(t, "sequence", "sync", settings{"schema_version": 2})

	w.addEntry("create", "item,3", `{}`)
	w.addEntry("create", "", `{}`)
	w.fails(Request{Kind: Push}, "schema_version")
	expect.Equal(t, "statuses", w.statuses(), "pending rejected")

	delete(w.job, "schema_version")
	w.run()
	expect.Equal(t, "statuses", w.statuses(), "applied rejected")
}

func TestLamportSendsBatchesAndResolvesItsConflictsAtTheSource(t *testing.T) {
	w, source := pushingFeed(t, "lamport", "sync/v1", nil)
	source.put("3", record{"Name": "three"})

	var sizes []int

	w.onPushes(func(body string, _ http.ResponseWriter, _ *http.Request, _ http.Handler) bool {
		sizes = append(sizes, strings.Count(body, "clientMutationId"))
		return false
	})

	for n := 1; n <= 130; n++ {
		w.addEntry("create", fmt.Sprint("item,", n), `{"Name":"ours"}`)
	}

	expect.Equal(t, "counts", *w.run().Pushed, Pushed{Applied: 127, Conflict: 3})
	expect.Equal(t, "batches", fmt.Sprint(sizes), "[100 30]")
	expect.Equal(t, "shown", fmt.Sprintf("%s", w.outbox()[0].Fields), `[{Name  "ours" "one"}]`)

	w.resolve(1, Resolution{Ours: true})
	w.resolve(2, Resolution{})
	w.resolve(3, Resolution{Ours: true, Payload: new(`{"Name":"merged"}`)})
	w.run()

	names := fmt.Sprint(source.get("1")["Name"], " ", source.get("2")["Name"], " ", source.get("3")["Name"])
	expect.Equal(t, "names", names, "ours two merged")
	expect.Equal(t, "conflicts left", w.feed.OpenConflicts(), 0)
}

func TestFeedThatTakesNoWritesRefusesPush(t *testing.T) {
	w := feedWorld(t, testdb.SQLite(t), "search", "v1/search")
	w.job["push"] = true

	_, err := Parse("tidemark.yaml", w.configText(), os.LookupEnv)
	expect.Says(t, err, "push", "takes no writes")
}
