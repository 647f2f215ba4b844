package api

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/upsert"
)

const (
	// defaultLast is how far back a list of runs goes, if the query has neither since nor last.
	defaultLast = "24h"
)

var runStatuses = []string{upsert.Queued, upsert.Running, upsert.OK, upsert.Failed, upsert.Interrupted}

// parseRunFilter reads the parameters of a list of runs, other than the cursor.
func parseRunFilter(query url.Values) (upsert.RunFilter, error) {
	if query.Has("last") && query.Has("since") {
		return upsert.RunFilter{}, invalidField(codeInvalidRequest, "last", "cannot be combined with since")
	}

	status := query.Get("status")
	if query.Has("status") && !slices.Contains(runStatuses, status) {
		choices := strings.Join(runStatuses, ", ")
		return upsert.RunFilter{}, invalidField(codeInvalidRequest, "status", "must be one of %s", choices)
	}

	job := query.Get("job")
	if !isStorableName(job) {
		return upsert.RunFilter{}, invalidField(codeInvalidRequest, "job", "is not a job's name")
	}

	limit, err := parseLimit(query, defaultListLimit, maxListLimit)
	if err != nil {
		return upsert.RunFilter{}, err
	}

	period, err := parsePeriod(query)
	if err != nil {
		return upsert.RunFilter{}, err
	}

	return upsert.RunFilter{
		Job:    job,
		Status: status,
		Since:  period.since,
		Until:  period.until,
		Limit:  limit,
	}, nil
}

// A period is the time in which the listed runs were created. A zero until leaves it open.
type period struct {
	since time.Time
	until time.Time
}

// parsePeriod reads since, until and last. Without since, the period starts last before its end.
func parsePeriod(query url.Values) (period, error) {
	since, err := parseTime(query, "since")
	if err != nil {
		return period{}, err
	}

	until, err := parseTime(query, "until")
	if err != nil {
		return period{}, err
	}

	if query.Has("since") {
		if query.Has("until") && until.Before(since) {
			return period{}, invalidField(codeInvalidTime, "until", "is before since")
		}

		return period{since: since, until: until}, nil
	}

	length, err := isotime.ParseSpan(cmp.Or(query.Get("last"), defaultLast))
	if err != nil {
		return period{}, invalidField(codeInvalidTime, "last", "%v", err)
	}

	end := until
	if end.IsZero() {
		end = time.Now()
	}

	return period{since: end.Add(-length), until: until}, nil
}

// parseTime reads a parameter that holds a time with a zone. It returns the zero time if the parameter is absent.
func parseTime(query url.Values, name string) (time.Time, error) {
	if !query.Has(name) {
		return time.Time{}, nil
	}

	parsed, err := isotime.ParseZoned(query.Get(name))
	if err != nil {
		return time.Time{}, invalidField(codeInvalidTime, name, "%v, with the + as %%2B", err)
	}

	return parsed, nil
}
