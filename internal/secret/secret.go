// Package secret keeps credentials out of text that is shown or stored.
package secret

import (
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Hiding a shorter value would garble ordinary words and numbers.
const shortest = 4

// A daemon gets a new access token every hour, and only recent ones can be echoed.
const tokensKept = 64

// A Set is the secrets of one process. The zero Set is empty and ready for use.
type Set struct {
	mu            sync.RWMutex
	fixed, tokens []string
}

// Add remembers secrets for good.
func (s *Set) Add(values ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, value := range values {
		s.fixed = append(s.fixed, spellings(value)...)
	}
	// A secret that holds another must go first, or its ends would show.
	slices.SortFunc(s.fixed, func(a, b string) int { return len(b) - len(a) })
}

// AddToken remembers a short-lived secret.
func (s *Set) AddToken(token string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tokens = append(s.tokens[max(0, len(s.tokens)-tokensKept):], spellings(token)...)
}

// Hide returns text with each secret replaced.
func (s *Set) Hide(text string) string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, list := range [][]string{s.tokens, s.fixed} {
		for _, value := range list {
			text = strings.ReplaceAll(text, value, "[hidden]")
		}
	}
	return text
}

func spellings(value string) []string {
	if len(value) < shortest {
		return nil
	}
	quoted, escaped := strconv.Quote(value), url.QueryEscape(value)
	return slices.Compact([]string{value, quoted[1 : len(quoted)-1], escaped, strings.ReplaceAll(escaped, "+", "%20")})
}
