package feed

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/jobs/internal/outbox"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
)

// Resolutions are the words for how a lamport feed's conflict ends, which its contract leaves open.
type Resolutions struct {
	Ours   string `yaml:"ours"`
	Theirs string `yaml:"theirs"`
	Merge  string `yaml:"merge"`
}

// lamportVersion is the member of a record that is taken for its baseVersion.
const lamportVersion = "version"

// A lamportWriter pushes mutations, each with an id for which the feed repeats its first result.
type lamportWriter struct{ logWriter }

func newLamportWriter(f *Feed) outbox.Writer { return lamportWriter{logWriter{f}} }

type lamportMutation struct {
	ID          string           `json:"clientMutationId"`
	Service     string           `json:"service"`
	Type        string           `json:"entityType"`
	EntityID    string           `json:"entityId"`
	Operation   outbox.Operation `json:"op"`
	BaseVersion json.RawMessage  `json:"baseVersion"`
	VectorClock map[string]int64 `json:"vectorClock"`
	Payload     json.RawMessage  `json:"payload"`
	OccurredAt  time.Time        `json:"occurredAt"`
}

type lamportResolution struct {
	ConflictID string          `json:"conflictId"`
	Resolution string          `json:"resolution"`
	Merged     json.RawMessage `json:"mergedPayload,omitempty"`
}

func (lamportWriter) Traits() outbox.Traits {
	const longestPush = 100

	return outbox.Traits{AtOnce: longestPush, ReadsALog: true, MovesOnWrite: []string{lamportVersion, "updatedAt"}}
}

// Read pulls without acknowledging. It spares that for plain creates, which the feed itself refuses if they are there.
func (w lamportWriter) Read(ctx context.Context, job outbox.Job, attempts []*outbox.Attempt) error {
	var toRead []*outbox.Attempt

	for _, a := range attempts {
		a.Current = outbox.Current{CreatesOnce: true}

		if a.Operation != outbox.Create || a.Notes.ConflictID != "" || a.Outcome.Kind == outbox.Conflicted {
			toRead = append(toRead, a)
		}
	}

	if len(toRead) > 0 {
		if err := w.readLog(ctx, job, toRead, nil, func(*outbox.Attempt, item) {}); err != nil {
			return err
		}
	}

	for _, a := range attempts {
		if a.Notes.Intent != nil {
			a.Current.Fate = fateOfMutation(a)
		}
	}

	return nil
}

// fateOfMutation lets an intent be repeated,
// unless the record has changed and the feed has no version to notice that by.
func fateOfMutation(a *outbox.Attempt) outbox.Fate {
	intent := a.Notes.Intent
	isResolution := a.Notes.ConflictID != ""
	isGuarded := a.Operation == outbox.Create || !rawjson.Value(intent.Body).Get("baseVersion").IsNull()

	isInPlace := a.Current.Exists && a.IsInPlace()
	if a.Operation == outbox.Delete {
		isInPlace = !a.Current.Exists
	}

	switch {
	case a.Current.Version == intent.Version, isGuarded && !isResolution:
		return outbox.NotMadeYet
	case isInPlace:
		return outbox.Made
	default:
		return outbox.Unknowable
	}
}

func (w lamportWriter) Intend(job outbox.Job, attempts []*outbox.Attempt) {
	batch := uuid.NewString()

	for _, a := range attempts {
		// The id follows from the entry, so that it is the same after a restore of the database.
		name := fmt.Sprint(job.ClientID, " ", a.ID, " ", a.CreatedAt.UnixMicro(), " ", a.Notes.Resolutions)
		id := uuid.NewSHA1(uuid.NameSpaceOID, []byte(name)).String()

		body := encode(w.mutation(job, a, id))
		if a.Notes.ConflictID != "" {
			body = encode(w.resolution(a))
		}

		a.Notes.Intent = &outbox.Intent{ID: id, Batch: batch, Version: a.Current.Version, At: w.client.Now(), Body: body}
	}
}

func (w lamportWriter) mutation(job outbox.Job, a *outbox.Attempt, id string) lamportMutation {
	key := a.Key.Parts()
	service, _, _ := strings.Cut(w.Scope, ":")

	mutation := lamportMutation{
		ID:          id,
		Service:     service,
		Type:        key[0],
		EntityID:    key[1],
		Operation:   a.Operation,
		BaseVersion: a.Current.Fields[lamportVersion],
		VectorClock: map[string]int64{job.ClientID: a.ID},
		Payload:     json.RawMessage(a.Payload),
		OccurredAt:  a.CreatedAt.UTC(),
	}

	if a.Operation == outbox.Delete {
		mutation.Payload = json.RawMessage("{}")
	}

	return mutation
}

func (w lamportWriter) resolution(a *outbox.Attempt) lamportResolution {
	if a.Notes.IsMerged {
		word := cmp.Or(w.Resolutions.Merge, "merge")
		return lamportResolution{ConflictID: a.Notes.ConflictID, Resolution: word, Merged: json.RawMessage(a.Payload)}
	}

	return lamportResolution{ConflictID: a.Notes.ConflictID, Resolution: cmp.Or(w.Resolutions.Ours, "client")}
}

// splitResolutions parts the attempts that end a conflict of the feed's from those that are mutations.
func splitResolutions(attempts []*outbox.Attempt) (resolutions, mutations []*outbox.Attempt) {
	for _, a := range attempts {
		if a.Notes.ConflictID != "" {
			resolutions = append(resolutions, a)
		} else {
			mutations = append(mutations, a)
		}
	}

	return resolutions, mutations
}

func pushCall(mutations []*outbox.Attempt) call {
	return call{path: "push", body: rawjson.Value(nil).With("mutations", bodiesOf(mutations))}
}

func resolveCall(body []byte) call { return call{path: "resolve-conflict", body: body} }

func (w lamportWriter) Describe(_ outbox.Job, attempts []*outbox.Attempt) (requests []outbox.Request) {
	resolutions, mutations := splitResolutions(attempts)

	for _, a := range resolutions {
		requests = append(requests, w.describe(resolveCall(a.Notes.Intent.Body), a))
	}

	if len(mutations) > 0 {
		requests = append(requests, w.describe(pushCall(mutations), mutations...))
	}

	return requests
}

func (w lamportWriter) Send(ctx context.Context, _ outbox.Job, attempts []*outbox.Attempt) {
	resolutions, mutations := splitResolutions(attempts)

	for _, a := range resolutions {
		a.Outcome = outbox.Outcome{Kind: outbox.Applied}

		if _, err := w.post(ctx, resolveCall(a.Notes.Intent.Body)); err != nil {
			a.Outcome = source.OutcomeOf(err)
		}
	}

	if len(mutations) == 0 {
		return
	}

	answer, err := w.post(ctx, pushCall(mutations))
	results := slices.Collect(answer.Get("results").Items())

	for _, a := range mutations {
		isOwn := func(result rawjson.Value) bool { return result.Get("clientMutationId").String() == a.Notes.Intent.ID }

		switch i := slices.IndexFunc(results, isOwn); {
		case err != nil:
			a.Outcome = outcomeOfBatch(err, len(mutations))
		case i < 0:
			a.Outcome = outbox.Outcome{Kind: outbox.Lost, Err: errors.New("the feed's answer has no result for it")}
		default:
			a.Outcome = outcomeOfResult(results[i])
		}
	}
}

func outcomeOfResult(result rawjson.Value) outbox.Outcome {
	switch status := result.Get("status").String(); status {
	case "applied":
		return outbox.Outcome{Kind: outbox.Applied}
	case "conflicted":
		return outbox.Outcome{Kind: outbox.Conflicted, ConflictID: result.Get("conflictId").String()}
	case "rejected":
		cause := result.Get("error")
		message := cmp.Or(cause.Get("message").String(), cause.String())

		return outbox.Outcome{Kind: outbox.Refused, Err: fmt.Errorf("the feed refuses it: %.2000q", message)}
	default:
		return outbox.Outcome{Kind: outbox.Lost, Err: fmt.Errorf("the feed gives it the unknown status %.60q", status)}
	}
}

// Concede may be repeated, since it changes no record.
func (w lamportWriter) Concede(ctx context.Context, conflictID string) error {
	resolution := lamportResolution{ConflictID: conflictID, Resolution: cmp.Or(w.Resolutions.Theirs, "server")}
	_, err := w.send(ctx, resolveCall(encode(resolution)))

	return err
}
