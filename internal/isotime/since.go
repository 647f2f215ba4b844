package isotime

import (
	"fmt"
	"strings"
	"time"
)

// FixSince turns a date, which is in UTC, or a length of time before now, such as
// 7d or "2 hours ago", into a time with a zone. It returns any other text as it is.
func FixSince(typed string, now time.Time) string {
	text := strings.TrimSpace(typed)

	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return day.Format(time.RFC3339)
	}

	// A bare 0 is a length of time too, but here it is an integer watermark.
	if span, err := ParseSpan(strings.TrimSuffix(text, " ago")); err == nil && text != "0" {
		return now.Add(-span).UTC().Format(time.RFC3339)
	}

	return typed
}

// ParseMoment reads a time with a zone, or anything that FixSince turns into one.
func ParseMoment(typed string, now time.Time) (time.Time, error) {
	moment, err := ParseZoned(FixSince(typed, now))
	if err != nil {
		return moment, fmt.Errorf("%w, or give a date, or a length of time such as 7d", err)
	}

	return moment, nil
}
