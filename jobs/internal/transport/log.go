package transport

import (
	"context"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/secret"
)

type privateQueryKey struct{}

// WithPrivateQuery marks the requests made under a context as having private values in their queries,
// which the log then leaves out.
func WithPrivateQuery(ctx context.Context) context.Context {
	return context.WithValue(ctx, privateQueryKey{}, true)
}

// logAttempt writes a line at debug level for an attempt that has ended. The log hides the config's secrets.
func (l *limiter) logAttempt(req *http.Request, resp *http.Response, err error, took time.Duration) {
	if !l.log.Enabled(req.Context(), slog.LevelDebug) {
		return
	}

	address := *req.URL
	if req.Context().Value(privateQueryKey{}) != nil {
		address.RawQuery = ""
	}

	log := l.log.With("method", req.Method, "url", shownURL(&address, l.origin))
	took = took.Round(time.Millisecond)

	if err != nil {
		log.Debug("request", "cause", err, "took", took)
		return
	}

	log.Debug("request", "status", resp.StatusCode, "bytes", bodySize(req, resp), "took", took)
}

// shownURL hides the keys that a source may have put in a link, and of which the config knows nothing.
func shownURL(address *url.URL, ownOrigin string) string {
	const hidden = "[hidden]"

	// The whole of a download's link may be what gives the right to it.
	if origin := reply.Origin(address); origin != ownOrigin {
		return origin + "/" + hidden
	}

	shown := address.Scheme + "://" + address.Host + address.EscapedPath()
	if address.RawQuery == "" {
		return shown
	}

	params := strings.Split(address.RawQuery, "&")
	for i, param := range params {
		name, _, _ := strings.Cut(param, "=")

		// OData's own options, such as $skiptoken, are no credentials.
		isOption := strings.HasPrefix(name, "$") || strings.HasPrefix(name, "%24")
		if !isOption && secret.Named(name) {
			params[i] = name + "=" + hidden
		}
	}

	return shown + "?" + strings.Join(params, "&")
}

// bodySize returns the size, after decompression, of a body that readBody has read.
func bodySize(req *http.Request, resp *http.Response) int64 {
	if file := downloadFile(req.Context()); file != nil && resp.StatusCode == http.StatusOK {
		info, err := file.Stat()
		if err != nil {
			return 0
		}

		return info.Size()
	}

	body, _ := reply.Buffer(resp, reply.MaxPage) // it is in memory already

	return int64(len(body))
}
