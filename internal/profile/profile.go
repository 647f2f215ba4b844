// Package profile holds what is known of each vendor's OData service, as data.
// Other packages read a profile's fields, and never ask which vendor it is.
package profile

import (
	"slices"
	"strings"
)

// A Profile is the ways in which one vendor's service departs from the standard.
// The zero value of each field is the standard's behaviour.
type Profile struct {
	// Name is what a config calls it.
	Name string

	// A service is recognised by the end of its host's name, by the namespace of
	// a schema, by an XML namespace that its metadata declares, or by Stamp.
	HostSuffixes  []string
	Namespaces    []string
	XMLNamespaces []string

	// RequestsPerSecond is the vendor's published limit, or 0 if it has none.
	RequestsPerSecond float64

	// BusyCodes are the errors by which the service asks to be tried later, whatever their status.
	BusyCodes []string

	// Stamp is the one property that the vendor moves on every change. A set that lacks it is a child or a view.
	Stamp string

	// OtherAPI is in the path of an API on the vendor's hosts that keeps to the standard, and has no Stamp.
	OtherAPI string

	Paging  Paging
	Queries Queries
	Records Records
	Writes  Writes

	// ChangeIndex is nil for a vendor that has none.
	ChangeIndex *ChangeIndex

	// Caveats are what the author of a new job should know.
	Caveats []Caveat
}

// A Caveat is a way in which a job can miss data unawares.
type Caveat struct {
	// Text says what is missed, and what mends that.
	Text string

	// OfStamps limits it to jobs that have a stamp.
	OfStamps bool

	// KeyHas, unless it is empty, limits it to sets that have one of these properties in their key.
	KeyHas []string

	// Query has the parameters that mend it.
	Query map[string]string

	// SettledBy names the parameters that show, in a source's query, that its author has chosen already.
	SettledBy []string
}

// Speaks reports whether the vendor's service can be read in a dialect, which is empty if it is left open.
func (p *Profile) Speaks(dialect string) bool {
	own := "odata"
	if p == ERPNet {
		own = "erpnet"
	}

	return dialect == "" || dialect == own
}

// IsOtherAPI reports whether the path of a service's root is that of the vendor's other API.
func (p *Profile) IsOtherAPI(path string) bool {
	return p.OtherAPI != "" && strings.Contains(strings.ToLower(path), p.OtherAPI)
}

// Paging is how a service cuts a result into pages.
type Paging struct {
	// TopIsPageSize says that $top is the size of a page, and no limit on the result.
	TopIsPageSize bool

	// LinksGoByKey says that a next link goes on after the last key, so that changes meanwhile skip no record.
	LinksGoByKey bool

	// LinksAreOffsets says that a next link counts records, whatever it looks like.
	LinksAreOffsets bool

	// CountCap is the number at which counts stop, or 0 if they do not.
	CountCap int64

	// NoSkip says that $skip is refused.
	NoSkip bool

	// CannotPageByKey says that $orderby and "key gt" are no way to page.
	CannotPageByKey bool

	// RangesByID says that a read is split into ranges of its GUID key, in SQL Server's order, and not of the stamp.
	RangesByID bool

	// InlineChildren is how many children come inline under one level of $expand. With fewer than that,
	// the link that the service always adds only repeats them. It is 0 where such links mean what they say.
	InlineChildren int

	// ExpandCap is the number of children at which $expand may stop without a link, or 0 if it never does.
	ExpandCap int
}

// Queries is how a service wants to be asked.
type Queries struct {
	// PlainHeaders says that the service takes no preferences and no parameters of the format.
	PlainHeaders bool

	// UsesIn says that a list of values is written with "in", because there is no "or".
	UsesIn bool

	// KeysPerRequest is how many keys one filter may name, or 0 for a number that suits most services.
	KeysPerRequest int

	// DeltaFunction names the function that gives a set's changes, where the metadata declares it for the set's type.
	DeltaFunction string

	// SelectedInDelta are the navigation properties that a delta function tracks under $select, and not under $expand.
	SelectedInDelta Names

	// PlainEnums says that an enum's literal is a plain string.
	PlainEnums bool

	// TimeLayout is that of a time's literal, for package time. If it is empty, a time has all its digits.
	TimeLayout string

	// DefaultSelect is the word of $select for the usual properties. It is empty where all come without a $select.
	DefaultSelect string

	// LeftOutByDefault are wanted, but come only when they are named beside DefaultSelect.
	LeftOutByDefault Names

	// OnceLeftOut are those of LeftOutByDefault that the first release gave a column, and did not ask for.
	OnceLeftOut Names

	// RefusalsTellRenames says that a request for a set by its former name is refused with the new one.
	RefusalsTellRenames bool

	// Costly properties are read only if a job selects them.
	Costly Names

	// CostlyIn has further ones for some types, by how the full name of the type starts.
	CostlyIn map[string]Names
}

// IsCostly reports whether a type's property is read only if a job selects it.
func (q *Queries) IsCostly(typeName, property string) bool {
	for prefix, names := range q.CostlyIn {
		if strings.HasPrefix(typeName, prefix) && names.Has(property) {
			return true
		}
	}

	return q.Costly.Has(property)
}

// Writes is how a service takes creates, updates and deletes.
type Writes struct {
	// VersionProperty stands in for an ETag. It is read with a record, and sent back in the body of its update.
	VersionProperty string

	// NeedsCSRFToken says that a token must be fetched before the first write. Others are asked once they refuse one.
	NeedsCSRFToken bool

	// KeepsKeys says that a create's record gets the key that it was given, or is refused.
	KeepsKeys bool

	// RefusesWith500 says that a refusal cannot be told from a crash, unless it has the code DuplicateCode.
	RefusesWith500 bool
	DuplicateCode  string

	// Merge is nil unless a create can be made to find its own record again.
	Merge *Merge
}

// A Merge is the annotations by which a create changes the record with the same external id, if there is one.
type Merge struct {
	// Action is set to Value, and FindBy to an object of those of Properties that the create has. It needs the first.
	Action, Value, FindBy string
	Properties            []string
}

// Records is what a service's records look like.
type Records struct {
	// IDProperty is the GUID in every record's id, which is its key where the metadata declares none.
	IDProperty string

	// ReferencesComeUnasked says that each to-one navigation property holds the id of its target.
	ReferencesComeUnasked bool

	// SetsHoldOneType says that a set has no records of derived types.
	SetsHoldOneType bool

	// DeletedFacet names a property that holds an object if the record is deleted.
	DeletedFacet string

	// StampCoversChildren says that a change to a child moves its root's stamp.
	StampCoversChildren bool

	// StampMissesChildren are the exceptions: collections whose records are roots of their own.
	StampMissesChildren Names
}

// A ChangeIndex is an entity set with a record for each record of the other sets, that says when that last changed.
type ChangeIndex struct {
	// Sets has its name in each version of the service.
	Sets []string

	// Select names the properties to ask for. Of those, Table says what has changed, and Time when.
	Select      []string
	Table, Time string

	// TableAnnotation is the term with which the metadata gives an entity type's value of Table.
	TableAnnotation string
}

// Names chooses properties by their names, or by how those start.
type Names struct {
	Exact    []string
	Prefixes []string
}

// Has reports whether a name is chosen.
func (n Names) Has(name string) bool {
	return slices.Contains(n.Exact, name) || slices.ContainsFunc(n.Prefixes, func(prefix string) bool {
		return strings.HasPrefix(name, prefix)
	})
}

// Standard is the profile of a service that keeps to the specifications.
var Standard = &Profile{Name: "standard"}

// Vendors lists the other profiles. A service has the first that it shows signs of.
var Vendors = []*Profile{ERPNet, businessCentral, dataverse, financeOperations, graph, successFactors, sapGateway}

// Choices returns the name of every profile.
func Choices() []string {
	var names []string
	for _, vendor := range Vendors {
		names = append(names, vendor.Name)
	}

	return append(names, Standard.Name)
}

// Named returns the profile with a name, or Standard if there is none.
func Named(name string) *Profile {
	for _, vendor := range Vendors {
		if vendor.Name == name {
			return vendor
		}
	}

	return Standard
}
