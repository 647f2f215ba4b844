// Package reply reads what an HTTP service answered: its body, or its refusal.
package reply

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// The most that a body may hold once it is decompressed.
const (
	MaxPage     = 256 << 20
	MaxMetadata = 128 << 20
)

// TooLargeError is the error for a body past its limit.
type TooLargeError struct{ Limit int }

func (e TooLargeError) Error() string {
	return fmt.Sprintf("the body is larger than the limit of %d MiB", e.Limit>>20)
}

// Buffered is a response body that was read to its end, and can be had without a copy.
type Buffered struct {
	io.Reader
	data []byte
}

// Close does nothing.
func (Buffered) Close() error { return nil }

// Buffer reads and closes a response's body, and puts a Buffered one in its place.
func Buffer(resp *http.Response, limit int) ([]byte, error) {
	if buffered, ok := resp.Body.(Buffered); ok {
		return buffered.data, nil
	}
	defer resp.Body.Close()
	data, err := readAll(resp.Body, resp.ContentLength, limit)
	if err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		// Some servers compress without saying so, or without being asked.
		var plain io.Reader
		if plain, err = gzip.NewReader(bytes.NewReader(data)); err == nil {
			data, err = readAll(plain, 0, limit)
		}
	}
	resp.Body = Buffered{bytes.NewReader(data), data}
	return data, err
}

func readAll(r io.Reader, size int64, limit int) ([]byte, error) {
	if size > int64(limit) {
		return nil, TooLargeError{limit}
	}
	r = io.LimitReader(r, int64(limit)+1)
	if size > 0 {
		data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		_, err := data.ReadFrom(r)
		return data.Bytes(), err
	}
	data, err := io.ReadAll(r)
	if len(data) > limit {
		return nil, TooLargeError{limit}
	}
	return data, err
}

// An Answer is a successful response.
type Answer struct {
	// Body is in UTF-8.
	Body []byte
	// URL is where it came from, after any redirect.
	URL    *url.URL
	header http.Header
}

// AsError reads a body that holds an error, although its status says otherwise.
func (a Answer) AsError() *Error {
	return NewError(&http.Response{StatusCode: http.StatusOK, Header: a.header}, a.Body)
}

// Do sends a request. A refusal is an *Error. No error holds the URL, which may hold a secret.
func Do(client *http.Client, req *http.Request, limit int) (Answer, error) {
	resp, err := client.Do(req)
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	if err != nil {
		return Answer{}, err
	}
	defer resp.Body.Close()
	body, err := Buffer(resp, limit)
	switch trailer := resp.Trailer.Get("OData-Error"); {
	case err != nil:
		return Answer{}, err
	case resp.StatusCode/100 != 2:
		return Answer{}, NewError(resp, ToUTF8(body))
	case trailer != "":
		return Answer{}, NewError(resp, []byte(trailer))
	}
	return Answer{ToUTF8(body), cmp.Or(resp.Request, req).URL, resp.Header}, nil
}

// ToUTF8 drops a byte order mark, and converts text that it marks as UTF-16.
func ToUTF8(text []byte) []byte {
	if bytes.HasPrefix(text, []byte{0xff, 0xfe}) || bytes.HasPrefix(text, []byte{0xfe, 0xff}) {
		if converted, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text); err == nil {
			return converted
		}
	}
	return bytes.TrimPrefix(text, []byte("\uFEFF"))
}

// ErrWebPage is the error for HTML where data was due.
var ErrWebPage = errors.New("the answer is a web page (HTML), perhaps a login page; check the source's url and credentials")

// IsWebPage reports whether a body starts as HTML does.
func IsWebPage(body []byte) bool {
	start := bytes.ToLower(bytes.TrimSpace(body[:min(len(body), 512)]))
	return bytes.HasPrefix(start, []byte("<")) &&
		(bytes.Contains(start, []byte("<html")) || bytes.Contains(start, []byte("<!doctype html")) || bytes.Contains(start, []byte("<form")))
}
