package upsert

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
)

// A Change is one entry of a job's change log.
type Change struct {
	Sequence int64  `db:"sequence" json:"sequence"`
	Table    string `db:"table_name" json:"table_name"`
	EntityID string `db:"entity_id" json:"entity_id"`
	// Operation is upsert or delete.
	Operation string `db:"operation" json:"operation"`
	// Payload has the row by column name, and its children by table name. It is null for a delete.
	Payload   json.RawMessage `db:"payload" json:"payload"`
	CreatedAt time.Time       `db:"created_at" json:"created_at"`
}

// A ChangePage is a stretch of a change log.
type ChangePage struct {
	Entries []Change `json:"entries"`
	// Last is where the next page starts, and Latest the end of the log.
	Last    int64 `json:"last_sequence"`
	Latest  int64 `json:"latest_sequence"`
	HasMore bool  `json:"has_more"`
}

// The faults of a position in a change log.
var (
	ErrCompacted = errors.New("the entries after that position have been compacted into the archive")
	ErrPastEnd   = errors.New("that position is past the end of the change log")
)

// LogChanges appends rows and tombstones to the job's change log. A job has one
// writer, and the counter commits with the entries, so the numbers have no gaps.
func (tx *Tx) LogChanges(ctx context.Context, t *Table, rows []*row.Row) error {
	if len(rows) == 0 {
		return nil
	}
	tx.logged = true
	var sequence int64
	err := tx.get(ctx, &sequence, "UPDATE tidemark_jobs SET last_change = last_change + $2 WHERE job = $1 RETURNING last_change - $2", tx.job, len(rows))
	if err != nil {
		return err
	}
	into := stateTarget("tidemark_changes", 2, "job", "sequence", "table_name", "entity_id", "operation", "payload", "created_at")
	return tx.insert(ctx, into, stateLines(tx, rows, func(r *row.Row) []*string {
		operation, payload := "delete", (*string)(nil)
		if !r.Deleted {
			operation, payload = "upsert", new(string(t.payload(r)))
		}
		sequence++
		return []*string{new(fmt.Sprint(sequence)), &t.parts[0].name, new(r.Key.String()), &operation, payload, &tx.now}
	}), false)
}

func (t *Table) payload(r *row.Row) rawjson.Value {
	object := t.parts[0].object(r.Line)
	for i, p := range t.parts[1:] {
		children := rawjson.Value("[]")
		for _, child := range r.Children {
			if child.Table == i+1 {
				children = children.Append(p.object(child.Line))
			}
		}
		object = object.With(p.name, children)
	}
	return object
}

func (p part) object(line row.Line) (object rawjson.Value) {
	for i, cell := range line.Cells() {
		object = object.With(p.columns[i].Name, p.columns[i].Type.ToJSON(cell))
	}
	return object
}

type logBounds struct {
	Latest    int64 `db:"last_change"`
	Compacted int64 `db:"compacted_to"`
}

func (s *Store) logBounds(ctx context.Context, job string) (logBounds, error) {
	found, err := selectAll[logBounds](ctx, s, "SELECT last_change, compacted_to FROM tidemark_jobs WHERE job = $1", job)
	if len(found) == 0 {
		return logBounds{}, err
	}
	return found[0], err
}

// Changes returns the entries after a position, or ErrCompacted if some of them are no longer kept.
func (s *Store) Changes(ctx context.Context, job string, after int64, limit int) (ChangePage, error) {
	if err := s.ready(ctx); err != nil {
		return ChangePage{}, err
	}
	page := ChangePage{Entries: []Change{}, Last: after}
	var c Change
	var payload []byte
	err := s.each(ctx, s.db, `SELECT sequence, table_name, entity_id, operation, coalesce(payload, 'null'), created_at
		FROM tidemark_changes WHERE job = $1 AND sequence > $2 AND sequence <= $3 ORDER BY sequence`,
		[]any{job, after, after + int64(limit)}, []any{&c.Sequence, &c.Table, &c.EntityID, &c.Operation, &payload, &c.CreatedAt}, func() error {
			c.Payload = payload
			page.Entries, page.Last = append(page.Entries, c), c.Sequence
			return nil
		})
	if err != nil {
		return ChangePage{}, err
	}
	// The bounds are read second, so that they show any compaction that the entries do.
	bounds, err := s.logBounds(ctx, job)
	if err == nil && after < bounds.Compacted {
		return ChangePage{}, fmt.Errorf("%w; the log now starts after %d", ErrCompacted, bounds.Compacted)
	}
	page.Latest, page.HasMore = bounds.Latest, page.Last < bounds.Latest
	return page, err
}

// Acknowledge moves a named reader's position forward, and returns where it then stands.
func (s *Store) Acknowledge(ctx context.Context, job, reader string, sequence int64) (position int64, err error) {
	bounds, err := s.logBounds(ctx, job)
	if err != nil {
		return 0, err
	}
	if sequence > bounds.Latest {
		return 0, fmt.Errorf("%w, which is at %d", ErrPastEnd, bounds.Latest)
	}
	err = s.exclusively(ctx, func(tx *Tx) error {
		return tx.get(ctx, &position, `INSERT INTO tidemark_readers AS r VALUES ($1, $2, $3, $4) ON CONFLICT (job, reader) DO UPDATE
			SET sequence = CASE WHEN excluded.sequence > r.sequence THEN excluded.sequence ELSE r.sequence END, acknowledged_at = excluded.acknowledged_at
			RETURNING sequence`, job, reader, sequence, tx.now)
	})
	return position, err
}
