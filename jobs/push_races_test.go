package jobs

import (
	"testing"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
)

// This file has pushes that meet a rival, a late request or an odd answer at the worst moment.

func TestMergeDoesNotOverwriteAChangeThatWasNotShown(t *testing.T) {
	w := onSQLite(t, fixtures.V4)
	w.allowWrites()
	w.addEntry("update", id(1), `{"Name":"ours"}`)
	w.put(1, "theirs", 0, record{"Stock": 99})
	w.run()

	w.resolve(1, Resolution{Ours: true, Payload: new(`{"Name":"merged","Stock":2}`)})
	w.run()
	expect.Equal(t, "outcome", w.statuses()+" "+w.inSource(1, "Stock"), "conflict 99")

	w.resolve(1, Resolution{Ours: true})
	w.run()
	expect.Equal(t, "outcome once it was shown", w.statuses()+" "+w.inSource(1, "Stock"), "applied 2")
}
