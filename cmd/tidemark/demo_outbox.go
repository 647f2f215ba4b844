package main

import (
	"context"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// writeBack shows a write that is applied, and one that is a conflict.
func (c *demoCommand) writeBack(ctx context.Context, erp *fixtures.Service) error {
	const job = "demo_orders"

	err := c.addUpdates(ctx, job, `{"Notes":"Call before delivery"}`, fixtures.ID(2), fixtures.ID(3))
	if err != nil {
		return err
	}

	erp.Put(fixtures.Orders, fixtures.Record{"Id": fixtures.ID(3), "Notes": "Leave at gate 4"})

	c.narrate("4. An app inserts a note for two orders into tidemark_outbox. Meanwhile a clerk")
	c.narrate("   gives one of them another note. The next run pushes, and then pulls.\n")

	results := c.app.worker.Run(ctx, jobs.Request{Job: job})
	if err := c.app.reportResults(results); err != nil {
		return err
	}

	conflicts, err := c.app.worker.Outbox(ctx, upsert.EntryFilter{Job: job, OnlyTroubled: true, Limit: 1})
	if err != nil {
		return err
	}

	for _, entry := range conflicts {
		c.narrate("\nOne note was written. The other would have undone the clerk's, so it waits:\n")
		printEntry(entry)

		if _, err := c.app.worker.Resolve(ctx, entry.ID, jobs.Resolution{}); err != nil {
			return err
		}

		c.narrate("\nThe demo keeps the clerk's, as `tidemark resolve %d theirs` would.\n", entry.ID)
	}

	return nil
}

// addUpdates inserts entries into the outbox, which a user's program does with SQL.
func (c *demoCommand) addUpdates(ctx context.Context, job, payload string, keys ...string) error {
	for _, key := range keys {
		entry := upsert.Entry{Job: job, Operation: "update", Key: &key, Payload: &payload}

		if err := c.app.worker.Store().AddEntry(ctx, entry); err != nil {
			return err
		}
	}

	return nil
}
