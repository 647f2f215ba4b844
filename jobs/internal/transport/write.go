package transport

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"

	"github.com/tidemark-sync/tidemark/internal/budget"
	"github.com/tidemark-sync/tidemark/internal/reply"
)

type (
	writeKey struct{}

	// connectedKey has an *atomic.Bool, which says that an attempt has had a connection to the source.
	connectedKey struct{}
)

// Writing marks the requests of a context, other than GETs, as writes. A write is never repeated, nor turned
// into a GET by a redirect. It is only sent again with new credentials, after the source has refused the old ones.
func Writing(ctx context.Context) context.Context { return context.WithValue(ctx, writeKey{}, true) }

func isWrite(req *http.Request) bool {
	return req.Method != http.MethodGet && req.Context().Value(writeKey{}) != nil
}

// A turnedAwayError is that of a write which surely was not made, and may be sent later.
type turnedAwayError struct{ error }

func (e turnedAwayError) Unwrap() error { return e.error }

// TurnedAway reports whether a write failed before the source looked at what it asks for.
func TurnedAway(err error) bool { return hasType[turnedAwayError](err) }

// sendOnce makes the one attempt of a write. It waits only for a pause, during which nothing is sent.
func (r *retrier) sendOnce(req *http.Request) (*http.Response, error) {
	waits := r.newWaiter(req.Context())

	for {
		var wasConnected atomic.Bool

		resp, failed := r.attempt(req.WithContext(context.WithValue(req.Context(), connectedKey{}, &wasConnected)))
		if failed == nil {
			return resp, nil
		}

		if !hasType[pausedError](failed.err) {
			return nil, explainWrite(withAdvice(failed.err), wasConnected.Load())
		}

		wait := func() error { return waits.wait(req.Context(), failed.err, 0) }
		if err := budget.Idle(req.Context(), wait); err != nil {
			return nil, turnedAwayError{err}
		}
	}
}

func explainWrite(err error, wasConnected bool) error {
	switch reply.Status(err) {
	case http.StatusUnauthorized, http.StatusRequestTimeout, http.StatusTooManyRequests:
		return turnedAwayError{err}
	}

	if !wasConnected || LacksToken(err) || hasType[busyError](err) {
		return turnedAwayError{err}
	}

	return err
}

// watchConnection has a write note when it gets a connection. From then on the source may have had it.
func watchConnection(req *http.Request) *http.Request {
	wasConnected, isWatched := req.Context().Value(connectedKey{}).(*atomic.Bool)
	if !isWatched {
		return req
	}

	trace := &httptrace.ClientTrace{GotConn: func(httptrace.GotConnInfo) { wasConnected.Store(true) }}

	return req.WithContext(httptrace.WithClientTrace(req.Context(), trace))
}

// checkWriteRedirect stops a redirect that would drop the write, and show some page as its answer.
func checkWriteRedirect(next, first *http.Request) error {
	if isWrite(first) && next.Method != first.Method {
		return errors.New("the source answered the write with a redirect")
	}

	return nil
}
