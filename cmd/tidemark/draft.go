package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/tidemark-sync/tidemark/internal/row"
	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/internal/split"
	"github.com/tidemark-sync/tidemark/jobs"
	"github.com/tidemark-sync/tidemark/odata"
)

const sourceName = "main"

// A draft is the config that init writes.
type draft struct {
	token, username, password, clientID, clientSecret, tokenURL, caFile string
	scopes, headers                                                     []string

	source draftSource
	jobs   map[string]draftJob
	// variables has the value of each ${NAME} in the config.
	variables map[string]string
}

type (
	draftSource struct {
		URL     string            `yaml:"url"`
		Dialect odata.Dialect     `yaml:"dialect,omitempty"`
		Auth    draftAuth         `yaml:"auth,omitempty"`
		Headers map[string]string `yaml:"headers,omitempty"`
		Query   map[string]string `yaml:"query,omitempty"`
		CAFile  string            `yaml:"ca_file,omitempty"`
	}
	draftAuth struct {
		Type         string   `yaml:"type"`
		Token        string   `yaml:"token,omitempty"`
		Username     string   `yaml:"username,omitempty"`
		Password     string   `yaml:"password,omitempty"`
		TokenURL     string   `yaml:"token_url,omitempty"`
		ClientID     string   `yaml:"client_id,omitempty"`
		ClientSecret string   `yaml:"client_secret,omitempty"`
		Scopes       []string `yaml:"scopes,omitempty,flow"`
	}
	draftJob struct {
		Source    string `yaml:"source"`
		Entity    string `yaml:"entity"`
		Watermark string `yaml:"watermark"`
	}
)

var notInName = regexp.MustCompile(`\W+`)

// refer puts a value in a variable, and returns the reference to it.
func (d *draft) refer(name, value string) string {
	name = "TIDEMARK_" + strings.ToUpper(notInName.ReplaceAllString(name, "_"))
	d.variables[name] = value
	return "${" + name + "}"
}

// plain keeps text from being taken for a reference.
func plain(text string) string { return strings.ReplaceAll(text, "${", "$${") }

func (d *draft) lookup(name string) (string, bool) {
	if value, ok := d.variables[name]; ok {
		return value, true
	}
	return os.LookupEnv(name)
}

func (d *draft) unsetVariables() (names []string) {
	for _, name := range slices.Sorted(maps.Keys(d.variables)) {
		if os.Getenv(name) != d.variables[name] {
			names = append(names, name)
		}
	}
	return names
}

func (d *draft) describeSource(address string) error {
	root, err := url.Parse(strings.TrimSpace(address))
	if err != nil || root.Host == "" {
		return errors.New("the first argument must be the service's URL, starting with https://")
	}
	d.variables, d.source = map[string]string{}, draftSource{Headers: map[string]string{}, Query: map[string]string{}}
	if password, _ := root.User.Password(); root.User != nil {
		d.username, d.password = cmp.Or(d.username, root.User.Username()), cmp.Or(d.password, password)
	}
	for name, values := range root.Query() {
		if secret.Named(name) {
			d.source.Query[name] = d.refer("QUERY_"+name, values[0])
		} else if !strings.HasPrefix(name, "$") {
			d.source.Query[name] = plain(values[0])
		}
	}
	for _, header := range d.headers {
		name, value, ok := strings.Cut(header, ":")
		if !ok {
			return errors.New("--header needs a name, a colon and a value, as in 'X-Api-Key: value'")
		}
		d.source.Headers[name] = d.refer("HEADER_"+name, strings.TrimSpace(value))
	}
	if d.caFile != "" {
		if d.source.CAFile, err = filepath.Abs(d.caFile); err != nil {
			return err
		}
	}
	root.User, root.RawQuery, root.Fragment = nil, "", ""
	d.source.URL = plain(strings.TrimSuffix(root.String(), "$metadata"))
	d.describeAuth(root)
	return nil
}

func (d *draft) describeAuth(root *url.URL) {
	env := func(flag, name string) string { return cmp.Or(flag, os.Getenv("TIDEMARK_"+name)) }
	flagged := d.token+d.username+d.clientID != "" // a flag beats a variable for another kind of auth
	switch auth := &d.source.Auth; {
	case d.clientID != "" || !flagged && env("", "CLIENT_ID") != "":
		*auth = draftAuth{
			Type: "oauth2", TokenURL: plain(env(d.tokenURL, "TOKEN_URL")), ClientID: plain(env(d.clientID, "CLIENT_ID")),
			ClientSecret: d.refer("CLIENT_SECRET", env(d.clientSecret, "CLIENT_SECRET")), Scopes: d.scopes,
		}
		if auth.TokenURL == "" {
			auth.TokenURL = root.Scheme + "://" + root.Host + "/id/connect/token"
			if auth.Scopes == nil {
				auth.Scopes = []string{"read"}
			}
		}
	case d.username != "" || !flagged && env("", "USERNAME") != "":
		*auth = draftAuth{Type: "basic", Username: plain(env(d.username, "USERNAME")), Password: d.refer("PASSWORD", env(d.password, "PASSWORD"))}
	case env(d.token, "TOKEN") != "":
		*auth = draftAuth{Type: "bearer", Token: d.refer("TOKEN", env(d.token, "TOKEN"))}
	}
}

func (d *draft) addJobs(dialect odata.Dialect, sets []jobs.Set) {
	d.source.Dialect, d.jobs = dialect, map[string]draftJob{}
	for _, set := range sets {
		segments := split.Outside(strings.Trim(set.Path, "/"), '/')
		last, _, _ := strings.Cut(segments[len(segments)-1], "(")
		job := draftJob{sourceName, plain(set.Path), set.Watermark}
		name := row.SnakeCase(last)
		for n := 2; d.jobs[name] != (draftJob{}) && d.jobs[name] != job; n++ {
			name = fmt.Sprintf("%s_%d", row.SnakeCase(last), n)
		}
		d.jobs[name] = job
	}
}

func (d *draft) yaml() []byte {
	out := bytes.NewBufferString("# config.example.yaml, in Tidemark's source, explains every key.\n")
	encoder := yaml.NewEncoder(out)
	encoder.SetIndent(2)
	_ = encoder.Encode(struct { // strings always encode, and a buffer takes them
		Database string                 `yaml:"database"`
		Sources  map[string]draftSource `yaml:"sources"`
		Jobs     map[string]draftJob    `yaml:"jobs"`
	}{"sqlite:tidemark.db", map[string]draftSource{sourceName: d.source}, d.jobs})
	return out.Bytes()
}
