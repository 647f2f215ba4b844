// Package slots bounds how many goroutines do something at once, with a bound that may change while they do.
package slots

import (
	"context"
	"slices"
	"sync"
)

// Slots are places, each for one goroutine at a time. They are given out in the order of asking.
// The zero value has none.
type Slots struct {
	mu      sync.Mutex
	size    int
	taken   int
	waiting []chan struct{}
}

// Resize sets the number of places. Those who have one keep it, even if there are now too few.
func (s *Slots) Resize(size int) {
	s.change(func() { s.size = size })
}

// Take waits for a place, or until ctx ends.
func (s *Slots) Take(ctx context.Context) error {
	given := make(chan struct{})
	s.change(func() { s.waiting = append(s.waiting, given) })

	select {
	case <-given:
		return nil
	case <-ctx.Done():
		s.change(func() { s.withdraw(given) })
		return ctx.Err()
	}
}

// Release frees a place that was taken.
func (s *Slots) Release() {
	s.change(func() { s.taken-- })
}

// Taken returns how many places are in use.
func (s *Slots) Taken() int {
	s.mu.Lock()
	defer s.mu.Unlock()

	return s.taken
}

// withdraw ends a wait, which may just have been given a place.
func (s *Slots) withdraw(given chan struct{}) {
	if i := slices.Index(s.waiting, given); i >= 0 {
		s.waiting = slices.Delete(s.waiting, i, i+1)
	} else {
		s.taken--
	}
}

// change applies a change under the lock, and then gives out the places that are free.
func (s *Slots) change(apply func()) {
	s.mu.Lock()
	defer s.mu.Unlock()

	apply()

	for len(s.waiting) > 0 && s.taken < s.size {
		close(s.waiting[0])
		s.waiting = s.waiting[1:]
		s.taken++
	}
}
