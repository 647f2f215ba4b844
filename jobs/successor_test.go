package jobs

import (
	"context"
	"testing"
	"time"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/upsert"
)

func TestSuccessorSharesTheLimitsOfARunThatIsUnderWay(t *testing.T) {
	lowerings := map[string]func(*Config){
		"max_connections": func(c *Config) { c.file.MaxConnections = upsert.MinConnections },
		"concurrency":     func(c *Config) { c.file.Sources["main"].Concurrency = 1 },
	}

	for name, lower := range lowerings {
		t.Run(name, func(t *testing.T) {
			onBoth(t, fixtures.ERPNet, func(w *world) { checkSuccessorWaits(w, lower) })
		})
	}
}

// checkSuccessorWaits lowers a limit to what one run takes, while the first worker's run hangs in a request.
func checkSuccessorWaits(w *world, lower func(*Config)) {
	w.fill(5)

	asked := make(chan struct{})
	release := make(chan struct{})
	w.before(1, func() {
		close(asked)
		<-release
	})

	first := w.worker()
	firstResult := make(chan Result, 1)

	go func() {
		firstResult <- first.Run(w.Context(), Request{Job: "items"})[0]
	}()

	<-asked

	config := w.config()
	lower(config)

	second, err := first.Successor(config, Options{})
	expect.NoError(w, err)

	defer second.Close()

	other := Request{Job: copyJob(second, "other")}
	second.config.Jobs["other"].Table = "other"

	impatient, stop := context.WithTimeout(w.Context(), time.Second)
	defer stop()

	heldBack := second.Run(impatient, other)[0]
	close(release)

	expect.Equal(w, "the run that had to wait", heldBack.Status, upsert.Interrupted)
	expect.Equal(w, "the run that was under way", (<-firstResult).Status, upsert.OK)

	expect.NoError(w, first.Close())
	expect.Equal(w, "a run after the first worker has closed", second.Run(w.Context(), other)[0].Status, upsert.OK)
}
