package upsert

import (
	"context"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// withheldReason replaces a reject's reason, which may repeat a value in any way.
const withheldReason = "it was rejected before the job's exclude or mask changed; the next full read says why"

// scrubState plans to take private values out of a job's rejects, its change log, its outbox and its past errors.
func (p *planner) scrubState(ctx context.Context, tables []*jobTable, pending *privacy.Policy) error {
	p.table.Reshaping.IsPending = true
	p.table.Reshaping.Scrubs = true

	const compacted = "SELECT EXISTS (SELECT 1 FROM tidemark_jobs WHERE job = $1 AND compacted_to > 0)"
	if err := p.store.get(ctx, &p.table.Reshaping.LogWasCompacted, compacted, p.table.job); err != nil {
		return err
	}

	job := database.Column{Name: "job"}
	digest := database.Column{Name: "digest"}
	sequence := database.Column{Name: "sequence", Type: row.Int64}
	runID := database.Column{Name: "run_id", Type: row.Int64}
	id := database.Column{Name: "id", Type: row.Int64}

	rewrites := []rewrite{
		p.rewriteText("tidemark_rejects", "record", inJSON(pending.ScrubRecord), job, digest),
		p.rewriteText("tidemark_rejects", "reason", func(string) string { return withheldReason }, job, digest),
		p.rewriteText("tidemark_runs", "error", privacy.HideQuoted, id),
		p.rewriteText("tidemark_runs", "reason", privacy.HideQuoted, id),
		p.rewriteText("tidemark_run_notes", "report", inJSON(withoutWarnings), runID),
		p.rewriteText("tidemark_jobs", "last_error", privacy.HideQuoted, job),
	}

	rewrites = append(rewrites, p.outboxRewrites(pending, id)...)

	for _, root := range tables {
		if root.mapping.Path != "" || root.mapping.isHistory() {
			continue
		}

		r := p.rewriteText("tidemark_changes", "payload", inJSON(payloadScrubber(root, tables, pending)), job, sequence)
		r.condition += " AND t.table_name = " + database.QuoteText(root.actual.Name)
		rewrites = append(rewrites, r)
	}

	shown := comment("scrub the job's rejects, change log, outbox and past errors")

	p.addStep(shown, func(ctx context.Context, tx *Tx) error {
		for _, r := range rewrites {
			if err := r.run(ctx, tx); err != nil {
				return err
			}
		}

		return nil
	})

	return nil
}

// outboxRewrites leaves the payloads of the entries that may yet be sent, which are scrubbed when they settle.
func (p *planner) outboxRewrites(pending *privacy.Policy, id database.Column) []rewrite {
	// Each object in an entry's notes has values by their paths, but for the intent, which must stay as it was sent.
	scrubNotes := func(notes rawjson.Value) rawjson.Value {
		scrubbed := rawjson.Value("{}")

		for name, value := range notes.Members() {
			if value.IsObject() && string(name) != "intent" {
				value = scrubExtra(value, pending.At(""))
			}

			if value != nil {
				scrubbed = scrubbed.With(string(name), value)
			}
		}

		return scrubbed
	}

	rewrites := []rewrite{
		p.rewriteText("tidemark_outbox", "notes", inJSON(scrubNotes), id),
		p.rewriteText("tidemark_outbox", "detail", privacy.HideQuoted, id),
	}

	for _, column := range []string{"payload", "base"} {
		r := p.rewriteText("tidemark_outbox", column, inJSON(pending.ScrubRecord), id)
		r.condition += " AND t.status IN ('applied', 'discarded')"
		rewrites = append(rewrites, r)
	}

	return rewrites
}

// withoutWarnings empties the part of a run's report that may repeat what a source said.
func withoutWarnings(report rawjson.Value) rawjson.Value {
	drop := func(rawjson.Value) rawjson.Value { return nil }

	return scrubMembers(report, map[string][]valueChange{"warnings": {drop}})
}

// rewriteText returns the rewrite of a text column in the job's rows of a state table.
func (p *planner) rewriteText(table, column string, change func(string) string, key ...database.Column) rewrite {
	return rewrite{
		quotedTable: table,
		key:         key,
		condition:   "t.job = " + database.QuoteText(p.table.job),
		from:        database.Column{Name: column},
		to:          database.Column{Name: column},
		change:      func(cell row.Cell) (row.Cell, error) { return row.AppendText(nil, change(cell.Text())), nil },
	}
}

// inJSON applies a change to text. Text that is not JSON cannot be searched for values, and is emptied.
func inJSON(change valueChange) func(string) string {
	return func(text string) string {
		value, err := rawjson.Check([]byte(text))
		if err != nil {
			return "{}"
		}

		return string(change(value))
	}
}

// payloadScrubber returns what scrubs the change log's payloads for one of the job's own tables.
func payloadScrubber(root *jobTable, tables []*jobTable, pending *privacy.Policy) valueChange {
	members := root.scrubbersByName(pending)

	for _, child := range tables {
		if child.mapping.Root != root.mapping.Root || child == root {
			continue
		}

		isExcluded := pending.At(child.mapping.Path).Action() == privacy.Exclude
		columns := child.scrubbersByName(pending)

		scrubList := func(list rawjson.Value) rawjson.Value {
			if isExcluded {
				return nil
			}

			scrubbed := rawjson.Value("[]")
			for item := range list.Items() {
				scrubbed = scrubbed.Append(scrubMembers(item, columns))
			}

			return scrubbed
		}

		members[child.actual.Name] = append(members[child.actual.Name], scrubList)
	}

	return func(payload rawjson.Value) rawjson.Value { return scrubMembers(payload, members) }
}

// scrubbersByName files the scrubber of each column under every name that it has had.
func (t *jobTable) scrubbersByName(pending *privacy.Policy) map[string][]valueChange {
	scrubbers := map[string][]valueChange{}

	// A table that was dropped and is made again has lost some columns, which the log still has.
	columns := slices.Concat(t.columns, t.before)

	for i, column := range columns {
		scrub, _ := t.scrubberOf(column, pending)
		if _, isRepeat := findColumn(columns[:i], column.Path); isRepeat || scrub == nil {
			continue
		}

		names := append([]string{column.Name}, column.FormerNames...)
		slices.Sort(names)

		for _, name := range slices.Compact(names) {
			scrubbers[name] = append(scrubbers[name], scrub)
		}
	}

	return scrubbers
}

// scrubMembers makes null of the members that are excluded, so that a payload keeps its form.
func scrubMembers(object rawjson.Value, scrubbers map[string][]valueChange) rawjson.Value {
	scrubbed := rawjson.Value("{}")

	for name, value := range object.Members() {
		for _, scrub := range scrubbers[string(name)] {
			value = scrub(value)
		}

		if value == nil {
			value = rawjson.Value("null")
		}

		scrubbed = scrubbed.With(string(name), value)
	}

	return scrubbed
}
