package isotime

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	errDuration = errors.New("not a duration")
	isoDuration = regexp.MustCompile(`^([-+]?)P(?:0+Y)?(?:0+M)?(?:(-?\d+)D)?(?:T(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?\d+(?:\.\d+)?)S)?)?$`)
	spokenPart  = regexp.MustCompile(`^\s*(\d+(?:\.\d+)?)\s*([a-z]+)\s*`)
)

// ParseDuration reads an ISO 8601 duration without years or months, in whole
// microseconds: such durations can outgrow a time.Duration.
func ParseDuration(text []byte) (int64, error) {
	parts := isoDuration.FindStringSubmatch(string(text))
	if parts == nil || strings.Join(parts[2:], "") == "" {
		return 0, errDuration
	}
	sum := new(big.Rat)
	for i, unit := range []time.Duration{24 * time.Hour, time.Hour, time.Minute, time.Second} {
		if n, ok := new(big.Rat).SetString(parts[i+2]); ok {
			sum.Add(sum, n.Mul(n, big.NewRat(unit.Microseconds(), 1)))
		}
	}
	micros := new(big.Int).Quo(sum.Num(), sum.Denom())
	if !micros.IsInt64() {
		return 0, errDuration
	}
	if parts[1] == "-" {
		return -micros.Int64(), nil
	}
	return micros.Int64(), nil
}

// FormatDuration writes microseconds as an ISO 8601 duration, such as -P1DT2H0.5S.
func FormatDuration(micros int64) string {
	const day = 24 * 60 * 60 * 1e6
	text := "P"
	days, rest := micros/day, time.Duration(micros%day)*time.Microsecond
	if micros < 0 {
		text, days, rest = "-P", -days, -rest
	}
	if days > 0 {
		text += fmt.Sprintf("%dD", days)
		if rest == 0 {
			return text
		}
	}
	text += "T"
	if hours := rest / time.Hour; hours > 0 {
		text += fmt.Sprintf("%dH", hours)
	}
	if minutes := rest % time.Hour / time.Minute; minutes > 0 {
		text += fmt.Sprintf("%dM", minutes)
	}
	if seconds := rest % time.Minute; seconds > 0 || rest == 0 {
		text += strconv.FormatFloat(float64(seconds.Microseconds())/1e6, 'f', -1, 64) + "S"
	}
	return text
}

// ParseSpan reads a length of time as people write it: 90s, 1h30m, 5 min, 1d, 2 weeks.
func ParseSpan(text string) (time.Duration, error) {
	const longest = 100 * 365 * 24 * time.Hour
	if text == "0" {
		return 0, nil
	}
	if strings.HasSuffix(text, "M") {
		return 0, fmt.Errorf("%q is in minutes or in months; write m for minutes, or count in days", text)
	}
	var sum float64
	for rest := strings.ToLower(text); ; {
		part := spokenPart.FindStringSubmatch(rest)
		if part == nil || spokenUnit(part[2]) == 0 {
			return 0, fmt.Errorf("%q is not a length of time; write a number and a unit, such as 30s, 5m, 2h or 1d", text)
		}
		n, _ := strconv.ParseFloat(part[1], 64) // the pattern admits numbers only, and a huge one is +Inf
		if sum += n * float64(spokenUnit(part[2])); sum > float64(longest) {
			return 0, fmt.Errorf("%q is longer than 100 years", text)
		}
		if rest = rest[len(part[0]):]; rest == "" {
			return time.Duration(sum), nil
		}
	}
}

func spokenUnit(word string) time.Duration {
	switch word {
	case "ms":
		return time.Millisecond
	case "s", "sec", "secs", "second", "seconds":
		return time.Second
	case "m", "min", "mins", "minute", "minutes":
		return time.Minute
	case "h", "hr", "hrs", "hour", "hours":
		return time.Hour
	case "d", "day", "days":
		return 24 * time.Hour
	case "w", "week", "weeks":
		return 7 * 24 * time.Hour
	}
	return 0
}

// ParseZoned reads a time that a person typed, which must name its zone.
func ParseZoned(text string) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00"} {
		if t, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return t.UTC(), nil
		}
	}
	return time.Time{}, fmt.Errorf("%q is not a time with a zone; write it as 2026-01-31T09:00:00Z or 2026-01-31T11:00:00+02:00", text)
}
