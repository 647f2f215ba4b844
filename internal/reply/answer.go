// Package reply reads what an HTTP service answered: its body, or its refusal.
package reply

import (
	"errors"
	"net/http"
	"net/url"
)

// An Answer is a successful response.
type Answer struct {
	// Body is in UTF-8.
	Body []byte
	// URL is where it came from, after any redirect.
	URL *url.URL

	status int
	header http.Header
}

// HasNoContent reports whether the service said that there is nothing to send.
func (a Answer) HasNoContent() bool { return a.status == http.StatusNoContent }

// IsDeferred reports whether the service has only promised to do what was asked.
func (a Answer) IsDeferred() bool { return a.status == http.StatusAccepted }

// Header returns the value of one of its headers.
func (a Answer) Header(name string) string { return a.header.Get(name) }

// AsError reads a body that holds an error, although its status says otherwise.
func (a Answer) AsError() *Error {
	return NewError(&http.Response{StatusCode: http.StatusOK, Header: a.header}, a.Body)
}

// Do sends a request, and reads a body of up to limit bytes. A refusal is an *Error.
// No error holds the URL, which may hold a secret.
func Do(client *http.Client, req *http.Request, limit int) (Answer, error) {
	resp, err := client.Do(req)
	if err != nil {
		return Answer{}, withoutURL(err)
	}
	defer resp.Body.Close()

	// A caller's own RoundTripper may leave the response's request unset.
	if resp.Request == nil {
		resp.Request = req
	}

	body, err := Buffer(resp, limit)
	if err != nil {
		return Answer{}, err
	}

	succeeded := resp.StatusCode >= 200 && resp.StatusCode <= 299
	if !succeeded {
		return Answer{}, NewError(resp, ToUTF8(body))
	}

	// A service that fails after it has sent its status can say so in a trailer.
	if trailer := resp.Trailer.Get("OData-Error"); trailer != "" {
		return Answer{}, NewError(resp, []byte(trailer))
	}

	newMeter(req.Context(), limit).keep(len(body))

	return Answer{Body: ToUTF8(body), URL: resp.Request.URL, status: resp.StatusCode, header: resp.Header}, nil
}

// withoutURL takes off the wrapper in which an http.Client quotes the request's URL.
func withoutURL(err error) error {
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		return wrapper.Err
	}

	return err
}
