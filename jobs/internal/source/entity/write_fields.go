package entity

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/odata"
)

// This file brings rows, records and payloads into one form, so that they can be compared field by field.

// isField is false for what says only which record, or which version of it, this is.
func (w *writer) isField(path string) bool {
	isKey := slices.ContainsFunc(w.jobKey, func(p odata.Property) bool { return p.Name == path })

	return !isKey && path != w.vendor.Writes.VersionProperty
}

func (w *writer) FieldsOf(stored row.Row, write outbox.Write) outbox.Fields {
	fields := outbox.Fields{}

	for i, cell := range stored.Line.Cells() {
		column := w.layout.tables[ownTable].Columns[i]
		value := column.Type.ToJSON(cell)

		if column.Path != row.Extra.Path && w.isField(column.Path) {
			fields[column.Path] = json.RawMessage(value)
		}

		if column.Path == row.Extra.Path {
			for path, extra := range value.Members() {
				fields[string(path)] = json.RawMessage(extra)
			}
		}
	}

	// A property that is not declared would be among the extras, if the record had it.
	for _, path := range write.Ours.Without(write.Hidden).Paths() {
		if _, isDeclared := propertyOrDerived(w.entityType, topName(path)); !isDeclared {
			fields.FillWithNulls([]string{path})
		}
	}

	if len(w.layout.tables) > 1 {
		fields[outbox.Children] = w.digestChildren(stored)
	}

	return fields
}

// digestChildren is the same for equal children, however they are ordered and spelled.
func (w *writer) digestChildren(r row.Row) json.RawMessage {
	var lines []string

	for _, child := range r.Children {
		values := []string{fmt.Sprint(child.Table)}

		for i, cell := range child.Line.Cells() {
			valueType := w.layout.tables[child.Table].Columns[i].Type

			if !cell.IsNull() {
				values = append(values, fmt.Sprint(i), valueType.Spell(valueType.ToJSON(cell)))
			}
		}

		lines = append(lines, fmt.Sprintf("%q", values))
	}

	slices.Sort(lines)

	return fmt.Appendf(nil, `"%d rows, digest %.8x"`, len(lines), sha256.Sum256([]byte(strings.Join(lines, "\n"))))
}

// fieldsIn returns those fields of a record that the job stores, and those with the paths of asked.
func (w *writer) fieldsIn(record rawjson.Value, asked outbox.Fields, isBase bool) outbox.Fields {
	return w.fieldsWhere(record, isBase, func(path string, p odata.Property) bool {
		_, hasColumn := w.columns[path]
		isExtra := p.Name == "" && w.privacy().At(path).Action() != privacy.Exclude

		return hasColumn || isExtra || asked[path] != nil
	})
}

// allFieldsIn is fieldsIn for a payload or a base, of which all is wanted.
func (w *writer) allFieldsIn(object rawjson.Value, isBase bool) outbox.Fields {
	return w.fieldsWhere(object, isBase, func(string, odata.Property) bool { return true })
}

func (w *writer) privacy() *privacy.Policy { return w.layout.tables[ownTable].Privacy }

func (w *writer) fieldsWhere(
	object rawjson.Value, isBase bool, isWanted func(path string, p odata.Property) bool,
) outbox.Fields {
	fields := outbox.Fields{}

	w.eachValue(w.entityType, "", object, func(path string, p odata.Property, value rawjson.Value) {
		if w.isField(path) && isWanted(path, p) {
			value = rawjson.Value(source.Comparable(w.privacy().At(path), value, isBase))
			fields[path] = w.asStored(path, p, value)
		}
	})

	return fields
}

// asStored returns a value as its column would give it back. One that does not fit stays as it is.
func (w *writer) asStored(path string, p odata.Property, value rawjson.Value) json.RawMessage {
	valueType := columnType(p)
	zone := w.layout.zoneOf(p)

	if column, hasColumn := w.columns[path]; hasColumn {
		valueType = column.Type

		if column.Shape.IsTyped {
			zone = nil
		}
	}

	if zone != nil {
		value = inUTC(zone, value)
	}

	cell, err := valueType.AppendJSON(nil, value)
	if err != nil {
		return json.RawMessage(value)
	}

	return json.RawMessage(valueType.ToJSON(cell))
}

// A valueVisitor is told of one value. Its property is zero if the metadata does not declare it.
type valueVisitor func(path string, p odata.Property, value rawjson.Value)

// eachValue visits what would be the columns of an object: the members of complex values, and the keys of references.
func (w *writer) eachValue(t *odata.Type, prefix string, object rawjson.Value, visit valueVisitor) {
	for member, value := range object.Members() {
		name := strings.TrimSuffix(string(member), bindSuffix)
		p, _ := propertyOrDerived(t, name)

		if !isAnnotation(name) {
			w.visitProperty(prefix+name, p, value, visit)
		}
	}
}

func (w *writer) visitProperty(path string, p odata.Property, value rawjson.Value, visit valueVisitor) {
	switch {
	case p.Navigation:
		if !p.Collection && p.Target != nil && value.Get("__deferred") == nil {
			w.visitReference(path, p.Target, value, visit)
		}
	case flattens(p) && value.IsNull():
		for _, inner := range p.Target.Properties {
			w.visitProperty(path+"/"+inner.Name, inner, value, visit)
		}
	case flattens(p):
		w.eachValue(p.Target, path+"/", value, visit)
	case p.Collection:
		if items := unwrapCollection(value); items != nil {
			visit(path, p, items)
		}
	default:
		visit(path, p, value)
	}
}

// visitReference visits the key of an entity that is given by its id, or as an object.
func (w *writer) visitReference(path string, t *odata.Type, value rawjson.Value, visit valueVisitor) {
	id := value.String()
	if value.IsObject() {
		id = odata.ReadEntry(value).ID
	}

	fromID, err := t.KeyOf(id)

	for i, p := range declaredKey(t) {
		part := valueAt(value, p.Name)

		switch {
		case err == nil && (part == nil || w.vendor.Records.ReferencesComeUnasked):
			part = rawjson.Quote(fromID[i])
		case value.IsNull():
			part = value
		}

		if part != nil {
			visit(path+"/"+p.Name, p, part)
		}
	}
}
