package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
)

const (
	pushedUpdates = 1000
	pushLatency   = 50 * time.Millisecond
)

// pushConfig takes the database, the service's URL and the concurrency.
const pushConfig = `
database: %q
sources: {erp: {url: %q, concurrency: %d}}
jobs: {items: {source: erp, entity: Items, watermark: ModifiedAt, push: true}}
`

// measurePush shows how many requests an update takes, and how much of a source's latency parallel ones hide.
func measurePush(ctx context.Context, r *rig) error {
	serial, requests, err := timePush(ctx, r, 1)
	if err != nil {
		return err
	}

	const figure = "%6.3f s  %5.2f requests each"
	printFigure("1,000 updates at 50 ms, concurrency: 1", figure, serial.Seconds(), float64(requests)/pushedUpdates)

	parallel, requests, err := timePush(ctx, r, 8)
	if err != nil {
		return err
	}

	printFigure("1,000 updates at 50 ms, concurrency: 8", figure+"  %.2f × that",
		parallel.Seconds(), float64(requests)/pushedUpdates, parallel.Seconds()/serial.Seconds())

	return nil
}

// timePush has a service of its own, which mostly waits, and so takes nothing from the worker.
func timePush(ctx context.Context, r *rig, concurrency int) (took time.Duration, requests int64, err error) {
	const addUpdates = `INSERT INTO tidemark_outbox (job, operation, key, payload)
		SELECT 'items', 'update', id, '{"Name":"pushed"}' FROM items`

	service := newWritableService()

	server := httptest.NewServer(service)
	defer server.Close()

	config := filepath.Join(r.folder, "tidemark.yaml")
	text := fmt.Appendf(nil, pushConfig, r.database.url, server.URL+fixtures.Root, concurrency)

	tidemark := func(command string) (measurement, error) {
		return runProcess(ctx, filepath.Join(r.folder, "tidemark"), command, "--config", config)
	}

	if err := errors.Join(os.WriteFile(config, text, 0o600), r.database.empty(ctx)); err != nil {
		return 0, 0, err
	}

	if _, err := tidemark("run"); err != nil {
		return 0, 0, err
	}

	if err := r.database.exec(ctx, addUpdates); err != nil {
		return 0, 0, err
	}

	var counted atomic.Int64

	service.Intercept(func(w http.ResponseWriter, request *http.Request, next http.Handler) {
		if !strings.HasSuffix(request.URL.Path, "$metadata") {
			counted.Add(1)
			time.Sleep(pushLatency)
		}

		next.ServeHTTP(w, request)
	})

	pushed, err := tidemark("push")
	if err != nil {
		return 0, 0, err
	}

	for _, item := range service.Records("Items") {
		if item["Name"] != "pushed" {
			return 0, 0, fmt.Errorf("an update was not made: %v", item)
		}
	}

	return pushed.took, counted.Load(), nil
}

func newWritableService() *fixtures.Service {
	service := fixtures.NewService(fixtures.V4)
	service.Writes = &fixtures.Writes{}
	service.Define(fixtures.Set{
		Name:       "Items",
		Stamp:      "ModifiedAt",
		Properties: []string{"ModifiedAt Edm.DateTimeOffset", "Name Edm.String"},
	})

	for n := 1; n <= pushedUpdates; n++ {
		service.Put("Items", fixtures.Record{"Id": fixtures.ID(n), "Name": "as it was"})
	}

	return service
}
