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
	mu     sync.RWMutex
	fixed  []fixed
	tokens []string
}

// A fixed is a secret from the config.
type fixed struct {
	value string
	// anySpelling matches it however much of it a URL escapes.
	anySpelling *regexp.Regexp
}

// Add remembers secrets for good.
func (s *Set) Add(values ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, value := range values {
		if len(value) >= shortest {
			s.fixed = append(s.fixed, fixed{value, spellings(value)})
		}
	}
	// A secret that holds another must go first, or its ends would show.
	slices.SortFunc(s.fixed, func(a, b fixed) int { return len(b.value) - len(a.value) })
}

func spellings(value string) *regexp.Regexp {
	var pattern strings.Builder
	for _, r := range value {
		plain, quoted := string(r), strconv.Quote(string(r))
		escaped := "%" + strings.ReplaceAll(fmt.Sprintf("% x", plain), " ", "%")
		fmt.Fprintf(&pattern, "(?:(?i:%s)|%s|%s|%s)", escaped,
			regexp.QuoteMeta(quoted[1:len(quoted)-1]), regexp.QuoteMeta(plain), regexp.QuoteMeta(url.QueryEscape(plain)))
	}
	return regexp.MustCompile(pattern.String())
}

// AddToken remembers a short-lived secret.
func (s *Set) AddToken(token string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(token) >= shortest {
		s.tokens = append(s.tokens[max(0, len(s.tokens)-tokensKept):], token)
	}
}

// Hide returns text with each secret replaced.
func (s *Set) Hide(text string) string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, token := range s.tokens {
		text = strings.ReplaceAll(text, token, "[hidden]")
	}
	for _, f := range s.fixed {
		text = f.anySpelling.ReplaceAllLiteralString(text, "[hidden]")
	}
	return text
}

// Seal replaces each lasting secret with a mark, for text that is stored and
// used again: a service's links repeat the key that was in the request.
func (s *Set) Seal(text string) string {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, f := range s.fixed {
		text = f.anySpelling.ReplaceAllStringFunc(text, func(found string) string { return f.mark(found == f.value) })
	}
	return text
}

// Unseal undoes Seal. It fails if a secret has changed since.
func (s *Set) Unseal(text string) (string, bool) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, f := range slices.Backward(s.fixed) {
		escaped := strings.ReplaceAll(url.QueryEscape(f.value), "+", "%20")
		text = strings.NewReplacer(f.mark(true), f.value, f.mark(false), escaped).Replace(text)
	}
	return text, !strings.Contains(text, markStart)
}

const markStart = "{{#"

// mark tells a few secrets apart, and is too short to confirm a guess at one.
func (f fixed) mark(plain bool) string {
	sum := sha256.Sum256(fmt.Append(nil, plain, f.value))
	return fmt.Sprintf("%s%x}}", markStart, sum[:3])
}
