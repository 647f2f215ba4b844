package odata

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
)

var (
	bareLiteral = regexp.MustCompile(`^[\w.:+-]+$`)
	toBase64URL = strings.NewReplacer("+", "-", "/", "_", "=", "")
	// V2 and V3 mark a literal's type before its quotes, or after its digits.
	legacyPrefix = map[string]string{"Edm.Guid": "guid", "Edm.DateTime": "datetime", "Edm.DateTimeOffset": "datetimeoffset", "Edm.Time": "time"}
	legacySuffix = map[string]string{"Edm.Int64": "L", "Edm.Decimal": "M", "Edm.Double": "d", "Edm.Single": "f"}
)

// Literal returns a property's value as it stands in a filter, given the value
// as JSON spells it, without quotes. Whatever the value, the result is one literal.
func (s *Service) Literal(p Property, value string) (string, error) {
	switch p.Type {
	case "Edm.String":
		if p.Enum != "" && s.options.Dialect != ERPNet {
			return p.Enum + quote(value), nil
		}
		return quote(value), nil
	case "Edm.Duration":
		return "duration" + quote(value), nil
	case "Edm.Binary":
		data, err := base64.RawURLEncoding.DecodeString(toBase64URL.Replace(value))
		if s.model.legacy {
			return "binary" + quote(hex.EncodeToString(data)), err
		}
		return "binary" + quote(base64.URLEncoding.EncodeToString(data)), err
	case "Edm.Time":
		clock, err := isotime.ParseClock([]byte(value))
		return "time" + quote(isotime.FormatDuration(clock.Microseconds())), err
	case "Edm.Date", "Edm.DateTime", "Edm.DateTimeOffset":
		t, err := isotime.Parse([]byte(value))
		if err != nil {
			return "", fmt.Errorf("%s: %q is %w", p.Name, value, err)
		}
		value = s.timeLiteral(p.Type, t)
	}
	switch {
	case !bareLiteral.MatchString(value):
		return "", fmt.Errorf("%s: %q is not an %s", p.Name, value, p.Type)
	case !s.model.legacy:
		return value, nil
	case legacyPrefix[p.Type] != "":
		return legacyPrefix[p.Type] + quote(value), nil
	default:
		return value + legacySuffix[p.Type], nil
	}
}

func (s *Service) timeLiteral(edm string, t time.Time) string {
	switch {
	case edm == "Edm.Date":
		return t.Format(time.DateOnly)
	case edm == "Edm.DateTime" && s.model.legacy:
		return t.Format("2006-01-02T15:04:05.9999999")
	case s.options.Dialect == ERPNet:
		return t.Format("2006-01-02T15:04:05.000Z")
	default:
		return t.Format("2006-01-02T15:04:05.9999999Z")
	}
}

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

// unquoteLiteral returns the JSON spelling of prefix'text'.
func unquoteLiteral(prefix, text string) string {
	if data, err := hex.DecodeString(text); err == nil && (prefix == "X" || prefix == "binary") {
		return base64.StdEncoding.EncodeToString(data)
	}
	return strings.ReplaceAll(text, "''", "'")
}

// AnyOf returns a filter for the records whose property equals one of the literals.
func (s *Service) AnyOf(property string, literals []string) string {
	if s.options.Dialect == ERPNet && len(literals) > 1 {
		return property + " in (" + strings.Join(literals, ",") + ")" // ERP.net has no "or", and few others have "in"
	}
	return property + " eq " + strings.Join(literals, " or "+property+" eq ")
}
