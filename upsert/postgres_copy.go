package upsert

import (
	"cmp"
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
)

// COPY cannot overwrite, so lines that may meet their key go through a temporary table.
func (*postgres) insert(ctx context.Context, tx *Tx, into target, lines lines, overwrite bool) error {
	columns := names(into.columns)
	if !overwrite {
		return copyIn(ctx, tx, into.table, columns, lines)
	}
	const stage = "pg_temp.tidemark_stage"
	if err := tx.exec(ctx, fmt.Sprintf("CREATE TABLE %s AS SELECT %s FROM %s WITH NO DATA", stage, columns, into.table)); err != nil {
		return err
	}
	if err := copyIn(ctx, tx, stage, columns, lines); err != nil {
		return err
	}
	return tx.exec(ctx, fmt.Sprintf("INSERT INTO %s (%s) SELECT * FROM %s%s; DROP TABLE %[3]s", into.table, columns, stage, into.conflictClause()))
}

// A copier is lib/pq's COPY statement, which takes finished lines. database/sql hides that method.
type copier interface {
	CopyData(ctx context.Context, lines string) (driver.Result, error)
	Close() error
}

// copyChunk is a little more than lib/pq buffers, so that each call is one write.
const copyChunk = 64 << 10

func copyIn(ctx context.Context, tx *Tx, table, columns string, lines lines) error {
	var failure error
	err := tx.conn.Raw(func(conn any) error {
		// Told of a bad connection, Raw would wait to close it until the transaction has ended: for ever.
		failure = copyOn(ctx, conn, fmt.Sprintf("COPY %s (%s) FROM STDIN", table, columns), lines)
		return nil
	})
	return cmp.Or(err, failure)
}

func copyOn(ctx context.Context, conn any, query string, lines lines) error {
	preparer, ok := conn.(driver.ConnPrepareContext)
	if !ok {
		return errors.New("the driver cannot prepare a COPY")
	}
	statement, err := preparer.PrepareContext(ctx, query)
	if err != nil {
		return err
	}
	stream, ok := statement.(copier)
	if !ok {
		return errors.Join(errors.New("the driver has no CopyData"), statement.Close())
	}
	err = send(ctx, stream, lines)
	// The server's objections come late, and are the cause of any earlier error.
	return cmp.Or(stream.Close(), err)
}

func send(ctx context.Context, stream copier, lines lines) error {
	chunk := make([]byte, 0, 2*copyChunk)
	flush := func() error {
		if len(chunk) == 0 || ctx.Err() != nil {
			return ctx.Err()
		}
		// CopyData adds the last newline, and would start a goroutine for a context that can end.
		_, err := stream.CopyData(context.WithoutCancel(ctx), string(chunk[:len(chunk)-1]))
		chunk = chunk[:0]
		return err
	}
	for line := range lines {
		if chunk = append(append(chunk, line...), '\n'); len(chunk) >= copyChunk {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	return flush()
}
