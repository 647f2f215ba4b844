package entity

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/internal/nearest"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/odata"
)

const bindSuffix = "@odata.bind"

// An encoder checks a payload against the metadata, and writes it as the service's version of OData wants.
// The order of members stays, since it can matter to ERP.net.
type encoder struct {
	writer *writer

	// mayNest allows other entities within the payload. In an update they would be added, or edited unchecked.
	mayNest bool

	numbersAsText    bool
	hasFragileNumber bool
}

func (e *encoder) isLegacy() bool { return e.writer.service.IsLegacy() }

func (e *encoder) object(t *odata.Type, prefix string, object rawjson.Value) (rawjson.Value, error) {
	if !object.IsObject() {
		return nil, fmt.Errorf("%s must be an object", strings.TrimSuffix(prefix, "/"))
	}

	encoded := rawjson.Value("{}")

	for member, value := range object.Members() {
		name, value, err := e.member(t, prefix, string(member), value)
		if err != nil {
			return nil, err
		}

		if encoded.Get(name) != nil {
			return nil, fmt.Errorf("%s%s is given twice", prefix, name)
		}

		encoded = encoded.With(name, value)
	}

	return encoded, nil
}

// member returns one member of an object as it is sent.
func (e *encoder) member(t *odata.Type, prefix, name string, value rawjson.Value) (string, rawjson.Value, error) {
	property, isBind := strings.CutSuffix(name, bindSuffix)
	p, isDeclared := propertyOrDerived(t, property)
	path := prefix + property

	switch {
	case name == "@odata.type" && value.IsString() && !e.isLegacy():
		return name, value, nil
	case isAnnotation(property):
		return "", nil, fmt.Errorf("%.80q is an annotation; of those, only NAME%s is taken", prefix+name, bindSuffix)
	case !isDeclared && isOpen(t) && !isBind:
		return name, value, nil
	case !isDeclared:
		return "", nil, fmt.Errorf("%s has no property %.80q%s", t.Name, path, nearest.CloseHint(property, propertyNames(t)))
	case p.Navigation:
		return e.navigation(t, p, path, isBind, value)
	case isBind:
		return "", nil, fmt.Errorf("%s leads to no entity, so it takes no %s", path, bindSuffix)
	}

	encoded, err := e.value(p, path, value)

	return name, encoded, err
}

func isOpen(t *odata.Type) bool {
	return t.Open || len(t.Properties) == 0 || strings.HasSuffix(t.Name, ".MultilanguageString")
}

func (e *encoder) navigation(
	owner *odata.Type, p odata.Property, path string, isBind bool, value rawjson.Value,
) (name string, _ rawjson.Value, err error) {
	id := value
	if !isBind {
		id = onlyID(value)
	}

	switch {
	case p.Collection && !e.mayNest:
		return "", nil, fmt.Errorf("%s is a collection, which an update cannot nest; "+
			"write its records through a job of their own", path)
	case p.Collection && isBind:
		return "", nil, fmt.Errorf("%s is a collection, which cannot be bound; nest its records", path)
	case !p.Collection && value.IsNull() && !e.mayNest && e.isLegacy() && hasCAPForeignKey(owner, p):
		// SAP CAP would answer 200, and keep the reference.
		return "", nil, fmt.Errorf("%s cannot be cleared over V2; set %s_%s to null", path, path, p.Target.Key[0])
	case !p.Collection && value.IsNull():
		return p.Name, value, nil
	case !p.Collection && id.IsString():
		return e.reference(owner, p, path, id, isBind)
	case isBind || !e.mayNest:
		return "", nil, fmt.Errorf(`%s takes a reference, as in "%s%s": "Set(key)"`, path, p.Name, bindSuffix)
	}

	value, err = e.value(p, path, value)

	return p.Name, value, err
}

// onlyID returns the id in an object that has nothing else, and otherwise nil.
func onlyID(object rawjson.Value) rawjson.Value {
	for name := range object.Members() {
		if string(name) != "@odata.id" {
			return nil
		}
	}

	return object.Get("@odata.id")
}

func (e *encoder) reference(
	owner *odata.Type, p odata.Property, path string, id rawjson.Value, isBind bool,
) (name string, _ rawjson.Value, err error) {
	var key []string

	if p.Target != nil && len(p.Target.Key) > 0 {
		key, err = p.Target.KeyOf(id.String())
		if err != nil {
			return "", nil, fmt.Errorf("%s: %w", path, err)
		}
	}

	switch {
	case e.isLegacy():
		link, err := e.legacyLink(owner, p, path, id, key)
		return p.Name, link, err
	case !isBind && e.writer.vendor.Records.ReferencesComeUnasked:
		return p.Name, rawjson.Value(nil).With("@odata.id", id), nil
	default:
		return p.Name + bindSuffix, id, nil
	}
}

// legacyLink writes a reference for V2. SAP CAP ignores a link's URI without an error, and reads the key beside it.
// Other services may take a link with properties for a new record, so only CAP is sent the key.
func (e *encoder) legacyLink(
	owner *odata.Type, p odata.Property, path string, id rawjson.Value, key []string,
) (rawjson.Value, error) {
	link := rawjson.Value(nil).With("__metadata", rawjson.Value(nil).With("uri", id))
	if !hasCAPForeignKey(owner, p) {
		return link, nil
	}

	for i, part := range declaredKey(p.Target) {
		value, err := e.value(part, path+"/"+part.Name, rawjson.Quote(key[i]))
		if err != nil {
			return nil, err
		}

		link = link.With(part.Name, value)
	}

	return link, nil
}

// hasCAPForeignKey reports whether a type keeps a reference's key as SAP CAP does: that of buyer in buyer_ID.
func hasCAPForeignKey(owner *odata.Type, reference odata.Property) bool {
	if reference.Target == nil || len(reference.Target.Key) == 0 {
		return false
	}

	for _, name := range reference.Target.Key {
		if _, isDeclared := owner.Property(reference.Name + "_" + name); !isDeclared {
			return false
		}
	}

	return true
}

func (e *encoder) value(p odata.Property, path string, value rawjson.Value) (rawjson.Value, error) {
	switch {
	case value.IsNull():
		return value, nil
	case p.Collection && !value.IsArray():
		return nil, fmt.Errorf("%s must be a list", path)
	case p.Collection:
		return e.list(p, path, value)
	case p.Target != nil:
		return e.object(p.Target, path+"/", value)
	case columnType(p) == row.JSON:
		return value, nil // the metadata does not say what it holds
	}

	encoded, err := e.primitive(p, value)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}

	return encoded, nil
}

func (e *encoder) list(p odata.Property, path string, items rawjson.Value) (rawjson.Value, error) {
	p.Collection = false
	list := rawjson.Value("[]")

	for item := range items.Items() {
		encoded, err := e.value(p, path, item)
		if err != nil {
			return nil, err
		}

		list = list.Append(encoded)
	}

	return list, nil
}

// primitive also takes a value as SQL's functions for JSON write it, such as 1 for true.
func (e *encoder) primitive(p odata.Property, value rawjson.Value) (rawjson.Value, error) {
	valueType := columnType(p)

	cell, err := valueType.AppendJSON(nil, value)
	if err != nil {
		return nil, err
	}

	standard := valueType.ToJSON(cell)

	switch valueType {
	case row.Text:
		if !value.IsString() {
			return nil, fmt.Errorf("%.60q is no text; put it in quotes", value)
		}

		return value, nil
	case row.Int64, row.Decimal:
		e.hasFragileNumber = e.hasFragileNumber || isFragile(standard.Text())

		if e.numbersAsText {
			return rawjson.Quote(standard.Text()), nil
		}
	case row.Timestamp:
		return e.time(p, value), nil
	case row.Clock:
		if p.Type == "Edm.Time" {
			clock, err := isotime.ParseClock(cell)
			return legacyClock(clock), err
		}
	case row.Binary:
		return value, nil
	}

	return standard, nil
}

// isFragile reports whether JavaScript may round a number, or write it with an exponent, which SAP CAP then refuses.
func isFragile(number []byte) bool {
	const (
		longestSafeNumber = 15   // how many digits every float64 keeps
		smallestPlain     = 1e-6 // JavaScript writes anything smaller with an exponent
	)

	value, _ := strconv.ParseFloat(string(number), 64) // it is known to be a number
	isTiny := value != 0 && math.Abs(value) < smallestPlain

	return isTiny || len(number) > longestSafeNumber
}

// legacyClock writes a time of day for V2. SAP CAP refuses minutes or seconds of one digit.
func legacyClock(sinceMidnight time.Duration) rawjson.Value {
	hours := int(sinceMidnight / time.Hour) // a layout would turn 24 into 00
	rest := time.Time{}.Add(sinceMidnight).Format("04M05.999999S")

	return fmt.Appendf(nil, `"PT%02dH%s"`, hours, rest)
}

// time writes a value that is known to be one.
func (e *encoder) time(p odata.Property, value rawjson.Value) rawjson.Value {
	moment, _ := isotime.Parse(value.Text())
	hasZone := isotime.HasZone(value.Text())

	if zone := e.writer.layout.zoneOf(p); zone != nil && hasZone {
		moment = isotime.ToWall(moment, zone)
	}

	switch {
	case e.isLegacy() && p.Type == "Edm.DateTime":
		return fmt.Appendf(nil, `"/Date(%d)/"`, moment.UnixMilli())
	case e.isLegacy():
		return fmt.Appendf(nil, `"/Date(%d+0000)/"`, moment.UnixMilli())
	default:
		return rawjson.Quote(moment.UTC().Format(time.RFC3339Nano))
	}
}
