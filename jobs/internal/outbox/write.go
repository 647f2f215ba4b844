package outbox

import (
	"errors"
	"fmt"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
)

// An Operation is what an entry asks for.
type Operation string

// The operations.
const (
	Create Operation = "create"
	Update Operation = "update"
	Delete Operation = "delete"
)

// A Draft is an entry as a user has written it.
type Draft struct {
	Operation          string
	Key, Payload, Base *string
}

// A Write is a draft that has been checked.
type Write struct {
	Operation Operation

	// Key is empty, and HasKey false, where the source is to choose one.
	Key    row.Key
	HasKey bool

	// Payload is as the source wants it, and Ours has its values. A delete has neither.
	Payload rawjson.Value
	Ours    Fields

	// NumbersAreText says that the payload has its long numbers as strings, which the source must be told.
	NumbersAreText bool

	// OwnBase has the values that the user gave as the base, if any.
	OwnBase Fields

	// Hidden names the fields that are excluded. They are compared, but neither stored nor shown.
	Hidden []string

	// IsInexact says that two records can have the same Ours, and yet differ in what the payload sets.
	IsInexact bool
}

// Parse checks what is the same for every source. The write has the payload as it was typed, and no fields yet.
func (d Draft) Parse(table row.Table) (w Write, base rawjson.Value, err error) {
	if d.Key != nil {
		w.Key, err = table.ParseKey(*d.Key)
		if err != nil {
			return w, nil, err
		}

		w.HasKey = true
	}

	w.Operation = Operation(strings.ToLower(strings.TrimSpace(d.Operation)))

	switch {
	case w.Operation != Create && w.Operation != Update && w.Operation != Delete:
		return w, nil, fmt.Errorf("the operation %.40q is none of create, update and delete", d.Operation)
	case w.Operation != Create && !w.HasKey:
		return w, nil, fmt.Errorf("the key is null, and to %s a record takes one", w.Operation)
	}

	base, err = parseObject(d.Base)
	if err != nil {
		return w, nil, fmt.Errorf("the base %w", err)
	}

	if w.Operation == Delete {
		return w, base, nil
	}

	w.Payload, err = parseObject(d.Payload)

	switch {
	case err != nil:
		return w, nil, fmt.Errorf("the payload %w", err)
	case w.Payload == nil:
		return w, nil, fmt.Errorf("the payload is null, and to %s a record takes one", w.Operation)
	default:
		return w, base, nil
	}
}

// CheckPayload fails unless a text can be an entry's payload, as far as that can be told without the source.
func CheckPayload(text string) error {
	payload, err := parseObject(&text)
	if err == nil && payload == nil {
		err = errNoObject
	}

	return err
}

var errNoObject = errors.New("is not a JSON object")

// parseObject returns nil for null. It refuses repeated names and bad UTF-8, which a source might read in another way.
func parseObject(text *string) (rawjson.Value, error) {
	if text == nil {
		return nil, nil
	}

	compact := jsontext.Value(*text)

	err := compact.Compact(jsontext.AllowDuplicateNames(false), jsontext.AllowInvalidUTF8(false))
	if fault, isSyntax := errors.AsType[*jsontext.SyntacticError](err); isSyntax {
		return nil, fmt.Errorf("is not valid JSON: %w, after %d bytes", fault.Err, fault.ByteOffset)
	}

	value, err := rawjson.Check(compact)

	switch {
	case err != nil:
		return nil, fmt.Errorf("is not valid JSON: %w", err)
	case value.IsNull():
		return nil, nil
	case !value.IsObject():
		return nil, errNoObject
	default:
		return value, nil
	}
}
