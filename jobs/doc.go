// Package jobs joins sources, the watermark rules and the database. [Load] reads
// a config, and a [Worker] runs, resyncs, verifies and schedules its jobs.
//
// # The way of one batch
//
// A run is a few small parts, each in the file of its name. run.go is the loop that joins them.
//
//  1. execute.go takes a [Request], and begins a session: the job's lock, and the one way to commit.
//  2. plan.go decides what to read and why, from the request and the job's stored state.
//  3. pipeline.go has the source fetch pages, decodes their records into rows, and gathers them into batches.
//  4. writer.go looks up what is stored for a batch's keys (stored.go), has package merge work out
//     the changes, and writes them. No row changes in any other way.
//  5. It does so inside a transaction of session.go, which commits the rows with the position after the batch.
//  6. After each batch, repeats.go checks that keys tell records apart. After the last, witness.go
//     checks that the window brought what it had to, and find_deletes.go finds the rows that are gone:
//     from a listing (deletes.go), or by counting (census.go).
//  7. One last transaction deletes those, and moves the watermark.
//
// Before all that, index.go may find that the job has nothing to fetch.
// verify.go compares a full read with the table by the same parts, and resync.go overwrites single keys.
// Pushing is a second loop on the same session, which comes before the first: see push.go, and package outbox.
//
// # Glossary
//
// Each of these words has one meaning, in the code and in the docs.
//
//   - source: a service that records come from. It is an OData service or a feed.
//   - dialect: the protocol that a source speaks, as the config names it.
//   - profile: what is known of one vendor's OData service, as data.
//   - job: one entity set or feed, kept equal to one table and its child tables.
//   - record: one entity as the source sent it, in JSON.
//   - row: a record decoded into the cells of its table, with its children.
//   - line: the cells of one table's row, in the text format of PostgreSQL's COPY.
//   - key: what tells one record from the others.
//   - stamp: a record's value of the job's watermark property, which says when it last changed.
//   - version: a stamp, and a hash of the row's content. In a history, it is what a row held for a time.
//   - watermark: the stamp up to which a table is synced. A watermark.Mark holds it.
//   - ahead: said of a stamp that lay in the source's future when it was read.
//   - ceiling: the source's highest integer stamp before a read, which stands in for its clock.
//   - overlap: how long after its stamp a change may still commit in the source.
//   - window: the stamps that a read asks for, which start at the watermark less the overlap.
//   - witness: the newest record stored, which the next window must bring and the table must keep.
//   - suspect: a key that came twice in one read, with different content.
//   - cursor: where the next read starts, for a source that keeps that place itself.
//   - run: one attempt, by one process, to carry out a request. It is one entry of the list of runs.
//   - pass: one read of one window, which several runs share if it is interrupted.
//   - position: where an interrupted pass goes on.
//   - full read: a read with no window and no cursor.
//   - listing: a full read that names every record, so that a key which it lacks is gone.
//   - census: a search for deletes that counts records by ranges, and lists only the ranges that differ.
//   - index: a source's own list of which sets have changed. A job that it shows no change for is spared.
//   - seen keys: the keys that a listing has met so far.
//   - reload: a full resync that Tidemark orders itself. A refill is the reason for one that the tables give.
//   - partition: one chain of pages. A large read has several, each for a range of stamps or keys.
//   - page: the records of one response.
//   - batch: pages that commit together.
//   - state: what a job remembers between runs, which is stored as JSON.
//   - definition: a digest of each setting that decides what a job reads.
//   - checkpoint: what a commit records beside its rows: the state, and the run so far.
//   - lease: the right to commit for a job. Its fence is a number that makes older leases useless.
//   - partial record: one that has only the properties that changed.
//   - tombstone: a record that says that its key is gone.
//   - live row: one that is not marked as deleted.
//   - reject: a record that does not fit its table, and is kept aside. Its fault is the reason.
//   - refusal: an error status from a source, or the database's no to the values of a row.
//   - receiver: a URL that is told of changes of health. A notice is one such change, on its way to one.
//   - alert: the fact that a receiver was last told that a job is degraded.
//   - entry: a row of the outbox, which asks for one write. Its base is the values that its user saw.
//   - intent: an entry's request, fixed and stored before it is sent.
//   - wave: entries with different keys, which are read and sent together.
//   - drift: how a table differs from its source.
package jobs
