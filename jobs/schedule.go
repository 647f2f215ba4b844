package jobs

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // a bare container has no zones of its own

	"github.com/robfig/cron/v3"

	"github.com/tidemark-sync/tidemark/internal/isotime"
)

// A schedule says when a job runs. The zero schedule never does.
type schedule struct {
	spec cron.Schedule
	zone *time.Location
	// byWallClock marks a schedule of certain hours, each of which must come once when the clocks change.
	byWallClock bool
}

var (
	zonePrefix = regexp.MustCompile(`^(?:CRON_)?TZ=(.*)$`)
	cronStep   = regexp.MustCompile(`/(\d+)`)
	sundayAs7  = regexp.MustCompile(`(^|,)7\b`)
)

// UnmarshalText takes the zone off itself, since the library's parser panics on some.
func (s *schedule) UnmarshalText(text []byte) error {
	if err := s.parse(strings.Fields(string(text))); err != nil {
		return fmt.Errorf("%q is not a schedule: %w; write five fields as in \"*/5 * * * *\", or @every 5m, or @daily", text, err)
	}
	return nil
}

func (s *schedule) parse(fields []string) (err error) {
	*s = schedule{zone: time.UTC}
	if len(fields) == 0 {
		return nil
	}
	if zone := zonePrefix.FindStringSubmatch(fields[0]); zone != nil {
		if s.zone, err = time.LoadLocation(cmp.Or(zone[1], "(none)")); err != nil {
			return err
		}
		fields = fields[1:]
	}
	switch {
	case len(fields) > 1 && fields[0] == "@every":
		return s.parseInterval(strings.Join(fields[1:], " "))
	case len(fields) == 5:
		if err := tidyCron(fields); err != nil {
			return err
		}
		s.byWallClock = !strings.HasPrefix(fields[1], "*")
	case len(fields) == 1 && strings.HasPrefix(fields[0], "@"):
		s.byWallClock = fields[0] != "@hourly"
	default:
		return fmt.Errorf("it has %d fields", len(fields))
	}
	if s.spec, err = cron.ParseStandard(strings.Join(fields, " ")); err == nil && s.spec.Next(time.Now().UTC()).IsZero() {
		return errors.New("it never fires")
	}
	return err
}

func (s *schedule) parseInterval(text string) error {
	every, err := isotime.ParseSpan(text)
	if err == nil && every < time.Second {
		return errors.New("it is more often than once a second")
	}
	s.spec = cron.Every(every)
	return err
}

func tidyCron(fields []string) error {
	if zonePrefix.MatchString(fields[0]) {
		return errors.New("it has two zones")
	}
	for i, size := range []int{60, 24, 31, 12, 7} {
		for _, step := range cronStep.FindAllStringSubmatch(fields[i], -1) {
			if n, _ := strconv.Atoi(step[1]); n > size {
				return fmt.Errorf("the step in %s is longer than its field, and would be cut short", fields[i])
			}
		}
	}
	// Crontabs take 7 for Sunday too, and the library does not.
	days := strings.Split(sundayAs7.ReplaceAllString(fields[4], "${1}0"), ",")
	for i, part := range days {
		if from, ok := strings.CutSuffix(part, "-7"); ok {
			days[i] = from + "-6,0"
		}
	}
	fields[4] = strings.Join(days, ",")
	return nil
}

func (s schedule) isSet() bool { return s.spec != nil }

// next returns the first tick after t.
func (s schedule) next(t time.Time) time.Time {
	if !s.byWallClock {
		return s.spec.Next(t.In(s.zone))
	}
	// The library skips 02:30 on the night that has none, and fires twice on the night that
	// has two. So it steps through a calendar without such nights.
	for wall := sameWallClock(t.In(s.zone), time.UTC); ; {
		wall = s.spec.Next(wall)
		if tick := sameWallClock(wall, s.zone); tick.After(t) || wall.IsZero() {
			return tick
		}
	}
}

func sameWallClock(t time.Time, zone *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, zone)
}
