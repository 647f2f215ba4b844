package jobs

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

// onBothWithHistory runs a test on a job that keeps a history.
func onBothWithHistory(t *testing.T, test func(*world)) {
	t.Helper()

	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.job["history"] = true
		test(w)
	})
}

func (w *world) versionsOfFirst() []upsert.Version {
	w.Helper()

	versions, err := w.worker().Store().VersionsOf(w.Context(), w.name, w.name, id(1))
	expect.NoError(w, err)

	return versions
}

// past returns columns of each version of item n, and whether that is open.
func (w *world) past(columns string, n int) string {
	w.Helper()

	const query = `SELECT %s, CASE WHEN _valid_to IS NULL THEN 'open' ELSE 'ended' END
		FROM items_history WHERE id = '%s' ORDER BY _valid_from`

	return w.db.Text(fmt.Sprintf(query, columns, id(n)))
}

func TestVersionsBeginAtTheirStampsAndSkipChangesOfTheStampAlone(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.put(1, "first", 100*time.Second)
		w.run()
		w.put(1, "first", 80*time.Second)
		w.run()
		w.put(1, "second", 60*time.Second)
		w.run()
		w.do(Request{Kind: Resync})

		versions := w.versionsOfFirst()
		expect.Equal(w, "versions", w.past("name", 1), "first|ended; second|open")
		expect.Equal(w, "the first start", versions[0].ValidFrom, worldStart.Add(-100*time.Second))
		expect.Equal(w, "the first end", *versions[0].ValidTo, worldStart.Add(-60*time.Second))
		expect.Equal(w, "the second start", versions[1].ValidFrom, *versions[0].ValidTo)
		expect.Equal(w, "ends in a delete", versions[0].EndsInDelete, false)
		expect.Says(w, fmt.Sprintf("%s", versions[1].Changes), `{name "first" "second"}`)
	})
}

func TestSpansNeverOverlapWhateverTheStampsSay(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.job["deletes"] = "hard"

		w.put(1, "first", time.Minute)
		w.run()
		w.put(1, "same tick", time.Minute)
		w.run()
		w.put(1, "older", time.Hour)
		w.do(Request{Kind: Resync})
		w.remove(1)
		w.do(Request{Kind: Repair})
		w.put(1, "back", 30*time.Second)
		w.run()

		expect.Equal(w, "versions", w.past("name", 1), "first|ended; same tick|ended; older|ended; back|open")
		expect.Equal(w, "ends in a delete", w.versionsOfFirst()[2].EndsInDelete, true)
		w.checkSpans("items_history")
	})
}

// checkSpans stops the test if a span is empty, or two of one key overlap.
func (w *world) checkSpans(table string) {
	w.Helper()

	const query = `SELECT a.id FROM %s AS a JOIN %[1]s AS b ON a.id = b.id
		WHERE a._valid_to <= a._valid_from
			OR (a._valid_from < b._valid_from AND (a._valid_to IS NULL OR a._valid_to > b._valid_from))`

	expect.Equal(w, "keys with wrong spans", w.db.Text(fmt.Sprintf(query, table)), "")
}

func TestVersionWithAStampInTheFutureBeginsWhenItIsApplied(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		began := time.Now().Truncate(time.Second)

		w.put(1, "from the future", -70*365*24*time.Hour)
		w.run()

		from := w.versionsOfFirst()[0].ValidFrom
		expect.Equal(w, "begins during the run", !from.Before(began) && from.Before(time.Now()), true)
	})
}

func TestHistoryStartsFromTheTableAndMakesUpForATimeWithoutIt(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.job["page_size"] = 500
		w.fill(1100)
		w.run()

		w.job["history"] = true
		w.put(1, "with history", time.Minute)
		expect.Equal(w, "kind", w.run().Kind, Sync)
		expect.Equal(w, "versions", w.db.Text("SELECT count(*) FROM items_history"), "1101")
		expect.Equal(w, "the changed row", w.past("name", 1), "item 1|ended; with history|open")

		w.job["history"] = false
		w.job["rename"] = settings{"Name": "title"}
		w.put(2, "without history", 30*time.Second)
		w.remove(3)
		w.do(Request{Kind: Repair})

		w.job["history"] = true
		w.run()
		expect.Equal(w, "changed meanwhile", w.past("title", 2), "item 2|ended; without history|open")
		expect.Equal(w, "deleted meanwhile", w.past("title", 3), "item 3|ended")
		expect.Equal(w, "left alone", w.past("title", 4), "item 4|open")

		w.run()
		expect.Equal(w, "starts", strings.Count(w.log.String(), "starting the history"), 2)
	})
}

func TestEmptiedTableAddsNoVersionAndEndsThoseOfRecordsThatAreGone(t *testing.T) {
	for _, loss := range []string{"DELETE FROM items", "DROP TABLE items"} {
		t.Run(loss, func(t *testing.T) {
			onBothWithHistory(t, func(w *world) {
				w.fill(3)
				w.run()

				w.db.Do(loss)
				w.remove(2)
				w.run()

				expect.Equal(w, "versions", w.past("name", 1)+", "+w.past("name", 2), "item 1|open, item 2|ended")
			})
		})
	}
}

func TestNewColumnFillsTheOpenVersionOfARecordThatHasNotChanged(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.define("Stock Edm.Int32", "Color Edm.String")
		w.job["select"] = []string{"Name", "Stock"}
		w.put(1, "same", time.Hour, record{"Color": "red", "Stock": 1})
		w.put(2, "old", time.Hour, record{"Color": "blue", "Stock": 2})
		w.run()

		w.define("Stock Edm.Int64", "Color Edm.String")
		w.job["select"] = []string{"Name", "Stock", "Color"}
		w.put(2, "new", time.Minute, record{"Stock": 1 << 40})
		w.run()

		expect.Equal(w, "unchanged", w.past("name, color", 1), "same|red|open")
		expect.Equal(w, "changed", w.past("color, stock", 2), "NULL|2|ended; blue|1099511627776|open")
	})
}

func TestHistoryFollowsMasksAndTypesEvenWhileItIsOff(t *testing.T) {
	for _, staysOn := range []bool{true, false} {
		t.Run(fmt.Sprint("on ", staysOn), func(t *testing.T) {
			onBothWithHistory(t, func(w *world) {
				w.define("Phone Edm.String", "Stock Edm.Int32")
				w.put(1, "secret one", time.Hour, record{"Phone": "555-1", "Stock": 7})
				w.run()
				w.put(1, "secret two", time.Minute, record{"Phone": "555-2"})
				w.run()

				w.job["history"] = staysOn
				w.job["mask"] = []string{"Name"}
				w.job["exclude"] = []string{"Phone"}
				w.job["types"] = settings{"Stock": "text"}
				w.run()
				expect.Omits(w, w.db.Text("SELECT * FROM items_history"), "secret", "555")

				w.job["history"] = true
				w.run()
				expect.Equal(w, "versions", w.past("stock || ''", 1), "7|ended; 7|open")
				expect.Says(w, w.past("name", 1), w.value("name", 1)+"|open")
			})
		})
	}
}

func TestChangedKeySetsTheHistoryAside(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.fill(2)
		w.run()

		w.job["key"] = []string{"Id", "Name"}
		w.run()

		aside := "items_history_" + time.Now().UTC().Format("20060102")
		expect.Says(w, w.log.String(), "the history starts anew", aside)
		expect.Equal(w, "earlier versions", w.db.Text("SELECT count(_valid_to) FROM "+aside), "2")
		expect.Equal(w, "new versions", w.past("name", 1), "item 1|open")

		tables, err := w.worker().Store().TablesOf(w.Context(), "items")
		expect.NoError(w, err)
		expect.Says(w, tables, "[items ", aside, "items_history")
	})
}

func TestChildrenHaveVersionsOfTheirOwn(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.service.Define(fixtures.Set{Name: "Lines", Properties: []string{"Note Edm.String"}})
		w.define("Lines Collection(Erp.Lines)")
		w.job["expand"] = []string{"Lines"}

		line := func(n int, note string) record { return record{"Id": id(n), "Note": note} }
		notes := func() string {
			return w.db.Text("SELECT note, _valid_to IS NULL AND TRUE FROM items_lines_history ORDER BY id DESC, _valid_from")
		}

		w.put(1, "order", time.Hour, record{"Lines": []record{line(11, "old"), line(12, "kept"), line(13, "gone")}})
		w.run()
		w.put(1, "order", time.Minute, record{"Lines": []record{line(11, "new"), line(12, "kept")}})
		w.run()

		asWords := strings.NewReplacer("true", "open", "false", "ended", "|1", "|open", "|0", "|ended")
		expect.Equal(w, "lines", asWords.Replace(notes()), "old|ended; new|open; kept|open; gone|ended")
		expect.Equal(w, "the order", w.past("name", 1), "order|open")

		last := w.versionsOfFirst()[4]
		expect.Equal(w, "the last", fmt.Sprint(last.Table, " ", last.Key), "items_lines "+id(11))
		expect.Equal(w, "its start", last.ValidFrom, worldStart.Add(-time.Minute))

		delete(w.job, "expand")
		w.run()
		w.remove(1)
		w.do(Request{Kind: Repair})
		expect.Omits(w, asWords.Replace(notes()), "open")
	})
}

func TestHistoryKeepPrunesOnlyEndedVersions(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.fill(2)
		w.run()
		w.put(1, "changed", time.Minute)
		w.remove(2)
		w.do(Request{Kind: Repair})

		// The source's clock stands months back, and the delete was applied just now.
		w.job["history_keep"] = "1d"
		w.run()

		expect.Equal(w, "versions", w.past("name", 1)+", "+w.past("name", 2), "changed|open, item 2|ended")
	})
}

func TestRowThatTheDatabaseRefusesGetsNoVersion(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.fill(2)
		w.run()

		w.db.Do("CREATE UNIQUE INDEX one_name ON items (name)")
		w.put(2, "item 1", time.Minute)

		expect.Equal(w, "rejected", w.run().Rejected, 1)
		expect.Equal(w, "versions", w.past("name", 2), "item 2|open")
	})
}

func TestHistoryLeavesAUsersTableOfItsNameAlone(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.db.Do("CREATE TABLE items_history (note text)")

		w.fails(Request{}, "items_history", "did not make it", "history off")

		_, err := w.worker().Store().VersionsOf(w.Context(), "items", "items", id(1))
		expect.Equal(w, "has no history", errors.Is(err, upsert.ErrNoHistory), true)
	})
}
