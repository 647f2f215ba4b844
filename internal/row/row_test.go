package row

import (
	"fmt"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

func TestSnakeCase(t *testing.T) {
	columns := map[string]string{
		"PartNumber":     "part_number",
		"CustomerID":     "customer_id",
		"VATNumber":      "vat_number",
		"OrderIDs":       "order_ids",
		"Price/Value":    "price_value",
		"Address1_City":  "address1_city",
		"_ownerid_value": "_ownerid_value",
		"Line2No":        "line2_no",

		"CustomProperty_ЦвятНаКутия": "custom_property_цвят_на_кутия",
	}

	for name, want := range columns {
		expect.Equal(t, name, SnakeCase(name), want)
	}
}

func TestValuesThatDoNotFitAreRefused(t *testing.T) {
	misfits := map[Type][]string{
		Text:      {`{}`, `[]`},
		UUID:      {`""`, `"edf2bd2a-7e4d-e111-a06c-00155d00050\t"`},
		Bool:      {`"yes"`, `2`},
		Int16:     {`32768`, `1.5`, `""`, `"NaN"`},
		Int64:     {`9223372036854775808`, `"1\t2"`},
		Decimal:   {`"1,5"`, `"."`, `1e99999`, `true`},
		Double:    {`1e999`, `"0x10"`},
		Timestamp: {`"soon"`, `17`},
		Date:      {`"2023-02-30"`},
		Clock:     {`"25:00"`},
		Duration:  {`"P1Y"`, `"PT"`},
		Binary:    {`"*"`},
	}

	for cellType, values := range misfits {
		for _, value := range values {
			cell, err := cellType.AppendJSON(nil, rawjson.Value(value))

			expect.Says(t, err, "does not fit the type "+cellType.String())
			expect.Equal(t, "what was appended for "+value, string(cell), "")
		}
	}
}

func FuzzCellsStayWithinTheirLine(f *testing.F) {
	f.Add(`"a\tb\\\n"`)
	f.Add(`1.5e2`)
	f.Add(`{"b":"\u0000","a":[]}`)
	f.Add(`"\/Date(0)\/"`)
	f.Add(`"-PT1H"`)
	f.Add(`"AA=="`)
	f.Add(`"\\N"`)

	f.Fuzz(func(t *testing.T, text string) {
		value, err := rawjson.Check([]byte(text))
		if err != nil {
			return
		}

		for cellType := Text; cellType <= JSON; cellType++ {
			cell, err := cellType.AppendJSON(nil, value)
			if err != nil {
				continue
			}

			expect.Omits(t, string(cell), "\t", "\n", "\r", "\x00")
			expect.Equal(t, "null", Cell(cell).IsNull(), value.IsNull())

			again, err := cellType.AppendJSON(nil, cellType.ToJSON(cell))
			expect.NoError(t, err)

			what := fmt.Sprintf("%s %s, through JSON and back as %s", cellType, cell, again)
			expect.Equal(t, what, cellType.SameCell(cell, again), true)
		}
	})
}

func TestKeysAreTypedAsTheyAreShown(t *testing.T) {
	table := Table{Keys: 2, Columns: []Column{{Path: "Name"}, {Path: "Amount", Type: Decimal}}}

	key, err := table.ParseKey(`"a,""b""\",1.50`)
	expect.NoError(t, err)
	expect.Equal(t, "key", key.String(), `"a,""b""\",1.5`)

	_, err = table.ParseKey("a")
	expect.Says(t, err, "write it as Name,Amount")
}
