// Package nearest suggests what a mistyped name was meant to be.
package nearest

import (
	"fmt"
	"math"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hint returns words to end an error with, such as `; did you mean "overlap"?`.
// It is empty when there is nothing to choose from.
func Hint(typed string, known []string) string { return hint(typed, known, math.MaxInt) }

// CloseHint is Hint, but empty unless a name is alike enough to have been meant.
func CloseHint(typed string, known []string) string { return hint(typed, known, 10*(len(typed)/2+1)) }

// hint measures in tenths of an edit.
func hint(typed string, known []string, below int) (words string) {
	typed = strings.ToLower(typed)
	for _, name := range known {
		lower := strings.ToLower(name)
		distance := 10 * levenshtein.ComputeDistance(typed, lower)
		if len(typed) > 3 && strings.Contains(lower, typed) {
			// Products is nearer to General_Products_Products than to Projects.
			distance = min(distance, 11+distance/100)
		}
		if distance < below {
			words, below = fmt.Sprintf("; did you mean %q?", name), distance
		}
	}
	return words
}
