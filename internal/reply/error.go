package reply

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"net/http"
	"regexp"
	"strconv"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

// An Error is a service's refusal.
type Error struct {
	// Status is the HTTP status, which is 200 for an error sent in place of a page.
	Status int
	// Code and Message are the service's own, where it gave them.
	Code, Message string
	// RequestID is the X-Request-Id header, to quote to the service's operators.
	RequestID string

	redirected     bool
	challenge      challenge
	wantsCSRFToken bool

	// body is kept only if it is JSON, and short.
	body string
}

const longestKeptBody = 1 << 20

// markupMessage captures the text of an XML error's message, or of a web page's title.
var markupMessage = regexp.MustCompile(`(?is)<(?:(?:\w+:)?message|title)\b[^>]*>([^<]*)<`)

// xmlCode captures the code of an XML error.
var xmlCode = regexp.MustCompile(`(?is)<(?:\w+:)?error\b.*?<(?:\w+:)?code\b[^>]*>([^<]*)<`)

func codeInXML(body []byte) string {
	match := xmlCode.FindSubmatch(body)
	if match == nil {
		return ""
	}

	return strings.TrimSpace(html.UnescapeString(string(match[1])))
}

// NewError finds the message in any of the error bodies that services send.
// A body of no known form is itself the message.
func NewError(resp *http.Response, body []byte) *Error {
	e := &Error{
		Status:         resp.StatusCode,
		Message:        string(body),
		RequestID:      resp.Header.Get("X-Request-Id"),
		redirected:     resp.Request != nil && resp.Request.Response != nil,
		challenge:      readChallenge(resp),
		wantsCSRFToken: strings.EqualFold(resp.Header.Get("X-CSRF-Token"), "Required"),
	}

	if top, err := rawjson.Check(body); err == nil && top.IsObject() {
		e.readJSON(top)

		if len(top) <= longestKeptBody {
			e.body = string(top)
		}
	} else if match := markupMessage.FindSubmatch(body); match != nil {
		e.Message = html.UnescapeString(string(match[1]))
		e.Code = codeInXML(body)
	}

	// The message is shown as one line, of a length that a log can take.
	shortened := fmt.Sprintf("%.2000s", e.Message)
	e.Message = strings.Join(strings.Fields(shortened), " ")

	return e
}

func (e *Error) readJSON(top rawjson.Value) {
	// OData puts the details in an object, but ERP.net sends some errors without one.
	// OAuth has a string in that place, which is the code.
	details := top
	for _, name := range []string{"error", "odata.error"} {
		member := top.Get(name)

		switch {
		case member.IsObject():
			details = member
		case member.IsString():
			e.Code = member.String()
		}
	}

	if code := details.Get("code").String(); code != "" {
		e.Code = code
	}

	// Before OData V4, the message is an object of a language and a value.
	message := details.Get("message")
	if message.IsObject() {
		message = message.Get("value")
	}

	// The first of these that is not empty says the most.
	e.Message = cmp.Or(
		message.String(),
		details.Get("error_description").String(),
		details.Get("detail").String(),
		e.Code,
		e.Message,
	)

	// With several faults, SAP CAP's own message only says to see these.
	for fault := range details.Get("details").Items() {
		if text := fault.Get("message").String(); !strings.Contains(e.Message, text) {
			e.Message += " " + strings.TrimSuffix(text, ".") + "."
		}
	}

	if e.RequestID == "" {
		e.RequestID = details.Get("request_id").String()
	}
}

func (e *Error) Error() string {
	text := strings.TrimSpace(fmt.Sprintf("%d %s", e.Status, http.StatusText(e.Status)))
	if e.Status == http.StatusOK {
		text = "an error in place of a page"
	}

	if e.Message != "" {
		text += fmt.Sprintf(": %q", e.Message)
	}

	if e.codeSaysMore() {
		text += fmt.Sprintf(" (code %.100q)", e.Code)
	}

	if e.RequestID != "" {
		text += fmt.Sprintf(" (request id %.100q)", e.RequestID)
	}

	switch e.Status {
	case http.StatusUnauthorized:
		text += e.challenge.advice()
	case http.StatusForbidden:
		text += "; check that the credentials have the right to do this"
	}

	return text
}

// codeSaysMore reports whether the code adds anything to the status and the message.
func (e *Error) codeSaysMore() bool {
	switch e.Code {
	case "", "0", e.Message, strconv.Itoa(e.Status):
		return false
	default:
		return true
	}
}

// Status returns the HTTP status of a refusal, and 0 for any other error.
func Status(err error) int {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return refusal.Status
	}

	return 0
}

// WantsCSRFToken reports whether a write was refused for the lack of SAP's token.
func WantsCSRFToken(err error) bool {
	refusal, ok := errors.AsType[*Error](err)

	return ok && refusal.Status == http.StatusForbidden && refusal.wantsCSRFToken
}

// BodyOf returns the JSON object that a refusal came with, or nil.
func BodyOf(err error) rawjson.Value {
	if refusal, ok := errors.AsType[*Error](err); ok && refusal.body != "" {
		return rawjson.Value(refusal.body)
	}

	return nil
}

// Redirected reports whether a refusal came from where a redirect led.
func Redirected(err error) bool {
	refusal, ok := errors.AsType[*Error](err)

	return ok && refusal.redirected
}

// RefusedForGood reports whether a service refused the request itself, so that
// neither waiting nor other credentials would help.
func RefusedForGood(err error) bool {
	status := Status(err)
	if status == 0 {
		return false
	}

	aboutCredentials := status == http.StatusUnauthorized || status == http.StatusForbidden

	return !aboutCredentials && !IsTemporary(status)
}

// IsTemporary reports whether a status says that the same request may succeed later.
func IsTemporary(status int) bool {
	switch status {
	case http.StatusRequestTimeout,
		http.StatusTooManyRequests,
		http.StatusBadGateway,
		http.StatusServiceUnavailable,
		http.StatusGatewayTimeout:
		return true
	default:
		return false
	}
}
