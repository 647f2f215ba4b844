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
