package odata

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/split"
)

// An Entry is the control information of a record, from any version of OData.
type Entry struct {
	// ID is the entity's URL, or for some tombstones its bare key. See [Type.KeyOf].
	ID string
	// Type is the qualified name of the entity's type, where the service gave it.
	Type string
	// Set is the entity set that the record says it is of, where it says so.
	Set string
	// Removed marks a tombstone: the entity has left the result.
	Removed bool
	// Link marks news of a relationship, which is no entity.
	Link bool
}

// ReadEntry reads the control information of one of a [Page]'s records, or of an object within one.
func ReadEntry(record []byte) Entry {
	var e Entry
	var context, editLink string
	for name, value := range rawjson.Value(record).Members() {
		switch controlName(string(name)) {
		case "id":
			e.ID = value.String()
		case "editLink":
			editLink = value.String()
		case "type":
			e.Type = value.String()
		case "context":
			context = value.String()
		case "removed":
			e.Removed = !value.IsNull()
		}
		if string(name) == "__metadata" {
			editLink, e.Type = value.Get("uri").String(), value.Get("type").String()
		}
	}
	e.Type = e.Type[strings.LastIndexByte(e.Type, '#')+1:]
	if _, fragment, ok := strings.Cut(context, "#"); ok {
		e.readContext(fragment, record)
	}
	if e.ID == "" {
		e.ID = editLink
	}
	return e
}

func (e *Entry) readContext(fragment string, record rawjson.Value) {
	for _, segment := range split.Outside(fragment, '/') {
		switch name, _, _ := strings.Cut(segment, "("); {
		case name == "$deletedEntity":
			if e.Removed = true; e.ID == "" {
				e.ID = record.Get("id").String()
			}
		case name == "$link", name == "$deletedLink":
			e.Link = true
		case !strings.HasPrefix(name, "$") && !strings.Contains(name, "."):
			e.Set = name
		}
	}
}

var (
	predicatePart = regexp.MustCompile(`^\s*(?:([\pL_][\pL\pN_./]*)=)?(?:([\w.]*)'((?:[^']|'')*)'|([^'(),=]+))\s*([,)])`)
	typedNumber   = regexp.MustCompile(`^[-+]?[\d.]+(?:[eE][-+]?\d+)?[LlMmDdFf]$`)
)

// KeyOf returns the values of the key in an entity's ID, in the order of the
// type's Key, each as JSON would spell it.
func (t *Type) KeyOf(id string) ([]string, error) {
	unescaped, err := url.PathUnescape(id)
	if err != nil {
		unescaped = id
	}
	segments := split.Outside(unescaped, '/')
	for i := len(segments) - 1; i >= 0; i-- {
		if _, predicate, ok := strings.Cut(segments[i], "("); ok {
			if key, ok := t.readPredicate(predicate); ok {
				return key, nil
			}
		}
		if i < len(segments)-1 || !isCast(segments[i]) {
			break
		}
	}
	if len(t.Key) == 1 && id != "" && !strings.Contains(id, "(") {
		// Dataverse and Business Central send a bare key; Microsoft Graph puts it after a slash.
		return segments[len(segments)-1:], nil
	}
	return nil, fmt.Errorf("the id %.200q holds no key of %s", id, t.Name)
}

func isCast(segment string) bool {
	return strings.Contains(segment, ".") && !strings.Contains(segment, "(")
}

func (t *Type) readPredicate(text string) ([]string, bool) {
	values := map[string]string{}
	for closed := false; !closed; {
		part := predicatePart.FindStringSubmatch(text)
		if part == nil {
			return nil, false
		}
		name, prefix, quoted, bare := part[1], part[2], part[3], strings.TrimSpace(part[4])
		if typedNumber.MatchString(bare) {
			bare = bare[:len(bare)-1]
		}
		values[name] = bare + unquoteLiteral(prefix, quoted)
		text, closed = text[len(part[0]):], part[5] == ")"
	}
	if value, ok := values[""]; ok {
		return []string{value}, len(t.Key) == 1
	}
	key := make([]string, len(t.Key))
	for i, name := range t.Key {
		var ok bool
		if key[i], ok = values[name]; !ok {
			return nil, false
		}
	}
	return key, true
}
