package watermark_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/watermark"
)

var (
	noon  = time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC)
	timed = watermark.Rule{Kind: watermark.Time, Overlap: 2 * time.Minute}
)

func at(d time.Duration) watermark.Stamp { return watermark.At(noon.Add(d)) }

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // a flag on the command line still wins
	os.Exit(m.Run())
}

func TestWindowIsNeverRoundedUp(t *testing.T) {
	expect.Equal(t, "with no watermark", timed.Since(watermark.Mark{}).Valid, false)
	expect.Equal(t, "time", timed.Since(watermark.Mark{Stamp: at(199)}).Time(), noon.Add(100-2*time.Minute))
	dated := watermark.Rule{Kind: watermark.Date, Overlap: time.Minute}
	before1970 := watermark.At(time.Date(1969, 5, 2, 0, 0, 0, 0, time.UTC))
	expect.Equal(t, "date", dated.Since(watermark.Mark{Stamp: before1970}).Time(), time.Date(1969, 5, 1, 0, 0, 0, 0, time.UTC))
	counted := watermark.Rule{Kind: watermark.Integer, Slack: 10}
	expect.Equal(t, "integer at its floor", counted.Since(watermark.Mark{Stamp: watermark.Number(math.MinInt64 + 3)}).Value, math.MinInt64)
}

func TestNextNeverGoesBackNorPastTheStart(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		stamp := func(name string) watermark.Stamp {
			if rapid.IntRange(0, 4).Draw(r, name+" is null") == 0 {
				return watermark.Stamp{}
			}
			return at(time.Duration(rapid.IntRange(-999, 999).Draw(r, name)) * time.Second)
		}
		old, highest := stamp("old"), stamp("highest")
		next := timed.Next(watermark.Mark{Stamp: old}, watermark.Read{Began: noon, Highest: highest}).Stamp
		want := old
		if highest.Valid && (!old.Valid || min(highest.Value, at(0).Value) > old.Value) {
			want = watermark.Number(min(highest.Value, at(0).Value))
		}
		if next != want {
			r.Fatalf("got %v, want %v", next, want)
		}
	})
}

func TestWindowClosesOnlyWhenLargeAndLongPast(t *testing.T) {
	mark := watermark.Mark{Stamp: at(0), MovedAt: noon}
	late := noon.Add(3*time.Minute + time.Second)
	for name, c := range map[string]struct {
		rule watermark.Rule
		read watermark.Read
		want bool
	}{
		"large and late": {timed, watermark.Read{Began: late, Highest: at(0), Large: true}, true},
		"too soon":       {timed, watermark.Read{Began: late.Add(-time.Second), Highest: at(0), Large: true}, false},
		"small":          {timed, watermark.Read{Began: late, Highest: at(0)}, false},
		"moved":          {timed, watermark.Read{Began: late, Highest: at(time.Second), Large: true}, false},
		"a date":         {watermark.Rule{Kind: watermark.Date}, watermark.Read{Began: late, Highest: at(0), Large: true}, false},
	} {
		expect.Equal(t, name, c.rule.Next(mark, c.read).Closed, c.want)
	}
	mark.Closed = true
	expect.Equal(t, "a closed window", timed.Since(mark), at(time.Second))
}

func TestClockIsSetBackOnlyPastTheOverlapAndAMinute(t *testing.T) {
	for mark, want := range map[watermark.Mark]bool{
		{Stamp: at(3 * time.Minute)}:                false,
		{Stamp: at(3*time.Minute + time.Second)}:    true,
		{Stamp: at(-3 * time.Minute), Closed: true}: false,
		{Stamp: at(-time.Minute), Closed: true}:     true,
	} {
		expect.Equal(t, fmt.Sprint(mark), timed.SetBack(mark, noon, watermark.Stamp{}), want)
	}
}

func TestMidnightClosesOnlyOnceItsDayHasEndedEverywhere(t *testing.T) {
	mark := watermark.Mark{Stamp: at(-12 * time.Hour), MovedAt: noon}
	for later, want := range map[time.Duration]bool{20 * time.Hour: false, 40 * time.Hour: true} {
		expect.Equal(t, later.String(), timed.Next(mark, watermark.Read{Began: noon.Add(later), Highest: mark.Stamp, Large: true}).Closed, want)
	}
}

func TestDecide(t *testing.T) {
	type v = watermark.Version
	for name, c := range map[string]struct {
		stored, record v
		want           watermark.Verdict
	}{
		"older":             {v{Stamp: at(100), Hash: 1}, v{Stamp: at(0), Hash: 2}, watermark.Older},
		"a repeat":          {v{Stamp: at(0), Hash: 1}, v{Stamp: at(0), Hash: 1}, watermark.Same},
		"a tie":             {v{Stamp: at(0), Hash: 1}, v{Stamp: at(0), Hash: 2}, watermark.Apply},
		"no stamp":          {v{Stamp: at(0), Hash: 1}, v{Hash: 2}, watermark.Apply},
		"no stamp, as ever": {v{Hash: 1}, v{Hash: 1}, watermark.Same},
		"stored was ahead":  {v{Stamp: at(100), Hash: 1, Ahead: true}, v{Stamp: at(0), Hash: 2}, watermark.Apply},
	} {
		expect.Equal(t, name, watermark.Decide(c.stored, c.record), c.want)
	}
}

func ExampleRule_Next() {
	rule := watermark.Rule{Kind: watermark.Time, Overlap: 5 * time.Minute}
	began := time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC)
	// A record changed ten minutes into the run. Others may have changed behind the page.
	mark := rule.Next(watermark.Mark{}, watermark.Read{Began: began, Highest: watermark.At(began.Add(10 * time.Minute))})
	fmt.Println(rule.Since(mark).Time())
	// Output: 2026-03-02 11:55:00 +0000 UTC
}
