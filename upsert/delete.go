package upsert

import (
	"context"
	"fmt"
	"slices"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
)

// Delete marks rows and their children as deleted or, if hard, removes them.
// That includes their children in tables that the job no longer fills.
func (tx *Tx) Delete(ctx context.Context, t *Table, keys []row.Key, hard bool) error {
	if len(keys) == 0 {
		return nil
	}

	// Children go first, for the sake of the user's foreign keys.
	for _, former := range slices.Backward(t.formerChildren) {
		condition, args := tx.belongsToRoots(t, former, keys)
		if err := tx.deleteFormer(ctx, former, hard, condition, args); err != nil {
			return err
		}
	}

	for _, p := range slices.Backward(t.parts) {
		condition, args := tx.hasKeyIn(t.rootKeyOf(p), keys)
		if err := tx.deleteWhere(ctx, p.Quoted, hard, condition, args); err != nil {
			return err
		}
	}

	return nil
}

// markOrphans marks, below some rows, the former children whose parents have been removed.
func (tx *Tx) markOrphans(ctx context.Context, t *Table, roots []row.Key) error {
	if len(roots) == 0 {
		return nil
	}

	for _, former := range t.formerChildren {
		condition, args := tx.belongsToRoots(t, former, roots)
		if err := tx.deleteFormer(ctx, former, false, condition+" AND "+former.lacksParent, args); err != nil {
			return err
		}
	}

	return nil
}

// deleteFormer deletes the rows of a former child that meet a condition, and ends their versions.
func (tx *Tx) deleteFormer(ctx context.Context, former formerChild, hard bool, condition string, args []any) error {
	toDelete := condition
	if !hard {
		toDelete += " AND c._deleted_at IS NULL"
	}

	if err := tx.deleteWhere(ctx, former.quoted, hard, toDelete, args); err != nil || former.quotedHistory == "" {
		return err
	}

	end := fmt.Sprintf("UPDATE %s AS c SET %s", former.quotedHistory, endingOpenVersions(tx.now, condition))

	return tx.exec(ctx, end, args...)
}

// deleteWhere deletes the rows of a table that meet a condition, which may call it c.
func (tx *Tx) deleteWhere(ctx context.Context, quotedTable string, hard bool, condition string, args []any) error {
	if hard {
		return tx.exec(ctx, fmt.Sprintf("DELETE FROM %s AS c WHERE %s", quotedTable, condition), args...)
	}

	return tx.exec(ctx, markDeleted(quotedTable, tx.rowTime(), condition), args...)
}

// markDeleted returns the statement that marks the rows of a table that meet a condition, which may call it c.
func markDeleted(quotedTable, now, condition string) string {
	return fmt.Sprintf("UPDATE %s AS c SET _deleted_at = %s, _synced_at = %[2]s WHERE %s",
		quotedTable, database.QuoteText(now), condition)
}

// hasKeyIn returns the condition that some columns hold one of the keys, and its arguments.
func (tx *Tx) hasKeyIn(columns []database.Column, keys []row.Key) (condition string, args []any) {
	keyList, args := tx.store.syntax.KeyList(columns, keys)

	return fmt.Sprintf("(%s) IN (SELECT %s FROM %s)",
		database.Names(columns), database.KeyListNames(len(columns)), keyList), args
}

// belongsToRoots returns the condition that a former child is below one of some rows, and its arguments.
// It goes through the job's own table, whose key may have changed since the child was written.
func (tx *Tx) belongsToRoots(t *Table, former formerChild, roots []row.Key) (condition string, args []any) {
	isRoot, args := tx.hasKeyIn(t.key(), roots)

	return fmt.Sprintf("(%s) IN (SELECT %s FROM %s WHERE %s)",
		database.Names(former.toRoot.child), database.Names(former.toRoot.ancestor), t.own().Quoted, isRoot), args
}
