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
	names := slices.Clone(e.Select)
	if len(names) == 0 && t != nil {
		names = append([]string{"default"}, t.Key...)
		for _, p := range t.Properties {
			if p.Name == ERPNetStamp || strings.HasPrefix(p.Name, "CustomProperty_") {
				names = append(names, p.Name)
			}
		}
	}
	for _, inner := range e.Expand {
		if len(names) > 0 && !slices.Contains(names, inner.Property) {
			names = append(names, inner.Property)
		}
	}
	return names
}
