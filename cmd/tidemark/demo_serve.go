package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/api"
	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/terminal"
	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/wholesaler"
	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/jobs"
)

// servedDemoConfig takes the API's token and the service's URL. Its database is in a folder that is removed at the end.
const servedDemoConfig = `
api_token: %s
log_level: error
sources:
  erp: {url: %q, rate_limit: none}
  warehouse: {url: %[2]q, rate_limit: none}
defaults: {source: erp, schedule: "@every 5s", stale_after: 2m}
jobs:
  products: {entity: General_Products_Products, history: true}
  product_groups: {entity: General_Products_ProductGroups}
  orders: {entity: Crm_Sales_SalesOrders, key: [Id], expand: [Lines], history: true}
  customers: {entity: Crm_Customers, push: true}
  stock_moves: {source: warehouse, entity: Logistics_Inventory_StoreMoves, page_size: 250}
`

// serveConsole serves the jobs of a fake ERP.net that keeps changing.
func (c *demoCommand) serveConsole(ctx context.Context) error {
	business := wholesaler.New()

	source := httptest.NewServer(business)
	defer source.Close()

	folder, err := os.MkdirTemp("", "tidemark-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)

	// Of the environment, only the address and the token count. No real database is to get these tables.
	environment := func(name string) (string, bool) {
		if name != "TIDEMARK_LISTEN" && name != "TIDEMARK_API_TOKEN" {
			return "", false
		}

		return os.LookupEnv(name)
	}

	text := fmt.Appendf(nil, servedDemoConfig, "demo-"+strings.ToLower(rand.Text()), source.URL+fixtures.Root)

	config, err := jobs.Parse(filepath.Join(folder, "tidemark.yaml"), text, environment)
	if err != nil {
		return usageError(err)
	}

	serve := &serveCommand{app: c.app, metrics: api.NewMetrics(config)}

	server, listener, err := serve.listen(ctx, config)
	if err != nil {
		return err
	}

	// The database closes before its folder goes.
	defer c.app.close()

	if err := c.stageConflict(ctx, business); err != nil {
		return err
	}

	console := url.URL{Scheme: "http", User: url.UserPassword("demo", config.APIToken), Host: listener.Addr().String()}

	terminal.Printf("The console is at %s/", &console)
	terminal.Printf("If the browser asks, the password is the part between the colon and the @.")
	terminal.Printf("The job customers has rejects and a conflict, and stock_moves has a slow first load.")
	terminal.Printf("Ctrl-C ends the demo.")

	go business.Trade(ctx)

	return serve.serve(ctx, server, listener, nil)
}

// stageConflict loads the customers, and writes to two of them. A clerk in the ERP has just changed the second.
func (c *demoCommand) stageConflict(ctx context.Context, business *wholesaler.Business) error {
	if loaded := c.app.worker.Run(ctx, jobs.Request{Job: "customers"})[0]; loaded.Error != nil {
		return errors.New(*loaded.Error)
	}

	business.Put(wholesaler.Customers, fixtures.Record{"Id": fixtures.ID(2), "PaymentTermDays": 14})

	return c.addUpdates(ctx, "customers", `{"PaymentTermDays":60}`, fixtures.ID(1), fixtures.ID(2))
}
