package api

import (
	"net/http"
	"sync"
)

// A liveMux passes each request to the routes of the newest config.
type liveMux struct {
	mu  sync.Mutex
	mux *http.ServeMux

	// requests counts those that mux is answering.
	requests *sync.WaitGroup
}

func newLiveMux(mux *http.ServeMux) *liveMux {
	return &liveMux{mux: mux, requests: &sync.WaitGroup{}}
}

func (l *liveMux) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	l.mu.Lock()
	mux := l.mux
	requests := l.requests
	requests.Add(1)
	l.mu.Unlock()

	defer requests.Done()

	mux.ServeHTTP(w, r)
}

// HandOver has the next server answer whatever comes from now on to this one.
// wait returns once the requests that came earlier have been answered.
func (s *Server) HandOver(next *Server) (wait func()) {
	s.live.mu.Lock()
	defer s.live.mu.Unlock()

	earlier := s.live.requests
	s.live.mux = next.mux
	s.live.requests = &sync.WaitGroup{}

	return earlier.Wait
}
