package upsert

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/tidemark-sync/tidemark/internal/isotime"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
	"github.com/tidemark-sync/tidemark/watermark"
)

// This file writes the versions of rows. It compares each row with its open version, and not with
// what the table had, so no crash, resync or emptied table can add a version or leave a gap.

// A history is the tables that have the versions of a job's rows.
type history struct {
	// parts has one for each of the job's parts. Its key is followed by _valid_from, and its last column is _valid_to.
	parts []part

	stampsAreTimes bool

	// isBehind says that rows may have changed while no history was kept. None is then written until it has caught up.
	isBehind bool

	// hasNoPast says that no key without a row has a version, so that new rows need no lookups.
	hasNoPast bool
}

// writesVersions reports whether a write of rows is to write their versions too.
func (t *Table) writesVersions() bool { return t.history != nil && !t.history.isBehind }

// laterThan returns the wanted time, or the first one after a bound if that is later. Both databases keep microseconds.
func laterThan(bound, wanted time.Time) time.Time {
	if wanted.After(bound) {
		return wanted
	}

	return bound.Add(time.Microsecond)
}

// momentOf returns when a record came to be as it is: at its stamp, where that can be trusted, and otherwise now.
func (h *history) momentOf(version watermark.Version, now time.Time) time.Time {
	stamp := version.Stamp
	if h.stampsAreTimes && stamp.Valid && !version.Ahead && stamp.Time().Year() > 0 {
		return stamp.Time().Truncate(time.Microsecond)
	}

	return now.Truncate(time.Microsecond)
}

// A version is a line of a job's table, and when it began.
type version struct {
	line row.Line
	from time.Time
}

// openVersionLines yields versions as lines of a history table, given how many of a line's cells are its key.
func openVersionLines(keys int, versions []version) database.Lines {
	return func(yield func([]byte) bool) {
		var line []byte

		for _, v := range versions {
			keyLength := len(v.line.Key(keys))

			line = append(line[:0], v.line[:keyLength]...)
			line = append(line, '\t')
			line = row.AppendTimestamp(line, v.from)
			line = append(line, v.line[keyLength:]...)
			line = append(line, "\t"+row.Null...)

			if !yield(line) {
				return
			}
		}
	}
}

// versionsOf returns the lines that rows have for one of the job's parts, each with its row's moment.
func (tx *Tx) versionsOf(t *Table, part int, rows []*row.Row) []version {
	var versions []version

	for _, r := range rows {
		from := t.history.momentOf(r.Version, tx.began)

		if part == 0 && !r.Deleted {
			versions = append(versions, version{line: r.Line, from: from})
		}

		for _, child := range r.Children {
			if child.Table == part && !r.Deleted {
				versions = append(versions, version{line: child.Line, from: from})
			}
		}
	}

	return versions
}

// recordNewRows begins the versions of rows that the table did not have.
func (tx *Tx) recordNewRows(ctx context.Context, t *Table, rows []*row.Row) error {
	if !t.writesVersions() || !t.history.hasNoPast {
		return tx.recordRows(ctx, t, rows, nil)
	}

	for i, p := range t.history.parts {
		if err := tx.insert(ctx, p.Target, openVersionLines(t.parts[i].Keys, tx.versionsOf(t, i, rows))); err != nil {
			return err
		}
	}

	return nil
}

// recordRows makes the open versions equal to some rows and their children. A deleted row is left with none.
// reread has the keys whose records are as they were, but are now read in another way.
func (tx *Tx) recordRows(ctx context.Context, t *Table, rows []*row.Row, reread map[row.Key]bool) error {
	if !t.writesVersions() {
		return nil
	}

	return tx.matchVersions(ctx, t, rows, reread)
}

// matchVersions is recordRows, also for a history that is behind.
func (tx *Tx) matchVersions(ctx context.Context, t *Table, rows []*row.Row, reread map[row.Key]bool) error {
	if len(rows) == 0 {
		return nil
	}

	for i := range t.parts {
		edits, err := tx.compareVersions(ctx, t, i, rows, reread)
		if err != nil {
			return err
		}

		if len(edits.ended) > 0 {
			t.history.hasNoPast = false
		}

		if err := tx.storeVersions(ctx, t.parts[i], t.history.parts[i], edits); err != nil {
			return err
		}
	}

	return nil
}

// versionEdits are what makes the open versions of one table equal to some lines.
type versionEdits struct {
	// ended has lines of a key, _valid_from and _valid_to.
	ended [][]byte

	// amended versions take the place of open ones, and following ones begin where an open one has just ended.
	amended, following []version

	// unlinked ones are of keys that had no open version.
	unlinked []version
}

func (e *versionEdits) end(key row.Key, from, to time.Time) {
	cells := []row.Cell{row.Cell(key), row.AppendTimestamp(nil, from), row.AppendTimestamp(nil, to)}
	e.ended = append(e.ended, row.Join(cells))
}

// compareVersions compares the lines that rows have for one part with the open versions under those rows' keys.
func (tx *Tx) compareVersions(
	ctx context.Context, t *Table, part int, rows []*row.Row, reread map[row.Key]bool,
) (versionEdits, error) {
	p := t.parts[part]
	wanted := tx.versionsOf(t, part, rows)

	indexOf := make(map[row.Key]int, len(wanted))
	for i, v := range wanted {
		indexOf[v.line.Key(p.Keys)] = i
	}

	var edits versionEdits

	hasOpen := make([]bool, len(wanted))

	err := tx.eachOpenVersion(ctx, t, part, row.Keys(rows), func(root int, open version) {
		key := open.line.Key(p.Keys)

		i, isWanted := indexOf[key]
		if !isWanted {
			edits.end(key, open.from, laterThan(open.from, t.history.momentOf(rows[root].Version, tx.began)))
			return
		}

		hasOpen[i] = true
		next := wanted[i]

		isFilledIn := reread[rows[root].Key] && p.layout.OnlyFillsIn(open.line, next.line)

		switch {
		case p.sameButForStamp(open.line, next.line):
		case isFilledIn || p.layout.SameButForNulls(open.line, next.line):
			edits.amended = append(edits.amended, version{line: next.line, from: open.from})
		default:
			next.from = laterThan(open.from, next.from)
			edits.end(key, open.from, next.from)
			edits.following = append(edits.following, next)
		}
	})

	for i, v := range wanted {
		if !hasOpen[i] {
			edits.unlinked = append(edits.unlinked, v)
		}
	}

	return edits, err
}

func (p part) sameButForStamp(a, b row.Line) bool {
	return slices.Equal(a, b) || row.Layout{p.layout}.SameButForStamp(row.Row{Line: a}, row.Row{Line: b})
}

// openVersions returns the relation of the open versions in a history table, which has an index of its own.
func openVersions(versions part) string {
	return "(SELECT * FROM " + versions.Quoted + " WHERE _valid_to IS NULL)"
}

// eachOpenVersion calls found for each open version of one part under some keys of the job, with that key's index.
func (tx *Tx) eachOpenVersion(
	ctx context.Context, t *Table, part int, roots []row.Key, found func(root int, open version),
) error {
	versions := t.history.parts[part]
	keys := t.parts[part].Keys

	values := database.Target{Keys: keys}
	values.Columns = slices.Concat(versions.Columns[:keys], versions.Columns[keys+1:len(versions.Columns)-1])

	var from storedMoment

	reader := tx.store.newLineReader(values)
	lookup := keyLookup{
		table:    openVersions(versions),
		key:      t.rootKeyOf(versions),
		selected: tx.store.syntax.AsText("t._valid_from", row.Timestamp) + ", " + reader.selected,
		into:     append([]any{&from}, reader.into...),
	}

	return tx.lookUp(ctx, lookup, roots, func(i int) { found(i, version{line: reader.line(), from: from.moment}) })
}

// storeVersions ends versions before it begins any, since a key may have only one that is open.
func (tx *Tx) storeVersions(ctx context.Context, p, versions part, edits versionEdits) error {
	if len(edits.ended) > 0 {
		bounds := versions.Target
		bounds.Columns = append(slices.Clone(versions.Key()), versions.Columns[len(versions.Columns)-1])

		if err := tx.upsert(ctx, bounds, slices.Values(edits.ended)); err != nil {
			return err
		}
	}

	if len(edits.amended) > 0 {
		if err := tx.upsert(ctx, versions.Target, openVersionLines(p.Keys, edits.amended)); err != nil {
			return err
		}
	}

	if err := tx.beginAfterThePast(ctx, p.Keys, versions, edits.unlinked); err != nil {
		return err
	}

	begun := slices.Concat(edits.following, edits.unlinked)
	if len(begun) == 0 {
		return nil
	}

	return tx.insert(ctx, versions.Target, openVersionLines(p.Keys, begun))
}

// beginAfterThePast moves the starts of versions past the ends of their keys' last ones, as for a row that comes back.
func (tx *Tx) beginAfterThePast(ctx context.Context, keys int, versions part, begun []version) error {
	const lastEnd = "(SELECT %s FROM %s AS t WHERE %s ORDER BY t._valid_from DESC LIMIT 1)"

	asked := make([]row.Key, len(begun))
	for i, v := range begun {
		asked[i] = v.line.Key(keys)
	}

	var end storedMoment

	key := versions.Columns[:keys]
	validTo := tx.store.syntax.AsText("t._valid_to", row.Timestamp)
	lookup := keyLookup{
		key:      key,
		selected: fmt.Sprintf(lastEnd, validTo, versions.Quoted, database.MatchesKeyList(key)),
		into:     []any{&end},
	}

	return tx.lookUp(ctx, lookup, asked, func(i int) {
		if end.isValid {
			begun[i].from = laterThan(end.moment, begun[i].from)
		}
	})
}

// A storedMoment scans a time that was selected as text.
type storedMoment struct {
	moment  time.Time
	isValid bool
}

func (m *storedMoment) Scan(value any) (err error) {
	switch text := value.(type) {
	case nil:
		*m = storedMoment{}
		return nil
	case []byte:
		m.moment, err = isotime.Parse(text)
	default:
		m.moment, err = isotime.Parse(fmt.Append(nil, text))
	}

	m.moment = m.moment.UTC()
	m.isValid = true

	return err
}

// rereadKeys returns the keys of those updates of a reload whose stamps are the stored ones.
func (tx *Tx) rereadKeys(ctx context.Context, t *Table, edits Edits) (map[row.Key]bool, error) {
	if !t.writesVersions() || !edits.IsReload {
		return nil, nil
	}

	stored, err := tx.Lookup(ctx, t, row.Keys(edits.Updates))
	if err != nil {
		return nil, err
	}

	reread := map[row.Key]bool{}
	for i, r := range edits.Updates {
		reread[r.Key] = stored[i].Version.Stamp == r.Version.Stamp
	}

	return reread, nil
}
