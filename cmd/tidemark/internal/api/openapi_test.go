package api

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// openAPIFile has the parts of docs/openapi.yaml that the tests compare with the code.
type openAPIFile struct {
	// Paths has the operations by path, and then by method.
	Paths      map[string]map[string]openAPIOperation
	Components struct {
		Schemas map[string]openAPISchema
	}
}

type openAPIOperation struct {
	// Security is set only where the API token is not needed.
	Security []yaml.Node
}

type openAPISchema struct {
	Properties map[string]yaml.Node
}

func readOpenAPIFile(t *testing.T) openAPIFile {
	t.Helper()

	var file openAPIFile
	expect.NoError(t, yaml.Unmarshal(readProjectFile(t, "docs/openapi.yaml"), &file))

	return file
}

func TestOpenAPIFileHasTheRoutes(t *testing.T) {
	var described []string
	for path, operations := range readOpenAPIFile(t).Paths {
		for method, operation := range operations {
			described = append(described, routeLine(strings.ToUpper(method), path, operation.Security != nil))
		}
	}

	var server Server
	var served []string
	for _, route := range server.routes() {
		path := strings.TrimSuffix(route.path, "{$}")
		served = append(served, routeLine(route.method, path, route.access == openAccess))
	}

	expect.Equal(t, "routes", sortedLines(described), sortedLines(served))
}

func TestOpenAPIFileHasTheFields(t *testing.T) {
	schemas := readOpenAPIFile(t).Components.Schemas
	fullStatus := jobs.JobStatus{Disabled: true, PausedAt: &time.Time{}, Outbox: &jobs.OutboxStatus{}}

	fieldsBySchema := map[string][]string{
		"Run":             jsonFields(t, upsert.Run{}),
		"Status":          jsonFields(t, jobs.Status{}),
		"JobStatus":       jsonFields(t, fullStatus),
		"OutboxStatus":    jsonFields(t, jobs.OutboxStatus{}),
		"OutboxEntry":     jsonFields(t, jobs.OutboxEntry{}),
		"Reject":          jsonFields(t, upsert.Reject{}),
		"Change":          jsonFields(t, upsert.Change{}),
		"ChangePage":      jsonFields(t, upsert.ChangePage{}),
		"Acknowledgement": jsonFields(t, acknowledgement{}),
		"Error":           jsonFields(t, apiError{}),
	}

	for name, served := range fieldsBySchema {
		described := slices.Collect(maps.Keys(schemas[name].Properties))
		expect.Equal(t, name, sortedLines(described), sortedLines(served))
	}
}

func routeLine(method, path string, isOpen bool) string {
	return fmt.Sprintf("%s %s open=%t", method, path, isOpen)
}

// jsonFields returns the names of the fields that a value has in JSON.
func jsonFields[T any](t *testing.T, value T) []string {
	t.Helper()

	encoded, err := json.Marshal(value)
	expect.NoError(t, err)

	var fields map[string]json.RawMessage
	expect.NoError(t, json.Unmarshal(encoded, &fields))

	return slices.Collect(maps.Keys(fields))
}

func sortedLines(lines []string) string {
	sorted := slices.Sorted(slices.Values(lines))

	return strings.Join(sorted, "\n")
}
