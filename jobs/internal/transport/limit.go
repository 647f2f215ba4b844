package transport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"golang.org/x/time/rate"

	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/slots"
)

// errConnectionCut takes the place of io.ErrUnexpectedEOF, which tells callers that
// HTTP delivered all of a body, and that its content ends early. See RetryIfCut.
var errConnectionCut = errors.New("the connection closed in the middle of the body")

// connections are the way to a server.
type connections interface {
	http.RoundTripper
	CloseIdleConnections()
}

// Limits bound the requests to one source. The clients of its old and its new settings share them.
type Limits struct {
	// inFlight has a place for each request that may be under way.
	inFlight slots.Slots
	rate     *rate.Limiter
	pause    pause
}

// NewLimits returns limits that allow so many requests at once, at any rate.
func NewLimits(concurrency int) *Limits {
	limits := &Limits{rate: rate.NewLimiter(rate.Inf, 1)}
	limits.SetConcurrency(concurrency)

	return limits
}

// SetConcurrency sets how many requests may be in flight.
func (l *Limits) SetConcurrency(concurrency int) { l.inFlight.Resize(concurrency) }

// SetRate spaces requests evenly. Zero is no limit.
func (l *Limits) SetRate(perSecond float64) {
	l.rate.SetLimit(cmp.Or(rate.Limit(perSecond), rate.Inf))
}

// A limiter makes one attempt, within the source's concurrency, rate and timeout.
type limiter struct {
	// own carries the requests for the origin, and anonymous all others.
	origin    string
	own       connections
	anonymous *http.Transport

	timeout time.Duration
	limits  *Limits

	clock *Clock
	log   *slog.Logger
}

func (l *limiter) RoundTrip(req *http.Request) (*http.Response, error) {
	if err := l.limits.inFlight.Take(req.Context()); err != nil {
		return nil, err
	}
	defer l.limits.inFlight.Release()

	if err := l.limits.rate.Wait(req.Context()); err != nil {
		return nil, err
	}

	// The retrier does the waiting, since it knows how much time the request has left.
	if left := l.limits.pause.left(); left > 0 {
		return nil, pausedError{left: left}
	}

	started := time.Now()
	resp, err := l.exchangeInTime(req)
	l.logAttempt(req, resp, err, time.Since(started))

	return resp, err
}

// exchangeInTime is exchange within the source's timeout.
func (l *limiter) exchangeInTime(req *http.Request) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(req.Context(), l.timeout)
	defer cancel()

	resp, err := l.exchange(req.WithContext(ctx))

	timedOut := ctx.Err() != nil && req.Context().Err() == nil
	if err != nil && timedOut {
		return nil, fmt.Errorf("no whole answer within the source's timeout of %s", l.timeout)
	}

	return resp, err
}

// exchange sends a request, notes the time and the pause that the response gives, and reads its body.
func (l *limiter) exchange(req *http.Request) (*http.Response, error) {
	isOwnOrigin := reply.Origin(req.URL) == l.origin

	var network connections = l.anonymous
	if isOwnOrigin {
		network = l.own
	}

	resp, err := network.RoundTrip(watchConnection(req))
	if err != nil {
		return nil, err
	}

	// Metadata is often served from a cache, with the Date of the day it was stored.
	isCachedMetadata := asksForMetadata(req) && resp.Header.Get("Age") != ""
	if isOwnOrigin && !isCachedMetadata {
		l.clock.observe(resp)
	}

	if !fileIsNotReady(req, resp) {
		l.limits.pause.extend(askedWait(resp))
	}

	err = readBody(req, resp)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errConnectionCut
	}

	if err != nil {
		return nil, err
	}

	return resp, nil
}

// readBody reads a response to its end: into the file of a download, or else into memory.
func readBody(req *http.Request, resp *http.Response) error {
	file := downloadFile(req.Context())
	if file != nil && resp.StatusCode == http.StatusOK {
		return moveBodyToFile(resp, file)
	}

	limit := reply.MaxPage
	if asksForMetadata(req) {
		limit = reply.MaxMetadata
	}

	_, err := reply.Buffer(resp, limit)

	return err
}

func asksForMetadata(req *http.Request) bool {
	return strings.HasSuffix(req.URL.Path, "/$metadata")
}
