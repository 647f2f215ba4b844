// Package privacy takes a job's private values, those that it excludes or masks, out of JSON and out of errors.
//
// A source scrubs each record once, before it decodes it, so nothing later sees such a value.
// What was stored before a rule existed goes through the same code, and so gets the same masks.
package privacy

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
)

// An Action is what becomes of a value.
type Action int

// The actions.
const (
	// Keep leaves a value, though rules may apply to its members.
	Keep Action = iota
	Exclude
	Mask

	// MaskMembers gives each member of an object a mask of its own.
	MaskMembers
)

// A Rule says what becomes of the value at a path.
type Rule struct {
	// Path has slashes between the names of members. It passes through lists, to each of their items.
	Path   string
	Action Action

	// Spell returns the text that is masked. It must be the same for a value as it comes and as it is stored.
	Spell func(rawjson.Value) string

	// keepsMasks says that some of the values are masks already.
	keepsMasks bool
}

// A Policy is a job's rules. A nil Policy has none, and changes nothing.
type Policy struct {
	rules []Rule
	root  Place

	key       []byte
	envelopes []string
}

// A Place is a path within a record, with the rules at and below it.
type Place struct {
	rule    Rule
	key     []byte
	members map[string]*Place
}

// New returns nil if there are no rules. Envelopes name the members in which a record may wrap its data.
func New(key []byte, rules []Rule, envelopes ...string) *Policy {
	if len(rules) == 0 {
		return nil
	}

	p := &Policy{rules: rules, key: key, envelopes: envelopes}

	for _, rule := range rules {
		place := &p.root
		for name := range strings.SplitSeq(rule.Path, "/") {
			place = place.addMember(name)
		}

		place.rule = rule
		place.key = key
	}

	return p
}

func (p *Place) addMember(name string) *Place {
	if p.members == nil {
		p.members = map[string]*Place{}
	}

	if p.members[name] == nil {
		p.members[name] = &Place{}
	}

	return p.members[name]
}

// At returns the place of a path, which is empty for the record itself. It is nil where nothing is private.
func (p *Policy) At(path string) *Place {
	if p == nil {
		return nil
	}

	return p.root.At(path)
}

// At returns a place below this one, or nil if nothing there is private.
func (p *Place) At(path string) *Place {
	if path == "" {
		return p
	}

	for name := range strings.SplitSeq(path, "/") {
		p = p.member(name)
	}

	return p
}

var excluded = &Place{rule: Rule{Action: Exclude}}

func (p *Place) member(name string) *Place {
	switch {
	case p == nil:
		return nil
	case p.rule.Action == Exclude, p.rule.Action == Mask:
		return excluded // a mask has no members
	case p.members[name] != nil:
		return p.members[name]
	case p.rule.Action == MaskMembers:
		masked := &Place{rule: p.rule, key: p.key}
		masked.rule.Action = Mask

		return masked
	default:
		return nil
	}
}

// Action returns what becomes of the value as a whole.
func (p *Place) Action() Action {
	if p == nil {
		return Keep
	}

	return p.rule.Action
}

// Scrub returns a value without what is private in it, and nil if all of it is excluded. Null stays null.
func (p *Place) Scrub(value rawjson.Value) rawjson.Value {
	switch {
	case p.Action() == Exclude:
		return nil
	case p == nil, value.IsNull():
		return value
	case p.rule.Action == Mask:
		return p.mask(value)
	case value.IsObject():
		return p.scrubObject(value)
	case value.IsArray():
		list := rawjson.Value("[]")
		for item := range value.Items() {
			list = list.Append(p.Scrub(item))
		}

		return list
	case p.rule.Action == MaskMembers:
		return p.mask(value)
	default:
		return value
	}
}

func (p *Place) scrubObject(object rawjson.Value) rawjson.Value {
	scrubbed := append(make(rawjson.Value, 0, len(object)), "{}"...)

	for name, value := range object.Members() {
		if kept := p.placeOf(string(name), value).Scrub(value); kept != nil {
			scrubbed = scrubbed.With(string(name), kept)
		}
	}

	return scrubbed
}

// placeOf is member, for a name as OData sends it.
func (p *Place) placeOf(name string, value rawjson.Value) *Place {
	property, annotation, isAnnotation := strings.Cut(name, "@")

	switch {
	case p.members[name] != nil:
		return p.members[name]
	case name == "results" && value.IsArray():
		return p // OData V2 and V3 wrap a list in this
	case name == "__metadata", isAnnotation && property == "":
		return nil
	case !isAnnotation:
		return p.member(name)
	case annotation == "delta", annotation == "odata.delta":
		return p.member(property)
	case p.member(property).Action() != Keep:
		return excluded // it may repeat the value, as Dataverse's formatted values do
	default:
		return nil
	}
}

func (p *Place) mask(value rawjson.Value) rawjson.Value {
	if p.rule.keepsMasks && IsMask(value) {
		return value
	}

	mac := hmac.New(sha256.New, p.key)
	mac.Write([]byte(p.rule.Spell(value)))

	return rawjson.Quote(hex.EncodeToString(mac.Sum(nil)))
}

// IsMask reports whether a value has the form of a mask.
func IsMask(value rawjson.Value) bool {
	text := value.String()

	return value.IsString() && len(text) == 2*sha256.Size && strings.Trim(text, "0123456789abcdef") == ""
}

// ScrubRecord scrubs a record as its source sent it. An envelope that holds text, and so cannot be read, is left out.
func (p *Policy) ScrubRecord(record rawjson.Value) rawjson.Value {
	if p == nil {
		return record
	}

	record = p.root.Scrub(record)

	for _, name := range p.envelopes {
		data := record.Get(name)

		switch {
		case data.IsString():
			record = record.Replace(name, rawjson.Quote(withheld))
		case data != nil:
			record = record.Replace(name, p.root.Scrub(data))
		}
	}

	return record
}

// Overlap reports whether two paths are equal, or one leads on from the other.
func Overlap(a, b string) bool {
	return strings.HasPrefix(a+"/", b+"/") || strings.HasPrefix(b+"/", a+"/")
}

func overlapsAny(path string, others []string) bool {
	return slices.ContainsFunc(others, func(other string) bool { return Overlap(path, other) })
}
