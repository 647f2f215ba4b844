package api

import (
	"net/http"
	"slices"
	"sync"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// jobLabel is the label for a job's name. Prometheus keeps "job" for its own use.
const jobLabel = "sync_job"

// Metrics count what this process does. What all processes share is in metrics_status.go.
type Metrics struct {
	registry  *prometheus.Registry
	runs      *prometheus.CounterVec
	rows      *prometheus.CounterVec
	retries   *prometheus.CounterVec
	durations *prometheus.HistogramVec

	// mu guards the names of the jobs and the sources that have series.
	mu      sync.Mutex
	jobs    []string
	sources []string
}

// NewMetrics returns the counters for a config's jobs and sources.
func NewMetrics(config *jobs.Config) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector())
	registry.MustRegister(collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	factory := promauto.With(registry)
	newCounter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return factory.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}

	durationOptions := prometheus.HistogramOpts{
		Name:    "tidemark_run_duration_seconds",
		Help:    "How long runs took.",
		Buckets: prometheus.ExponentialBuckets(0.1, 4, 9),
	}

	m := &Metrics{
		registry:  registry,
		runs:      newCounter("tidemark_runs_total", "Runs that ended, by status.", jobLabel, "status"),
		rows:      newCounter("tidemark_rows_total", "Records and rows, by what became of them.", jobLabel, "outcome"),
		retries:   newCounter("tidemark_retries_total", "Requests to a source that were tried again.", "source"),
		durations: factory.NewHistogramVec(durationOptions, []string{jobLabel, "kind"}),
	}
	m.Follow(config)

	return m
}

// Follow keeps series for a config's jobs and sources, and for no others. Those that stay go on counting.
func (m *Metrics) Follow(config *jobs.Config) {
	m.mu.Lock()
	defer m.mu.Unlock()

	jobsNow := config.Jobs()
	for _, job := range m.jobs {
		if !slices.Contains(jobsNow, job) {
			labels := prometheus.Labels{jobLabel: job}
			m.runs.DeletePartialMatch(labels)
			m.rows.DeletePartialMatch(labels)
			m.durations.DeletePartialMatch(labels)
		}
	}

	sourcesNow := config.Sources()
	for _, source := range m.sources {
		if !slices.Contains(sourcesNow, source) {
			m.retries.DeleteLabelValues(source)
		}
	}

	m.jobs = jobsNow
	m.sources = sourcesNow
	m.startAtZero(config)
}

// startAtZero creates each series before its first event, or Prometheus would not see that event as an increase.
func (m *Metrics) startAtZero(config *jobs.Config) {
	for _, job := range config.Jobs() {
		m.addRows(job, upsert.Counts{})
		m.durations.WithLabelValues(job, string(jobs.Sync))
		m.runs.WithLabelValues(job, upsert.OK)
		m.runs.WithLabelValues(job, upsert.Failed)
		m.runs.WithLabelValues(job, upsert.Interrupted)
	}

	for _, source := range config.Sources() {
		m.retries.WithLabelValues(source)
	}
}

// OnResult counts a run, unless it found its job busy or paused and so did nothing, or the job has left the config.
func (m *Metrics) OnResult(result jobs.Result) {
	m.mu.Lock()
	defer m.mu.Unlock()

	didNothing := result.Status == upsert.Busy || result.Status == upsert.Paused
	if didNothing || !slices.Contains(m.jobs, result.Job) {
		return
	}

	m.runs.WithLabelValues(result.Job, result.Status).Inc()
	m.durations.WithLabelValues(result.Job, string(result.Kind)).Observe(result.Took.Seconds())
	m.addRows(result.Job, result.Counts)
}

// OnRetry counts a retry.
func (m *Metrics) OnRetry(source string) {
	m.mu.Lock()
	defer m.mu.Unlock()

	if slices.Contains(m.sources, source) {
		m.retries.WithLabelValues(source).Inc()
	}
}

func (m *Metrics) addRows(job string, counts upsert.Counts) {
	m.rows.WithLabelValues(job, "inserted").Add(float64(counts.Inserted))
	m.rows.WithLabelValues(job, "updated").Add(float64(counts.Updated))
	m.rows.WithLabelValues(job, "unchanged").Add(float64(counts.Unchanged))
	m.rows.WithLabelValues(job, "deleted").Add(float64(counts.Deleted))
	m.rows.WithLabelValues(job, "rejected").Add(float64(counts.Rejected))
}

func (s *Server) getMetrics(w http.ResponseWriter, r *http.Request) error {
	all := prometheus.Gatherers{s.metrics.registry, s.readStatusGauges(r.Context())}
	promhttp.HandlerFor(all, promhttp.HandlerOpts{}).ServeHTTP(w, r)

	return nil
}
