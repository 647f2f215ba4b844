package main

import (
	"context"
	"time"
)

// historyTimes are the times of a first load, and of reading its rows again.
type historyTimes struct {
	firstLoad   time.Duration
	noneChanged time.Duration
}

// measureHistory compares loads with and without history, in turn.
func measureHistory(ctx context.Context, r *rig) error {
	best := map[bool]historyTimes{}

	for range timedTries {
		for _, history := range []bool{false, true} {
			round, err := timeHistoryRound(ctx, r, history)
			if err != nil {
				return err
			}

			if earlier, isKnown := best[history]; isKnown {
				round.firstLoad = min(round.firstLoad, earlier.firstLoad)
				round.noneChanged = min(round.noneChanged, earlier.noneChanged)
			}

			best[history] = round
		}
	}

	printTimeAgainst("first load with history", best[true].firstLoad, best[false].firstLoad, "one without")
	printTimeAgainst("read again with history, none changed", best[true].noneChanged, best[false].noneChanged,
		"one without")

	return nil
}

func timeHistoryRound(ctx context.Context, r *rig, history bool) (historyTimes, error) {
	rows := r.size.rows
	if err := r.reset(ctx, sourceSettings{rows: rows}); err != nil {
		return historyTimes{}, err
	}

	firstLoad, err := r.tidemark(ctx, invocation{history: history}, inserted(rows))
	if err != nil {
		return historyTimes{}, err
	}

	if err := r.database.exec(ctx, "CHECKPOINT"); err != nil {
		return historyTimes{}, err
	}

	noneChanged, err := r.tidemark(ctx, invocation{history: history, overlap: "999d"}, unchanged(rows))

	return historyTimes{firstLoad: firstLoad.took, noneChanged: noneChanged.took}, err
}

// measureLongHistory shows whether a run with few changes takes longer when each row has many versions.
func measureLongHistory(ctx context.Context, r *rig) error {
	const addPast = `INSERT INTO products_history
		SELECT (jsonb_populate_record(h, jsonb_build_object(
			'_valid_from', timestamptz '2001-01-01' + n * interval '1 day',
			'_valid_to', timestamptz '2001-01-02' + n * interval '1 day'))).*
		FROM products_history AS h, generate_series(1, 50) AS n WHERE _valid_to IS NULL`

	withHistory := invocation{history: true}

	// This scenario changes the source's rows, so it takes a generation that no other one uses.
	if err := r.reset(ctx, sourceSettings{rows: smallTableRows, generation: 3}); err != nil {
		return err
	}

	if _, err := r.tidemark(ctx, withHistory, inserted(smallTableRows)); err != nil {
		return err
	}

	short, err := timeTrickle(ctx, r, withHistory)
	if err != nil {
		return err
	}

	// Otherwise the server would vacuum the new rows while the runs are timed.
	if err := r.database.exec(ctx, addPast, "VACUUM ANALYZE", "CHECKPOINT"); err != nil {
		return err
	}

	long, err := timeTrickle(ctx, r, withHistory)
	if err != nil {
		return err
	}

	printTime("100 changes, with 20,000 versions", short)
	printTimeAgainst("100 changes, with 1,020,000 versions", long, short, "that")

	return nil
}
