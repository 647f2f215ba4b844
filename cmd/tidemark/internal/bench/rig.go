package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/tidemark-sync/tidemark/fixtures"
)

const pageSize = 1000

// configTemplate takes the database, the service's URL, the concurrency, the overlap, the page size and history.
const configTemplate = `
database: %q
sources: {erp: {url: %q, rate_limit: none, concurrency: %d}}
jobs:
  products: {source: erp, entity: Products, overlap: %s, page_size: %d, history: %t}
  orders: {source: erp, entity: Orders, expand: [Lines]}
`

// A rig is what scenarios measure with: a newly built binary, a fake source, and a database of their own.
type rig struct {
	size sizes
	// folder holds the binary, its config, and any files that scenarios make.
	folder   string
	database *database
	source   *source
}

// newRig builds the binary from the current folder, which must be the repository's root.
func newRig(ctx context.Context, server string, size sizes) (*rig, error) {
	r := &rig{size: size}
	if err := r.setUp(ctx, server); err != nil {
		r.close(ctx)
		return nil, err
	}

	return r, nil
}

func (r *rig) setUp(ctx context.Context, server string) error {
	var err error
	r.folder, err = os.MkdirTemp("", "tidemark-bench-")
	if err != nil {
		return err
	}

	if _, err := runProcess(ctx, "go", "build", "-o", r.folder, "./cmd/tidemark"); err != nil {
		return err
	}

	r.database, err = createDatabase(ctx, server)
	if err != nil {
		return err
	}

	r.source, err = startSource(ctx)

	return err
}

// close removes as much of the rig as has been set up.
func (r *rig) close(ctx context.Context) {
	if r.source != nil {
		r.source.stop()
	}

	if r.database != nil {
		_ = r.database.drop(ctx) // psql has printed the cause
	}

	_ = os.RemoveAll(r.folder) // the system clears its temporary folder in the end
}

// reset gives the source its rows, and empties the database.
func (r *rig) reset(ctx context.Context, settings sourceSettings) error {
	if err := r.source.set(ctx, settings); err != nil {
		return err
	}

	return r.database.empty(ctx)
}

// An invocation says how to run the binary on one job. Each field may be left out.
type invocation struct {
	// job is products by default.
	job string
	// command is run by default.
	command string
	// database is the rig's by default.
	database string
	// overlap is 5m by default.
	overlap string
	// concurrency is 1 by default.
	concurrency int
	// history has the job products keep one.
	history bool
}

// A count is a field of the binary's JSON output, with the value that it must have.
type count struct {
	field string
	value int
}

func inserted(rows int) count  { return count{field: "inserted", value: rows} }
func updated(rows int) count   { return count{field: "updated", value: rows} }
func unchanged(rows int) count { return count{field: "unchanged", value: rows} }
func missing(rows int) count   { return count{field: "missing", value: rows} }

// tidemark runs the binary, and checks one of its counts, so that no figure comes from work that was not done.
func (r *rig) tidemark(ctx context.Context, how invocation, want count) (measurement, error) {
	configPath, err := r.writeConfig(how)
	if err != nil {
		return measurement{}, err
	}

	binary := filepath.Join(r.folder, "tidemark")
	command := cmp.Or(how.command, "run")
	job := cmp.Or(how.job, "products")
	measured, err := runProcess(ctx, binary, command, job, "--json", "--config", configPath)
	if err != nil {
		return measurement{}, err
	}

	if !want.isIn(measured.output) {
		return measurement{}, fmt.Errorf("want %d %s, got %s", want.value, want.field, measured.output)
	}

	return measured, nil
}

// writeConfig writes the config for an invocation, and returns its path.
func (r *rig) writeConfig(how invocation) (string, error) {
	database := cmp.Or(how.database, r.database.url)
	serviceURL := r.source.origin + fixtures.Root
	concurrency := cmp.Or(how.concurrency, 1)
	overlap := cmp.Or(how.overlap, "5m")
	config := fmt.Appendf(nil, configTemplate, database, serviceURL, concurrency, overlap, pageSize, how.history)

	path := filepath.Join(r.folder, "tidemark.yaml")
	if err := os.WriteFile(path, config, 0o600); err != nil {
		return "", err
	}

	return path, nil
}

// isIn reports whether the binary's output is a JSON object with the count.
func (c count) isIn(output string) bool {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(output), &fields); err != nil {
		return false
	}

	return string(fields[c.field]) == strconv.Itoa(c.value)
}
