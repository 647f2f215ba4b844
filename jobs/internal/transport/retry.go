package transport

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/tidemark-sync/tidemark/internal/budget"
	"github.com/tidemark-sync/tidemark/internal/reply"
)

// ERP.net answers every bad request with a 500, so more attempts would be in vain.
const maxServerErrors = 3

// A retrier repeats a request while its error may pass. It turns an error status into a *reply.Error.
type retrier struct {
	next     http.RoundTripper
	retryFor time.Duration
	log      *slog.Logger
	onRetry  func()

	// everAnswered is set once any request has had a response.
	everAnswered atomic.Bool
}

// A failure is an attempt that did not succeed.
type failure struct {
	err error
	// status is that of the source or of its token endpoint, or 0 if neither refused.
	status int
	// askedWait is how long the one that refused asks to be left alone.
	askedWait time.Duration
	// isFinal says that there is to be no further attempt, whatever the status.
	isFinal bool
}

type onRefusalKey struct{}

// OnRefusal makes requests call a function when the source refuses one of them for good.
func OnRefusal(ctx context.Context, refused func()) context.Context {
	return context.WithValue(ctx, onRefusalKey{}, refused)
}

func (r *retrier) RoundTrip(req *http.Request) (*http.Response, error) {
	if isWrite(req) {
		return r.sendOnce(req)
	}

	resp, err := r.repeat(req)

	refused, isWatched := req.Context().Value(onRefusalKey{}).(func())
	if isWatched && reply.RefusedForGood(err) {
		refused()
	}

	return resp, err
}

func (r *retrier) repeat(req *http.Request) (*http.Response, error) {
	waits := r.newWaiter(req.Context())
	serverErrors := 0

	for {
		resp, failed := r.attempt(req)
		if failed == nil {
			return resp, nil
		}

		if failed.status == http.StatusInternalServerError {
			serverErrors++
			if serverErrors >= maxServerErrors {
				return nil, failed.err
			}
		} else if failed.isFinal || !mayPass(failed.err, r.everAnswered.Load()) {
			return nil, withAdvice(failed.err)
		}

		wait := func() error { return waits.wait(req.Context(), failed.err, failed.askedWait) }
		if err := budget.Idle(req.Context(), wait); err != nil {
			return nil, err
		}
	}
}

// attempt sends a request once, and returns either a response or a failure.
func (r *retrier) attempt(req *http.Request) (*http.Response, *failure) {
	resp, err := r.next.RoundTrip(req)
	if refusal, ok := errors.AsType[tokenRefusalError](err); ok {
		return nil, &failure{err: err, status: refusal.status, askedWait: refusal.wait}
	}

	if busy, ok := errors.AsType[busyError](err); ok {
		return nil, &failure{err: err, askedWait: busy.wait}
	}

	if err != nil {
		return nil, &failure{err: err}
	}

	r.everAnswered.Store(true)

	if resp.StatusCode < http.StatusBadRequest {
		return resp, nil
	}

	body, _ := reply.Buffer(resp, reply.MaxPage) // the limiter has read it

	return nil, &failure{
		err:       reply.NewError(resp, reply.ToUTF8(body)),
		status:    resp.StatusCode,
		askedWait: askedWait(resp),
		isFinal:   fileIsNotReady(req, resp),
	}
}

// RetryIfCut calls fetch, and again while it fails on a body that ends early. HTTP
// cannot see every cut: a proxy may wrap half a page in a complete response.
func (c *Client) RetryIfCut(ctx context.Context, fetch func() error) error {
	waits := c.retrier.newWaiter(ctx)

	for {
		fetchErr := fetch()

		wasCut := errors.Is(fetchErr, io.ErrUnexpectedEOF)
		if !wasCut || hasType[outOfTimeError](fetchErr) {
			return fetchErr
		}

		if err := waits.wait(ctx, fetchErr, 0); err != nil {
			return err
		}
	}
}
