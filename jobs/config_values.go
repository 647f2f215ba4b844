package jobs

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A span is a length of time as people write it.
type span time.Duration

func (s *span) UnmarshalText(text []byte) error {
	d, err := isotime.ParseSpan(string(text))
	*s = span(d)
	return err
}

// An overlap is a length of time or, for an integer watermark, a number.
type overlap struct {
	set    bool
	span   span
	number int64
}

var errOverlapNeedsUnit = errors.New("the watermark is a time, so overlap needs a unit, as in 5m")

func (o *overlap) UnmarshalText(text []byte) error {
	o.set = true
	if n, err := strconv.ParseInt(string(text), 10, 64); err == nil && n >= 0 {
		o.number = n
		return nil
	}
	return o.span.UnmarshalText(text)
}

func (o overlap) rule(kind watermark.Kind) (watermark.Rule, error) {
	rule := watermark.Rule{Kind: kind, Overlap: time.Duration(o.span), Slack: o.number}
	switch {
	case kind == watermark.Integer && o.span > 0:
		return rule, errors.New("the watermark is an integer, so overlap is a plain number, as in 100")
	case kind != watermark.Integer && kind != watermark.None && o.number > 0:
		return rule, errOverlapNeedsUnit
	case !o.set:
		rule.Overlap = 5 * time.Minute
	}
	return rule, nil
}

// A rateLimit is requests a second.
type rateLimit float64

func (r *rateLimit) UnmarshalText(text []byte) error {
	if string(text) == "none" || string(text) == "0" {
		*r = math.MaxFloat64
		return nil
	}
	count, per, _ := strings.Cut(string(text), "/")
	n, countErr := strconv.ParseUint(strings.TrimSpace(count), 10, 40)
	period, err := isotime.ParseSpan(per)
	if err != nil {
		period, err = isotime.ParseSpan("1" + per)
	}
	if countErr != nil || err != nil || n == 0 || period == 0 {
		return fmt.Errorf("%q is not a rate; write it as 600/m, 10/s or 6000/5m, or none", text)
	}
	*r = rateLimit(float64(n) / period.Seconds())
	return nil
}

// A share is a part of a table's rows: a percentage, or a number of them.
type share struct {
	percent float64
	rows    int64
}

func (s *share) UnmarshalText(text []byte) (err error) {
	*s = share{}
	if number, ok := strings.CutSuffix(string(text), "%"); ok {
		s.percent, err = strconv.ParseFloat(strings.TrimSpace(number), 64)
	} else {
		s.rows, err = strconv.ParseInt(number, 10, 64)
	}
	if err != nil || s.rows < 0 || !(s.percent >= 0 && s.percent <= 100) {
		return fmt.Errorf("%q is not a share; write it as 20%%, or as a number of rows", text)
	}
	return nil
}

func (s share) of(rows int64) int64 { return s.rows + int64(s.percent*float64(rows)/100) }
