package main

import (
	"fmt"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

func TestEachJobIsInOneShardAndShardsAreAboutEven(t *testing.T) {
	const shards, jobs = 3, 300
	taken := map[int]int{}
	for i := range shards {
		mine, err := parseShard(fmt.Sprint(i, "/", shards))
		expect.NoError(t, err)
		before := len(taken)
		for job := range jobs {
			if mine(fmt.Sprint("job", job)) {
				taken[job]++
				expect.Equal(t, "shards that have the job", taken[job], 1)
			}
		}
		expect.Equal(t, "has a fair share", len(taken)-before > jobs/shards*3/4, true)
	}
	expect.Equal(t, "jobs taken", len(taken), jobs)
}
