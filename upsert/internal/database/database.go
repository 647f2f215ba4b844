// Package database says what package upsert needs of a database. The packages postgres and
// sqlite implement it, and both must pass the one suite in contract_test.go.
package database

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/jmoiron/sqlx"

	"github.com/tidemark-sync/tidemark/internal/row"
)

// ErrBusy says that another process has a lock.
var ErrBusy = errors.New("the job is running elsewhere")

// RehearsalPatience is how long a rehearsal waits for a lock.
const RehearsalPatience = 500 * time.Millisecond

// SelectFewer is the advice for a table that is too wide.
const SelectFewer = "name fewer properties in the job's select"

// A Database is one PostgreSQL database or SQLite file. It is safe for concurrent use.
type Database interface {
	// Pool returns the connections, for single queries outside a transaction.
	Pool() *sqlx.DB

	Syntax() Syntax

	// Connect reaches the database, and reports whether it holds Tidemark's state.
	// It changes nothing, and must be called before the methods below.
	Connect(ctx context.Context) (hasState bool, err error)

	// Inspect describes the table with the given name, which need not exist.
	Inspect(ctx context.Context, name string) (Table, error)

	// Begin starts a transaction that writes for a job. With no job, it starts one that changes
	// shared state: of those, one runs at a time over all processes.
	Begin(ctx context.Context, job string) (Tx, error)

	// BeginRehearsal starts a transaction that is never committed, and waits at most RehearsalPatience for a lock.
	BeginRehearsal(ctx context.Context) (Tx, error)

	// Lock takes a lock that lasts until it is released or the process ends. It fails with ErrBusy if it is taken.
	Lock(ctx context.Context, name string) (release func(), err error)

	// IsLocked reports whether any process has a lock.
	IsLocked(ctx context.Context, name string) (bool, error)

	// Storable returns text with JSON's \u escape in place of each character that the database's encoding lacks.
	// It may need a connection of the pool.
	Storable(ctx context.Context, text string) (string, error)

	// Explain says what an error of the driver means, and what to try.
	Explain(err error) *Error
}

// A Tx is one transaction.
type Tx interface {
	sqlx.QueryerContext
	sqlx.ExecerContext

	// Insert adds lines to a table.
	Insert(ctx context.Context, into Target, lines Lines) error

	// Upsert is Insert, but a line replaces the row that has its key. No two lines may share a key.
	Upsert(ctx context.Context, into Target, lines Lines) error

	// HasTable reports whether there is a table of that name beside the state.
	HasTable(ctx context.Context, name string) (bool, error)

	// PrepareDDL keeps the DDL that follows from racing another process's, and from waiting long behind readers.
	PrepareDDL(ctx context.Context) error

	// ChangeKey gives a table another primary key, under which its rows must already be unique and not null.
	// All else that the table has, and that names it, stays.
	ChangeKey(ctx context.Context, change KeyChange) error

	// SkipFlush lets Commit return before the transaction is on disk, where commits still stay in order.
	SkipFlush(ctx context.Context) error

	Commit() error

	// End undoes whatever was not committed, and frees the connection.
	End()
}

// Syntax writes the SQL that differs between databases.
type Syntax interface {
	// TypeName returns the type that a column is declared with, which may be none.
	TypeName(t row.Type) string

	// TableOptions returns what follows the columns of a new table with the given key.
	TableOptions(key []Column) string

	// CheckLimits fails if the database cannot have such a table, or no row of it that has all its values.
	CheckLimits(table Target) error

	// StateDDL fills in the types {time}, {bytes} and {serial} in a migration, and the time {now}.
	// A line that starts with {postgres only} does nothing elsewhere.
	StateDDL(migration string) string

	// Widen returns the statements that change a column to a type that holds more.
	Widen(table Table, column string, from, to row.Type) []string

	// RenameTable returns the statement that gives a table another name in the same schema.
	RenameTable(table Table, name string) string

	// SetComment returns the statements, if any, that give a comment to a column or, with no column, to the table.
	SetComment(table Table, column, comment string) []string

	// InlineComment returns what, if anything, keeps a line of comment at its place in CREATE TABLE.
	InlineComment(comment string) string

	// Retype returns the statements that give a column the type and the values of a spare one.
	Retype(table Table, column, spare Column) []string

	// RespellKey returns the statements that make equal values of a new key's columns equal as keys.
	RespellKey(change KeyChange) []string

	// DescribeKeyChange shows people what Tx.ChangeKey does.
	DescribeKeyChange(change KeyChange) string

	// DeferChecks returns what puts off the checks of constraints that can wait, and what
	// runs those checks. Each is empty, or a statement with its semicolon.
	DeferChecks() (deferChecks, runChecks string)

	// KeyList returns the relation k(k0, k1…, n) of some keys, numbered from 1, and its arguments from $1 on.
	KeyList(key []Column, keys []row.Key) (relation string, args []any)

	// JoinByKey joins a table, as t, to a KeyList, by looking each key up.
	JoinByKey(quotedTable string, key []Column) string

	// Now returns the cell for the time at which a transaction began, given that time by our own clock.
	Now(ours string) string

	// AsText returns an expression for a column's value, as text that its row.Type reads. Bytes come in hexadecimal.
	AsText(expression string, t row.Type) string
}

// A Table is what a database has under a name.
type Table struct {
	Name   string
	Quoted string

	// Columns has the names that are taken in the table. It is empty if the table does not exist.
	Columns []string

	// TextColumns has those that would turn a number into text.
	TextColumns []string

	// Comments has the columns' comments by their names, and the table's under no name.
	// TakesComments says that this user can change them.
	Comments      map[string]string
	TakesComments bool

	// KeyName is the name of its primary key, where keys have names.
	KeyName string

	// Prepare has the statements that must run before the table can be created, such as for its schema.
	Prepare []string
}

// Exists reports whether the database has the table.
func (t Table) Exists() bool { return len(t.Columns) > 0 }

// A KeyChange replaces the primary key of a table.
type KeyChange struct {
	Table    Table
	From, To []Column
}

// A Column is a name and a type.
type Column struct {
	Name string
	Type row.Type

	// KeptAsText marks a Decimal column whose type is that of text, as earlier releases made them on SQLite.
	KeptAsText bool
}

// StoredType returns the type in which the database holds the column's values.
func (c Column) StoredType() row.Type {
	if c.KeptAsText {
		return row.Text
	}

	return c.Type
}

// A Target is the columns of a table that lines go into.
type Target struct {
	Quoted  string
	Columns []Column

	// Keys is how many of the first columns make the primary key.
	Keys int
}

// Key returns the columns of the primary key.
func (t Target) Key() []Column { return t.Columns[:t.Keys] }

// Lines yields lines in the format of package row. Each is valid only until the next is asked for.
type Lines = iter.Seq[[]byte]

// An Error is any error of a database.
type Error struct {
	// Err includes what to try, where that is known.
	Err error

	// Refusal is set if the database refused a row for its values, and says why.
	Refusal error

	// Contended says that the only fault was a lock of another session's.
	Contended bool
}

func (e *Error) Error() string { return "database: " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }
