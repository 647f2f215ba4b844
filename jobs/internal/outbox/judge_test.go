package outbox

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/tidemark-sync/tidemark/internal/expect"
)

func fields(object string) (f Fields) {
	if err := json.Unmarshal([]byte(object), &f); err != nil {
		panic(err)
	}

	return f
}

func update(ours string) Write { return Write{Operation: Update, Ours: fields(ours)} }

func seen(row string) Notes { return Notes{Seen: fields(row)} }

// there returns a record at the version v2.
func there(record string) Current {
	return Current{Exists: true, Fields: fields(record), Version: "v2"}
}

// resolved returns the notes of an entry for the row {"A":1,"B":1}, after a person was shown A as 3 and chose ours.
func resolved(version string, isMerged bool) Notes {
	notes := Notes{Seen: fields(`{"A":1,"B":1}`), Theirs: fields(`{"A":3}`), Effect: Effect{Version: version}}
	notes.ChooseOurs(isMerged)

	return notes
}

func TestJudgeComparesAnEntryWithItsRecord(t *testing.T) {
	var (
		row      = seen(`{"A":1,"B":1}`)
		setA     = update(`{"A":2}`)
		setBoth  = update(`{"A":2,"B":2}`)
		create   = Write{Operation: Create, Ours: fields(`{"A":2}`)}
		remove   = Write{Operation: Delete}
		ownBase  = Write{Operation: Update, Ours: fields(`{"A":2}`), OwnBase: fields(`{"A":0}`)}
		removeIf = Write{Operation: Delete, OwnBase: fields(`{"A":1}`)}
		excluded = Write{Operation: Update, Ours: fields(`{"X":2}`), Hidden: []string{"X"}}
		inexact  = Write{Operation: Update, Ours: fields(`{"A":1}`), IsInexact: true}

		lacksB    = Current{Exists: true, IsWhole: true, Fields: fields(`{"A":1}`)}
		noVersion = Current{Exists: true, Fields: fields(`{"X":1}`)}
		unfit     = Current{Exists: true, Fields: fields(`{"A":1}`), Unfit: errors.New("unfit")}
	)

	cases := []struct {
		name    string
		write   Write
		notes   Notes
		current Current
		want    Decision
	}{
		{"an unchanged field", setA, row, there(`{"A":1}`), Send},
		{"another spelling of a number", setA, row, there(`{"A":1.0}`), Send},
		{"a change to another field", setA, row, there(`{"A":1,"B":3}`), Send},
		{"a change to the same field", setA, row, there(`{"A":3}`), IsConflict},
		{"all new values are there", setA, row, there(`{"A":2}`), IsThere},
		{"some new values are there", setBoth, row, there(`{"A":2,"B":1}`), Send},
		{"values that only look the same", inexact, row, there(`{"A":1}`), Send},
		{"no base", setA, Notes{}, there(`{"A":1}`), IsConflict},
		{"no base, and a null", setA, Notes{}, there(`{"A":null}`), IsConflict},
		{"an own base that holds", ownBase, row, there(`{"A":0}`), Send},
		{"an own base that does not", ownBase, row, there(`{"A":1}`), IsConflict},
		{"an update of nothing", setA, row, Current{}, IsConflict},
		{"a record that cannot be written", setA, row, unfit, IsRefused},

		{"a delete", remove, row, there(`{"A":1,"B":1,"C":null}`), Send},
		{"a delete after any change", remove, row, there(`{"A":1,"B":3}`), IsConflict},
		{"a delete after a field came", remove, row, there(`{"A":1,"B":1,"C":1}`), IsConflict},
		{"a delete after a field went", remove, row, lacksB, IsConflict},
		{"a delete with no base", remove, Notes{}, there(`{"A":1}`), IsConflict},
		{"a delete with only its own base", removeIf, Notes{}, there(`{"A":1,"B":3}`), Send},
		{"a delete of nothing", remove, row, Current{}, IsThere},

		{"a create", create, Notes{}, Current{}, Send},
		{"a create that is there", create, Notes{}, there(`{"A":2}`), IsThere},
		{"a create over other values", create, row, there(`{"A":1}`), IsConflict},

		{"ours over what was shown", setA, resolved("v1", false), there(`{"A":3}`), Send},
		{"ours over a later change", setA, resolved("v1", false), there(`{"A":4}`), IsConflict},
		{"ours for a record that is gone", setA, resolved("v2", false), Current{}, IsConflict},
		{"a merge that adds an unchanged field", setBoth, resolved("v2", true), there(`{"A":3,"B":1}`), Send},
		{"a merge that adds a changed field", setBoth, resolved("v2", true), there(`{"A":3,"B":3}`), IsConflict},
		{"a merge that adds a new field", update(`{"C":2}`), resolved("v2", true), there(`{"C":null}`), Send},

		{"an excluded field", excluded, row, there(`{"X":1}`), IsConflict},
		{"an excluded field, resolved", excluded, resolved("v2", false), there(`{"X":1}`), Send},
		{"an excluded field, merged", excluded, resolved("v2", true), there(`{"X":1}`), Send},
		{"an excluded field, at a later version", excluded, resolved("v1", false), there(`{"X":1}`), IsConflict},
		{"an excluded field, with no versions", excluded, resolved("", false), noVersion, Send},
	}

	for _, c := range cases {
		expect.Equal(t, c.name, Judge(&Attempt{Write: c.write, Notes: c.notes, Current: c.current}).Decision, c.want)
	}
}

func TestJudgeSendsAStaleCreateOnlyWhereThatIsSafeOrWanted(t *testing.T) {
	cases := []struct {
		name        string
		createsOnce bool
		resolutions int
		want        Decision
	}{
		{"it could make a second record", false, 0, IsUnknown},
		{"the source keeps its key", true, 0, Send},
		{"a person has chosen ours", false, 1, Send},
	}

	for _, c := range cases {
		a := &Attempt{
			Write:   Write{Operation: Create},
			IsStale: true,
			Notes:   Notes{Resolutions: c.resolutions},
			Current: Current{CreatesOnce: c.createsOnce},
		}

		expect.Equal(t, c.name, Judge(a).Decision, c.want)
	}
}

func TestJudgeFollowsTheFateOfAnIntent(t *testing.T) {
	cases := []struct {
		name         string
		fate         Fate
		outcome      OutcomeKind
		serverErrors int
		record       string
		want         Decision
	}{
		{"made", Made, Lost, 0, `{"A":2}`, IsMade},
		{"made in spite of a refusal", Made, Doubted, 0, `{"A":2}`, IsMade},
		{"not made after a crash", NotMadeYet, NotSent, 0, `{"A":1}`, Repeat},
		{"not made after a lost answer", NotMadeYet, Lost, mostServerErrors - 1, `{"A":1}`, Repeat},
		{"not made after many server errors", NotMadeYet, Lost, mostServerErrors, `{"A":1}`, IsRefused},
		{"not made after a refusal", NotMadeYet, Doubted, 0, `{"A":1}`, IsRefused},
		{"overtaken in another field", Overtaken, Doubted, 0, `{"A":1,"B":3}`, Send},
		{"overtaken in the same field", Overtaken, Doubted, 0, `{"A":3}`, IsConflict},
		{"perhaps made and undone", Unknowable, Lost, 0, `{"A":1}`, IsUnknown},
	}

	for _, c := range cases {
		a := &Attempt{
			Write:   update(`{"A":2}`),
			Notes:   Notes{Seen: fields(`{"A":1,"B":1}`), Intent: &Intent{}, ServerErrors: c.serverErrors},
			Current: there(c.record),
			Outcome: Outcome{Kind: c.outcome, Err: errors.New("no answer")},
		}
		a.Current.Fate = c.fate

		expect.Equal(t, c.name, Judge(a).Decision, c.want)
	}
}

func TestEarlierEffectsAreLaidOverTheBase(t *testing.T) {
	const row = `{"A":1,"B":1,"Stamp":1}`

	setA := func(before, after, version string) Effect {
		return Effect{
			Operation: Update, Written: []string{"A"}, Before: fields(before), After: fields(after), Version: version,
		}
	}

	cases := []struct {
		name    string
		earlier []Effect
		want    string
	}{
		{"none", nil, row},
		{
			"what the source returned counts, also where it changed more",
			[]Effect{setA(row, `{"A":2,"B":5,"Stamp":2}`, "v1")},
			`{"A":2,"B":5,"Stamp":2}`,
		},
		{
			"a rival's value that the write merged past does not",
			[]Effect{setA(`{"A":1,"B":3,"Stamp":2}`, `{"A":2,"B":3,"Stamp":3}`, "v1")},
			`{"A":2,"B":1,"Stamp":1}`,
		},
		{
			"a stamp that was not returned may be anything",
			[]Effect{setA(row, `{"A":2}`, "")},
			`{"A":2,"B":1,"Stamp":{"@any":true}}`,
		},
		{
			"a later answer fixes the stamp again",
			[]Effect{setA(row, `{"A":2}`, ""), setA(`{"A":2,"B":1,"Stamp":2}`, `{"A":3,"Stamp":3}`, "v1")},
			`{"A":3,"B":1,"Stamp":3}`,
		},
		{
			"a record that is still at the write's version shows all that it did",
			[]Effect{setA(row, `{"A":2}`, "v2")},
			`{"A":2,"B":9,"Stamp":9}`,
		},
		{"a delete leaves nothing", []Effect{{Operation: Delete}}, `{}`},
		{
			"a create starts anew",
			[]Effect{{Operation: Delete}, {Operation: Create, After: fields(`{"A":7}`)}},
			`{"@children":{"@any":true},"A":7,"Stamp":{"@any":true}}`,
		},
	}

	for _, c := range cases {
		a := &Attempt{
			Write:   Write{Operation: Delete},
			Notes:   seen(row),
			Base:    Base{Earlier: c.earlier, MovesOnWrite: []string{"Stamp"}},
			Current: there(`{"A":2,"B":9,"Stamp":9}`),
		}

		base, err := json.Marshal(a.baseValues())
		expect.NoError(t, err)
		expect.Equal(t, c.name, string(base), c.want)
	}
}
