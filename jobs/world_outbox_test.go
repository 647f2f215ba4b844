package jobs

import (
	"net/http"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

// This file uses a world's outbox, as a user and as an operator.

// addEntry inserts an entry, and returns its ID. An empty key or payload is null. It takes one base at most.
func (w *world) addEntry(operation, key, payload string, base ...string) (id int64) {
	w.Helper()

	const insert = `INSERT INTO tidemark_outbox (job, operation, key, payload, base)
		VALUES ($1, $2, $3, $4, $5) RETURNING id`

	row := w.db.QueryRowContext(w.Context(), insert,
		w.name, operation, orNil(key), orNil(payload), orNil(strings.Join(base, "")))
	expect.NoError(w, row.Scan(&id))

	return id
}

// statuses returns those of all entries, with spaces between them.
func (w *world) statuses() string {
	return strings.Join(w.db.Rows("SELECT status FROM tidemark_outbox ORDER BY id"), " ")
}

func (w *world) outbox() []OutboxEntry {
	w.Helper()

	entries, err := w.worker().Outbox(w.Context(), upsert.EntryFilter{Job: w.name, Limit: forever})
	expect.NoError(w, err)

	return entries
}

func (w *world) resolve(id int64, resolution Resolution) {
	w.Helper()

	_, err := w.worker().Resolve(w.Context(), id, resolution)
	expect.NoError(w, err)
}

// writes returns the methods of the requests since requests was last called, other than GET.
func (w *world) writes() string {
	var methods []string

	for _, r := range w.requests() {
		if r.Method != http.MethodGet {
			methods = append(methods, r.Method)
		}
	}

	return strings.Join(methods, " ")
}
