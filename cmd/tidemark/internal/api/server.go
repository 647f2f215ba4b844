// Package api is what `tidemark serve` offers over HTTP: the operator API, metrics and the way to the console.
//
// routes.go lists every route. A request passes through [Server.ServeHTTP], the access check in access.go,
// and its route's handler. A handler reads the request with request.go, and either answers with
// response.go or returns an error from errors.go.
package api

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/console"
	"github.com/tidemark-sync/tidemark/jobs"
)

const (
	maxBodyBytes   = 1 << 20
	maxHeaderBytes = 32 << 10

	// handlerTimeout is shorter than writeTimeout, so that a handler which runs out of time can still say so.
	handlerTimeout    = 25 * time.Second
	writeTimeout      = 30 * time.Second
	readHeaderTimeout = 5 * time.Second
	readTimeout       = 10 * time.Second
	idleTimeout       = time.Minute
	// shutdownTimeout is how long the requests under way get to finish.
	shutdownTimeout = 2 * time.Second
)

const requestIDHeader = "X-Request-Id"

// ErrExposed is the error for an API that anyone on the network could read.
var ErrExposed = errors.New("without api_token the API may listen only on loopback, such as 127.0.0.1:8080; " +
	"set api_token (or TIDEMARK_API_TOKEN)")

// A Server answers requests about one worker.
type Server struct {
	worker  *jobs.Worker
	metrics *Metrics
	token   string
	log     *slog.Logger
	console http.Handler
	mux     *http.ServeMux
	live    *liveMux
}

// New returns the API of a worker. With no token it is read-only.
func New(worker *jobs.Worker, metrics *Metrics, token string, log *slog.Logger) *Server {
	s := &Server{
		worker:  worker,
		metrics: metrics,
		token:   token,
		log:     log,
		console: console.New(worker, token != "", log),
	}
	s.mux = s.newMux()
	s.live = newLiveMux(s.mux)

	return s
}

// CheckAddress returns ErrExposed unless an API with that token may listen at an address.
func CheckAddress(address, token string) error {
	if token == "" && !isLoopback(address) {
		return fmt.Errorf("listen: %s: %w", address, ErrExposed)
	}

	return nil
}

// Listen opens the API's port.
func (s *Server) Listen(ctx context.Context, address string) (net.Listener, error) {
	if err := CheckAddress(address, s.token); err != nil {
		return nil, err
	}

	var config net.ListenConfig
	listener, err := config.Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with listen (or TIDEMARK_LISTEN)", err)
	}

	return listener, nil
}

// Serve answers requests until ctx ends, and gives those under way a moment to finish.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:           s,
		ReadHeaderTimeout: readHeaderTimeout,
		ReadTimeout:       readTimeout,
		WriteTimeout:      writeTimeout,
		IdleTimeout:       idleTimeout,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          slog.NewLogLogger(s.log.Handler(), slog.LevelDebug),
	}
	defer server.Close()

	failed := make(chan error, 1)
	go func() {
		failed <- server.Serve(listener)
	}()

	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	shutdownCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()

	_ = server.Shutdown(shutdownCtx) // Close ends whatever is left

	return nil
}

// ServeHTTP sets the headers and limits that all routes share, and passes the request to its route.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set(requestIDHeader, requestID(r))
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-store")

	ctx, cancel := context.WithTimeout(r.Context(), handlerTimeout)
	defer cancel()

	r.Body = http.MaxBytesReader(w, r.Body, maxBodyBytes)
	s.live.ServeHTTP(w, r.WithContext(ctx))
}

var safeRequestID = regexp.MustCompile(`^[\w.:-]{1,128}$`)

// requestID returns the caller's own id if it is safe to log and to send back, and otherwise a new one.
func requestID(r *http.Request) string {
	id := r.Header.Get(requestIDHeader)
	if safeRequestID.MatchString(id) {
		return id
	}

	return strings.ToLower(rand.Text())
}
