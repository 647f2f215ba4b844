package main

import (
	"context"
	"fmt"
	"time"
)

const (
	trickleChanges = 100
	smallTableRows = 20_000
	largeTableRows = 2_000_000
)

// measureTrickle shows whether a run with few changes takes longer when its table is large.
func measureTrickle(ctx context.Context, r *rig) error {
	// This scenario changes the source's rows, so it takes a generation that no other one uses.
	if err := r.reset(ctx, sourceSettings{rows: smallTableRows, generation: 2}); err != nil {
		return err
	}

	if _, err := r.tidemark(ctx, invocation{}, inserted(smallTableRows)); err != nil {
		return err
	}

	inSmallTable, err := timeTrickle(ctx, r, invocation{})
	if err != nil {
		return err
	}

	if err := growTable(ctx, r); err != nil {
		return err
	}

	inLargeTable, err := timeTrickle(ctx, r, invocation{})
	if err != nil {
		return err
	}

	printTime("100 changes in 20,000 rows", inSmallTable)
	printTimeAgainst("100 changes in 2,000,000 rows", inLargeTable, inSmallTable, "that")

	return nil
}

// timeTrickle returns the best time of a run that finds trickleChanges changes.
func timeTrickle(ctx context.Context, r *rig, how invocation) (time.Duration, error) {
	return bestTime(func() (time.Duration, error) {
		if err := r.source.change(ctx, trickleChanges); err != nil {
			return 0, err
		}

		run, err := r.tidemark(ctx, how, updated(trickleChanges))

		return run.took, err
	})
}

// growTable makes the small table large, with copies of its rows under new keys.
func growTable(ctx context.Context, r *rig) error {
	const copyRows = `INSERT INTO products
		SELECT (jsonb_populate_record(p, jsonb_build_object('id', gen_random_uuid()))).*
		FROM products AS p, generate_series(2, %d) LIMIT %d`

	statement := fmt.Sprintf(copyRows, largeTableRows/smallTableRows, largeTableRows-smallTableRows)

	return r.database.exec(ctx, statement, "CHECKPOINT")
}
