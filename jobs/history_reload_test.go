package jobs

import (
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
)

func TestExpiredDeltaLinkKeepsTheVersionsOfRecordsThatChanged(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		w.define("Color Edm.String", "Email Edm.String")
		w.job["history"] = true
		w.job["watermark"] = "delta"
		w.job["mask"] = []string{"Email"}
		w.put(1, "item", time.Hour)
		w.put(2, "item", time.Hour, record{"Email": "ann@example.com"})
		w.run()

		w.put(1, "item", time.Hour, record{"Color": "red"})
		w.put(2, "item", time.Hour, record{"Email": "bob@example.com"})
		w.service.ExpireDeltaLinks()
		w.run()

		expect.Equal(w, "versions", w.past("color", 1)+", "+w.past("name", 2),
			"NULL|ended; red|open, item|ended; item|open")
	})
}
