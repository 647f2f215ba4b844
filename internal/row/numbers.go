package row

import (
	"bytes"
	"strconv"
	"strings"
)

func appendInteger(dst, text []byte, bits int) ([]byte, bool) {
	n, err := strconv.ParseInt(string(text), 10, bits)
	if err != nil {
		// 5.0 and 5e3 are integers too.
		plain, ok := appendDecimal(nil, text)
		if n, err = strconv.ParseInt(string(trimNumber(plain)), 10, bits); !ok || err != nil {
			return dst, false
		}
	}
	return strconv.AppendInt(dst, n, 10), true
}

func special(text []byte) (string, bool) {
	switch string(text) {
	case "INF", "Infinity", "+Inf":
		return "Infinity", true
	case "-INF", "-Infinity", "-Inf":
		return "-Infinity", true
	case "NaN":
		return "NaN", true
	}
	return "", false
}

// A number is the parts of [-]whole.fraction[e exponent].
type number struct {
	negative        bool
	whole, fraction []byte
	exponent        int64
}

func parseNumber(text []byte) (n number, ok bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		n.negative, text = text[0] == '-', text[1:]
	}
	n.whole, text = cutDigits(text)
	if len(text) > 0 && text[0] == '.' {
		n.fraction, text = cutDigits(text[1:])
	}
	if len(text) > 0 {
		var err error
		if n.exponent, err = strconv.ParseInt(string(text[1:]), 10, 15); err != nil || text[0]|0x20 != 'e' {
			return n, false
		}
	}
	return n, len(n.whole)+len(n.fraction) > 0
}

func cutDigits(text []byte) (digits, rest []byte) {
	i := 0
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return text[:i], text[i:]
}

// appendDecimal keeps every digit, and moves the point in place of an exponent.
func appendDecimal(dst, text []byte) ([]byte, bool) {
	n, ok := parseNumber(text)
	if !ok {
		name, ok := special(text)
		return append(dst, name...), ok
	}
	if n.exponent != 0 {
		zeros := strings.Repeat("0", int(max(n.exponent, -n.exponent)))
		digits := []byte(zeros + string(n.whole) + string(n.fraction) + zeros)
		point := len(zeros) + len(n.whole) + int(n.exponent)
		n.whole, n.fraction = digits[:point], digits[point:max(point, len(digits)-len(zeros))]
	}
	if n.whole = bytes.TrimLeft(n.whole, "0"); n.negative && len(n.whole)+len(bytes.TrimLeft(n.fraction, "0")) > 0 {
		dst = append(dst, '-')
	}
	if dst = append(dst, n.whole...); len(n.whole) == 0 {
		dst = append(dst, '0')
	}
	if len(n.fraction) > 0 {
		dst = append(append(dst, '.'), n.fraction...)
	}
	return dst, true
}

func appendDouble(dst, text []byte) ([]byte, bool) {
	if n, ok := parseNumber(text); !ok || n.exponent == 0 && len(text) < 100 {
		return appendDecimal(dst, text)
	}
	f, err := strconv.ParseFloat(string(text), 64)
	return strconv.AppendFloat(dst, f, 'g', -1, 64), err == nil
}

// trimNumber drops the zeros at the end of a decimal's fraction.
func trimNumber(cell []byte) []byte {
	if bytes.IndexByte(cell, '.') < 0 {
		return cell
	}
	return bytes.TrimSuffix(bytes.TrimRight(cell, "0"), []byte("."))
}

// Float returns the value of a Double cell.
func (c Cell) Float() float64 {
	f, _ := strconv.ParseFloat(string(c), 64) // appendDouble wrote it
	return f
}

// Int returns the value of an integer or Bool cell.
func (c Cell) Int() int64 {
	n, _ := strconv.ParseInt(string(c), 10, 64) // appendInteger wrote it
	return n
}
