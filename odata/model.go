package odata

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/nearest"
	"github.com/tidemark-sync/tidemark/internal/split"
)

// A Type is an entity type or a complex type. It must not be changed.
type Type struct {
	// Name includes the namespace.
	Name string
	// Key lists the properties that identify an entity.
	Key []string
	// Properties include the inherited ones, first.
	Properties []Property
	// Open says that records may have properties that are not declared.
	Open bool
	// Derived lists the types that inherit directly from this one.
	Derived []*Type
}

// A Property is a member of a [Type].
type Property struct {
	Name string
	// Type is a primitive such as Edm.Int32, or the name of Target. An enum is an Edm.String.
	Type string
	// Enum names the enum type, if it is one.
	Enum string
	// Target is the complex type or, for a navigation property, the entity type.
	Target *Type
	// Collection says that the value is a list of Type.
	Collection bool
	// Navigation says that the value is other entities, which come only when expanded.
	Navigation bool
	// DateOnly marks an Edm.DateTime that SAP uses as a date.
	DateOnly bool
}

// Property finds a property by its name. A nil Type has none.
func (t *Type) Property(name string) (Property, bool) {
	for _, p := range t.properties() {
		if p.Name == name {
			return p, true
		}
	}
	return Property{}, false
}

func (t *Type) properties() []Property {
	if t == nil {
		return nil
	}
	return t.Properties
}

type model struct {
	// legacy marks V1 to V3.
	legacy     bool
	namespaces map[string]bool
	types      map[string]*Type
	// roots are where a path can start: sets, singletons and function imports.
	roots map[string]Property
	sets  []string
	// functions gives the result of each bound function, by its bare name, for each type that it is bound to.
	functions map[string]map[*Type]Property
}

// Sets lists the service's entity sets, sorted.
func (s *Service) Sets() []string { return slices.Clone(s.model.sets) }

// Type returns the type of the entities at a path: an entity set, perhaps
// followed by keys, navigation properties, a cast or a function.
func (s *Service) Type(path string) (*Type, error) {
	var at Property
	segments := split.Outside(strings.Trim(path, "/"), '/')
	if _, isSet := s.model.roots[path]; isSet {
		segments = []string{path} // a set's own name can have a slash
	}
	for i, segment := range segments {
		name, _, hasKey := strings.Cut(segment, "(")
		next, ok := s.model.roots[name]
		if i > 0 {
			next, ok = s.model.step(at, name)
		}
		switch {
		case !ok && i == 0:
			return nil, fmt.Errorf("the service has no entity set %q%s", name, nearest.Hint(name, slices.Sorted(maps.Keys(s.model.roots))))
		case !ok && at.Collection: // a key as a segment of its own
			next = Property{Target: at.Target}
		case !ok:
			return nil, fmt.Errorf("%s has no navigation property %q%s", at.Target.Name, name, nearest.Hint(name, at.Target.navigations()))
		case next.Target == nil:
			return nil, fmt.Errorf("the metadata does not describe %q, the type of %q", next.Type, name)
		case hasKey && next.Navigation:
			next.Collection = false
		}
		at = next
	}
	if !at.Collection {
		return nil, fmt.Errorf("%q is one %s, not a collection of entities%s", path, at.Target.Name, hintBelow(path, at.Target))
	}
	return at.Target, nil
}

func hintBelow(path string, t *Type) string {
	return nearest.Hint(path[strings.LastIndexByte(path, '/')+1:], t.navigations())
}

func (m *model) step(from Property, name string) (Property, bool) {
	if p, ok := from.Target.Property(name); ok && p.Target != nil {
		p.Navigation = true
		return p, true
	}
	if cast := m.types[name]; cast != nil {
		from.Target = cast
		return from, true
	}
	result, ok := m.functions[name[strings.LastIndexByte(name, '.')+1:]][from.Target]
	if !ok && from.Collection && strings.HasSuffix(name, "delta") {
		return Property{Target: from.Target, Collection: true}, true // Microsoft Graph, where it may be bound to a base type
	}
	return result, ok
}

func (t *Type) navigations() (names []string) {
	for _, p := range t.Properties {
		if p.Navigation {
			names = append(names, p.Name)
		}
	}
	return names
}
