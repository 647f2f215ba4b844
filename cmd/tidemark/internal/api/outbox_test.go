package api

import (
	"net/http"
	"testing"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// startWithConflicts has an outbox in which the entries 1 and 2 conflict with markup in the source.
func startWithConflicts(t *testing.T, db testdb.DB) *testAPI {
	api := startAPI(t, db, apiToken)
	api.runJob("products")

	for n := 1; n <= 2; n++ {
		db.Do(`INSERT INTO tidemark_outbox (job, operation, key, payload)
			VALUES ('products', 'update', '` + fixtures.ID(n) + `', '{"Description":"</textarea>ours"}')`)
		api.source.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(n), "Description": "<b>theirs"})
	}

	api.runJob("products")

	return api
}

func TestOutboxThroughTheAPI(t *testing.T) {
	t.Parallel()

	testdb.Each(t, func(t *testing.T, db testdb.DB) {
		api := startWithConflicts(t, db)

		expect.Says(t, api.call("GET /v1/status").body, `"outbox":{"pending":0,"conflict":2,`)
		expect.Says(t, api.call("GET /metrics").body, `tidemark_outbox_entries{status="conflict",sync_job="products"} 2`)
		expect.Says(t, api.call("GET /v1/jobs/products/outbox?limit=1").body, `"property":"Description"`, `"next_cursor":"1"`)
		expect.Says(t, api.call("GET /v1/jobs/products/outbox?cursor=1").body, `[{"id":2,`, `"next_cursor":null`)

		api.expectError("400 INVALID_REQUEST", `POST /v1/outbox/1/resolve {}`)
		api.expectError("400 INVALID_REQUEST", `POST /v1/outbox/1/resolve {"resolution":"ours","payload":[]}`)
		api.expectError("404 NOT_FOUND", `POST /v1/outbox/9/resolve {"resolution":"ours"}`)
		api.expectError("404 NOT_FOUND", `POST /v1/jobs/broken/push`)

		merged := api.call(`POST /v1/outbox/1/resolve {"resolution":"ours","payload":{"Description":"both"}}`)
		expect.Equal(t, "answer", merged.body, `{"id":1,"job":"products","status":"pending"}`)
		api.expectError("409 NOT_RESOLVABLE", `POST /v1/outbox/1/resolve {"resolution":"theirs"}`)

		expect.Equal(t, "push", api.call("POST /v1/jobs/products/push").status, http.StatusAccepted)

		api.runJob("products")
		expect.Equal(t, "rows", db.Text("SELECT id FROM products WHERE description = 'both'"), fixtures.ID(1))
	})
}

func TestOutboxInTheConsole(t *testing.T) {
	db := testdb.SQLite(t)
	api := startWithConflicts(t, db)

	expect.Says(t, api.call("GET /").body, "2 writes to resolve")

	page := api.call("GET /jobs/products/outbox").body
	expect.Says(t, page, "&lt;b&gt;theirs", "&lt;/textarea&gt;ours")
	expect.Omits(t, page, "<b>")

	mistaken := api.call("POST /jobs/products/outbox/1 resolution=ours&payload=%7Bnearly", asForm)
	expect.Equal(t, "status", mistaken.status, http.StatusBadRequest)
	expect.Says(t, mistaken.body, "not valid JSON", "{nearly</textarea>")

	api.call("POST /jobs/products/outbox/1 resolution=ours", asForm)
	api.call("POST /jobs/products/outbox/2 resolution=theirs", asForm)
	expect.Equal(t, "statuses", db.Text("SELECT status FROM tidemark_outbox ORDER BY id"), "pending; discarded")
}
