package jobs

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

func TestEveryTypeArrivesExactAndComparesEqual(t *testing.T) {
	cases := []struct{ edm, sent, sqlite, postgres string }{
		{"Edm.String", `"tab\t\\N \"q\" 'Мито' 🚚\r\n\\."`, "tab\t\\N \"q\" 'Мито' 🚚\r\n\\.", ""},
		{"Edm.String", `"\\N"`, `\N`, ""},
		{"Edm.Guid", `"EDF2BD2A-7E4D-E111-A06C-00155D00050A"`, "edf2bd2a-7e4d-e111-a06c-00155d00050a", ""},
		{"Edm.Boolean", `true`, "1", "true"},
		{"Edm.Byte", `"255"`, "255", ""},
		{"Edm.Int32", `5e3`, "5000", ""},
		{"Edm.Int64", `-9223372036854775808`, "-9223372036854775808", ""},
		{"Edm.Decimal", `12345678901234567890.1234567890`, "12345678901234567890.1234567890", ""},
		{"Edm.Decimal", `"-1.5E-3"`, "-0.0015", ""},
		{"Edm.Double", `1.7976931348623157E308`, "", "1.7976931348623157e+308"},
		{"Edm.Double", `"-INF"`, "-Inf", "-Infinity"},
		{"Edm.Single", `"NaN"`, "NaN", ""},
		{"Edm.DateTimeOffset", `"2024-12-31T23:59:59.9999999+02:00"`, "2024-12-31T21:59:59.999999Z", "2024-12-31 21:59:59.999999"},
		{"Edm.DateTimeOffset", `"0001-01-01T00:00+02:00"`, "0000-12-31T22:00:00.000000Z", "0001-12-31 22:00:00 BC"},
		{"Edm.DateTime", `"/Date(-86400000)/"`, "1969-12-31T00:00:00.000000Z", "1969-12-31 00:00:00"},
		{"Edm.Date", `"2024-02-29"`, "2024-02-29", ""},
		{"Edm.TimeOfDay", `"07:59:59.9999999"`, "07:59:59.999999", ""},
		{"Edm.Time", `"PT13H20M"`, "13:20:00", ""},
		{"Edm.Duration", `"-P1DT2H0.5S"`, "-P1DT2H0.5S", "-1 days -02:00:00.5"},
		{"Edm.Binary", `"AP_-"`, "\x00\xff\xfe", `\x00fffe`},
		{"Edm.Binary", `""`, "", `\x`},
		{"Erp.State", `"Released"`, "Released", ""},
		{"Erp.MultilanguageString", `{"EN":"a\\u0000\nb","BG":"\u0000"}`, `{"BG":"�","EN":"a\\u0000\nb"}`, `{"BG": "�", "EN": "a\\u0000\nb"}`},
		{"Collection(Edm.Decimal)", `[1.10,2e2]`, `[1.10,2e2]`, `[1.10, 200]`},
		{"Edm.GeographyPoint", `{"type":"Point"}`, `{"type":"Point"}`, `{"type": "Point"}`},
	}
	onBoth(t, fixtures.V4, func(w *world) {
		var properties []string
		values := record{}
		for i, c := range cases {
			properties, values[fmt.Sprint("P", i)] = append(properties, fmt.Sprint("P", i, " ", c.edm)), json.RawMessage(c.sent)
		}
		w.define(properties...)
		w.put(1, "full", time.Hour, values)
		w.put(2, "all null", time.Hour)
		expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 2, Inserted: 2})
		for i, c := range cases {
			column, want := fmt.Sprint("p", i), c.sqlite
			if w.db.Postgres && strings.HasPrefix(c.edm, "Edm.DateTime") {
				column = "(" + column + " AT TIME ZONE 'UTC')"
			}
			if w.db.Postgres {
				column += "::text"
			}
			if c.postgres != "" && (w.db.Postgres || want == "" && c.edm != "Edm.Binary") {
				want = c.postgres
			}
			expect.Equal(w, c.edm+" "+c.sent, w.value(column, 1)+" "+w.value(column, 2), want+" NULL")
		}
		expect.Equal(w, "drift", w.do(Request{Kind: Verify, Deep: true}).Drift.Stale.Count, 0)
		expect.Equal(w, "resync", w.do(Request{Kind: Resync}).Counts, upsert.Counts{Read: 2, Unchanged: 2})
	})
}

func TestEveryTypeOfKeyIsFoundAgain(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		keys := map[string]any{"Edm.String": "", "Edm.Int32": -4, "Edm.Decimal": json.Number("1.50"), "Edm.Boolean": true,
			"Edm.Date": "2024-02-29", "Edm.DateTimeOffset": "2024-01-01T00:00:00.5Z", "Erp.State": "New"}
		for edm, key := range keys {
			w.job["table"], w.job["entity"] = "by_"+strings.ToLower(edm[4:]), edm[4:]+"s"
			w.service.Define(fixtures.Set{Name: edm[4:] + "s", Stamp: w.stamp, Key: []string{"K"}, Properties: []string{"K " + edm, w.stamp + " Edm.DateTimeOffset"}})
			w.service.Put(edm[4:]+"s", record{"K": key})
			w.run()
			expect.Equal(w, edm+", read again", w.do(Request{Kind: Resync}).Counts, upsert.Counts{Read: 1, Unchanged: 1})
			w.service.Delete(edm[4:]+"s", record{"K": key})
			w.do(Request{Kind: Repair})
			expect.Equal(w, edm+", deleted", w.db.Text(fmt.Sprint("SELECT count(_deleted_at) FROM ", w.job["table"])), "1")
		}
	})
}

func TestERPNetShapesBecomeColumns(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.service.Define(fixtures.Set{Name: "Groups", Properties: []string{"Code Edm.String"}})
		w.service.Put("Groups", record{"Id": id(77), "Code": "G"})
		w.define("Price Erp.Amount", "Group Erp.Groups", "CustomProperty_Цвят Erp.CustomValue", "ObjectVersion Edm.Int32", "CalculatedAttribute_X Edm.Int32")
		w.put(1, "x", 0, record{"Price": record{"Value": "1.10", "Currency": "EUR"}, "Group": id(77), "CustomProperty_Цвят": record{"Value": "сив"}, "ObjectVersion": 4})
		w.rewrite(func(_ int, page record) {
			page["value"] = append(page["value"].([]any), record{"@odata.id": "Items(" + id(2) + ")", "Group": "Groups(" + id(78) + ")", "Surprise": 1, "Name@odata.type": "x"})
		})
		w.run()
		expect.Equal(w, "values", w.value("price_value, price_currency, group_id, custom_property_цвят_value, _extra", 1), "1.10|EUR|"+id(77)+"|сив|NULL")
		expect.Equal(w, "a row with only ids", w.value("group_id, _extra ->> 'Surprise'", 2), id(78)+"|1")
		expect.Omits(w, w.requests()[0].URL.RawQuery, "ObjectVersion", "Calculated")

		w.stage.Intercept(nil)
		w.job["select"], w.job["expand"] = "default, ObjectVersion", "Group"
		w.run()
		expect.Equal(w, "selected and expanded", w.value("object_version, group_id, group_code, custom_property_цвят_value", 1), "4|"+id(77)+"|G|сив")
	})
}

func TestAwkwardNamesGetStableColumns(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		long := strings.Repeat("Дълго", 8)
		names := []string{"Order", "xmin", "_hash", "_extra", "PartNo", "Part_No", long + "A", long + "B"}
		define := func() {
			var properties []string
			values := record{}
			for _, name := range names {
				properties, values[name] = append(properties, name+" Edm.String"), name
			}
			w.define(properties...)
			w.put(1, "x", 0, values)
		}
		w.job["table"] = `odd "table"; drop`
		define()
		w.run()
		names = append([]string{"PARTNo"}, names[5:]...)
		define()
		w.run()
		expect.Equal(w, "columns", w.db.Text(`SELECT "order", part_no, _extra FROM "odd ""table""; drop"`), "Order|PartNo|NULL")
		expect.Says(w, w.db.Text(`SELECT * FROM "odd ""table""; drop"`), "|xmin|_hash|_extra|PartNo|Part_No|"+long+"A|"+long+"B|", "|PARTNo")
	})
}

func TestBadRecordsAreKeptAsideUntilTheirKeysLand(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.define("Stock Edm.Int32")
		w.fill(15)
		w.put(4, "x", time.Hour, record{"Stock": "twelve"})
		w.put(5, "x", time.Hour, record{"Stock": 1 << 31})
		w.put(6, "nul\x00inside", time.Hour)
		w.service.Put("Items", record{"Id": "not a guid"})
		expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 16, Inserted: 13, Rejected: 3})
		expect.Equal(w, "mended text", w.value("name", 6), "nul\uFFFDinside")
		expect.Says(w, &w.log, "NUL")
		expect.Says(w, w.db.Text("SELECT key, reason, record FROM tidemark_rejects"), id(4)+`|Stock: "twelve" does not fit the type integer|{`, "NULL|Id: ")
		expect.Equal(w, "health", w.status().Health(), "has rejects")

		w.put(4, "mended", 0, record{"Stock": 12})
		w.run()
		expect.Equal(w, "rejects after one landed", w.status().Rejects, 2)
		w.remove(5)
		w.service.Delete("Items", record{"Id": "not a guid"})
		w.do(Request{Kind: Repair})
		expect.Equal(w, "health after the others went", w.status().Health(), "ok")
	})
}

func TestTooManyRejectsFailEveryRunUntilMended(t *testing.T) {
	w := onSQLite(t, fixtures.ERPNet)
	w.define("Stock Edm.Int32")
	w.job["max_rejects"] = 2
	for n := range 3 {
		w.put(n, "x", time.Hour, record{"Stock": "many"})
	}
	w.fails(Request{}, "max_rejects")
	w.fails(Request{}, "max_rejects")
	expect.Equal(w, "watermark", w.watermark(), "")
	w.put(0, "x", 0, record{"Stock": 1})
	expect.Equal(w, "rejected", w.run().Rejected, 2)
}

func TestRowThatTheDatabaseRefusesDoesNotBlockItsBatch(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(20)
		w.run()
		w.db.Do("CREATE UNIQUE INDEX mine ON items (name)")
		for n := 1; n <= 30; n++ {
			w.put(n, fmt.Sprint("new ", n), 0)
		}
		w.put(7, "new 6", 0)
		w.put(27, "new 26", 0)
		expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 30, Inserted: 9, Updated: 19, Rejected: 2})
		expect.Says(w, w.db.Text("SELECT reason FROM tidemark_rejects"), "refuses the row")
		expect.Equal(w, "the refused row", w.value("name", 7), "item 7")
	})
}

func TestKeyTooLongForAnIndexIsRejected(t *testing.T) {
	t.Parallel()
	w := postgresWorld(t)
	w.service.Define(fixtures.Set{Name: "Items", Stamp: w.stamp, Key: []string{"K"}, Properties: []string{"K Edm.String", w.stamp + " Edm.DateTimeOffset"}})
	long := make([]byte, 8000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(long)
	for _, key := range []string{"a", fmt.Sprintf("%x", long), "nul\x00", "z"} {
		w.service.Put("Items", record{"K": key})
	}
	expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 4, Inserted: 2, Rejected: 2})
}

func TestTablesFollowTheMetadataAndKeepWhatUsersAdded(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.define("Stock Edm.Int32", "Old Edm.String")
		w.fill(15)
		w.put(1, "first", 99*time.Hour, record{"Stock": 5, "Old": "kept", "Colour": "red"})
		w.run()
		w.db.Do("CREATE VIEW mine AS SELECT id, name FROM items; CREATE INDEX by_stock ON items (stock); ALTER TABLE items ADD colour text; UPDATE items SET colour = 'mine'")

		w.define("Stock Edm.Decimal", "Colour Edm.String")
		w.put(2, "second", 0, record{"Stock": json.Number("12345678901234567890.10")})
		expect.Says(w, w.run().Reason, "the column colour_", "is new")
		expect.Equal(w, "kept values", w.value("stock, old, colour", 1), "5|kept|mine")
		expect.Says(w, w.value("*", 1), "|red")
		expect.Equal(w, "widened value", w.value("stock", 2), "12345678901234567890.10")
		expect.Equal(w, "the view and the index", w.db.Text("SELECT count(*) FROM mine, items WHERE stock = '5'"), "15")
		if !w.db.Postgres {
			expect.Equal(w, "integrity", w.db.Text("PRAGMA integrity_check"), "ok")
		}
		expect.Equal(w, "the run after", w.run().Counts, upsert.Counts{Read: 1, Unchanged: 1})

		w.define("Stock Edm.Int16", "Old Edm.String")
		w.put(2, "second", 0, record{"Stock": 1})
		expect.Says(w, w.run().Reason, "old of items is read again")

		w.define("Stock Edm.Guid")
		w.fails(Request{}, "Stock changed from decimal to uuid", "rename or drop")
		w.service.Define(fixtures.Set{Name: "Items", Key: []string{"Name"}, Properties: []string{"Name Edm.String", w.stamp + " Edm.DateTimeOffset"}})
		w.fails(Request{}, "key", "from (Id) to (Name)")
	})
}

func TestWiderKeyKeepsItsRows(t *testing.T) {
	onBoth(t, fixtures.V4, func(w *world) {
		for i, edm := range []string{"Edm.Int32", "Edm.Int64", "Edm.Decimal"} {
			w.service.Define(fixtures.Set{Name: "Items", Stamp: w.stamp, Key: []string{"K"}, Properties: []string{"K " + edm, w.stamp + " Edm.DateTimeOffset"}})
			w.service.Put("Items", record{"K": []json.Number{"9", "10000000000", "1.5"}[i]})
			expect.Equal(w, edm, w.run().Counts, upsert.Counts{Read: int64(i + 1), Inserted: 1, Unchanged: int64(i)})
		}
	})
}

func TestForeignTableIsRefusedAndADroppedOneIsLoadedAgain(t *testing.T) {
	onBoth(t, fixtures.ERPNet, func(w *world) {
		w.fill(15)
		w.db.Do("CREATE TABLE items (id text); INSERT INTO items VALUES ('mine')")
		w.fails(Request{}, "did not make it")
		expect.Equal(w, "the user's rows", w.db.Text("SELECT * FROM items"), "mine")
		for range 2 {
			w.db.Do("DROP TABLE items")
			expect.Equal(w, "inserted", w.run().Inserted, 15)
		}
	})
}

func TestChildrenAreReplacedAndDeletedWithTheirParent(t *testing.T) {
	for name, flavor := range map[string]fixtures.Flavor{"erpnet": fixtures.ERPNet, "v4": fixtures.V4, "v2": fixtures.V2} {
		t.Run(name, func(t *testing.T) {
			onBoth(t, flavor, func(w *world) {
				w.service.Define(fixtures.Set{Name: "Lots", Properties: []string{"Code Edm.String", "Unwanted Edm.String"}})
				w.service.Define(fixtures.Set{Name: "Lines", Properties: []string{"Note Edm.String", "Lots Collection(Erp.Lots)"}})
				w.define("Lines Collection(Erp.Lines)")
				w.job["expand"] = "Lines/Lots($select=Code)"
				line := func(n int, note, lot string) record {
					return record{"Id": id(n), "Note": note, "Lots": []record{{"Id": id(500), "Code": lot}}}
				}
				children := func() string {
					return w.db.Text(`SELECT p.name, note, code FROM items p JOIN items_lines l ON l._parent_id = p.id AND l._deleted_at IS NULL
						JOIN items_lines_lots s ON s._parent_id = l.id AND s._root_id = p.id AND s._deleted_at IS NULL ORDER BY 1, 2`)
				}
				w.put(1, "one", time.Minute, record{"Lines": []record{line(101, "a", "A"), line(102, "b", "B")}})
				w.put(2, "two", time.Minute, record{"Lines": []record{line(101, "shared", "C")}})
				w.run()
				expect.Equal(w, "children", children(), "one|a|A; one|b|B; two|shared|C")

				w.put(1, "one", time.Minute, record{"Lines": []record{line(102, "b", "B2")}})
				expect.Equal(w, "counts", w.run().Counts, upsert.Counts{Read: 2, Updated: 1, Unchanged: 1})
				w.db.Do("UPDATE items_lines_lots SET code = 'by hand' WHERE code = 'B2'")
				w.remove(2)
				w.do(Request{Kind: Repair, Deep: true})
				expect.Equal(w, "children", children(), "one|b|B2")
				expect.Equal(w, "deleted lots", w.db.Text("SELECT count(*), count(_deleted_at) FROM items_lines_lots"), "2|1")

				w.put(1, "one", 0, record{"Lines": []record{{"Id": "bad"}}})
				expect.Equal(w, "rejected for a child", w.run().Rejected, 1)
				expect.Equal(w, "children", children(), "one|b|B2")
			})
		})
	}
}
