package config

import (
	"crypto/pbkdf2"
	"crypto/sha256"
	"encoding/hex"
	"log/slog"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/tidemark-sync/tidemark/internal/privacy"
	"github.com/tidemark-sync/tidemark/internal/rawjson"
	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/jobs/internal/source"
	"github.com/tidemark-sync/tidemark/jobs/internal/source/feed"
)

// A maskKey is the config's mask_key, which all jobs share.
type maskKey struct {
	value  string
	digest func() string
}

// newMaskKey gives the key a digest that is slow to make, since it is stored, and must not help to guess the key.
func newMaskKey(value string) *maskKey {
	const rounds = 200_000

	digest := sync.OnceValue(func() string {
		// It fails only for lengths that FIPS mode forbids.
		sum, _ := pbkdf2.Key(sha256.New, value, []byte("tidemark mask_key"), rounds, sha256.Size)
		return hex.EncodeToString(sum)
	})

	return &maskKey{value: value, digest: digest}
}

// MaskKeyDigest stands for mask_key in the job's definition. It is empty for a job that masks nothing.
func (j *Job) MaskKeyDigest() string {
	if len(j.Mask) == 0 {
		return ""
	}

	return j.maskKey.digest()
}

// HasPrivateValues reports whether the job excludes or masks anything.
func (j *Job) HasPrivateValues() bool { return len(j.Exclude)+len(j.Mask) > 0 }

// Shaping returns the job's settings for single properties.
func (j *Job) Shaping() source.Shaping {
	shaping := source.Shaping{Exclude: j.Exclude, Mask: j.Mask, Rename: j.Rename, Types: map[string]row.Type{}}

	if len(j.Mask) > 0 {
		shaping.MaskKey = []byte(j.maskKey.value)
	}

	for path, t := range j.Types {
		shaping.Types[path] = row.Type(t)
	}

	return shaping
}

// A propertyType is a row.Type under any of its names. Unlike in a feed's columns, integer has 32 bits.
type propertyType row.Type

// UnmarshalText reads a type's name.
func (t *propertyType) UnmarshalText(name []byte) error {
	if strings.EqualFold(string(name), row.Int32.String()) {
		*t = propertyType(row.Int32)
		return nil
	}

	return (*feed.ColumnType)(t).UnmarshalText(name)
}

// checkShaping checks what can be known of the jobs' exclude, mask, rename and types without their sources.
func (f *File) checkShaping(job *Job) *mistake {
	if f.maskKey == nil {
		f.maskKey = newMaskKey(f.MaskKey)
		f.secrets.Add(f.MaskKey)
	}

	job.maskKey = f.maskKey
	f.hasPrivateValues = f.hasPrivateValues || job.HasPrivateValues()

	if len(job.Mask) > 0 && strings.TrimSpace(f.MaskKey) == "" && !f.doc.IsUnknown("mask_key") {
		return mistakef("mask", "needs a top-level mask_key; make one with `openssl rand -hex 32`, and keep it secret")
	}

	job.Exclude = job.tidyPaths(job.Exclude)
	job.Mask = job.tidyPaths(job.Mask)

	return firstMistake(
		job.checkPrivatePaths("exclude", job.Exclude),
		job.checkPrivatePaths("mask", job.Mask),
		job.checkContradictions(),
		job.checkNewNames(),
	)
}

// tidyPaths returns paths with slashes between their steps, sorted and each once. A feed's may have dots.
func (j *Job) tidyPaths(paths []string) []string {
	var tidy []string

	for _, path := range paths {
		if feed.Is(j.Source.Dialect) {
			path = strings.ReplaceAll(path, ".", "/")
		}

		tidy = append(tidy, strings.TrimSpace(path))
	}

	slices.Sort(tidy)

	return slices.Compact(tidy)
}

func (j *Job) checkPrivatePaths(setting string, paths []string) *mistake {
	isIndex := func(step string) bool {
		_, err := strconv.Atoi(step)
		return err == nil
	}

	sortedBy := strings.FieldsFunc(j.Params().Get("$orderby"), func(r rune) bool { return r == ' ' || r == ',' })

	for _, path := range paths {
		steps := strings.Split(path, "/")

		switch {
		case slices.Contains(steps, "") || strings.ContainsAny(path, ",*"):
			return mistakef(setting, "%q is not the path of one property; write it as Phone or Lines/Note", path)
		case slices.ContainsFunc(steps, isIndex):
			return mistakef(setting, "%q has an index; leave it out, since a path leads to every item of a list", path)
		case feed.Is(j.Source.Dialect) && feed.IsKeyOrStamp(steps[0]):
			return mistakef(setting, "%s is a key or the stamp, which a run cannot do without; take it out", path)
		case overlaps(path, sortedBy):
			return mistakef(setting, "the job's $orderby names %s, so next links would hold its values; "+
				"take it out of query", path)
		}
	}

	return nil
}

func overlaps(path string, others []string) bool {
	return slices.ContainsFunc(others, func(other string) bool { return privacy.Overlap(path, other) })
}

func isWithin(path string, outer []string) bool {
	return slices.ContainsFunc(outer, func(other string) bool { return strings.HasPrefix(path+"/", other+"/") })
}

func (j *Job) checkContradictions() *mistake {
	for _, path := range j.Mask {
		if isWithin(path, j.Exclude) {
			return mistakef("mask", "%s is excluded too; keep it in one of the two", path)
		}
	}

	for _, path := range slices.Sorted(maps.Keys(j.Types)) {
		switch {
		case feed.Is(j.Source.Dialect):
			return mistakef("types", "does not apply to a feed; give the type in columns")
		case isWithin(path, j.Exclude):
			return mistakef("types", "%s is excluded, and has no column; take it out of types", path)
		case isWithin(path, j.Mask) && row.Type(j.Types[path]) != row.Text:
			return mistakef("types", "%s is masked, and a masked column is text; take it out of types", path)
		}
	}

	return nil
}

func (j *Job) checkNewNames() *mistake {
	const longestName = 63

	for _, path := range slices.Sorted(maps.Keys(j.Rename)) {
		name := j.Rename[path]
		hasBadLength := name == "" || len(name) > longestName

		switch {
		case feed.Is(j.Source.Dialect):
			return mistakef("rename", "does not apply to a feed; choose the name in columns")
		case isWithin(path, j.Exclude):
			return mistakef("rename", "%s is excluded, and has no column; take it out of rename", path)
		case hasBadLength, name != strings.ToLower(name), strings.HasPrefix(name, "_"), hasControl(name):
			return mistakef("rename", "%q cannot name the column of %s; "+
				"choose a name in lower case, of up to %d bytes, that does not start with _", name, path, longestName)
		}
	}

	return nil
}

// WithoutPrivateValues takes the job's excluded and masked values out of a payload, or out of a write that holds one.
// It needs neither the metadata nor the mask key. Of text that is not JSON, nothing is left.
func (j *Job) WithoutPrivateValues(text []byte) []byte {
	if !j.HasPrivateValues() || text == nil {
		return text
	}

	var rules []privacy.Rule
	for _, path := range slices.Concat(j.Exclude, j.Mask) {
		rules = append(rules, privacy.Rule{Path: path, Action: privacy.Exclude})
	}

	value, err := rawjson.Check(text)
	if err != nil || !value.IsObject() {
		return nil
	}

	return privacy.New(nil, rules, "payload", "mergedPayload", "@erpnet.findBy").ScrubRecord(value)
}

// HideValues takes out of an error whatever the source may have copied from a record, if the job has private values.
func (j *Job) HideValues(err error) error {
	if j == nil || !j.HasPrivateValues() {
		return err
	}

	return privacy.HideInError(err)
}

// hideValuesInLog is HideValues for the log, which cannot tell whose request an error is about.
func (f *File) hideValuesInLog(value slog.Value) slog.Value {
	if !f.hasPrivateValues {
		return value
	}

	if err, isError := value.Any().(error); isError {
		return slog.AnyValue(privacy.HideInError(err))
	}

	return value
}
