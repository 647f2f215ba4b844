package upsert

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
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

var changesTarget = jobTarget("tidemark_changes",
	"sequence", "table_name", "entity_id", "operation", "payload", "created_at")

// LogChanges appends rows and tombstones to the job's change log. A job has one
// writer, and the counter commits with the entries, so the numbers have no gaps.
func (tx *Tx) LogChanges(ctx context.Context, t *Table, rows []*row.Row) error {
	if len(rows) == 0 {
		return nil
	}

	tx.mustLast = true

	const reserve = "UPDATE tidemark_jobs SET last_change = last_change + $2 WHERE job = $1 RETURNING last_change - $2"

	var before int64
	if err := tx.get(ctx, &before, reserve, tx.job, len(rows)); err != nil {
		return err
	}

	return tx.insert(ctx, changesTarget, func(yield func([]byte) bool) {
		for i, r := range rows {
			if !yield(tx.changeLine(t, before+1+int64(i), r)) {
				return
			}
		}
	})
}

func (tx *Tx) changeLine(t *Table, sequence int64, r *row.Row) []byte {
	number := strconv.FormatInt(sequence, 10)
	table := t.own().name
	key := r.Key.String()

	if r.Deleted {
		return tx.jobLine(&number, &table, &key, new("delete"), nil, &tx.now)
	}

	payload := string(t.payload(r))

	return tx.jobLine(&number, &table, &key, new("upsert"), &payload, &tx.now)
}

// payload returns a row as a JSON object, with a list for each child table.
func (t *Table) payload(r *row.Row) rawjson.Value {
	object := t.own().object(r.Line)

	for i, p := range t.children() {
		list := rawjson.Value("[]")

		for _, child := range r.Children {
			if child.Table == i+1 {
				list = list.Append(p.object(child.Line))
			}
		}

		object = object.With(p.name, list)
	}

	return object
}

// object returns a line as a JSON object, by the names of its columns.
func (p part) object(line row.Line) rawjson.Value {
	var object rawjson.Value

	for i, cell := range line.Cells() {
		column := p.Columns[i]
		object = object.With(column.Name, column.Type.ToJSON(cell))
	}

	return object
}

// logBounds are the numbers of a change log's last entry, and of the last that has been compacted.
type logBounds struct {
	Latest    int64 `db:"last_change"`
	Compacted int64 `db:"compacted_to"`
}

func (s *Store) logBounds(ctx context.Context, job string) (logBounds, error) {
	found, err := selectAll[logBounds](ctx, s, "SELECT last_change, compacted_to FROM tidemark_jobs WHERE job = $1", job)
	if err != nil || len(found) == 0 {
		return logBounds{}, err
	}

	return found[0], nil
}

// Changes returns the entries after a position, or ErrCompacted if some of them are no longer kept.
// A page ends before its limit once its payloads make 4 MiB.
func (s *Store) Changes(ctx context.Context, job string, after int64, limit int) (ChangePage, error) {
	const mostBytes = 4 << 20

	entries, err := s.changesBetween(ctx, job, after, after+int64(limit), mostBytes)
	if err != nil {
		return ChangePage{}, err
	}

	// The bounds are read second, so that they show any compaction that the entries do.
	bounds, err := s.logBounds(ctx, job)
	if err != nil {
		return ChangePage{}, err
	}

	if after < bounds.Compacted {
		return ChangePage{}, fmt.Errorf("%w; the log now starts after %d", ErrCompacted, bounds.Compacted)
	}

	last := after
	if len(entries) > 0 {
		last = entries[len(entries)-1].Sequence
	}

	return ChangePage{Entries: entries, Last: last, Latest: bounds.Latest, HasMore: last < bounds.Latest}, nil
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

	const advance = `INSERT INTO tidemark_readers AS r VALUES ($1, $2, $3, $4)
		ON CONFLICT (job, reader) DO UPDATE SET
			sequence = CASE WHEN excluded.sequence > r.sequence THEN excluded.sequence ELSE r.sequence END,
			acknowledged_at = excluded.acknowledged_at
		RETURNING sequence`

	err = s.exclusively(ctx, func(tx *Tx) error {
		return tx.get(ctx, &position, advance, job, reader, sequence, tx.now)
	})

	return position, err
}
