package row

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

// A Type is what a column holds.
type Type uint8

// The types of a column.
const (
	Text Type = iota
	UUID
	Bool
	Int16
	Int32
	Int64
	Decimal
	Double
	Timestamp
	Date
	Clock
	Duration
	Binary
	JSON
)

// These names are stored in databases and written in configs.
var typeNames = []string{
	"text", "uuid", "boolean", "smallint", "integer", "bigint", "decimal", "double",
	"timestamp", "date", "time", "duration", "binary", "json",
}

func (t Type) String() string { return typeNames[t] }

// MarshalText returns the type's name.
func (t Type) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads a type's name.
func (t *Type) UnmarshalText(name []byte) error {
	i := slices.Index(typeNames, string(name))
	if i < 0 {
		return fmt.Errorf("%q is not a type; use one of %s", name, strings.Join(typeNames, ", "))
	}
	*t = Type(i)
	return nil
}

// Holds reports whether every value of other fits t.
func (t Type) Holds(other Type) bool {
	integer := other >= Int16 && other <= Int64
	return t == other || integer && t > other && t <= Decimal || t == Double && integer && other < Int64
}

// AppendJSON appends the cell for a JSON value. Numbers may come as strings.
func (t Type) AppendJSON(dst []byte, value rawjson.Value) ([]byte, error) {
	switch {
	case value.IsNull():
		return append(dst, Null...), nil
	case t == JSON:
		return appendDocument(dst, value)
	case value.IsObject(), value.IsArray():
		return dst, t.misfit(value)
	case !value.IsString():
		return t.Append(dst, value)
	}
	// Most strings can be taken as they are written. Only text has no check of its own that would notice an escape.
	inner := value[1 : len(value)-1]
	if t != Text {
		if cell, err := t.Append(dst, inner); err == nil {
			return cell, nil
		}
	} else if bytes.IndexByte(inner, '\\') < 0 && utf8.Valid(inner) {
		return append(dst, inner...), nil
	}
	return t.Append(dst, value.Text())
}

// Append appends the cell for a value's text.
func (t Type) Append(dst, text []byte) ([]byte, error) {
	var ok bool
	cell := dst
	switch t {
	case Text:
		return AppendText(dst, text), nil
	case UUID:
		cell, ok = appendUUID(dst, text)
	case Bool:
		cell, ok = appendBool(dst, text)
	case Int16, Int32, Int64:
		cell, ok = appendInteger(dst, text, 16<<(t-Int16))
	case Decimal:
		cell, ok = appendDecimal(dst, text)
	case Double:
		cell, ok = appendDouble(dst, text)
	case Timestamp, Date:
		cell, ok = appendTime(dst, text, t == Timestamp)
	case Clock:
		cell, ok = appendClock(dst, text)
	case Duration:
		cell, ok = appendDuration(dst, text)
	case Binary:
		cell, ok = appendBinary(dst, text)
	case JSON:
		if value, err := rawjson.Check(text); err == nil {
			return appendDocument(dst, value)
		}
	}
	if !ok {
		return dst, t.misfit(text)
	}
	return cell, nil
}

// AppendKey is Append for a part of a key, where equal values must have equal text.
func (t Type) AppendKey(dst, text []byte) ([]byte, error) {
	if bytes.IndexByte(text, 0) >= 0 {
		return dst, errors.New("a key cannot hold a NUL")
	}
	if t != Decimal && t != Double {
		return t.Append(dst, text)
	}
	cell, err := Decimal.Append(nil, text)
	return append(dst, trimNumber(cell)...), err
}

func (t Type) misfit(text []byte) error {
	return fmt.Errorf("%.60q does not fit the type %s", text, t)
}

func (t Type) equal(a, b Cell) bool {
	switch {
	case bytes.Equal(a, b):
		return true
	case a.IsNull() || b.IsNull():
		return false
	case t == Decimal:
		return bytes.Equal(trimNumber(a), trimNumber(b))
	case t == Double:
		return a.Float() == b.Float()
	case t == JSON:
		return sameDocument(a, b)
	default:
		return false
	}
}

func appendUUID(dst, text []byte) ([]byte, bool) {
	if len(text) != 36 {
		return dst, false
	}
	dst = append(dst, text...)
	cell := dst[len(dst)-36:]
	for i, c := range cell {
		cell[i] = lowerHex[c]
	}
	for _, i := range [...]int{8, 13, 18, 23} {
		if text[i] != '-' {
			return dst, false
		}
		cell[i] = '-'
	}
	return dst, bytes.IndexByte(cell, 0) < 0
}

// lowerHex maps a hexadecimal digit to its lower case, and other bytes to zero.
var lowerHex = func() (table [256]byte) {
	for _, c := range []byte("0123456789abcdefABCDEF") {
		table[c] = c | 0x20
	}
	return table
}()

func appendBool(dst, text []byte) ([]byte, bool) {
	switch string(text) {
	case "true", "True", "1":
		return append(dst, '1'), true
	case "false", "False", "0":
		return append(dst, '0'), true
	}
	return dst, false
}

var toStandardBase64 = strings.NewReplacer("-", "+", "_", "/", "=", "")

func appendBinary(dst, text []byte) ([]byte, bool) {
	data, err := base64.RawStdEncoding.DecodeString(toStandardBase64.Replace(string(text)))
	return hex.AppendEncode(append(dst, `\\x`...), data), err == nil
}

// Bytes returns the value of a Binary cell.
func (c Cell) Bytes() []byte {
	data, _ := hex.AppendDecode([]byte{}, bytes.TrimPrefix(c, []byte(`\\x`))) // appendBinary wrote it
	return data
}
