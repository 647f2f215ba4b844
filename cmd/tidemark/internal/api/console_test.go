package api

import (
	"net/http"
	"strings"
	"testing"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
	"github.com/tidemark-sync/tidemark/upsert"
)

var asForm = header{name: "Content-Type", value: "application/x-www-form-urlencoded"}

func (a *testAPI) queue() []upsert.Run {
	a.t.Helper()

	queue, err := a.server.worker.Store().Queue(a.t.Context())
	expect.NoError(a.t, err)

	return queue
}

func TestEveryPageShowsWhatASourceSaysAsText(t *testing.T) {
	t.Parallel()

	testdb.Each(t, func(t *testing.T, db testdb.DB) {
		const markup = `<img src=x onerror="alert(1)">`

		api := startAPI(t, db, apiToken)
		api.source.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(1), "Description": markup})
		api.source.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(2), "GuaranteePeriodDays": markup})
		api.runJob("products")
		api.runJob("broken")

		pages := map[string]string{
			"/":                      "&lt;script&gt;",
			"/jobs/broken":           "&lt;script&gt;",
			"/jobs/broken/runs":      "&lt;script&gt;",
			"/runs/2":                "&lt;script&gt;",
			"/jobs/products":         "&lt;img",
			"/jobs/products/rejects": "&lt;img",
			"/?q=%3Cimg+src=x":       "&lt;img",
			"/jobs/products/row?key=" + fixtures.ID(1): "&lt;img",
		}

		for path, escaped := range pages {
			answer := api.call("GET " + path)
			expect.Equal(t, path, answer.status, http.StatusOK)
			expect.Says(t, answer.body, escaped)
			expect.Omits(t, answer.body, "<script>", "<img src=x", "://")
			expect.Says(t, answer.header.Get("Content-Security-Policy"), "default-src 'none'", "frame-ancestors 'none'")
		}
	})
}

func TestOverviewPutsTroubleFirstAndFilters(t *testing.T) {
	api := startAPI(t, testdb.SQLite(t), apiToken)
	api.runJob("products")
	api.runJob("broken")

	page := api.call("GET /").body
	expect.Says(t, page, "1 of 2 jobs degraded", "last run failed")
	expect.Equal(t, "trouble first", strings.Index(page, "/jobs/broken") < strings.Index(page, "/jobs/products"), true)

	filtered := api.call("GET /?q=FAILING").body
	expect.Says(t, filtered, "/jobs/broken")
	expect.Omits(t, filtered, "/jobs/products")
}

func TestFirstLoadThatIsUnderWayIsNoFault(t *testing.T) {
	api := startAPI(t, testdb.SQLite(t), apiToken)
	expect.Says(t, api.call("GET /jobs/products").body, "Degraded: never synced")

	api.call("POST /v1/jobs/products/run")

	page := api.call("GET /jobs/products").body
	expect.Says(t, page, "first load")
	expect.Omits(t, page, "Degraded")
}

func TestRunThatCanDeleteStartsOnlyFromItsForm(t *testing.T) {
	api := startAPI(t, testdb.SQLite(t), apiToken)
	api.runJob("products")

	for _, kind := range []string{"repair", "resync"} {
		expect.Says(t, api.call("POST /jobs/products/"+kind, asForm).body, "can delete up to 3 of the 3 live rows")
	}

	for _, mistaken := range []string{"scope=since", "scope=keys&keys=+", "scope=all&since=7d", "scope=since&since=x"} {
		answer := api.call("POST /jobs/products/resync once=a&"+mistaken, asForm)
		expect.Equal(t, mistaken, answer.status, http.StatusBadRequest)
		expect.Says(t, answer.body, `role="alert"`)
	}

	expect.Equal(t, "runs", len(api.queue()), 0)

	for range 2 {
		expect.Says(t, api.call("POST /jobs/products/resync once=b&scope=keys&keys=1%0D%0A2", asForm).body, "queued")
	}

	queue := api.queue()
	expect.Equal(t, "runs of a form that was sent twice", len(queue), 1)
	expect.Equal(t, "request", queue[0].Request, `{"ids":["1","2"]}`)
}

func TestAnotherSiteCannotPressAButton(t *testing.T) {
	api := startAPI(t, testdb.SQLite(t), apiToken)

	for _, path := range []string{"/jobs/products/run", "/jobs/products/pause", "/runs/1/cancel"} {
		api.expectError("403 FORBIDDEN", "POST "+path, header{name: "Sec-Fetch-Site", value: "cross-site"})
		api.expectError("403 FORBIDDEN", "POST "+path, header{name: "Origin", value: "https://other.example"})
		api.expectError("401 UNAUTHORIZED", "POST "+path, authorization(""))
	}

	api.expectError("401 UNAUTHORIZED", "GET /jobs/products", authorization(""))
	expect.Equal(t, "runs", len(api.queue()), 0)
}

func TestConsoleWithoutATokenIsReadOnlyAndSaysWhy(t *testing.T) {
	api := startAPI(t, testdb.SQLite(t), "")

	for _, path := range []string{"/", "/jobs/products"} {
		page := api.call("GET " + path).body
		expect.Says(t, page, "read-only", "api_token")
		expect.Omits(t, page, `method="post"`)
	}

	api.expectError("403 READ_ONLY", "POST /jobs/products/pause")
}

func TestOperatorRoutes(t *testing.T) {
	api := startAPI(t, testdb.SQLite(t), apiToken)

	expect.Equal(t, "pause", api.call("POST /v1/jobs/products/pause").body, `{"job":"products","paused":true}`)
	expect.Says(t, api.call("GET /v1/status").body, `"paused_at"`)
	expect.Says(t, api.call("GET /metrics").body, `tidemark_paused{sync_job="products"} 1`)
	expect.Equal(t, "resume", api.call("POST /v1/jobs/products/resume {}").body, `{"job":"products","paused":false}`)

	expect.Equal(t, "verify", api.call(`POST /v1/jobs/products/verify {"repair":true,"deep":true}`).status, 202)
	expect.Equal(t, "request", api.queue()[0].Kind+api.queue()[0].Request, `repair{"deep":true}`)

	expect.Equal(t, "cancel", api.call("POST /v1/runs/1/cancel").status, http.StatusAccepted)
	api.expectError("409 RUN_ENDED", "POST /v1/runs/1/cancel")
	api.expectError("404 NOT_FOUND", "POST /v1/runs/2/cancel")

	expect.Equal(t, "rejects", api.call("GET /v1/jobs/products/rejects").body,
		`{"results":[],"meta":{"next_cursor":null}}`)
	api.expectError("400 INVALID_CURSOR", "GET /v1/jobs/products/rejects?cursor=x")
	api.expectError("404 NOT_FOUND", "GET /v1/jobs/none/rejects")
}
