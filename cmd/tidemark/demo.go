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

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/jobs"
)

const (
	demoProducts, demoOrders = 2500, 400
	demoDatabase             = "sqlite:tidemark-demo.db"
	demoConfig               = `
database: %s
log_level: error
sources:
  erp: {url: %q}
jobs:
  demo_products: {source: erp, entity: General_Products_Products, deletes: hard}
  demo_orders: {source: erp, entity: Crm_Sales_SalesOrders, expand: [Lines]}
`
	demoQuery = "SELECT document_no, line_no, quantity_value, part_number FROM demo_orders o " +
		"JOIN demo_orders_lines l ON l._parent_id = o.id JOIN demo_products p ON p.id = l.product_id LIMIT 5"
)

func (a *app) demo() *cobra.Command {
	return &cobra.Command{
		Use:   "demo",
		Short: "Sync from a built-in ERP.net, change it, and sync again",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) (err error) {
			erp := fixtures.NewERP(demoProducts, demoOrders)
			server := httptest.NewServer(erp)
			defer server.Close()
			if a.config, err = jobs.Parse("demo", fmt.Appendf(nil, demoConfig, demoDatabase, server.URL+fixtures.Root), os.LookupEnv); err != nil {
				return usage(err)
			}
			if err := a.start(jobs.Options{}); err != nil {
				return err
			}
			a.narrate("A fake ERP.net has %d products, and %d sales orders with their lines.\n\n1. The first load reads everything.\n", demoProducts, demoOrders)
			if err := a.demoRun(command.Context()); err != nil {
				return err
			}
			editDemo(erp)
			a.narrate("\n2. In the source, two prices change, a product is added, and an order's lines are replaced.\n\n" +
				"3. The second run asks only from the watermark, less an overlap of 5 minutes.\n")
			if err := a.demoRun(command.Context()); err != nil {
				return err
			}
			client := `psql "$TIDEMARK_DATABASE" -c`
			if file, ok := strings.CutPrefix(cmp.Or(os.Getenv("TIDEMARK_DATABASE"), demoDatabase), "sqlite:"); ok {
				client = "sqlite3 " + file
			}
			a.narrate("\nThe changes were applied. The unchanged records came again for the overlap, and were skipped.\n\n"+
				"Look at the tables:\n  %s '%s'\n\nFor your own service, start with `tidemark init URL`.", client, demoQuery)
			return nil
		},
	}
}

func (a *app) narrate(format string, args ...any) {
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		if !a.json {
			say("%s", line)
		}
	}
}

func (a *app) demoRun(ctx context.Context) error {
	results := a.worker.Run(ctx, jobs.Request{Job: "demo_products"}, jobs.Request{Job: "demo_orders"})
	for _, r := range results {
		if r.Since != "" {
			a.narrate("%s: $filter=AggregateLastUpdateTimeUtc ge %s", r.Job, r.Since)
		} else if r.Reason != "" {
			a.narrate("%s has rows from an earlier demo, so this load overwrites them.", r.Job)
		}
	}
	return a.report(results)
}

func editDemo(erp *fixtures.Service) {
	euros := func(value json.Number) fixtures.Record { return fixtures.Record{"Value": value, "Currency": "EUR"} }
	erp.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(7), "StandardPricePerLot": euros("12.40")})
	erp.Put(fixtures.Products, fixtures.Record{"Id": fixtures.ID(1200), "StandardPricePerLot": euros("3.15")})
	erp.Put(fixtures.Products, fixtures.Record{
		"Id": fixtures.ID(demoProducts + 1), "PartNumber": "P-NEW", "Name": fixtures.Record{"EN": "Wing nut M8"}, "Active": true,
	})
	erp.Put(fixtures.Orders, fixtures.Record{"Id": fixtures.ID(1), "Lines": []fixtures.Record{{
		"Id": fixtures.ID(10), "LineNo": 10, "Product": fixtures.ID(7), "Quantity": fixtures.Record{"Value": 500, "Unit": "pcs"}, "UnitPrice": euros("12.40"),
	}}})
}
