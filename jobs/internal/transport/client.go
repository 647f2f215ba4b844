// Package transport is the HTTP client of one source. Three RoundTrippers wrap
// the network: the retrier (outermost), then the authorizer, then the limiter.
// A response's body has been read to its end by the time a caller sees it.
//
// Each way of authenticating is an authFlow, in an auth_ file of its own.
package transport

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"time"

	"github.com/tidemark-sync/tidemark/internal/reply"
	"github.com/tidemark-sync/tidemark/internal/secret"
)

const maxRedirects = 10

// Options are a source's settings.
type Options struct {
	// Root is the source's URL. Only its origin gets Auth, Headers, cookies and the client certificate.
	Root      *url.URL
	Auth      Auth
	Headers   map[string]string
	UserAgent string

	// Reread, if set, is asked for Auth and Headers before each request. The type of Auth must stay the same.
	Reread func() Credentials

	// Timeout bounds one attempt, body included.
	Timeout time.Duration
	// RetryFor bounds all the attempts of a request.
	RetryFor time.Duration
	// Concurrency is how many requests may be in flight.
	Concurrency int
	// Limits, if set, are those of an earlier client of the source. They are left as they are.
	Limits *Limits

	// CAFile has authorities to trust besides the system's. It may be empty.
	CAFile string
	// CertFile and KeyFile are the client certificate. They may be empty.
	CertFile string
	KeyFile  string

	// Tokens keeps OAuth tokens for later processes. It may be nil unless Auth has a refresh token.
	Tokens TokenStore

	// Secrets is told of each token that the client gets.
	Secrets *secret.Set
	Log     *slog.Logger
	// OnRetry is called before each wait to try again.
	OnRetry func()
}

// A Client is shared by all the jobs of a source.
type Client struct {
	*http.Client
	*Clock
	*Limits

	retrier *retrier
	limiter *limiter
}

// New returns a client. Unless it shares earlier limits, it has none on its rate.
func New(o Options) (*Client, error) {
	own, anonymous, err := newTransports(o)
	if err != nil {
		return nil, err
	}

	origin := reply.Origin(o.Root)
	clock := &Clock{}

	attempts := &limiter{
		origin:    origin,
		own:       own,
		anonymous: anonymous,
		timeout:   o.Timeout,
		limits:    cmp.Or(o.Limits, NewLimits(o.Concurrency)),
		clock:     clock,
		log:       o.Log,
	}

	if o.Auth.Type == "ntlm" {
		attempts.own = newNTLMNetwork(own, o.Concurrency)
	}

	// A login keeps its cookies itself, since it must know when they stop working.
	var toSource http.RoundTripper = busyDetector{next: attempts}
	if o.Auth.Type != "login" {
		toSource = newCookieKeeper(toSource)
	}

	auth := &authorizer{
		next:         attempts,
		own:          toSource,
		origin:       origin,
		options:      o,
		tokenNetwork: own,
		flow:         newAuthFlow(o, own),
	}

	retries := &retrier{
		next:     auth,
		retryFor: o.RetryFor,
		log:      o.Log,
		onRetry:  o.OnRetry,
	}

	return &Client{
		Client:  &http.Client{Transport: retries, CheckRedirect: redirectPolicy(origin)},
		Clock:   clock,
		retrier: retries,
		Limits:  attempts.limits,
		limiter: attempts,
	}, nil
}

// redirectPolicy lets only a download leave the source's origin.
func redirectPolicy(origin string) func(*http.Request, []*http.Request) error {
	return func(req *http.Request, earlier []*http.Request) error {
		// It would carry the source's query, which may hold a key.
		req.Header.Del("Referer")

		if err := checkWriteRedirect(req, earlier[0]); err != nil {
			return err
		}

		if len(earlier) > maxRedirects {
			return errors.New("the source redirects in a loop")
		}

		target := reply.Origin(req.URL)
		isDownload := downloadFile(req.Context()) != nil
		if target == origin || isDownload {
			return nil
		}

		return fmt.Errorf("the source redirects to another origin, %s, which gets no request; "+
			"if that is a login page, check the credentials, "+
			"and if the service has moved, change the source's url", target)
	}
}

// Close drops the connections that were kept alive.
func (c *Client) Close() {
	c.limiter.own.CloseIdleConnections()
	c.limiter.anonymous.CloseIdleConnections()
}
