// Package config reads the config file, fills in its defaults, and checks it. docs/config.md describes its keys.
package config

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"maps"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sethvargo/go-envconfig"

	"github.com/tidemark-sync/tidemark/internal/nearest"
	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/jobs/internal/strictyaml"
	"github.com/tidemark-sync/tidemark/upsert"
)

const (
	maxSize   = 1 << 20
	envPrefix = "TIDEMARK_"
)

// A File is a config that has been checked.
type File struct {
	Database       string             `yaml:"database" env:"DATABASE"`
	MaxConnections int                `yaml:"max_connections" env:"MAX_CONNECTIONS"`
	Listen         string             `yaml:"listen" env:"LISTEN"`
	APIToken       string             `yaml:"api_token" env:"API_TOKEN"`
	LogLevel       string             `yaml:"log_level" env:"LOG_LEVEL"`
	LogFormat      string             `yaml:"log_format" env:"LOG_FORMAT"`
	ArchiveDir     string             `yaml:"archive_dir"`
	MaskKey        string             `yaml:"mask_key" env:"MASK_KEY"`
	Sources        map[string]*Source `yaml:"sources"`
	Jobs           map[string]*Job    `yaml:"jobs" inherits:"defaults"`

	Notify       []Receiver `yaml:"notify"`
	HeartbeatURL string     `yaml:"heartbeat_url"`

	// Defaults are already part of each job.
	Defaults Job `yaml:"defaults"`

	// IsOffline marks a config from LoadOffline.
	IsOffline bool

	doc     *strictyaml.Document
	secrets *secret.Set

	maskKey          *maskKey
	hasPrivateValues bool
}

// Env looks up an environment variable, as os.LookupEnv does.
type Env = func(name string) (value string, isSet bool)

// Load reads a config file, with the process's environment.
func Load(path string, options ...strictyaml.Option) (*File, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no config at %s; "+
			"make one with `tidemark init URL SET`, or name yours with --config", path)
	}
	if err != nil {
		return nil, err
	}
	defer file.Close()

	text, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err != nil {
		return nil, err
	}

	return Parse(path, text, os.LookupEnv, options...)
}

// Parse reads a config that is, or will be, at path. Relative paths in it start from there.
func Parse(path string, text []byte, env Env, options ...strictyaml.Option) (*File, error) {
	if len(text) > maxSize {
		return nil, fmt.Errorf("%s is larger than the limit of 1 MiB for a config", path)
	}

	f := &File{
		Database:       "sqlite:tidemark.db",
		MaxConnections: 20,
		Listen:         "127.0.0.1:8080",
		LogLevel:       "info",
		LogFormat:      "text",
		ArchiveDir:     "tidemark-archive",
	}

	doc, err := strictyaml.Decode(path, text, env, envPrefix, f, options...)
	if err != nil {
		return nil, err
	}

	// Paths in the file start from its folder. Those in the environment do not, so it is read afterwards.
	f.ArchiveDir = doc.Path(f.ArchiveDir)
	if file, ok := strings.CutPrefix(f.Database, "sqlite:"); ok && file != ":memory:" {
		f.Database = "sqlite:" + doc.Path(strings.TrimPrefix(file, "//"))
	}

	if err := f.readEnvironment(env); err != nil {
		return nil, err
	}

	f.doc = doc
	f.secrets = &secret.Set{}
	f.secrets.Add(f.APIToken)

	if err := f.check(doc); err != nil {
		return nil, f.Hide(err)
	}

	return f, nil
}

// readEnvironment lets variables such as TIDEMARK_DATABASE beat the file.
func (f *File) readEnvironment(env Env) error {
	err := envconfig.ProcessWith(context.Background(), &envconfig.Config{
		Target:           f,
		Lookuper:         envconfig.PrefixLookuper(envPrefix, envconfig.LookuperFunc(env)),
		DefaultOverwrite: true,
		DefaultNoInit:    true,
	})
	if err != nil {
		return fmt.Errorf("reading the environment: %w", err)
	}

	f.Database = strings.TrimSpace(f.Database)
	f.APIToken = strings.TrimSpace(f.APIToken)

	return nil
}

func (f *File) check(doc *strictyaml.Document) error {
	if _, _, err := net.SplitHostPort(f.Listen); err != nil {
		return doc.Errorf("listen", "%q is not an address; write it as 127.0.0.1:8080", f.Listen)
	}

	if needed := upsert.MinConnections + f.TokenConnections(); f.MaxConnections < needed {
		return doc.Errorf("max_connections", "%d is too few, since one running job needs %d", f.MaxConnections, needed)
	}

	if _, err := f.level(); err != nil {
		return doc.Errorf("log_level", "%q is none of debug, info, warn and error", f.LogLevel)
	}

	if err := oneOf(f.LogFormat, "text", "json"); err != nil {
		return doc.Errorf("log_format", "%v", err)
	}

	alertsAreUnknown := doc.IsUnknown("notify") || doc.IsUnknown("heartbeat_url")
	if err := f.checkAlerts(doc); err != nil && !alertsAreUnknown {
		return err
	}

	for _, name := range f.SourceNames() {
		if m := f.Sources[name].check(doc, f.secrets); m != nil && !f.isExcused("sources."+name, m) {
			return m.at(doc, "sources."+name)
		}

		f.Sources[name].followFiles(doc, "sources."+name, f.secrets)
	}

	jobByTable := map[string]string{}

	for _, name := range f.JobNames() {
		if m := f.checkJob(doc, name); m != nil && !f.isExcused("jobs."+name, m) {
			return m.at(doc, "jobs."+name)
		}

		for _, table := range f.Jobs[name].namedTables() {
			if other, taken := jobByTable[strings.ToLower(table)]; taken {
				return doc.Errorf("jobs."+name+".table",
					"the job %q also writes to %q; give each job a table of its own", other, table)
			}

			jobByTable[strings.ToLower(table)] = name
		}
	}

	return nil
}

func (f *File) checkJob(doc *strictyaml.Document, name string) *mistake {
	job := f.Jobs[name]
	job.Name = name
	job.Source = f.Sources[job.SourceName]

	if job.SourceName == "" {
		return mistakef("source", "is missing; name one of the sources")
	}

	if job.Source == nil {
		hint := nearest.Hint(job.SourceName, f.SourceNames())
		return mistakef("source", "there is no source %q%s", job.SourceName, hint)
	}

	f.passOverDefaults(job)

	f.secrets.Add(job.WebhookSecret)
	addSecrets(f.secrets, doc, job.Query)

	return firstMistake(job.check(), f.checkShaping(job))
}

// JobNames lists the jobs' names, sorted.
func (f *File) JobNames() []string { return slices.Sorted(maps.Keys(f.Jobs)) }

// SourceNames lists the sources' names, sorted.
func (f *File) SourceNames() []string { return slices.Sorted(maps.Keys(f.Sources)) }

// Job finds a job by its name.
func (f *File) Job(name string) (*Job, error) {
	job := f.Jobs[name]
	if job == nil {
		return nil, fmt.Errorf("there is no job %q%s", name, nearest.Hint(name, f.JobNames()))
	}

	return job, nil
}

// ArchiveOf returns the folder of a job's compacted change log.
func (f *File) ArchiveOf(job string) string {
	return filepath.Join(f.ArchiveDir, strings.ReplaceAll(job, ".", "%2E"))
}

func (f *File) level() (slog.Level, error) {
	var level slog.Level
	err := level.UnmarshalText([]byte(f.LogLevel))

	return level, err
}

// Logger returns a logger with the configured level and format, which hides the config's secrets.
func (f *File) Logger(to io.Writer) *slog.Logger {
	level, _ := f.level() // check has seen it parse
	options := &slog.HandlerOptions{Level: level, ReplaceAttr: f.HideInLog}

	if f.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(to, options))
	}

	return slog.New(slog.NewTextHandler(to, options))
}
