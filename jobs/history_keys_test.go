package jobs

import (
	"fmt"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
)

// keyByEmail loads an item with a line, and tells items apart by their Email.
func (w *world) keyByEmail() {
	w.service.Define(fixtures.Set{Name: "Lines", Properties: []string{"Note Edm.String"}})
	w.define("Email Edm.String", "Lines Collection(Erp.Lines)")
	w.job["expand"] = []string{"Lines"}
	w.job["key"] = []string{"Email"}

	lines := []record{{"Id": id(11), "Note": "a"}}
	w.put(1, "private name", time.Hour, record{"Email": "ann@example.com", "Lines": lines})
	w.run()
}

func TestMaskReachesTheHistoryThatANewKeySetsAside(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.keyByEmail()

		w.job["key"] = []string{"Id"}
		w.job["mask"] = []string{"Name"}
		w.run()
		w.run()

		aside := "items_history_" + time.Now().UTC().Format("20060102")
		expect.Equal(w, "set aside", w.db.Text("SELECT name FROM "+aside), w.value("name", 1))
		expect.Equal(w, "versions", w.past("length(name)", 1), "64|open")
	})
}

func TestMaskOfAFormerKeyReachesTheChildrensCopies(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.keyByEmail()

		w.job["key"] = []string{"Id"}
		w.job["mask"] = []string{"Email"}
		w.run()

		expect.Omits(w, w.db.Text("SELECT * FROM items")+w.db.Text("SELECT * FROM items_lines"), "ann@")
	})
}

func TestMaskOfAFormerKeyReachesTheKeysOfEarlierVersions(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.keyByEmail()

		w.job["key"] = []string{"Id"}
		w.job["mask"] = []string{"Email"}
		w.run()
		w.run()

		day := time.Now().UTC().Format("20060102")
		mask := w.value("email", 1)
		expect.Equal(w, "the root", w.db.Text("SELECT email FROM items_history_"+day), mask)
		expect.Equal(w, "the child", w.db.Text("SELECT _parent_email FROM items_lines_history_"+day), mask)
	})
}

func TestMaskOfAFormerKeyThatWasNoTextIsAppliedOnceToEachVersion(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.define("Phone Edm.Int64", "Email Edm.String")
		w.job["key"] = []string{"Phone", "Email"}
		w.job["page_size"] = 600

		// These are more than a rewrite takes at once.
		for n := 1; n <= 1100; n++ {
			w.put(n, "item", time.Hour, record{"Phone": 555000 + n, "Email": fmt.Sprint(n, "@example.com")})
		}
		w.run()

		w.job["key"] = []string{"Id"}
		w.job["mask"] = []string{"Phone", "Email"}
		w.run()

		aside := "items_history_" + time.Now().UTC().Format("20060102")
		joined := w.db.Text("SELECT count(*) FROM items JOIN " + aside + " USING (phone, email) WHERE length(phone) = 64")
		expect.Equal(w, "versions with their rows' masks", joined, "1100")
	})
}

func TestExcludeOfAFormerKeyNamesHistoryTablesThatExist(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.keyByEmail()

		w.job["key"] = []string{"Id"}
		w.job["exclude"] = []string{"Email"}

		for _, table := range []string{"items_history", "items_lines_history"} {
			w.fails(Request{}, ": Email is", `"`+table+`"`, "drop that table")
			w.db.Do("DROP TABLE " + table)
		}

		w.run()

		for _, table := range []string{"items", "items_lines", "items_history", "items_lines_history"} {
			expect.Omits(w, w.db.Text("SELECT * FROM "+table), "ann@")
		}
	})
}
