package odata

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/paging"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

// A nesting follows the links within one page's records.
type nesting struct {
	*Service
	query Query
	// followed has the links that led to the collection at hand.
	followed []string
}

// inline returns a value with the next links of its nested collections followed.
func (n nesting) inline(ctx context.Context, base *url.URL, value rawjson.Value) (rawjson.Value, error) {
	if value.IsString() || !bytes.Contains(value, []byte(`nextLink"`)) && !bytes.Contains(value, []byte(`__next"`)) {
		return value, nil
	}
	if value.IsArray() {
		return n.gather(ctx, base, value, "")
	}
	links := map[string]string{}
	for name, member := range value.Members() {
		if property, ok := linkedProperty(string(name)); ok {
			links[property] = member.String()
		} else if controlName(string(name)) == "context" {
			base = n.contextBase(base, member.String())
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
			member, err = n.gather(ctx, base, nil, member.String())
		case link != "":
			member, err = n.gather(ctx, base, member, link)
		default:
			member, err = n.inline(ctx, base, member)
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
func (n nesting) gather(ctx context.Context, base *url.URL, inline rawjson.Value, link string) (rawjson.Value, error) {
	items := slices.Collect(inline.Items())
	whole := rawjson.Value("[]")
	for _, item := range items {
		item, err := n.inline(ctx, base, item)
		if err != nil {
			return nil, err
		}
		whole = whole.Append(item)
	}
	if link == "" || n.repeatsInlineItems(len(items)) {
		return whole, nil
	}
	first, err := n.resolve(base, link)
	if err != nil {
		return nil, err
	}
	n.query.TrackChanges = false
	var progress paging.Progress
	for link = first.String(); link != ""; {
		if slices.Contains(n.followed, link) || len(n.followed) > maxNesting {
			return nil, paging.ErrLoop
		}
		page, err := nesting{n.Service, n.query, append(slices.Clip(n.followed), link)}.page(ctx, link)
		if err != nil {
			return nil, err
		}
		if err := progress.Step(string(bytes.Join(page.Records, nil)), page.Next); err != nil {
			return nil, err
		}
		for _, item := range page.Records {
			whole = whole.Append(item)
		}
		link = page.Next
	}
	return whole, nil
}

const maxNesting = 100

// page reads a page, and makes its records whole.
func (n nesting) page(ctx context.Context, link string) (*Page, error) {
	page, err := n.get(ctx, n.query, link)
	if err != nil {
		return nil, err
	}
	for i, record := range page.Records {
		if page.Records[i], err = n.inline(ctx, page.base, record); err != nil {
			return nil, err
		}
	}
	return page, nil
}

// repeatsInlineItems reports whether a nested link leads to nothing new. With
// one level of $expand, Dataverse puts up to 5,000 rows inline and always adds a link to the same rows.
func (n nesting) repeatsInlineItems(inline int) bool {
	nested := slices.ContainsFunc(n.query.Expand, func(e Expand) bool { return len(e.Expand) > 0 })
	return n.model.namespaces["Microsoft.Dynamics.CRM"] && !nested && inline < 5000
}
