package odata

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/reply"
)

// resolve makes a link absolute. Its query keeps every byte that may stand in a request.
func (s *Service) resolve(base *url.URL, link string) (*url.URL, error) {
	if rest, ok := strings.CutPrefix(link, "~/"); ok { // ERP.net's sign for the service's root
		base, link = s.root, rest
	}
	path, query, hasQuery := strings.Cut(link, "?")
	if head, _, _ := strings.Cut(path, ":"); strings.ContainsAny(head, "($") && !strings.Contains(head, "/") {
		path = "./" + path // the colon is part of a key, and follows no scheme
	}
	ref, err := url.Parse(escapeExcept(path, func(c byte) bool { return sendable(c) && !strings.ContainsRune("\"<>\\^`{|}", rune(c)) }))
	if err != nil {
		return nil, errors.New("the service sent a link that is not a URL")
	}
	ref.RawQuery, ref.ForceQuery = escapeExcept(query, sendable), hasQuery && query == ""
	target := base.ResolveReference(ref)
	target.User = nil
	return target, nil
}

// contextBase returns the URL that an object's relative links start from.
func (s *Service) contextBase(base *url.URL, context string) *url.URL {
	context, _, _ = strings.Cut(context, "#")
	resolved, err := s.resolve(base, context)
	if err != nil {
		return base
	}
	if resolved.Scheme == "http" && s.root.Scheme == "https" && strings.EqualFold(resolved.Host, s.root.Host) {
		resolved.Scheme = "https" // TripPin, like many services behind a proxy, does not know that it has TLS
	}
	return resolved
}

// admit returns the URL to request for a link, which is always on the service's own origin.
func (s *Service) admit(link string) (*url.URL, error) {
	target, err := s.resolve(s.root, link)
	if err != nil {
		return nil, err
	}
	if origin := reply.Origin(target); origin != reply.Origin(s.root) {
		if !s.options.RebaseLinks {
			return nil, fmt.Errorf("the service sent a link to another origin, %q, which gets no request; "+
				"if the service is behind a proxy, set rebase_links: true on the source", origin)
		}
		target.Scheme, target.Host = s.root.Scheme, s.root.Host
	}
	return target, nil
}

func sendable(c byte) bool { return c > ' ' && c < 0x7f && c != '#' }

func escapeExcept(text string, keep func(byte) bool) string {
	var out strings.Builder
	for i := range len(text) {
		if c := text[i]; keep(c) {
			out.WriteByte(c)
		} else {
			fmt.Fprintf(&out, "%%%02X", c)
		}
	}
	return out.String()
}
