package odata

import (
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Query asks for records. Only Path is needed.
type Query struct {
	// Path is an entity set, or a path such as companies(1)/customers.
	Path string

	// Select lists properties. When it is empty all come, except as [Service.OnRequest] says.
	Select []string
	Expand []Expand

	// Omit lists properties that are not named on the caller's behalf, where a service sends them only by name.
	Omit []string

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
	Omit     []string
}

// URL returns the address of a query's first page.
func (s *Service) URL(q Query) string {
	return s.address(escapePath(strings.Trim(q.Path, "/")), q, s.systemOptions(q))
}

// address returns the URL of a path that is escaped already, with some of OData's options and a query's Params.
func (s *Service) address(path string, q Query, options []string) string {
	params := url.Values{}
	maps.Copy(params, s.options.Params)
	maps.Copy(params, q.Params)

	return s.root.String() + withQuery(path, slices.Concat(options, encodeParams(params)))
}

// systemOptions returns OData's own parameters of a query, each as name=value.
func (s *Service) systemOptions(q Query) []string {
	var options []string

	add := func(name, value string) {
		if value != "" && value != "0" {
			options = append(options, name+"="+escapeValue(value))
		}
	}

	switch {
	case q.Count && s.model.isLegacy:
		add("$inlinecount", "allpages")
	case q.Count:
		add("$count", "true")
	}

	if q.Top == 0 && s.profile.Paging.TopIsPageSize {
		q.Top = q.PageSize
	}

	t, _ := s.Type(q.Path) // the service is the judge of a path that its metadata does not explain
	selected, expanded := s.projection(t, s.wanted(q))

	add("$top", strconv.Itoa(q.Top))
	add("$skip", strconv.Itoa(q.Skip))
	add("$select", selected)
	add("$expand", expanded)
	add("$filter", allOf(q.Filter))
	add("$orderby", q.OrderBy)

	return options
}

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
