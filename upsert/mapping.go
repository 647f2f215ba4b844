package upsert

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// A mapping is a row of tidemark_tables. It says whose a table is, and which column holds which property.
type mapping struct {
	Name string `db:"name"`
	Job  string `db:"job"`

	// Root is the name of the job's own table, and Path the way from its records to this table's rows.
	Root string `db:"root"`
	Path string `db:"path"`

	// Columns is a JSON list of mappedColumn, of which the first Keys make the key.
	Keys    int    `db:"key_columns"`
	Columns string `db:"columns"`

	// CommentDigest is that of the comment that Tidemark last gave the table.
	CommentDigest string `db:"comment_digest"`

	// Todo is what has been left for the table's next plan.
	Todo string `db:"todo"`
}

// The values of a mapping's Todo.
const (
	todoRefill  = "refill"
	todoOrphans = "orphans"

	// todoCatchUp marks a history that has missed some writes. It stays until those have been made up for.
	todoCatchUp = "catch up"
)

func (m mapping) columns() ([]mappedColumn, error) {
	var columns []mappedColumn
	if err := json.Unmarshal([]byte(m.Columns), &columns); err != nil {
		return nil, fmt.Errorf("tidemark_tables has no readable columns for %s: %w", m.Name, err)
	}

	if m.Keys < 1 || m.Keys > len(columns) {
		return nil, fmt.Errorf("tidemark_tables has no key for %s", m.Name)
	}

	return columns, nil
}

// A mappedColumn is a row.Column that has been given its name for good. Its JSON is stored data.
type mappedColumn struct {
	Path string   `json:"path"`
	Name string   `json:"name"`
	Type row.Type `json:"type"`

	// Retired marks the column of a property that is no longer read.
	Retired bool `json:"retired,omitempty"`

	// Chosen marks the columns of a key that the job's config named.
	Chosen bool `json:"chosen,omitempty"`

	// CommentDigest is that of the comment that Tidemark last gave the column.
	CommentDigest string `json:"comment_digest,omitempty"`

	// keptAsText is found from the table, and not stored. See database.Column.
	keptAsText bool

	columnShape
}

// The paths of the columns in which a child keeps the keys of the rows above it start with these.
// Directly below the job's own table, the parent is the root, and there are only the parent's.
const (
	parentPrefix = "@parent/"
	rootPrefix   = "@root/"
)

func (c mappedColumn) isInherited() bool {
	return strings.HasPrefix(c.Path, parentPrefix) || strings.HasPrefix(c.Path, rootPrefix)
}

// prefixOfRootKey returns the prefix of those of a child's columns that hold the key of the job's own table.
func prefixOfRootKey(columns []mappedColumn) string {
	if strings.HasPrefix(columns[0].Path, rootPrefix) {
		return rootPrefix
	}

	return parentPrefix
}

func findColumn(columns []mappedColumn, path string) (_ mappedColumn, found bool) {
	i := slices.IndexFunc(columns, func(c mappedColumn) bool { return c.Path == path })
	if i < 0 {
		return mappedColumn{}, false
	}

	return columns[i], true
}

func (c mappedColumn) quoted() string { return database.Quote(c.Name) }

func (c mappedColumn) column() database.Column {
	return database.Column{Name: c.Name, Type: c.Type, KeptAsText: c.keptAsText}
}

func (tx *Tx) saveMapping(ctx context.Context, m mapping) error {
	const save = `INSERT INTO tidemark_tables (name, job, root, path, key_columns, columns, comment_digest, todo)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
		ON CONFLICT (name) DO UPDATE SET job = excluded.job, root = excluded.root, path = excluded.path,
			key_columns = excluded.key_columns, columns = excluded.columns,
			comment_digest = excluded.comment_digest, todo = excluded.todo`

	return tx.exec(ctx, save, m.Name, m.Job, m.Root, m.Path, m.Keys, m.Columns, m.CommentDigest, m.Todo)
}
