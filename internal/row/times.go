package row

import (
	"encoding/base64"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
)

func appendTime(dst, text []byte, withClock bool) ([]byte, bool) {
	if !withClock && len(text) > 10 && text[10] == 'T' {
		text = text[:10] // the day as the source wrote it, whatever its zone
	}
	t, err := isotime.Parse(text)
	return appendInstant(dst, t, withClock), err == nil
}

// AppendTimestamp appends the cell for a time.
func AppendTimestamp(dst []byte, t time.Time) []byte { return appendInstant(dst, t.UTC(), true) }

// appendInstant writes a fixed width, so that text sorts as time does. It cuts
// to microseconds, because PostgreSQL would round up.
func appendInstant(dst []byte, t time.Time, withClock bool) []byte {
	year, month, day := t.Date()
	era := ""
	if year < 1 {
		year, era = 1-year, " BC"
	}
	if year > 9999 {
		dst = append(dst, byte('0'+year/10000))
	}
	dst = appendPair(appendPair(dst, year/100%100), year%100)
	dst = appendPair(append(dst, '-'), int(month))
	dst = appendPair(append(dst, '-'), day)
	if withClock {
		hour, minute, second := t.Clock()
		micros := t.Nanosecond() / 1000
		dst = appendPair(append(dst, 'T'), hour)
		dst = appendPair(append(dst, ':'), minute)
		dst = appendPair(append(dst, ':'), second)
		dst = appendPair(appendPair(appendPair(append(dst, '.'), micros/10000), micros/100%100), micros%100)
		dst = append(dst, 'Z')
	}
	return append(dst, era...)
}

func appendPair(dst []byte, n int) []byte { return append(dst, byte('0'+n/10), byte('0'+n%10)) }

func appendClock(dst, text []byte) ([]byte, bool) {
	d, err := isotime.ParseClock(text)
	if d >= 24*time.Hour {
		return append(dst, "24:00:00"...), err == nil
	}
	return time.Time{}.Add(d).AppendFormat(dst, "15:04:05.999999"), err == nil
}

var durationPart = regexp.MustCompile(`[\d.]+`)

// appendDuration gives each part of a negative duration its own sign, as PostgreSQL wants.
func appendDuration(dst, text []byte) ([]byte, bool) {
	micros, err := isotime.ParseDuration(text)
	iso, negative := strings.CutPrefix(isotime.FormatDuration(micros), "-")
	if negative {
		iso = durationPart.ReplaceAllString(iso, "-$0")
	}
	return append(dst, iso...), err == nil
}

// Standard returns a cell's value as the world outside PostgreSQL spells it:
// ISO 8601 for times and durations, base64 for bytes, true and false.
func (t Type) Standard(c Cell) string {
	text := c.Text()
	switch {
	case t == Bool:
		return fmt.Sprint(text == "1")
	case t == Binary:
		return base64.StdEncoding.EncodeToString(c.Bytes())
	case t == Duration && strings.Contains(text, "-"):
		return "-" + strings.ReplaceAll(text, "-", "")
	case (t == Timestamp || t == Date) && strings.HasSuffix(text, " BC"):
		instant, _ := isotime.Parse(c) // appendInstant wrote it
		return instant.Format("2006") + strings.TrimSuffix(text[strings.IndexByte(text, '-'):], " BC")
	default:
		return text
	}
}
