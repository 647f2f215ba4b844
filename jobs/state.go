package jobs

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/odata"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A state is what a job remembers between runs. It is stored as JSON.
type state struct {
	Definition definition     `json:"definition"`
	Mark       watermark.Mark `json:"mark"`
	// Cursor is the place of a source that keeps its own.
	Cursor string `json:"cursor,omitempty"`
	// Watermark shows Mark or Cursor to people.
	Watermark *string `json:"watermark"`
	// Reload says why runs must be full resyncs, until one has finished.
	Reload string `json:"reload,omitempty"`
	// Pass is the read that is under way, or was interrupted.
	Pass pass `json:"pass,omitzero"`
}

// A pass is one read of one window. Several runs may share it.
type pass struct {
	// ID is that of the run that began it, and Kind tells which runs may resume it.
	ID       int64           `json:"id"`
	Kind     string          `json:"kind"`
	Since    watermark.Stamp `json:"since"`
	Position string          `json:"position"`
	// Tracked says that it notes the keys that it meets, in order to delete the others.
	Tracked bool           `json:"tracked"`
	Read    watermark.Read `json:"read"`
	// Pages counts those that had records.
	Pages    int64 `json:"pages"`
	Records  int64 `json:"records"`
	Rejected int64 `json:"rejected"`
}

func (s *state) reload(reason string) { s.Reload, s.Pass = cmp.Or(s.Reload, reason), pass{} }

// encode seals secrets, since a link repeats any key that was in the request.
func (s state) encode(secrets *secret.Set) (string, error) {
	s.Cursor, s.Pass.Position = secrets.Seal(s.Cursor), secrets.Seal(s.Pass.Position)
	text, err := json.Marshal(s)
	return string(text), err
}

func decodeState(text string, secrets *secret.Set) (s state, err error) {
	if err := json.Unmarshal([]byte(cmp.Or(text, "{}")), &s); err != nil {
		return s, fmt.Errorf("the job's state in tidemark_jobs cannot be read: %w; set it to '' and the next run reads everything", err)
	}
	var ok bool
	if s.Pass.Position, ok = secrets.Unseal(s.Pass.Position); !ok {
		s.Pass = pass{}
	}
	if s.Cursor, ok = secrets.Unseal(s.Cursor); !ok {
		s.reload("a secret in its saved link has changed")
	}
	return s, nil
}

// A definition has a digest of each setting that decides which records a job reads, and how.
type definition map[string]string

func define(job *jobConfig) definition {
	sorted := func(names []string) string { return strings.Join(slices.Sorted(slices.Values(names)), ",") }
	columns, _ := json.Marshal(job.Columns) // plain strings and numbers
	d := definition{
		"url": job.source.root.String(), "entity": job.Entity, "table": job.Table, "watermark": cmp.Or(job.Watermark, odata.ERPNetStamp),
		"filter": job.Filter, "select": sorted(job.Select), "expand": sorted(job.Expand),
		"query": params(job.source.Query, job.Query).Encode(), "scope": job.Scope, "columns": string(columns),
	}
	for key, value := range d {
		d[key] = fmt.Sprintf("%.8x", sha256.Sum256([]byte(value)))
	}
	return d
}

// changes lists the settings that differ from an earlier definition. One that it did not have yet is no change.
func (d definition) changes(earlier definition) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(earlier)), func(key string) bool { return d[key] == earlier[key] })
}

func showStamp(kind watermark.Kind, s watermark.Stamp) string {
	switch {
	case !s.Valid:
		return ""
	case kind == watermark.Integer:
		return strconv.FormatInt(s.Value, 10)
	case kind == watermark.Date:
		return s.Time().Format(time.DateOnly)
	default:
		return isotime.Format(s.Time())
	}
}

// orNil returns nil for empty text.
func orNil(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}
