package odata

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A linker turns the names in a metadata document into a model.
type linker struct {
	*model
	aliases   map[string]string
	declared  map[*Type]csdlType
	order     []*Type
	scalars   map[string]Property
	relations map[string]csdlRelation
	results   map[string]string
	filled    map[*Type]bool
}

func parseMetadata(body []byte) (*model, error) {
	document, err := readCSDL(body)
	if err != nil {
		return nil, err
	}
	l := linker{
		model: &model{
			legacy: document.Version != "" && document.Version < "4", namespaces: map[string]bool{}, types: map[string]*Type{},
			roots: map[string]Property{}, functions: map[string]map[*Type]Property{},
		},
		aliases: map[string]string{}, declared: map[*Type]csdlType{}, scalars: map[string]Property{},
		relations: map[string]csdlRelation{}, results: map[string]string{}, filled: map[*Type]bool{},
	}
	for _, schema := range document.Schemas {
		l.declare(schema)
	}
	for _, t := range l.order {
		if err := l.fill(t, 0); err != nil {
			return nil, err
		}
	}
	for _, schema := range document.Schemas {
		l.addRoots(schema)
	}
	l.sets = slices.Sorted(maps.Keys(l.roots))
	l.sets = slices.DeleteFunc(l.sets, func(name string) bool { return !l.roots[name].Navigation })
	return l.model, nil
}

func (l *linker) declare(schema csdlSchema) {
	prefix := schema.Namespace + "."
	l.namespaces[schema.Namespace] = true
	if schema.Alias != "" {
		l.aliases[schema.Alias] = schema.Namespace
	}
	for _, declared := range slices.Concat(schema.Entities, schema.Complexes) {
		t := &Type{Name: prefix + declared.Name}
		l.types[t.Name], l.declared[t], l.order = t, declared, append(l.order, t)
		if schema.Alias != "" {
			l.types[schema.Alias+"."+declared.Name] = t
		}
	}
	for _, enum := range schema.Enums {
		l.scalars[prefix+enum.Name] = Property{Type: "Edm.String", Enum: prefix + enum.Name}
	}
	for _, definition := range schema.Definitions {
		l.scalars[prefix+definition.Name] = Property{Type: definition.UnderlyingType}
	}
	for _, relation := range schema.Associations {
		l.relations[prefix+relation.Name] = relation
	}
	for _, function := range schema.Functions {
		l.results[prefix+function.Name] = function.ReturnType.Type
	}
}

func (l *linker) qualify(name string) string {
	if dot := strings.LastIndexByte(name, '.'); dot > 0 && l.aliases[name[:dot]] != "" {
		return l.aliases[name[:dot]] + name[dot:]
	}
	return name
}

// typed returns a nameless property of the type with the given name.
func (l *linker) typed(name string) Property {
	name, collection := strings.CutPrefix(name, "Collection(")
	name = l.qualify(strings.TrimSuffix(name, ")"))
	p, isScalar := l.scalars[name]
	if !isScalar {
		p = Property{Type: name, Target: l.types[name]}
	}
	if p.Target == nil && !strings.Contains(p.Type, ".") {
		p.Type = "Edm." + p.Type // old documents may leave the namespace out
	}
	p.Collection = collection
	return p
}

func (l *linker) fill(t *Type, depth int) error {
	if l.filled[t] {
		return nil
	}
	if depth > 100 {
		return fmt.Errorf("the type %q inherits from itself", t.Name)
	}
	declared := l.declared[t]
	if base := l.types[declared.BaseType]; base != nil {
		if err := l.fill(base, depth+1); err != nil {
			return err
		}
		t.Key, t.Properties, t.Open = base.Key, slices.Clone(base.Properties), base.Open
		base.Derived = append(base.Derived, t)
	}
	l.filled[t], t.Open = true, t.Open || strings.EqualFold(declared.OpenType, "true")
	if len(declared.Key) > 0 {
		t.Key = nil
	}
	for _, part := range declared.Key {
		t.Key = append(t.Key, part.Name)
	}
	for i, member := range slices.Concat(declared.Properties, declared.Navigations) {
		p := l.typed(cmp.Or(member.Type, l.farEnd(member)))
		p.Name, p.Navigation = member.Name, i >= len(declared.Properties)
		p.DateOnly = p.Type == "Edm.DateTime" && member.DisplayFormat == "Date"
		if again := slices.IndexFunc(t.Properties, func(old Property) bool { return old.Name == p.Name }); again >= 0 {
			t.Properties[again] = p
		} else {
			t.Properties = append(t.Properties, p)
		}
	}
	return nil
}

// farEnd returns the type of a V2 or V3 navigation property.
func (l *linker) farEnd(member csdlProperty) string {
	for _, end := range l.relations[l.qualify(member.Relationship)].Ends {
		if end.Role == member.ToRole && end.Multiplicity == "*" {
			return "Collection(" + end.Type + ")"
		} else if end.Role == member.ToRole {
			return end.Type
		}
	}
	return "Edm.Untyped"
}

func (l *linker) addRoots(schema csdlSchema) {
	for _, function := range schema.Functions {
		if function.IsBound == "true" && len(function.Parameters) > 0 {
			if l.functions[function.Name] == nil {
				l.functions[function.Name] = map[*Type]Property{}
			}
			l.functions[function.Name][l.typed(function.Parameters[0].Type).Target] = l.typed(function.ReturnType.Type)
		}
	}
	for _, root := range slices.Concat(schema.Imports, schema.Singletons) {
		if p := l.typed(cmp.Or(root.Type, root.ReturnType, l.results[l.qualify(root.Function)])); p.Target != nil {
			l.roots[root.Name] = p
		}
	}
	for _, set := range schema.Sets {
		p := l.typed(set.EntityType)
		p.Collection, p.Navigation = true, true
		l.roots[set.Name] = p
	}
}
