package row

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strings"
)

// Two cells that no value is escaped to.
const (
	Null = `\N`
	// Absent stands in a partial row for a value that the source did not send.
	Absent = `\A`
)

// A Line is cells between tabs.
type Line []byte

// A Cell is one escaped value, Null or Absent.
type Cell []byte

// A Key is the start of a line, up to the end of its key.
type Key string

// Join makes a line of cells.
func Join(cells []Cell) Line {
	var line Line
	for i, cell := range cells {
		if i > 0 {
			line = append(line, '\t')
		}
		line = append(line, cell...)
	}
	return line
}

// Cells splits a line.
func (l Line) Cells() []Cell {
	cells := make([]Cell, 0, bytes.Count(l, []byte{'\t'})+1)
	for cell := range bytes.SplitSeq(l, []byte{'\t'}) {
		cells = append(cells, cell)
	}
	return cells
}

// Key returns the first n cells.
func (l Line) Key(n int) Key {
	for i, c := range l {
		if c == '\t' {
			if n--; n == 0 {
				return Key(l[:i])
			}
		}
	}
	return Key(l)
}

// IsNull reports whether the cell has no value.
func (c Cell) IsNull() bool { return string(c) == Null || string(c) == Absent }

var unescaper = strings.NewReplacer(`\\`, `\`, `\t`, "\t", `\n`, "\n", `\r`, "\r")

// Text returns a cell's value.
func (c Cell) Text() string {
	if bytes.IndexByte(c, '\\') < 0 {
		return string(c)
	}
	return unescaper.Replace(string(c))
}

var escapes = [256]string{0: "\uFFFD", '\\': `\\`, '\t': `\t`, '\n': `\n`, '\r': `\r`}

// AppendText appends text as a cell. A NUL, which PostgreSQL cannot hold, becomes U+FFFD.
func AppendText[T ~string | ~[]byte](dst []byte, text T) []byte {
	from := 0
	for i := range len(text) {
		if c := text[i]; escapes[c] != "" {
			dst = append(append(dst, text[from:i]...), escapes[c]...)
			from = i + 1
		}
	}
	return append(dst, text[from:]...)
}

// Parts returns the values of a key.
func (k Key) Parts() []string {
	parts := strings.Split(string(k), "\t")
	for i, part := range parts {
		if strings.Contains(part, `\`) {
			parts[i] = unescaper.Replace(part)
		}
	}
	return parts
}

// String returns a key as people read and type it: its one value, or its values as a line of CSV.
func (k Key) String() string {
	parts := k.Parts()
	if len(parts) == 1 {
		return parts[0]
	}
	for i, part := range parts {
		if strings.ContainsAny(part, ",\"\r\n") {
			parts[i] = `"` + strings.ReplaceAll(part, `"`, `""`) + `"`
		}
	}
	return strings.Join(parts, ",")
}

// ParseKey reads a key of this table as Key.String writes it.
func (t Table) ParseKey(text string) (Key, error) {
	parts := []string{text}
	if t.Keys > 1 {
		parts, _ = csv.NewReader(strings.NewReader(text)).Read() // bad CSV gives too few parts
	}
	if len(parts) != t.Keys {
		var names []string
		for _, column := range t.Columns[:t.Keys] {
			names = append(names, column.Path)
		}
		return "", fmt.Errorf("%q is not a key; write it as %s", text, strings.Join(names, ","))
	}
	cells := make([]Cell, t.Keys)
	for i, part := range parts {
		var err error
		if cells[i], err = t.Columns[i].Type.AppendKey(nil, []byte(part)); err != nil {
			return "", fmt.Errorf("key %s: %w", t.Columns[i].Path, err)
		}
	}
	return Key(Join(cells)), nil
}
