// Package secret keeps credentials out of text that is shown or stored.
package secret

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Hiding a shorter value would garble ordinary words and numbers.
const shortest = 4

// A daemon gets a new access token every hour, and only recent ones can be echoed.
const tokensKept = 64

var secretName = regexp.MustCompile(`(?i)key|token|secret|pass|pwd|auth|sig|cookie|session|credential|^code$`)

// Named reports whether the name of a header or a parameter suggests a secret.
func Named(name string) bool { return secretName.MatchString(name) }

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

// Seal replaces each lasting secret with a mark, for text that is stored and
// used again: a service's links repeat the key that was in the request.
func (s *Set) Seal(text string) string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	var pairs []string
	for _, value := range s.fixed {
		pairs = append(pairs, value, mark(value))
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

// Unseal undoes Seal. It fails if a secret has changed since.
func (s *Set) Unseal(text string) (string, bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	var pairs []string
	for _, value := range s.fixed {
		pairs = append(pairs, mark(value), value)
	}
	text = strings.NewReplacer(pairs...).Replace(text)
	return text, !strings.Contains(text, markStart)
}

const markStart = "{{secret "

// mark tells a few secrets apart, and is too short to confirm a guess at one.
func mark(value string) string {
	sum := sha256.Sum256([]byte(value))
	return fmt.Sprintf("%s%x}}", markStart, sum[:3])
}

func spellings(value string) []string {
	if len(value) < shortest {
		return nil
	}
	quoted, escaped := strconv.Quote(value), url.QueryEscape(value)
	return slices.Compact([]string{value, quoted[1 : len(quoted)-1], escaped, strings.ReplaceAll(escaped, "+", "%20")})
}
