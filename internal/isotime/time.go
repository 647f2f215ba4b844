// Package isotime reads the times, dates and durations that services send.
package isotime

import (
	"bytes"
	"errors"
	"strconv"
	"time"
)

var errTime = errors.New("not a time")

// Parse reads an ISO 8601 date or time, or OData V2's /Date(ms)/, and returns
// it in UTC. No zone means UTC, seconds are optional, and digits below a
// nanosecond are dropped. PostgreSQL's suffix " BC" is understood.
func Parse(text []byte) (time.Time, error) {
	if rest, ok := bytes.CutPrefix(text, []byte("/Date(")); ok {
		return parseMillis(rest)
	}
	text, bc := bytes.CutSuffix(text, []byte(" BC"))
	s := scanner{text: text}
	year := s.year()
	if bc {
		year = 1 - year
	}
	s.expect('-')
	month := s.number(1, 12)
	s.expect('-')
	day := s.number(1, 31)
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if day > 28 && t.Day() != day {
		return time.Time{}, errTime
	}
	if s.accept('T') || s.accept('t') || s.accept(' ') {
		t = t.Add(s.clock() - s.zone())
	}
	if !s.done() {
		return time.Time{}, errTime
	}
	return t, nil
}

// parseMillis takes the number as UTC, so an offset after it changes nothing.
func parseMillis(text []byte) (time.Time, error) {
	text, closed := bytes.CutSuffix(text, []byte(")/"))
	if i := bytes.LastIndexAny(text, "+-"); i > 0 {
		if _, err := strconv.ParseInt(string(text[i:]), 10, 16); err != nil {
			return time.Time{}, errTime
		}
		text = text[:i]
	}
	millis, err := strconv.ParseInt(string(text), 10, 50)
	if err != nil || !closed {
		return time.Time{}, errTime
	}
	return time.UnixMilli(millis).UTC(), nil
}

// ParseClock reads a time of day, as 13:20:00.5 or as OData V2's PT13H20M.
func ParseClock(text []byte) (time.Duration, error) {
	if bytes.HasPrefix(text, []byte("P")) {
		micros, err := ParseDuration(text)
		if err != nil || micros < 0 || micros > (24*time.Hour).Microseconds() {
			return 0, errTime
		}
		return time.Duration(micros) * time.Microsecond, nil
	}
	s := scanner{text: text}
	clock := s.clock()
	if !s.done() {
		return 0, errTime
	}
	return clock, nil
}

// Format writes a time in UTC with as many fraction digits as it has.
func Format(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) }

// A scanner remembers its first fault, so that callers check once, with done.
type scanner struct {
	text []byte
	at   int
	bad  bool
}

func (s *scanner) done() bool { return !s.bad && s.at == len(s.text) }

func (s *scanner) accept(c byte) bool {
	if s.at < len(s.text) && s.text[s.at] == c {
		s.at++
		return true
	}
	return false
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.bad = true
	}
}

func (s *scanner) digits(most int) (value, count int) {
	for ; count < most && s.at < len(s.text) && s.text[s.at]-'0' <= 9; s.at++ {
		value = value*10 + int(s.text[s.at]-'0')
		count++
	}
	return value, count
}

// number reads two digits.
func (s *scanner) number(low, high int) int {
	n, count := s.digits(2)
	if count != 2 || n < low || n > high {
		s.bad = true
	}
	return n
}

func (s *scanner) year() int {
	// Later years would overflow a count of 100 ns ticks.
	const last = 29000
	negative := s.accept('-')
	year, count := s.digits(5)
	if count < 4 || year > last || negative && year > 9999 {
		s.bad = true
	}
	if negative {
		return -year
	}
	return year
}

func (s *scanner) clock() time.Duration {
	d := time.Duration(s.number(0, 24)) * time.Hour
	s.expect(':')
	d += time.Duration(s.number(0, 59)) * time.Minute
	if s.accept(':') {
		d += time.Duration(s.number(0, 60))*time.Second + s.fraction()
	}
	if d >= 24*time.Hour+time.Second {
		s.bad = true
	}
	return d
}

func (s *scanner) fraction() time.Duration {
	if !s.accept('.') {
		return 0
	}
	nanos, count := s.digits(9)
	if count == 0 {
		s.bad = true
	}
	for ; count < 9; count++ {
		nanos *= 10
	}
	s.digits(len(s.text))
	return time.Duration(nanos)
}

func (s *scanner) zone() time.Duration {
	sign := time.Duration(1)
	if s.accept('-') {
		sign = -1
	} else if !s.accept('+') {
		_ = s.accept('Z') || s.accept('z')
		return 0
	}
	offset := time.Duration(s.number(0, 23)) * time.Hour
	if s.accept(':') || s.at < len(s.text) {
		offset += time.Duration(s.number(0, 59)) * time.Minute
	}
	return sign * offset
}
