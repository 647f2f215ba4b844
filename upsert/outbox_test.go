package upsert

import (
	"fmt"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

func TestRoleWithTheManualsGrantsCanInsertAnEntryAndSetNothingElse(t *testing.T) {
	s := onPostgres(t)
	s.migrate(byID)

	role := s.newRole()

	s.db.Do(`GRANT INSERT (job, operation, key, payload, base),
		SELECT (id, job, operation, key, status, detail, created_at, sent_at, settled_at)
		ON tidemark_outbox TO ` + role)

	insertAsRole := func(columns, values string) error {
		const form = "DO $$ BEGIN SET LOCAL ROLE %s; INSERT INTO tidemark_outbox (%s) VALUES (%s); END $$"

		_, err := s.db.TryRows(fmt.Sprintf(form, role, columns, values))

		return err
	}

	expect.NoError(t, insertAsRole("job, operation, key", "'items', 'delete', '1'"))
	expect.Says(t, insertAsRole("job, operation, status", "'items', 'create', 'applied'"), "permission denied")
	expect.Equal(t, "the entries", s.db.Text("SELECT string_agg(status, ' ') FROM tidemark_outbox"), Pending)
}
