// Package wholesaler is the living ERP.net of `tidemark demo --serve`: a fake whose records keep changing.
package wholesaler

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
)

// Customers is the entity set that has records which do not fit.
const Customers = "Crm_Customers"

const (
	moveSet = "Logistics_Inventory_StoreMoves"
	stamp   = "AggregateLastUpdateTimeUtc"

	products  = 2500
	orders    = 400
	customers = 300
	moves     = 12_000

	// busyProducts is how many products have their prices changed, so that each soon has a history.
	busyProducts = 12
)

// A Business is the fake service.
type Business struct {
	*fixtures.Service
}

// New returns a business with a year of records. Three customers do not fit
// their own metadata, and the stock moves come slowly enough to be watched.
func New() *Business {
	b := &Business{fixtures.NewERP(products, orders)}
	b.Writes = &fixtures.Writes{}

	b.addCustomers()
	b.addMoves()

	b.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		isFullRead := !strings.Contains(r.URL.Query().Get("$filter"), stamp)

		if strings.HasSuffix(r.URL.Path, moveSet) && isFullRead {
			select {
			case <-time.After(1500 * time.Millisecond):
			case <-r.Context().Done():
			}
		}

		next.ServeHTTP(w, r)
	})

	return b
}

func (b *Business) hoursAgo(hours int) string {
	return fixtures.Stamp(b.Now().Add(-time.Duration(hours) * time.Hour))
}

func (b *Business) addCustomers() {
	b.Define(fixtures.Set{
		Name:       Customers,
		Stamp:      stamp,
		Properties: []string{stamp + " Edm.DateTimeOffset", "Number Edm.String", "PaymentTermDays Edm.Int32"},
	})

	for n := 1; n <= customers; n++ {
		customer := fixtures.Record{
			"Id":              fixtures.ID(n),
			stamp:             b.hoursAgo(customers + 1 - n),
			"Number":          fmt.Sprintf("C-%04d", n),
			"PaymentTermDays": 30,
		}

		if n%100 == 42 {
			customer["PaymentTermDays"] = "end of month"
		}

		b.Put(Customers, customer)
	}
}

func (b *Business) addMoves() {
	b.Define(fixtures.Set{
		Name:       moveSet,
		Stamp:      stamp,
		Properties: []string{stamp + " Edm.DateTimeOffset", "Product Erp." + fixtures.Products, "Pieces Edm.Int32"},
	})

	for n := 1; n <= moves; n++ {
		b.Put(moveSet, fixtures.Record{
			"Id":      fixtures.ID(n),
			stamp:     b.hoursAgo(moves + 1 - n),
			"Product": fixtures.ID(1 + n%products),
			"Pieces":  100 * (1 + n%20),
		})
	}
}

// Trade changes prices and orders until ctx ends. Now and then it deletes a product, which only a verify finds.
func (b *Business) Trade(ctx context.Context) {
	const ticksBetweenDeletes = 20

	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()

	for tick := 0; ; tick++ {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}

		for range rand.IntN(3) {
			price := json.Number(fmt.Sprintf("%d.%02d", 10+rand.IntN(10), rand.IntN(100)))

			b.Put(fixtures.Products, fixtures.Record{
				"Id":                  fixtures.ID(1 + rand.IntN(busyProducts)),
				"StandardPricePerLot": fixtures.Record{"Value": price, "Currency": "EUR"},
			})
		}

		states := []string{"New", "Released", "Closed"}
		b.Put(fixtures.Orders, fixtures.Record{"Id": fixtures.ID(1 + rand.IntN(orders)), "State": states[tick%len(states)]})

		if deleted := tick / ticksBetweenDeletes; tick%ticksBetweenDeletes == 3 && deleted < products/10 {
			b.Delete(fixtures.Products, fixtures.Record{"Id": fixtures.ID(products - deleted)})
		}
	}
}
