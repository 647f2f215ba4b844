// Package paging notices a chain of pages that goes nowhere.
package paging

import (
	"errors"
	"fmt"

	"github.com/zeebo/xxh3"
)

// ErrUnsound says that a source's paging cannot be trusted, so that no position in it may be kept.
var ErrUnsound = errors.New("the result cannot be trusted")

// ErrLoop is the error for a link that leads back.
var ErrLoop = fmt.Errorf("%w: the source's paging goes round in a loop", ErrUnsound)

// Progress follows one chain. The zero Progress is ready for use.
type Progress struct {
	seen    map[uint64]bool
	stalled int
}

// A service may send a run of empty pages while it scans, and may replay a page, but not for ever.
const (
	patience     = 150
	repeatWeight = 15
)

// Step notes a page by what identifies its content, which is empty for an empty
// page, and by the link that follows it.
func (p *Progress) Step(content, next string) error {
	switch {
	case next != "" && p.again("link "+next):
		return ErrLoop
	case content == "":
		p.stalled++
	case p.again("page " + content):
		p.stalled += repeatWeight
	default:
		p.stalled = 0
	}
	if p.stalled > patience && next != "" {
		return fmt.Errorf("%w: the source's paging makes no progress, and keeps sending empty or repeated pages", ErrUnsound)
	}
	return nil
}

func (p *Progress) again(text string) bool {
	if p.seen == nil {
		p.seen = map[uint64]bool{}
	}
	hash := xxh3.HashString(text)
	known := p.seen[hash]
	p.seen[hash] = true
	return known
}
