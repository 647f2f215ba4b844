package odata

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

// inline returns a value with the next links of its nested collections followed.
func (s *Service) inline(ctx context.Context, q Query, base *url.URL, value rawjson.Value) (rawjson.Value, error) {
	if value.IsString() || !bytes.Contains(value, []byte(`nextLink"`)) && !bytes.Contains(value, []byte(`__next"`)) {
		return value, nil
	}
	if value.IsArray() {
		return s.gather(ctx, q, base, value, "")
	}
	links := map[string]string{}
	for name, member := range value.Members() {
		if property, ok := linkedProperty(string(name)); ok {
			links[property] = member.String()
		} else if controlName(string(name)) == "context" {
			base = s.contextBase(base, member.String())
		}
	}
	whole := rawjson.Value("{}")
	for name, member := range value.Members() {
		var err error
		property, isLink := linkedProperty(string(name))
		switch link := links[string(name)]; {
		case isLink && value.Get(property) != nil, isLink && member.IsNull():
			continue
		case isLink: // a collection none of whose items came inline
			name = []byte(property)
			member, err = s.gather(ctx, q, base, nil, member.String())
		case link != "":
			member, err = s.gather(ctx, q, base, member, link)
		default:
			member, err = s.inline(ctx, q, base, member)
		}
		if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
		whole = whole.With(string(name), member)
	}
	return whole, nil
}

// linkedProperty returns the property whose next link a member is.
func linkedProperty(name string) (string, bool) {
	if name == "__next" {
		return "results", true
	}
	at := strings.IndexByte(name, '@')
	return name[:max(at, 0)], at > 0 && controlName(name[at:]) == "nextLink"
}

// gather returns a collection's inline items, and those behind its link.
func (s *Service) gather(ctx context.Context, q Query, base *url.URL, inline rawjson.Value, link string) (rawjson.Value, error) {
	items := slices.Collect(inline.Items())
	whole := rawjson.Value("[]")
	for _, item := range items {
		item, err := s.inline(ctx, q, base, item)
		if err != nil {
			return nil, err
		}
		whole = whole.Append(item)
	}
	if link == "" || s.repeatsInlineItems(q, len(items)) {
		return whole, nil
	}
	first, err := s.resolve(base, link)
	if err != nil {
		return nil, err
	}
	q.TrackChanges = false
	followed := map[string]bool{}
	for link = first.String(); link != ""; {
		page, err := s.Get(ctx, q, link)
		if err != nil {
			return nil, err
		}
		// A page that comes twice is a loop, whatever its link says.
		content := string(bytes.Join(page.Records, nil))
		if followed[link] || content != "" && followed[content] && page.Records[0][0] == '{' || len(followed) > maxNestedPages {
			return nil, errLinkLoop
		}
		followed[link], followed[content] = true, true
		for _, item := range page.Records {
			whole = whole.Append(item)
		}
		link = page.Next
	}
	return whole, nil
}

const maxNestedPages = 10_000

// repeatsInlineItems reports whether a nested link leads to nothing new. With
// one level of $expand, Dataverse puts up to 5,000 rows inline and always adds a link to the same rows.
func (s *Service) repeatsInlineItems(q Query, inline int) bool {
	nested := slices.ContainsFunc(q.Expand, func(e Expand) bool { return len(e.Expand) > 0 })
	return s.model.namespaces["Microsoft.Dynamics.CRM"] && !nested && inline < 5000
}
