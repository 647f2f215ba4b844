package jobs

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

func TestColumnThatIsNoLongerFilledIsNotShownAsAChange(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.define("Color Edm.String")
		w.put(1, "old", time.Hour, record{"Color": "red"})
		w.run()

		w.job["select"] = []string{"Name"}
		w.put(1, "new", time.Minute)
		w.run()

		expect.Equal(w, "changes", fmt.Sprintf("%s", w.versionsOfFirst()[1].Changes), `[{name "old" "new"}]`)
	})
}

func TestVersionsNameTheirTableHoweverLongItsNameIs(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		table := "erp." + strings.Repeat("long", 15)
		w.job["table"] = table
		w.fill(1)
		w.run()

		w.job["key"] = []string{"Name"}
		w.run()

		versions, err := w.worker().Store().VersionsOf(w.Context(), w.name, table, "item 1")
		expect.NoError(w, err)
		expect.Equal(w, "table", versions[0].Table, table)
	})
}
