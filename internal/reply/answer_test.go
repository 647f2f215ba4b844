package reply

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

// get asks for a path of a server that has the handler at /start, and redirects /moved there.
func get(t *testing.T, path string, handler http.HandlerFunc) (Answer, error) {
	t.Helper()

	routes := http.NewServeMux()
	routes.Handle("/start", handler)
	routes.Handle("/moved", http.RedirectHandler("/start", http.StatusFound))

	server := httptest.NewServer(routes)
	t.Cleanup(server.Close)

	req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+path, nil)
	expect.NoError(t, err)

	return Do(server.Client(), req, MaxPage)
}

func answerWith(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("X-Request-Id", "r1")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func TestOnlyAStatusOfSuccessGivesAnAnswer(t *testing.T) {
	cases := []struct {
		status  int
		body    string
		want    string
		refused bool
	}{
		{status: 200, body: "\uFEFFyes", want: "yes"},
		{status: 204},
		{status: 299, body: "yes", want: "yes"},
		{status: 304, refused: true},
		{status: 404, body: "\xff\xfen\x00o\x00", want: "no", refused: true},
	}

	for _, c := range cases {
		answer, err := get(t, "/start", answerWith(c.status, c.body))

		if !c.refused {
			expect.NoError(t, err)
			expect.Equal(t, "body", string(answer.Body), c.want)
			continue
		}

		refusal, ok := errors.AsType[*Error](err)
		expect.Equal(t, "a refusal", ok, true)
		expect.Equal(t, "refusal", *refusal, Error{Status: c.status, Message: c.want, RequestID: "r1"})
	}
}

func TestErrorInATrailerFailsTheAnswer(t *testing.T) {
	_, err := get(t, "/start", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Trailer", "OData-Error")
		_, _ = io.WriteString(w, `{"value":[]}`)
		w.Header().Set("OData-Error", `{"message":"Out of memory"}`)
	})

	expect.Says(t, err, `an error in place of a page: "Out of memory"`)
}

func TestAnswerCanBeReadAsAnError(t *testing.T) {
	answer, err := get(t, "/start", answerWith(200, `{"error":{"message":"No"}}`))
	expect.NoError(t, err)

	want := Error{Status: 200, Message: "No", RequestID: "r1", body: `{"error":{"message":"No"}}`}
	expect.Equal(t, "error", *answer.AsError(), want)
}

func TestRedirectShowsInAnswersAndRefusals(t *testing.T) {
	answer, err := get(t, "/moved", answerWith(200, ""))
	expect.NoError(t, err)
	expect.Equal(t, "path", answer.URL.Path, "/start")

	for path, want := range map[string]bool{"/moved": true, "/start": false} {
		_, err := get(t, path, answerWith(404, ""))

		expect.Equal(t, path+" was redirected", Redirected(err), want)
	}
}

func TestNetworkErrorDoesNotQuoteTheURL(t *testing.T) {
	_, err := get(t, "/start?key=s3cret", func(http.ResponseWriter, *http.Request) {
		panic(http.ErrAbortHandler)
	})

	expect.Equal(t, "failed", err != nil, true)
	expect.Omits(t, err.Error(), "s3cret")
}

func TestCutBodyGivesNoAnswer(t *testing.T) {
	_, err := get(t, "/start", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "10")
		_, _ = io.WriteString(w, "half")
	})

	expect.Equal(t, "ends early", errors.Is(err, io.ErrUnexpectedEOF), true)
}
