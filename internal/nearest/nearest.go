// Package nearest suggests what a mistyped name was meant to be.
package nearest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hint returns words to end an error with, such as `; did you mean "overlap"?`.
// It is empty when there is nothing to choose from.
func Hint(typed string, known []string) string {
	best, least := "", 0
	typed = strings.ToLower(typed)
	for _, name := range known {
		lower := strings.ToLower(name)
		distance := 10 * levenshtein.ComputeDistance(typed, lower)
		if len(typed) > 3 && strings.Contains(lower, typed) {
			// Products is nearer to General_Products_Products than to Projects.
			distance = min(distance, 11+distance/100)
		}
		if best == "" || distance < least {
			best, least = name, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}
