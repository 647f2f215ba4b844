package upsert

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/upsert/internal/database"
	"github.com/tidemark-sync/tidemark/watermark"
)

// A Reject is a record that did not fit its columns.
type Reject struct {
	// Key is nil if the key itself did not fit.
	Key    *string `db:"key" json:"key"`
	Reason string  `db:"reason" json:"reason"`

	// Record is the JSON that the source sent.
	Record     string    `db:"record" json:"record"`
	RejectedAt time.Time `db:"rejected_at" json:"rejected_at"`
}

const hasRejectsQuery = "SELECT EXISTS (SELECT 1 FROM tidemark_rejects WHERE job = $1)"

var rejectsTarget = jobTarget("tidemark_rejects", "digest", "key", "reason", "record", "stamp", "run_id", "rejected_at")

// Rejects lists a job's rejected records, newest first.
func (s *Store) Rejects(ctx context.Context, job string) ([]Reject, error) {
	return selectAll[Reject](ctx, s, `SELECT key, reason, record, rejected_at FROM tidemark_rejects
		WHERE job = $1 ORDER BY rejected_at DESC, key`, job)
}

// A RejectPage is some of a job's rejects, newest first. Next is nil on the last page.
type RejectPage struct {
	Rejects []Reject
	Next    *string
}

// ErrBadCursor is the error for a text that is no RejectPage's Next.
var ErrBadCursor = errors.New("it is not the cursor of a page of rejects")

// RejectsAfter returns the page of a job's rejects that follows a cursor, or the first for an empty one.
func (s *Store) RejectsAfter(ctx context.Context, job, cursor string, limit int) (RejectPage, error) {
	type placedReject struct {
		Reject
		Digest string `db:"digest"`
	}

	const query = `SELECT key, reason, record, rejected_at, digest FROM tidemark_rejects
		WHERE job = $1 AND (rejected_at, digest) < ($2, $3) ORDER BY rejected_at DESC, digest DESC LIMIT $4`

	before, digest, err := parseRejectCursor(cursor)
	if err != nil {
		return RejectPage{}, err
	}

	// One beyond the limit shows whether more follow.
	found, err := selectAll[placedReject](ctx, s, query, job, instant(before), digest, limit+1)

	page := RejectPage{Rejects: []Reject{}}
	for _, reject := range found[:min(len(found), limit)] {
		page.Rejects = append(page.Rejects, reject.Reject)
	}

	if len(found) > limit {
		last := found[limit-1]
		page.Next = new(fmt.Sprintf("%d.%s", last.RejectedAt.UnixMicro(), last.Digest))
	}

	return page, err
}

var rejectCursor = regexp.MustCompile(`^(\d{1,17})\.([0-9a-f]{32})$`)

func parseRejectCursor(cursor string) (rejectedAt time.Time, digest string, err error) {
	if cursor == "" {
		return time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC), "", nil
	}

	parts := rejectCursor.FindStringSubmatch(cursor)
	if parts == nil {
		return rejectedAt, "", ErrBadCursor
	}

	micros, _ := strconv.ParseInt(parts[1], 10, 64) // the pattern matches only digits

	return time.UnixMicro(micros), parts[2], nil
}

// Reject keeps rows that have a Fault, in place of earlier ones with their keys.
// pass is the ID of the read that met them, and hide takes secrets out of the text.
func (tx *Tx) Reject(ctx context.Context, pass int64, rows []*row.Row, hide func(string) string) error {
	if len(rows) == 0 {
		return nil
	}

	passID := strconv.FormatInt(pass, 10)
	lastByDigest := map[string][]byte{}

	for _, r := range rows {
		// A record with no key is told from others by all that it says.
		digest := database.Digest(cmp.Or(string(r.Key), string(r.Raw)))

		reject, err := tx.describeReject(ctx, r, hide)
		if err != nil {
			return err
		}

		stampProtects := r.Version.Stamp.Valid && !r.Version.Ahead
		stamp := nullUnless(stampProtects, strconv.FormatInt(r.Version.Stamp.Value, 10))

		lastByDigest[digest] = tx.jobLine(&digest, reject.Key, &reject.Reason, &reject.Record, stamp, &passID, &tx.now)
	}

	return tx.upsert(ctx, rejectsTarget, maps.Values(lastByDigest))
}

// describeReject returns the texts of a row's reject, in characters that the database has.
func (tx *Tx) describeReject(ctx context.Context, r *row.Row, hide func(string) string) (Reject, error) {
	reason := r.Fault.Error()
	record := string(r.Raw)

	if r.Deleted && record == "" {
		record = "{}"
	}

	if r.Deleted && r.Key != "" {
		reason = "the record is gone, but its row cannot be deleted: " + reason
	}

	key, keyErr := tx.store.storableOrNil(ctx, nullUnless(r.Key != "", r.Key.String()))
	reason, reasonErr := tx.store.storable(ctx, hide(strings.ToValidUTF8(reason, "\uFFFD")))
	record, recordErr := tx.store.storable(ctx, hide(strings.ToValidUTF8(record, "\uFFFD")))

	return Reject{Key: key, Reason: reason, Record: record}, cmp.Or(keyErr, reasonErr, recordErr)
}

// Rejected returns the rejects that some of the keys have, each as a Row with only its stamp and Raw.
func (tx *Tx) Rejected(ctx context.Context, keys []row.Key) (map[row.Key]*row.Row, error) {
	hasRejects, err := tx.hasRejects(ctx)
	if err != nil || !hasRejects {
		return nil, err
	}

	var (
		number int
		stamp  sql.NullInt64
		record []byte
	)

	digests, args := tx.digestList(keys)
	q := scan{
		query: "SELECT k.n, t.stamp, t.record FROM " + digests +
			" CROSS JOIN tidemark_rejects AS t WHERE t.job = $2 AND t.digest = k.k0",
		args: args,
		into: []any{&number, &stamp, &record},
	}

	found := map[row.Key]*row.Row{}

	err = tx.each(ctx, q, func() {
		found[keys[number-1]] = &row.Row{Raw: record, Version: watermark.Version{Stamp: stampOf(stamp)}}
	})

	return found, err
}

// hasRejects lets the usual job, which has none, skip the digests of its keys.
func (tx *Tx) hasRejects(ctx context.Context) (bool, error) {
	var found bool
	err := tx.get(ctx, &found, hasRejectsQuery, tx.job)

	return found, err
}

// Unreject clears the rejects of keys whose records have been stored, or are gone.
func (tx *Tx) Unreject(ctx context.Context, keys []row.Key) error {
	if len(keys) == 0 {
		return nil
	}

	hasRejects, err := tx.hasRejects(ctx)
	if err != nil || !hasRejects {
		return err
	}

	digests, args := tx.digestList(keys)

	return tx.exec(ctx, "DELETE FROM tidemark_rejects WHERE job = $2 AND digest IN (SELECT k0 FROM "+digests+")", args...)
}

// UnrejectOthers clears the rejects that a full read did not meet again.
func (tx *Tx) UnrejectOthers(ctx context.Context, pass int64) error {
	return tx.exec(ctx, "DELETE FROM tidemark_rejects WHERE job = $1 AND run_id <> $2", tx.job, pass)
}
