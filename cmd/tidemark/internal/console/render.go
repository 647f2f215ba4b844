package console

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"net/http"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/tidemark-sync/tidemark/cmd/tidemark/internal/show"
)

var (
	//go:embed assets
	assets embed.FS
	//go:embed templates
	templateFiles embed.FS
	//go:embed console.css
	style string

	templates = template.Must(template.New("").Funcs(functions).ParseFS(templateFiles, "templates/*.html"))

	styleHash = sha256.Sum256([]byte(style))

	// securityPolicy lets a page use its own style, script and forms, and no other site frame it.
	securityPolicy = "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(styleHash[:]) + "'; " +
		"script-src 'self'; connect-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

var functions = template.FuncMap{
	"ago":      ago,
	"count":    count,
	"fields":   show.Fields,
	"indented": indented,
	"jobPath":  jobPath,
	"moment":   show.Moment,
	"number":   humanize.Comma,
	"optional": show.Optional,
	"outbox":   show.Outbox,
	"runPath":  runPath,
	"span":     show.VersionSpan,
	"time":     clockTime,
	"value":    show.Value,
}

// A page is a view, and what stands around it.
type page struct {
	template string

	// status is 200 if it is zero.
	status int

	Title string

	// Job, if set, names the job that the page lies under.
	Job string

	// IsLive says that the page changes by itself.
	IsLive bool

	// View is what the template takes. Each has its own type.
	View any

	// render fills in the rest.
	CanAct bool
	Style  template.CSS
	Now    time.Time
}

func (c *console) render(w http.ResponseWriter, p page) {
	p.CanAct = c.canAct
	p.Style = template.CSS(style) //nolint:gosec // it is our own file
	p.Now = time.Now()

	// The page goes to a buffer first, so that an error is never sent after half of it.
	var text bytes.Buffer
	if err := templates.ExecuteTemplate(&text, p.template+".html", p); err != nil {
		c.log.Error("a page could not be written", "page", p.template, "cause", err)
		http.Error(w, "The page could not be written. The log has the cause.", http.StatusInternalServerError)

		return
	}

	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", securityPolicy)
	w.Header().Set("Referrer-Policy", "same-origin")
	w.WriteHeader(cmp.Or(p.status, http.StatusOK))

	_, _ = text.WriteTo(w) // this fails only if the caller has gone
}

// count writes a number and its noun, as in "1 row" or "2,500 rows".
func count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}

	return humanize.Comma(n) + " " + noun
}

// ago does without the fractions of seconds, which would only flicker on a page that refreshes.
func ago(t *time.Time) string {
	if t == nil || time.Since(*t) >= 10*time.Second {
		return show.Ago(t)
	}

	return fmt.Sprintf("%ds ago", max(0, int(time.Since(*t).Seconds())))
}

func clockTime(t time.Time) string { return t.UTC().Format(time.DateTime) }

// indented lays JSON out over lines, and cuts what no page should hold. It leaves other text as it is.
func indented(text string) string {
	const longest = 20_000

	var out bytes.Buffer
	if len(text) <= longest && json.Indent(&out, []byte(text), "", "  ") == nil {
		return out.String()
	}

	if len(text) > longest {
		return string(bytes.ToValidUTF8([]byte(text[:longest]), nil)) + "…"
	}

	return text
}
