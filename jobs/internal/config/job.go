package config

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tidemark-sync/tidemark/jobs/internal/source/feed"
)

// A Job is one entry of jobs.
type Job struct {
	// Name and Source are filled in by Parse.
	Name   string
	Source *Source

	SourceName string `yaml:"source"`
	Entity     string `yaml:"entity"`

	// Enabled is false for a job that never runs, and is never degraded.
	Enabled bool `yaml:"enabled"`

	// Table is the job's name unless it is set. Parse puts Schema before one that names no schema itself.
	Table  string `yaml:"table"`
	Schema string `yaml:"schema"`

	// Key names the properties that tell records apart. It is the declared key when it is empty.
	Key []string `yaml:"key"`

	// Watermark is ERP.net's stamp when it is empty.
	Watermark string  `yaml:"watermark"`
	Overlap   Overlap `yaml:"overlap"`

	// PageSize is the dialect's usual one when it is zero.
	PageSize int               `yaml:"page_size"`
	Select   []string          `yaml:"select"`
	Filter   string            `yaml:"filter"`
	Expand   []string          `yaml:"expand"`
	Query    map[string]string `yaml:"query"`

	// Count and Paging are the source's unless they are set. Paging is empty for auto.
	Count  *bool  `yaml:"count"`
	Paging string `yaml:"paging"`

	// Scope and Columns are for feeds.
	Scope   string                 `yaml:"scope"`
	Columns map[string]feed.Column `yaml:"columns"`

	// Exclude, Mask, Rename and Types take the paths of properties. columns.go checks them.
	Exclude []string                `yaml:"exclude"`
	Mask    []string                `yaml:"mask"`
	Rename  map[string]string       `yaml:"rename"`
	Types   map[string]propertyType `yaml:"types"`
	maskKey *maskKey

	Schedule       Schedule `yaml:"schedule"`
	RepairSchedule Schedule `yaml:"repair_schedule"`

	// DeepRepair makes every repair compare values. Unless it is set, it does where the stamp misses an expansion.
	DeepRepair *bool `yaml:"deep_repair"`

	// StaleAfter is three missed ticks when it is zero, or a day if there is no schedule.
	StaleAfter Span `yaml:"stale_after"`

	// FindDeletes makes runs look for deletes.
	FindDeletes Frequency `yaml:"find_deletes"`

	// Deletes is soft or hard.
	Deletes string `yaml:"deletes"`

	// MaxDeletes and MaxRejects are limits for one run, and zero allows none.
	MaxDeletes Share `yaml:"max_deletes"`
	MaxRejects int   `yaml:"max_rejects"`

	// Push sends the job's entries of the outbox. SchemaVersion, for a sequence feed, is the source's unless it is set.
	Push          bool `yaml:"push"`
	SchemaVersion int  `yaml:"schema_version"`

	// History keeps each row's versions. HistoryKeep is how long an ended one stays, and zero is for ever.
	History     bool `yaml:"history"`
	HistoryKeep Span `yaml:"history_keep"`

	Changes       bool   `yaml:"changes"`
	WebhookSecret string `yaml:"webhook_secret"`
}

// SetDefaults is called before the file's values are read.
func (j *Job) SetDefaults() {
	j.Enabled = true
	j.Deletes = "soft"
	j.MaxDeletes = Share{percent: 20}
	j.MaxRejects = 100
}

// HardDeletes reports whether a row that is gone is removed, and not only marked.
func (j *Job) HardDeletes() bool { return j.Deletes == "hard" }

// namedTables lists the tables whose names follow from the config alone.
func (j *Job) namedTables() []string {
	if j.History {
		return []string{j.Table, j.Table + "_history"}
	}

	return []string{j.Table}
}

// Params returns the parameters of the job's requests: its source's, and its own over them.
func (j *Job) Params() url.Values {
	params := j.Source.Params()
	for name, value := range j.Query {
		params.Set(name, value)
	}

	return params
}

// StaleAt returns when a job that last succeeded at a time becomes stale.
func (j *Job) StaleAt(lastSuccess time.Time) time.Time {
	const missedTicks = 3

	if j.StaleAfter > 0 {
		return lastSuccess.Add(time.Duration(j.StaleAfter))
	}

	if !j.Schedule.IsSet() {
		return lastSuccess.Add(24 * time.Hour)
	}

	tick := lastSuccess
	for range missedTicks {
		tick = j.Schedule.Next(tick)
	}

	return tick
}

// A name must be able to stand in a URL's path, and be a folder's.
var jobName = regexp.MustCompile(`^[^\pC/\\]+$`)

const longestJobName = 100

// check tidies a job whose Name and Source are set, and returns its first mistake.
func (j *Job) check() *mistake {
	j.tidy()

	switch {
	case !jobName.MatchString(j.Name) || utf8.RuneCountInString(j.Name) > longestJobName:
		return mistakef("", "a job's name has up to 100 characters, and no slash or control character")
	case j.Entity == "":
		return missing("entity")
	case strings.Contains(j.Entity, "?") && !strings.Contains(j.Entity, "'"):
		return mistakef("entity", "has a query; put that in filter, select or query")
	case j.Key != nil && !isListOfNames(j.Key):
		return mistakef("key", "must list one or more properties, each once")
	case strings.Contains(j.Schema, ".") || hasControl(j.Schema):
		return mistakef("schema", "%q is not a schema's name; write it without a dot", j.Schema)
	case j.PageSize < 0:
		return mistakef("page_size", "must be more than zero")
	case j.MaxRejects < 0:
		return mistakef("max_rejects", "must be zero or more")
	case j.Watermark == "" && j.Overlap.number > 0 && !j.Overlap.isInherited:
		return mistakef("overlap", "%v", errOverlapNeedsUnit)
	}

	if err := oneOf(j.Deletes, "soft", "hard"); err != nil {
		return mistakef("deletes", "%v", err)
	}

	return firstMistake(
		checkTable(j.Table),
		checkChoice("paging", j.Paging, "link", "key"),
		j.checkKeysSuitTheDialect(),
		j.checkPush(),
		j.checkColumnNames(),
	)
}

func isListOfNames(names []string) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(names)))
	return len(names) > 0 && len(distinct) == len(names) && !slices.Contains(names, "")
}

func firstMistake(mistakes ...*mistake) *mistake { return cmp.Or(mistakes...) }

// tidy trims the job's values, and fills in those that default to others.
func (j *Job) tidy() {
	j.Table = cmp.Or(j.Table, strings.ReplaceAll(j.Name, ".", "_"))
	if j.Schema != "" && !strings.Contains(j.Table, ".") {
		j.Table = j.Schema + "." + j.Table
	}

	j.Entity = strings.Trim(j.Entity, "/ ")
	j.Filter = strings.TrimSpace(j.Filter)
	j.Watermark = strings.TrimSpace(j.Watermark)
	j.SchemaVersion = cmp.Or(j.SchemaVersion, j.Source.SchemaVersion)
	j.Count = cmp.Or(j.Count, &j.Source.Count)

	j.Paging = cmp.Or(j.Paging, j.Source.Paging)
	if j.Paging == "auto" {
		j.Paging = ""
	}
}

func checkTable(name string) *mistake {
	const longestSchema = 63

	schema, table, hasSchema := strings.Cut(name, ".")
	if !hasSchema {
		table = name
	}

	badParts := schema == "" || table == "" || len(schema) > longestSchema
	if hasControl(name) || (hasSchema && badParts) {
		return mistakef("table", "%q is not a table's name; write NAME or SCHEMA.NAME", name)
	}

	if strings.HasPrefix(strings.ToLower(table), "tidemark_") {
		return mistakef("table", "names that start with tidemark_ are kept for Tidemark's own state")
	}

	return nil
}

// checkKeysSuitTheDialect refuses the keys that the source's dialect would ignore.
func (j *Job) checkKeysSuitTheDialect() *mistake {
	dialect := cmp.Or(j.Source.Dialect, "odata")

	options := []struct {
		key      string
		isSet    bool
		forFeeds bool
	}{
		{key: "select", isSet: j.Select != nil},
		{key: "expand", isSet: j.Expand != nil},
		{key: "filter", isSet: j.Filter != ""},
		{key: "watermark", isSet: j.Watermark != ""},
		{key: "key", isSet: j.Key != nil},
		{key: "columns", isSet: j.Columns != nil, forFeeds: true},
	}

	for _, option := range options {
		if option.isSet && option.forFeeds != feed.Is(dialect) {
			return mistakef(option.key, "does not apply to a source of the dialect %s; remove it", dialect)
		}
	}

	hasScope := j.Scope != ""
	needsScope := dialect == "lamport"

	if hasScope != needsScope {
		return mistakef("scope", "is needed for the dialect lamport, and for no other")
	}

	return nil
}

func (j *Job) checkPush() *mistake {
	dialect := j.Source.Dialect

	switch {
	case j.Push && feed.Is(dialect) && !feed.TakesWrites(dialect):
		return mistakef("push", "a source of the dialect %s takes no writes; remove it", dialect)
	case j.SchemaVersion < 0:
		return mistakef("schema_version", "must be 1 or more")
	default:
		return nil
	}
}

func (j *Job) checkColumnNames() *mistake {
	for name := range j.Columns {
		isTaken := slices.Contains([]string{"type", "id", "updated_at", "data"}, name) || strings.HasPrefix(name, "_")

		if isTaken || name != strings.ToLower(name) || hasControl(name) {
			return mistakef("columns."+name,
				"choose a name in lower case that does not start with _ and is not type, id, updated_at or data")
		}
	}

	return nil
}
