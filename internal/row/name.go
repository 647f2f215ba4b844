package row

import (
	"strings"
	"unicode"
)

// SnakeCase turns a property's name or path into a column's: PartNumber into
// part_number, CustomerID into customer_id, Price/Value into price_value.
func SnakeCase(name string) string {
	var out strings.Builder
	runes := []rune(name)
	for i, r := range runes {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) {
			r = '_'
		}
		if (r == '_' || startsWord(runes, i)) && !strings.HasSuffix(out.String(), "_") {
			out.WriteByte('_')
		}
		if r != '_' {
			out.WriteRune(unicode.ToLower(r))
		}
	}
	return out.String()
}

func startsWord(runes []rune, i int) bool {
	if i == 0 || !unicode.IsUpper(runes[i]) {
		return false
	}
	if !unicode.IsUpper(runes[i-1]) {
		return true
	}
	// The last capital of an acronym starts a word (VATNumber), but not before a plural's s (IDs).
	lower := func(i int) bool { return i < len(runes) && unicode.IsLower(runes[i]) }
	return lower(i+1) && (runes[i+1] != 's' || lower(i+2))
}
