package api

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// An apiBenchmark times requests over loopback, on each kind of database.
type apiBenchmark struct {
	// moreJobs are added to the config, and each is run once.
	moreJobs []string
	// wanted is a part of every answer.
	wanted string
	// fill adds to a database in which the job products has run once.
	fill func(testdb.DB)
	// nextRequest returns a line for testAPI.call. Its own work is not part of the 95th percentile.
	nextRequest func(*testAPI, *rand.Rand) string
}

func (bench apiBenchmark) run(b *testing.B) {
	b.Run("sqlite", func(b *testing.B) {
		bench.measure(b, testdb.SQLite(b))
	})
	b.Run("postgres", func(b *testing.B) {
		bench.measure(b, testdb.Postgres(b))
	})
}

// measure reports the 95th percentile of the requests' times.
func (bench apiBenchmark) measure(b *testing.B, db testdb.DB) {
	api := startAPI(b, db, apiToken, bench.moreJobs...)
	api.runJob("products")

	for _, line := range bench.moreJobs {
		name, _, _ := strings.Cut(line, ":")
		api.runJob(name)
	}

	bench.fill(db)

	random := rand.New(rand.NewPCG(1, 1))

	var times []time.Duration
	for b.Loop() {
		line := bench.nextRequest(api, random)

		began := time.Now()
		answer := api.call(line)
		times = append(times, time.Since(began))

		expect.Equal(b, "status", answer.status, http.StatusOK)
		expect.Equal(b, "has "+bench.wanted, strings.Contains(answer.body, bench.wanted), true)
	}

	slices.Sort(times)
	p95 := times[len(times)*95/100]
	b.ReportMetric(p95.Seconds()*1000, "p95-ms")
}

// withNumbers starts a statement that has a table n, whose column i counts from 1 to last.
func withNumbers(last int) string {
	return fmt.Sprintf("WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) ", last)
}

func BenchmarkListRunsOf100000(b *testing.B) {
	apiBenchmark{wanted: `"created_at"`, fill: fillRuns, nextRequest: nextRunsRequest}.run(b)
}

// fillRuns adds 200 runs of 20 jobs for each of the last 500 hours. About one in a hundred has failed.
func fillRuns(db testdb.DB) {
	const insert = `INSERT INTO tidemark_runs (job, kind, origin, status, created_at)
		SELECT 'job' || (i %% 20), 'run', 'schedule', CASE WHEN i %% 97 = 0 THEN 'failed' ELSE 'ok' END, '%s' FROM n`

	for hours := 500; hours > 0; hours-- {
		db.Do(withNumbers(200) + fmt.Sprintf(insert, hoursAgo(hours)))
	}
}

// nextRunsRequest picks a filter, and asks for its first or its second page.
func nextRunsRequest(api *testAPI, random *rand.Rand) string {
	filters := []string{
		"last=24h",
		"last=30d&job=job7",
		"last=30d&status=failed",
		"last=30d&job=job17&status=failed",
	}
	line := "GET /v1/runs?limit=200&" + filters[random.IntN(len(filters))]

	wantsSecondPage := random.IntN(2) == 0
	if wantsSecondPage {
		firstPage := api.getRuns(line)
		line += "&cursor=" + *firstPage.Meta.NextCursor
	}

	return line
}

const changeLogEntries = 1_000_000

func BenchmarkRead500ChangesOfAMillion(b *testing.B) {
	apiBenchmark{wanted: `"created_at"`, fill: fillChangeLog, nextRequest: nextChangesRequest}.run(b)
}

// fillChangeLog follows the log's three entries with copies of the first.
func fillChangeLog(db testdb.DB) {
	const insert = `INSERT INTO tidemark_changes
		SELECT job, 3 + i, table_name, entity_id, operation, payload, created_at
		FROM n, tidemark_changes WHERE sequence = 1`

	db.Do(withNumbers(changeLogEntries-3) + insert)
	db.Do(fmt.Sprint("UPDATE tidemark_jobs SET last_change = ", changeLogEntries))
}

func nextChangesRequest(_ *testAPI, random *rand.Rand) string {
	after := random.IntN(changeLogEntries - 500)

	return fmt.Sprint("GET /v1/jobs/products/changes?limit=500&after=", after)
}

func BenchmarkOverviewOf330Jobs(b *testing.B) {
	bench := apiBenchmark{
		wanted:      "/jobs/job328",
		fill:        fillRuns,
		nextRequest: func(*testAPI, *rand.Rand) string { return "GET /" },
	}

	for n := 1; n <= 328; n++ {
		const job = `job%d: {source: erp, entity: %s, schedule: "*/5 * * * *"}`
		bench.moreJobs = append(bench.moreJobs, fmt.Sprintf(job, n, fixtures.Groups))
	}

	bench.run(b)
}
