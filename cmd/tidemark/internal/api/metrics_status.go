package api

import (
	"context"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/upsert"
)

// scrapeTimeout is how long a scrape waits for the database.
// If it waited much longer, Prometheus would take the worker itself to be down.
const scrapeTimeout = 3 * time.Second

// statusGauges are read from the database for each scrape. So every
// replica shows the same values, and they cover runs from cron too.
type statusGauges struct {
	databaseUp  prometheus.Gauge
	lastSuccess *prometheus.GaugeVec
	watermark   *prometheus.GaugeVec
	rejects     *prometheus.GaugeVec
	drift       *prometheus.GaugeVec
	degraded    *prometheus.GaugeVec
	paused      *prometheus.GaugeVec
	outbox      *prometheus.GaugeVec
}

func newStatusGauges(registry *prometheus.Registry) statusGauges {
	factory := promauto.With(registry)
	newJobGauge := func(name, help string) *prometheus.GaugeVec {
		return factory.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, []string{jobLabel})
	}

	return statusGauges{
		databaseUp: factory.NewGauge(prometheus.GaugeOpts{
			Name: "tidemark_database_up",
			Help: "Whether the database answered this scrape.",
		}),
		lastSuccess: newJobGauge("tidemark_last_success_timestamp_seconds", "When the job last synced, or 0."),
		watermark:   newJobGauge("tidemark_watermark", "The job's watermark: Unix seconds, or the integer itself."),
		rejects:     newJobGauge("tidemark_rejects", "Records that wait in tidemark_rejects."),
		drift:       newJobGauge("tidemark_drift_rows", "Rows that the last verify left wrong."),
		degraded:    newJobGauge("tidemark_degraded", "Whether the job's table is not known to be right."),
		paused:      newJobGauge("tidemark_paused", "Whether the job is paused."),
		outbox: factory.NewGaugeVec(prometheus.GaugeOpts{
			Name: "tidemark_outbox_entries",
			Help: "Entries of the outbox that are not settled, by status.",
		}, []string{jobLabel, "status"}),
	}
}

// readStatusGauges returns the gauges for one scrape. If the database does not answer, there are none for the jobs.
func (s *Server) readStatusGauges(ctx context.Context) *prometheus.Registry {
	registry := prometheus.NewRegistry()
	gauges := newStatusGauges(registry)

	status, err := s.statusWithin(ctx, scrapeTimeout)
	if err != nil {
		gauges.databaseUp.Set(0)
		return registry
	}

	gauges.databaseUp.Set(1)
	for _, job := range status.Jobs {
		gauges.setJob(job)
	}

	return registry
}

func (g statusGauges) setJob(job jobs.JobStatus) {
	// The other gauges of a disabled job would set off alerts.
	if job.Disabled {
		g.degraded.WithLabelValues(job.Job).Set(0)
		return
	}

	lastSuccess := 0.0
	if job.LastSuccessAt != nil {
		lastSuccess = unixSeconds(*job.LastSuccessAt)
	}

	drift := 0.0
	if job.Drift != nil {
		drift = float64(*job.Drift)
	}

	g.lastSuccess.WithLabelValues(job.Job).Set(lastSuccess)
	g.drift.WithLabelValues(job.Job).Set(drift)
	g.degraded.WithLabelValues(job.Job).Set(oneIf(job.Degraded))
	g.paused.WithLabelValues(job.Job).Set(oneIf(job.PausedAt != nil))
	g.rejects.WithLabelValues(job.Job).Set(float64(job.Rejects))

	if outbox := job.Outbox; outbox != nil {
		g.outbox.WithLabelValues(job.Job, upsert.Pending).Set(float64(outbox.Pending))
		g.outbox.WithLabelValues(job.Job, upsert.Conflict).Set(float64(outbox.Conflict))
		g.outbox.WithLabelValues(job.Job, upsert.Rejected).Set(float64(outbox.Rejected))
		g.outbox.WithLabelValues(job.Job, upsert.Unknown).Set(float64(outbox.Unknown))
	}

	if watermark, isNumber := watermarkAsNumber(job.Watermark); isNumber {
		g.watermark.WithLabelValues(job.Job).Set(watermark)
	}
}

// statusWithin asks for the status in a goroutine of its own, so that it
// returns at the timeout even if the database's driver goes on waiting.
func (s *Server) statusWithin(ctx context.Context, timeout time.Duration) (jobs.Status, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()

	type answer struct {
		status jobs.Status
		err    error
	}

	answered := make(chan answer, 1)
	go func() {
		status, err := s.worker.Status(ctx)
		answered <- answer{status: status, err: err}
	}()

	select {
	case got := <-answered:
		return got.status, got.err
	case <-ctx.Done():
		return jobs.Status{}, ctx.Err()
	}
}

// watermarkAsNumber returns a time as Unix seconds, and an integer as itself.
func watermarkAsNumber(watermark *string) (value float64, isNumber bool) {
	if watermark == nil {
		return 0, false
	}

	if moment, err := isotime.Parse([]byte(*watermark)); err == nil {
		return unixSeconds(moment), true
	}

	value, err := strconv.ParseFloat(*watermark, 64)

	return value, err == nil
}

func unixSeconds(t time.Time) float64 {
	return float64(t.UnixMilli()) / 1000
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}

	return 0
}
