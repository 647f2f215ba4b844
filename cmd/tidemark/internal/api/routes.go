package api

import (
	"net/http"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/console"
	"github.com/tidemark-sync/tidemark/internal/panics"
)

// A handler answers a request, or returns an error and writes nothing.
// An *apiError goes to the caller. Any other error is logged, and the caller gets a 503.
type handler func(http.ResponseWriter, *http.Request) error

type route struct {
	method string
	// path is a pattern of http.ServeMux. No two routes may have the same one.
	path   string
	access access
	handle handler
}

// routes lists every route. A test checks that docs/openapi.yaml has the same ones.
func (s *Server) routes() []route {
	return []route{
		get("/{$}", readAccess, s.serveConsole),
		get("/metrics", readAccess, s.getMetrics),

		get("/v1/healthz", openAccess, s.getHealth),
		get("/v1/status", readAccess, s.getStatus),

		get("/v1/runs", readAccess, s.listRuns),
		get("/v1/runs/{id}", readAccess, s.getRun),
		post("/v1/runs/{id}/cancel", writeAccess, s.cancelRun),

		post("/v1/jobs/{job}/run", writeAccess, s.startRun),
		post("/v1/jobs/{job}/resync", writeAccess, s.startResync),
		post("/v1/jobs/{job}/verify", writeAccess, s.startVerify),
		post("/v1/jobs/{job}/pause", writeAccess, s.setPaused(true)),
		post("/v1/jobs/{job}/resume", writeAccess, s.setPaused(false)),
		post("/v1/jobs/{job}/webhook", openAccess, s.receiveWebhook),

		get("/v1/jobs/{job}/rejects", readAccess, s.listRejects),

		get("/v1/jobs/{job}/outbox", readAccess, s.listOutbox),
		post("/v1/jobs/{job}/push", writeAccess, s.startPush),
		post("/v1/outbox/{id}/resolve", writeAccess, s.resolveEntry),

		get("/v1/jobs/{job}/changes", readAccess, s.listChanges),
		post("/v1/jobs/{job}/changes/ack", writeAccess, s.acknowledgeChanges),
	}
}

func get(path string, needs access, handle handler) route {
	return route{method: http.MethodGet, path: path, access: needs, handle: handle}
}

func post(path string, needs access, handle handler) route {
	return route{method: http.MethodPost, path: path, access: needs, handle: handle}
}

// newMux registers the routes by path alone. The mux could check methods too, but its errors are not JSON.
func (s *Server) newMux() *http.ServeMux {
	mux := http.NewServeMux()
	for _, route := range s.routes() {
		mux.Handle(route.path, s.withAccess(route.access, route.serve))
	}

	for _, prefix := range console.Prefixes {
		mux.Handle("GET "+prefix, s.withAccess(readAccess, s.serveConsole))
		mux.Handle("POST "+prefix, s.withAccess(writeAccess, s.serveConsole))
	}

	mux.Handle("/", s.withAccess(readAccess, refuseUnknownRoute))

	return mux
}

// withAccess calls a handler only for callers that have the access, and answers for it if it fails or panics.
func (s *Server) withAccess(needs access, handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := s.authorize(w, r, needs); err != nil {
			s.sendError(w, r, err)
			return
		}

		err := panics.Catch(func() error {
			return handle(w, r)
		})
		if err != nil {
			s.sendError(w, r, err)
		}
	}
}

// serve calls the route's handler, if the request has the right method.
func (rt route) serve(w http.ResponseWriter, r *http.Request) error {
	isHeadOfGet := r.Method == http.MethodHead && rt.method == http.MethodGet
	if r.Method != rt.method && !isHeadOfGet {
		w.Header().Set("Allow", rt.method)
		return refuse(http.StatusMethodNotAllowed, "METHOD_NOT_ALLOWED", "this route takes only %s", rt.method)
	}

	return rt.handle(w, r)
}

func (s *Server) serveConsole(w http.ResponseWriter, r *http.Request) error {
	s.console.ServeHTTP(w, r)
	return nil
}

func refuseUnknownRoute(http.ResponseWriter, *http.Request) error {
	return notFound("there is no such route")
}
