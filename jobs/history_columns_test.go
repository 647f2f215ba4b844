package jobs

import (
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

func TestColumnThatTheHistoryLacksIsFilledFromTheTable(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.define("Color Edm.String")
		w.put(1, "old", time.Hour, record{"Color": "red"})
		w.run()
		w.put(1, "new", time.Minute)
		w.run()

		w.db.Do("ALTER TABLE items_history DROP COLUMN color")
		w.run()

		expect.Equal(w, "versions", w.past("name, color", 1), "old|NULL|ended; new|red|open")
	})
}

func TestColumnThatCameWhileHistoryWasOffAddsNoVersion(t *testing.T) {
	onBothWithHistory(t, func(w *world) {
		w.define("Color Edm.String")
		w.job["select"] = []string{"Name"}
		w.put(1, "same", time.Hour, record{"Color": "red"})
		w.put(2, "old", time.Hour, record{"Color": "red"})
		w.run()

		w.job["history"] = false
		w.job["select"] = []string{"Name", "Color"}
		w.put(2, "new", time.Minute, record{"Color": "blue"})
		w.run()

		w.job["history"] = true
		w.run()

		expect.Equal(w, "unchanged", w.past("name, color", 1), "same|red|open")
		expect.Equal(w, "changed", w.past("name, color", 2), "old|NULL|ended; new|blue|open")
	})
}
