package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http/httptest"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/jobs"
)

const (
	demoProducts = 2500
	demoOrders   = 400
	demoDatabase = "sqlite:tidemark-demo.db"
)

// demoConfig takes the database and the service's URL.
const demoConfig = `
database: %s
log_level: error
sources:
  erp: {url: %q}
jobs:
  demo_products: {source: erp, entity: General_Products_Products, find_deletes: true, deletes: hard}
  demo_orders: {source: erp, entity: Crm_Sales_SalesOrders, key: [Id], expand: [Lines], push: true}
`

const demoQuery = "SELECT document_no, line_no, quantity_value, part_number FROM demo_orders o " +
	"JOIN demo_orders_lines l ON l._parent_id = o.id JOIN demo_products p ON p.id = l.product_id LIMIT 5"

type demoCommand struct {
	app   *app
	serve bool
}

func newDemoCommand(app *app) *cobra.Command {
	c := &demoCommand{app: app}

	command := &cobra.Command{
		Use:     "demo",
		Short:   "Sync from a built-in ERP.net, change it, sync again, and write back",
		Example: "  tidemark demo\n  tidemark demo --serve",
		Args:    cobra.NoArgs,
		RunE:    c.run,
	}

	command.Flags().BoolVar(&c.serve, "serve", false,
		"keep the fake ERP.net changing, and serve the console until stopped")

	return command
}

func (c *demoCommand) run(command *cobra.Command, _ []string) error {
	if c.serve {
		return c.serveConsole(command.Context())
	}

	erp := fixtures.NewERP(demoProducts, demoOrders)
	erp.Writes = &fixtures.Writes{}

	server := httptest.NewServer(erp)
	defer server.Close()

	if err := c.startWorker(server.URL + fixtures.Root); err != nil {
		return err
	}

	c.narrate("A fake ERP.net has %d products, and %d sales orders with their lines.\n", demoProducts, demoOrders)
	c.narrate("1. The first load reads everything.\n")
	if err := c.sync(command.Context()); err != nil {
		return err
	}

	editDemoSource(erp)
	c.narrate("\n2. In the source, two prices change, a product is added, another is deleted,")
	c.narrate("   and an order's lines are replaced.\n")

	c.narrate("3. The second run asks only from the watermark, less an overlap of 5 minutes.")
	c.narrate("   With find_deletes it then counts the products, and narrows the difference down.\n")
	if err := c.sync(command.Context()); err != nil {
		return err
	}

	c.narrate("\nThe changes and the delete were applied.")
	c.narrate("The unchanged records came again for the overlap, and were skipped.\n")

	// The demo's JSON is the two lines of each of its two syncs.
	if !c.app.json {
		if err := c.writeBack(command.Context(), erp); err != nil {
			return err
		}
	}

	c.narrate("Look at the tables:\n  %s '%s'\n", demoSQLClient(), demoQuery)
	c.narrate("`tidemark demo --serve` shows the console. For your own service, start with `tidemark init URL`.")

	return nil
}

func (c *demoCommand) startWorker(serviceURL string) error {
	text := fmt.Appendf(nil, demoConfig, demoDatabase, serviceURL)

	config, err := jobs.Parse("demo", text, os.LookupEnv)
	if err != nil {
		return usageError(err)
	}

	return c.app.startWorker(config)
}

// sync runs both jobs, and says what they asked for and how they ended.
func (c *demoCommand) sync(ctx context.Context) error {
	results := c.app.worker.Run(ctx, jobs.Request{Job: "demo_products"}, jobs.Request{Job: "demo_orders"})

	for _, result := range results {
		if result.Since != "" {
			c.narrate("%s: $filter=AggregateLastUpdateTimeUtc ge %s", result.Job, result.Since)
		} else if result.Reason != "" {
			c.narrate("%s has rows from an earlier demo, so this load overwrites them.", result.Job)
		}
	}

	return c.app.reportResults(results)
}

// narrate prints lines of explanation, unless the output is JSON.
func (c *demoCommand) narrate(format string, args ...any) {
	if c.app.json {
		return
	}

	text := fmt.Sprintf(format, args...)
	for line := range strings.SplitSeq(text, "\n") {
		terminal.Printf("%s", line)
	}
}

// demoSQLClient returns the start of a shell command that sends a query to the demo's database.
func demoSQLClient() string {
	database := cmp.Or(os.Getenv("TIDEMARK_DATABASE"), demoDatabase)

	file, isSQLite := strings.CutPrefix(database, "sqlite:")
	if isSQLite {
		return "sqlite3 " + file
	}

	return `psql "$TIDEMARK_DATABASE" -c`
}

// editDemoSource changes two prices, adds a product, deletes one, and replaces an order's lines.
func editDemoSource(erp *fixtures.Service) {
	erp.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(7), "StandardPricePerLot": euros("12.40")})
	erp.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(1200), "StandardPricePerLot": euros("3.15")})

	erp.Put(fixtures.Products, fixtures.Record{
		"Id":         fixtures.ID(demoProducts + 1),
		"PartNumber": "P-NEW",
		"Name":       fixtures.Record{"EN": "Wing nut M8"},
		"Active":     true,
	})

	erp.Delete(fixtures.Products, fixtures.Record{"Id": fixtures.ID(1800)})

	line := fixtures.Record{
		"Id":        fixtures.ID(10),
		"LineNo":    10,
		"Product":   fixtures.ID(7),
		"Quantity":  fixtures.Record{"Value": 500, "Unit": "pcs"},
		"UnitPrice": euros("12.40"),
	}
	erp.Put(fixtures.Orders, fixtures.Record{"Id": fixtures.ID(1), "Lines": []fixtures.Record{line}})
}

func euros(amount json.Number) fixtures.Record {
	return fixtures.Record{"Value": amount, "Currency": "EUR"}
}
