package odata

import (
	"slices"
	"strings"
)

// ERPNetStamp is the property that ERP.net moves on any change within an aggregate.
const ERPNetStamp = "AggregateLastUpdateTimeUtc"

func (s *Service) detectDialect() Dialect {
	if strings.HasSuffix(strings.ToLower(s.root.Hostname()), ".erp.net") {
		return ERPNet
	}
	for _, t := range s.model.types {
		if _, ok := t.Property(ERPNetStamp); ok {
			return ERPNet
		}
	}
	return Standard
}

// OnRequest reports whether a property is so costly that it comes only when a query selects it.
func (s *Service) OnRequest(p Property) bool {
	return s.options.Dialect == ERPNet &&
		(p.Name == "ObjectVersion" || p.Name == "AdditionalDataJson" || strings.HasPrefix(p.Name, "CalculatedAttribute_"))
}

// erpnetSelect names what ERP.net leaves out unless it is asked: the key, the stamp and custom properties.
func erpnetSelect(t *Type, e Expand) []string {
	var names []string
	add := func(name string) {
		if name != "*" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(e.Select) == 0 || slices.Contains(e.Select, "*") {
		add("default")
		for _, p := range t.properties() {
			if slices.Contains(t.Key, p.Name) || p.Name == "Id" || p.Name == ERPNetStamp || strings.HasPrefix(p.Name, "CustomProperty_") {
				add(p.Name)
			}
		}
	}
	for _, name := range e.Select {
		add(name)
	}
	for _, inner := range e.Expand {
		add(inner.Property)
	}
	return names
}
