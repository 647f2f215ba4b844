package reply

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

func TestMessageIsFoundInEachFormOfErrorBody(t *testing.T) {
	cases := []struct {
		name string
		body string
		want Error
	}{
		{
			name: "OData V4",
			body: `{"error":{"code":"A1","message":"No such set"}}`,
			want: Error{Code: "A1", Message: "No such set"},
		},
		{
			name: "OData V3",
			body: `{"odata.error":{"code":"A1","message":{"lang":"en","value":"No such set"}}}`,
			want: Error{Code: "A1", Message: "No such set"},
		},
		{
			name: "unwrapped, with a number for a code",
			body: `{"code":7,"message":"No such set","request_id":"r1"}`,
			want: Error{Code: "7", Message: "No such set", RequestID: "r1"},
		},
		{
			name: "OAuth",
			body: `{"error":"invalid_client","error_description":"Unknown client"}`,
			want: Error{Code: "invalid_client", Message: "Unknown client"},
		},
		{
			name: "only a code",
			body: `{"error":"invalid_client"}`,
			want: Error{Code: "invalid_client", Message: "invalid_client"},
		},
		{
			name: "several faults",
			body: `{"error":{"message":"See below.","details":[{"message":"Bad time"},{"message":"Bad sum."}]}}`,
			want: Error{Message: "See below. Bad time. Bad sum."},
		},
		{name: "problem details", body: `{"detail":"Too late"}`, want: Error{Message: "Too late"}},
		{name: "an object of no known form", body: `{"why":1}`, want: Error{Message: `{"why":1}`}},
		{name: "an array", body: `["no"]`, want: Error{Message: `["no"]`}},
		{name: "cut JSON", body: `{"message":"No`, want: Error{Message: `{"message":"No`}},
		{
			name: "XML",
			body: `<m:error><m:code/><m:message xml:lang="en">a &lt; b</m:message></m:error>`,
			want: Error{Message: "a < b"},
		},
		{name: "a web page", body: "<HTML><TITLE>Bad\nGateway</TITLE>", want: Error{Message: "Bad Gateway"}},
		{name: "lines of text", body: " one\r\n\ttwo\n", want: Error{Message: "one two"}},
		{name: "long text", body: strings.Repeat("я", 2001), want: Error{Message: strings.Repeat("я", 2000)}},
		{name: "no body"},
	}

	for _, c := range cases {
		got := NewError(&http.Response{StatusCode: http.StatusBadRequest}, []byte(c.body))

		c.want.Status = http.StatusBadRequest
		c.want.body = got.body
		expect.Equal(t, c.name, *got, c.want)
	}
}

func TestRequestIDInAHeaderBeatsOneInTheBody(t *testing.T) {
	resp := &http.Response{Header: http.Header{"X-Request-Id": {"header"}}}

	expect.Equal(t, "request id", NewError(resp, []byte(`{"request_id":"body"}`)).RequestID, "header")
}

func TestRefusalSaysEachThingOnce(t *testing.T) {
	cases := []struct {
		refusal Error
		want    string
	}{
		{refusal: Error{Status: 404}, want: "404 Not Found"},
		{refusal: Error{Status: 599}, want: "599"},
		{refusal: Error{Status: 200, Message: "No"}, want: `an error in place of a page: "No"`},
		{
			refusal: Error{Status: 410, Message: "No", Code: "A1", RequestID: "r1"},
			want:    `410 Gone: "No" (code "A1") (request id "r1")`,
		},
		{refusal: Error{Status: 410, Code: "0"}, want: "410 Gone"},
		{refusal: Error{Status: 410, Code: "410"}, want: "410 Gone"},
		{refusal: Error{Status: 410, Code: "No", Message: "No"}, want: `410 Gone: "No"`},
		{refusal: Error{Status: 410, Message: "\x1b[2J"}, want: `410 Gone: "\x1b[2J"`},
		{
			refusal: Error{Status: 410, Code: strings.Repeat("c", 101)},
			want:    `410 Gone (code "` + strings.Repeat("c", 100) + `")`,
		},
		{refusal: Error{Status: 401}, want: "401 Unauthorized; check the credentials in the source's auth"},
		{refusal: Error{Status: 403}, want: "403 Forbidden; check that the credentials have the right to do this"},
	}

	for _, c := range cases {
		expect.Equal(t, "text", c.refusal.Error(), c.want)
	}
}

func TestWhatAStatusSaysOfTryingAgain(t *testing.T) {
	cases := []struct {
		statuses  []int
		temporary bool
		forGood   bool
	}{
		{statuses: []int{408, 429, 502, 503, 504}, temporary: true},
		{statuses: []int{200, 400, 404, 410, 500, 501}, forGood: true},
		{statuses: []int{401, 403}},
	}

	for _, c := range cases {
		for _, status := range c.statuses {
			err := fmt.Errorf("reading a page: %w", &Error{Status: status})

			expect.Equal(t, "status", Status(err), status)
			expect.Equal(t, fmt.Sprint(status, " is temporary"), IsTemporary(status), c.temporary)
			expect.Equal(t, fmt.Sprint(status, " is for good"), RefusedForGood(err), c.forGood)
		}
	}
}

func TestOtherErrorsAreNoRefusals(t *testing.T) {
	for _, err := range []error{nil, errors.New("404 Not Found")} {
		expect.Equal(t, "status", Status(err), 0)
		expect.Equal(t, "for good", RefusedForGood(err), false)
		expect.Equal(t, "redirected", Redirected(err), false)
	}
}
