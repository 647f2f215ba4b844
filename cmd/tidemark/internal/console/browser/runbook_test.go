package browser

import (
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// firstProduct is one whose price keeps changing.
const firstProduct = "9e3779b1-7e4d-4111-a06c-000000000001"

// TestRunbook does everything from the keyboard, and leaves it to the pages to show what changes.
func TestRunbook(t *testing.T) {
	b := openDemo(t)

	b.sees("1 of 5 jobs degraded", "3 rejected records, 1 write to resolve")
	b.sees("first load", "of 12,000 records", "/s", "left")
	b.look("overview")

	b.typeInto("Filter the jobs", "reject")
	b.await("the filter", func() bool { return b.says("customers") && !b.says("stock_moves") }, nil)

	b.press("customers")
	b.sees("Degraded: 3 rejected records", "records were rejected")
	b.look("job-in-trouble")

	b.press("Resolve…")
	b.sees("PaymentTermDays\t30\t60\t14")
	b.look("outbox")
	b.press("Overwrite with ours")
	b.seesOnReload("Every entry is settled.")

	b.press("customers")
	b.press("All 3")
	b.do(chromedp.Click(chromedp.CSS("summary")))
	b.sees(`"PaymentTermDays": "end of month"`)
	b.look("rejects")

	b.press("Resync this key…")
	b.look("resync")
	b.press("Resync")
	b.sees("Only", "Back to the job", "records were rejected")

	b.visit("/jobs/stock_moves")
	b.press("Pause")
	b.press("Cancel")
	b.sees("cancelled", "what it had committed stays")

	b.press("Back to the job")
	b.press("Resume")
	b.sees("first load")

	// The demo deletes a product now and then.
	b.await("a verify to find drift", func() bool { return b.says("Findings", "Repair…") }, func() {
		b.visit("/jobs/products")
		b.press("Verify…")
		b.press("Verify")
		b.sees("Findings")
	})
	b.look("run")

	b.press("Repair…")
	b.sees("This can delete up to", "live rows", "such row")
	b.look("repair")
	b.press("Repair")
	b.sees("It left no row wrong.")

	b.press("Back to the job")
	b.press("Run")
	b.sees("Back to the job")
	b.press("Back to the job")
	b.sees("healthy", "Last verify", "Age of the data")
	b.look("job")

	b.typeInto("Key", firstProduct)
	b.press("Look up")
	b.seesOnReload("P-000001", "History", "→")
	b.look("row")

	b.visit("/jobs/products/runs")
	b.sees("by schedule")
	b.look("runs")
}

func TestButtonsWorkWithoutScript(t *testing.T) {
	b := openDemo(t)

	noScript := emulation.SetScriptExecutionDisabledParams{Value: true}
	if _, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, noScript); err != nil {
		t.Fatal(err)
	}

	b.visit("/")
	b.seesOnReload("1 of 5 jobs degraded")

	b.typeInto("Filter the jobs", "groups")
	b.press("Filter")
	b.press("product_groups")

	b.press("Pause")
	b.sees("Paused", "once resumed")

	b.press("Resync…")
	b.press("Resync")
	b.seesOnReload("Back to the job", "Unchanged\n8")
}
