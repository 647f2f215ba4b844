package upsert

import (
	"context"
	"fmt"
	"sync"

	"github.com/tidemark-sync/tidemark/internal/slots"
)

// A running job has one connection for its lock, and one for its transaction. Whoever has both may still
// ask for a third, for a short query on the side, so one is kept for those queries and for everything
// else, such as the API. One more is for asking whether a server that has gone quiet is still at work.
const (
	connectionsOfAJob = 2
	sideConnections   = 1
	probeConnections  = 1

	// MinConnections is how many connections one running job needs.
	MinConnections = connectionsOfAJob + sideConnections + probeConnections
)

// A connectionLimit shares a number of connections out among the holders of locks. Its zero value is no limit.
type connectionLimit struct {
	// turns has a place for each lock that may be held at once.
	turns slots.Slots

	// mu guards the rest.
	mu              sync.Mutex
	most, forTokens int
}

// LimitConnections bounds the store's connections. Its first call must come before the store is used.
// [Store.Lock] and [Store.Compact] then wait while as many jobs run as those can serve.
// forTokens of them are set aside for the locks of [Tokens].
//
// A later call changes the bound. Jobs that are running keep the connections that they need to end.
func (s *Store) LimitConnections(most, forTokens int) error {
	if needed := MinConnections + forTokens; most < needed {
		return fmt.Errorf("a job needs %d connections, so %d are too few", needed, most)
	}

	s.limit.mu.Lock()
	s.limit.most = most
	s.limit.forTokens = forTokens
	s.limit.turns.Resize((most - probeConnections - sideConnections - forTokens) / connectionsOfAJob)
	s.limit.mu.Unlock()

	s.fitPool()

	return nil
}

// fitPool sizes the pool to the limit, or to the needs of the jobs that began under a higher one.
func (s *Store) fitPool() {
	s.limit.mu.Lock()
	defer s.limit.mu.Unlock()

	needed := s.limit.turns.Taken()*connectionsOfAJob + sideConnections + s.limit.forTokens

	s.pool.SetMaxOpenConns(max(s.limit.most-probeConnections, needed))
}

func (l *connectionLimit) isSet() bool {
	l.mu.Lock()
	defer l.mu.Unlock()

	return l.most > 0
}

// takeTurn waits until there are connections for one more holder of a lock.
func (s *Store) takeTurn(ctx context.Context) (endTurn func(), err error) {
	if !s.limit.isSet() {
		return func() {}, nil
	}

	if err := s.limit.turns.Take(ctx); err != nil {
		return nil, err
	}

	return func() {
		s.limit.turns.Release()
		s.fitPool()
	}, nil
}
