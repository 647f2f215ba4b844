package jobs

import (
	"bytes"
	"io"
	"net/http"
	"testing"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
)

// This file holds payloads to the forms that SAP CAP takes, which are fewer than OData allows.

// sentForCreate pushes one create, and returns the body of its request.
func (w *world) sentForCreate(payload string) string {
	bodies := make(chan string, 1)

	w.onWrites(func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		body, _ := io.ReadAll(r.Body) // a short body fails the comparison
		r.Body = io.NopCloser(bytes.NewReader(body))
		bodies <- string(body)

		next.ServeHTTP(rw, r)
	})

	w.addEntry("create", "", payload)
	w.run()

	if len(bodies) == 0 {
		w.Fatalf("nothing was sent for %s", payload)
	}

	return <-bodies
}

func TestV2TimeOfDayHasTwoDigitsInEachPart(t *testing.T) {
	cases := map[string]string{
		"01:02:04":   "PT01H02M04S",
		"00:00:00":   "PT00H00M00S",
		"13:20:00.5": "PT13H20M00.5S",
		"PT24H":      "PT24H00M00S",
	}

	for given, want := range cases {
		t.Run(given, func(t *testing.T) {
			w := onSQLite(t, fixtures.V2)
			w.allowWrites("Opens Edm.Time")

			expect.Equal(t, "body", w.sentForCreate(`{"Opens":"`+given+`"}`), `{"Opens":"`+want+`"}`)
		})
	}
}

func TestV2ReferenceCarriesItsKeyOnlyToCAP(t *testing.T) {
	uri := "Groups(guid'" + id(7) + "')"
	link := `"__metadata":{"uri":"` + uri + `"}`

	cases := []struct{ name, otherProperty, want string }{
		{"CAP's foreign key", "Group_Id Edm.Guid", link + `,"Id":"` + id(7) + `"`},
		{"another service's", "GroupId Edm.Guid", link},
	}

	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			w := onSQLite(t, fixtures.V2)
			w.service.Define(fixtures.Set{Name: "Groups"})
			w.allowWrites("Group Erp.Groups", c.otherProperty)

			expect.Equal(t, "body", w.sentForCreate(`{"Group@odata.bind":"`+uri+`"}`), `{"Group":{`+c.want+`}}`)
		})
	}
}

func TestDecimalThatJavaScriptWouldSpoilGoesAsText(t *testing.T) {
	cases := map[string]string{
		"0":                   `0`,
		"0.000001":            `0.000001`,
		"0.00000001":          `"0.00000001"`,
		"-0.0000009":          `"-0.0000009"`,
		"1234567890.12345678": `"1234567890.12345678"`,
	}

	for given, want := range cases {
		t.Run(given, func(t *testing.T) {
			w := onSQLite(t, fixtures.V4)
			w.allowWrites("Price Edm.Decimal")

			expect.Equal(t, "body", w.sentForCreate(`{"Price":`+given+`}`), `{"Price":`+want+`}`)
		})
	}
}

func TestV2ReferenceThatCAPWouldNotClearIsRejectedUnsent(t *testing.T) {
	w := onSQLite(t, fixtures.V2)
	w.service.Define(fixtures.Set{Name: "Groups"})
	w.allowWrites("Group Erp.Groups", "Group_Id Edm.Guid")

	w.addEntry("update", id(1), `{"Group":null}`)
	w.run()

	expect.Equal(t, "status", w.statuses(), "rejected")
	expect.Equal(t, "writes", w.writes(), "")
	expect.Says(t, *w.outbox()[0].Detail, "set Group_Id to null")
}
