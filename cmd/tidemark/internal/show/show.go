// Package show writes values for people to read, on the terminal and in the console.
package show

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Text escapes the characters that a terminal would obey, or would not show.
func Text(text string) string {
	var escaped strings.Builder
	for _, char := range strings.ToValidUTF8(text, "\uFFFD") {
		if unicode.IsGraphic(char) {
			escaped.WriteRune(char)
			continue
		}

		quoted := strconv.QuoteRuneToASCII(char)
		escaped.WriteString(strings.Trim(quoted, "'"))
	}

	return escaped.String()
}

// Span rounds a length of time to one unit, as in "90s" or "3h".
func Span(d time.Duration) string {
	switch {
	case d < time.Second:
		return fmt.Sprintf("%dms", d.Milliseconds())
	case d < 10*time.Second:
		return fmt.Sprintf("%.1fs", d.Seconds())
	case d < 2*time.Minute:
		return fmt.Sprintf("%.0fs", d.Seconds())
	case d < 2*time.Hour:
		return fmt.Sprintf("%.0fm", d.Minutes())
	case d < 48*time.Hour:
		return fmt.Sprintf("%.0fh", d.Hours())
	default:
		return fmt.Sprintf("%.0fd", d.Hours()/24)
	}
}

// Ago says how long ago a time was, or "never" for nil. A time in the future counts as now.
func Ago(t *time.Time) string {
	if t == nil {
		return "never"
	}

	elapsed := max(0, time.Since(*t))

	return Span(elapsed) + " ago"
}

// Count writes a number and its noun, as in "1 row" or "2 rows".
func Count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}

	return fmt.Sprintf("%d %s", n, noun)
}

// Optional returns a text, or a dash for nil.
func Optional(text *string) string {
	if text == nil {
		return "-"
	}

	return *text
}
