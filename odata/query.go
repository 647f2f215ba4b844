package odata

import (
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/split"
)

// A Query asks for records. Only Path is needed.
type Query struct {
	// Path is an entity set, or a path such as companies(1)/customers.
	Path string
	// Select lists properties. When it is empty all come, except as [Service.OnRequest] says.
	Select []string
	Expand []Expand
	// Filter lists conditions, all of which must hold.
	Filter  []string
	OrderBy string
	// Top limits the whole result, and Skip drops its start.
	Top, Skip int
	// PageSize is how many records a page should hold. A service may send more or fewer.
	PageSize int
	// Count asks for the size of the whole result.
	Count bool
	// TrackChanges asks for a delta link on the last page.
	TrackChanges bool
	// Params are further parameters, which beat the service's own.
	Params url.Values
}

// An Expand asks for related records inline.
type Expand struct {
	// Property is the navigation property to follow.
	Property string
	Select   []string
	Expand   []Expand
}

// URL returns the address of a query's first page.
func (s *Service) URL(q Query) string {
	var params []string
	add := func(name, value string) {
		if value != "" && value != "0" {
			params = append(params, name+"="+escapeValue(value))
		}
	}
	if q.Count && s.model.legacy {
		add("$inlinecount", "allpages")
	} else if q.Count {
		add("$count", "true")
	}
	if s.options.Dialect == ERPNet && q.Top == 0 {
		q.Top = q.PageSize
	}
	add("$top", strconv.Itoa(q.Top))
	add("$skip", strconv.Itoa(q.Skip))
	t, _ := s.Type(q.Path) // the service is the judge of a path that its metadata does not explain
	selected, expanded := s.projection(t, Expand{Select: q.Select, Expand: q.Expand})
	add("$select", selected)
	add("$expand", expanded)
	add("$filter", allOf(q.Filter))
	add("$orderby", q.OrderBy)
	extra := url.Values{}
	maps.Copy(extra, s.options.Params)
	maps.Copy(extra, q.Params)
	return s.root.String() + withQuery(escapePath(strings.Trim(q.Path, "/")), append(params, encodeParams(extra)...))
}

func (s *Service) projection(t *Type, e Expand) (selected, expanded string) {
	if s.model.legacy {
		selects, expands := legacyProjection("", e)
		if !narrows(e) {
			selects = nil
		}
		return strings.Join(selects, ","), strings.Join(expands, ",")
	}
	names := slices.Clone(e.Select)
	if s.options.Dialect == ERPNet {
		names = erpnetSelect(t, e)
	}
	var items []string
	for _, inner := range e.Expand {
		property, _ := t.Property(inner.Property)
		var options []string
		selected, expanded := s.projection(property.Target, inner)
		if selected != "" {
			options = append(options, "$select="+selected)
		}
		if expanded != "" {
			options = append(options, "$expand="+expanded)
		}
		item := inner.Property
		if options != nil {
			item += "(" + strings.Join(options, ";") + ")"
		}
		items = append(items, item)
	}
	return strings.Join(names, ","), strings.Join(items, ",")
}

// legacyProjection lists paths, since V2 and V3 have no nested options.
func legacyProjection(prefix string, e Expand) (selects, expands []string) {
	for _, name := range e.Select {
		selects = append(selects, prefix+name)
	}
	if len(e.Select) == 0 {
		selects = append(selects, prefix+"*")
	}
	for _, inner := range e.Expand {
		innerSelects, innerExpands := legacyProjection(prefix+inner.Property+"/", inner)
		if !narrows(inner) {
			innerSelects = []string{prefix + inner.Property}
		}
		selects = append(selects, innerSelects...)
		expands = append(append(expands, prefix+inner.Property), innerExpands...)
	}
	return selects, expands
}

func narrows(e Expand) bool { return len(e.Select) > 0 || slices.ContainsFunc(e.Expand, narrows) }

var hasOr = regexp.MustCompile(`(?i)\bor\b`)

// allOf joins conditions. Only "or" binds more loosely than "and", so only it needs brackets.
func allOf(conditions []string) string {
	terms := slices.DeleteFunc(slices.Clone(conditions), func(c string) bool { return c == "" })
	for i, term := range terms {
		if len(terms) > 1 && hasOr.MatchString(term) {
			terms[i] = "(" + term + ")"
		}
	}
	return strings.Join(terms, " and ")
}

func withQuery(path string, params []string) string {
	if len(params) == 0 {
		return path
	}
	return path + "?" + strings.Join(params, "&")
}

func encodeParams(values url.Values) (params []string) {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		for _, value := range values[name] {
			params = append(params, escapeValue(name)+"="+escapeValue(value))
		}
	}
	return params
}

func escapeValue(text string) string { return escapeExcept(text, alphanumericOr("-._~$,()':/*")) }

// escapePath takes a path as it is typed, or as it is copied from a browser.
func escapePath(path string) string {
	if plain, err := url.PathUnescape(path); err == nil {
		path = plain
	}
	segments := split.Outside(path, '/')
	for i, segment := range segments {
		segments[i] = escapeExcept(segment, alphanumericOr("-._~$,()':=@"))
	}
	return strings.Join(segments, "/")
}

func alphanumericOr(others string) func(byte) bool {
	return func(c byte) bool { return c-'0' <= 9 || c|0x20-'a' < 26 || strings.IndexByte(others, c) >= 0 }
}
