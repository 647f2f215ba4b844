package slots

import (
	"context"
	"testing"
	"testing/synctest"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

// queue has some goroutines ask for a place, one after another. Each sends its number once it has one.
func queue(ctx context.Context, s *Slots, count int) <-chan int {
	served := make(chan int, count)

	for n := range count {
		go func() {
			if s.Take(ctx) == nil {
				served <- n
			}
		}()

		synctest.Wait()
	}

	return served
}

func TestMorePlacesGoToThoseWhoAskedFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s Slots

		served := queue(t.Context(), &s, 3)
		expect.Equal(t, "served with no places", len(served), 0)

		for n := range 3 {
			s.Resize(n + 1)
			expect.Equal(t, "the next served", <-served, n)
		}
	})
}

func TestFewerPlacesHoldOthersBackUntilEnoughAreFree(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s Slots
		s.Resize(2)

		queue(t.Context(), &s, 3)
		s.Resize(1)

		s.Release()
		expect.Equal(t, "taken after one release", s.Taken(), 1)

		s.Release()
		expect.Equal(t, "taken once the third has its turn", s.Taken(), 1)
	})
}

func TestStoppedWaitTakesNoPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s Slots

		ctx, stop := context.WithCancel(t.Context())
		queue(ctx, &s, 1)

		stop()
		synctest.Wait()

		s.Resize(1)
		expect.Equal(t, "taken", s.Taken(), 0)
	})
}
