package jobs

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"

	"github.com/tidemark-sync/tidemark/jobs/internal/config"
	"github.com/tidemark-sync/tidemark/upsert"
)

// A Report is what a run has to say beside its counts. Its JSON is stored with the run.
type Report struct {
	// Scope says which records a narrow resync was for.
	Scope string `json:"scope,omitempty"`

	// Warnings are the first few that it logged.
	Warnings []string `json:"warnings,omitempty"`

	// Drift is what a verify or a repair found, if it compared the whole table.
	Drift *Drift `json:"drift,omitempty"`

	// Pushed is what became of the entries of the outbox, if it dealt with any.
	Pushed Pushed `json:"pushed,omitzero"`
}

// ReportOf returns a run's report. Most runs have nothing to say.
func ReportOf(run upsert.NotedRun) (report Report) {
	_ = json.Unmarshal([]byte(run.Report), &report) // a run with none has the zero Report

	return report
}

// report stores what there is to say of a run that has ended.
func (s *session) report(store *upsert.Store, request Request, result Result) {
	report := Report{Scope: request.scope(), Warnings: s.warnings.list()}

	isVerify := request.Kind == Verify || request.Kind == Repair
	if isVerify && (s.next.run.Status == upsert.OK || result.Drift.Left > 0) {
		report.Drift = &result.Drift
	}

	if result.Pushed != nil {
		report.Pushed = *result.Pushed
	}

	text, _ := json.Marshal(report) // it has only strings and numbers
	if string(text) == "{}" {
		return
	}

	if err := store.Report(s.writing, s.next.run, string(text)); err != nil {
		s.log.Debug("the run's report could not be stored", "cause", err)
	}
}

// scope says which records a narrow resync is for.
func (r Request) scope() string {
	const keysShown = 3

	switch {
	case r.Since != "":
		return "since " + r.Since
	case len(r.IDs) > keysShown:
		return fmt.Sprintf("%d keys", len(r.IDs))
	default:
		return strings.Join(r.IDs, "; ")
	}
}

// A warningList has a run's warnings, without the config's secrets and the job's private values.
type warningList struct {
	file *config.File

	mu    sync.Mutex
	lines []string
}

func (l *warningList) add(record slog.Record) {
	const (
		mostLines   = 20
		longestLine = 2000
	)

	var details []string

	record.Attrs(func(attr slog.Attr) bool {
		attr = l.file.HideInLog(nil, attr)
		details = append(details, attr.Key+": "+attr.Value.String())

		return true
	})

	line := l.file.Secrets().Hide(record.Message)
	if len(details) > 0 {
		line += " (" + strings.Join(details, ", ") + ")"
	}

	line = strings.ToValidUTF8(line[:min(len(line), longestLine)], "")

	l.mu.Lock()
	defer l.mu.Unlock()

	if len(l.lines) < mostLines && !slices.Contains(l.lines, line) {
		l.lines = append(l.lines, line)
	}
}

func (l *warningList) list() []string {
	l.mu.Lock()
	defer l.mu.Unlock()

	return slices.Clone(l.lines)
}

// A warningHandler fills a warningList. It is one of the handlers of a run's log.
type warningHandler struct{ list *warningList }

func (warningHandler) Enabled(_ context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn
}

func (h warningHandler) Handle(_ context.Context, record slog.Record) error {
	h.list.add(record)
	return nil
}

// WithAttrs drops what all of a run's lines have, such as the job's name.
func (h warningHandler) WithAttrs([]slog.Attr) slog.Handler { return h }

func (h warningHandler) WithGroup(string) slog.Handler { return h }
