package config

import (
	"cmp"
	"net/url"
	"regexp"
	"strings"
	"time"

	"github.com/tidemark-sync/tidemark/internal/profile"
	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/jobs/internal/source/feed"
	"github.com/tidemark-sync/tidemark/jobs/internal/strictyaml"
	"github.com/tidemark-sync/tidemark/jobs/internal/transport"
)

// A Source is one entry of sources.
type Source struct {
	// Root is URL as Parse has tidied it. It ends in a slash, and has neither credentials nor a query.
	Root *url.URL

	URL string `yaml:"url"`

	// MovedFrom is an earlier URL of the same service. A job that last ran there needs no reload.
	MovedFrom FormerURL `yaml:"moved_from"`

	// Dialect and Profile are found from the service when they are empty.
	Dialect string `yaml:"dialect"`
	Profile string `yaml:"profile"`

	Auth    transport.Auth    `yaml:"auth"`
	Headers map[string]string `yaml:"headers"`
	Query   map[string]string `yaml:"query"`

	// Timezone is that of the times whose type has none. They are in UTC unless it is set.
	Timezone Zone `yaml:"timezone"`

	// Timeout bounds one attempt. RetryFor bounds all those of a request, and zero means one attempt.
	Timeout  Span `yaml:"timeout"`
	RetryFor Span `yaml:"retry_for"`

	// RateLimit is the vendor's own when it is zero.
	RateLimit   RateLimit `yaml:"rate_limit"`
	Concurrency int       `yaml:"concurrency"`
	RebaseLinks bool      `yaml:"rebase_links"`
	CAFile      string    `yaml:"ca_file"`
	CertFile    string    `yaml:"cert_file"`
	KeyFile     string    `yaml:"key_file"`

	// ChangeIndex spares the jobs whose sets have not changed, by ERP.net's index of changes.
	ChangeIndex bool `yaml:"change_index"`

	// Count and Paging are the defaults for this source's jobs.
	Count  bool   `yaml:"count"`
	Paging string `yaml:"paging"`

	// SchemaVersion is the default for the jobs of a sequence feed. Resolutions are for a lamport feed.
	SchemaVersion int              `yaml:"schema_version"`
	Resolutions   feed.Resolutions `yaml:"resolutions"`

	credentials *credentialReader
}

// SetDefaults is called before the file's values are read.
func (s *Source) SetDefaults() {
	s.Timeout = Span(2 * time.Minute)
	s.RetryFor = Span(10 * time.Minute)
	s.Concurrency = 1
	s.Count = true
}

// Params returns the parameters that are added to the source's requests.
func (s *Source) Params() url.Values {
	params := url.Values{}
	for name, value := range s.Query {
		params.Set(name, value)
	}

	return params
}

// check tidies a source, notes its secrets, and returns its first mistake.
func (s *Source) check(doc *strictyaml.Document, secrets *secret.Set) *mistake {
	if m := s.parseURL(); m != nil {
		return m
	}

	s.tidy(doc)
	s.addSecrets(doc, secrets)

	switch {
	case s.Timeout == 0:
		return mistakef("timeout", "must be more than zero")
	case s.Concurrency < 1 || s.Concurrency > 256:
		return mistakef("concurrency", "must be from 1 to 256")
	case s.ChangeIndex && !s.mayHaveIndex():
		return mistakef("change_index", "only ERP.net has an index of changes; remove it")
	case (s.CertFile == "") != (s.KeyFile == ""):
		return mistakef("cert_file", "cert_file and key_file go together")
	}

	return firstMistake(
		checkHeaders(s.Headers),
		checkChoice("dialect", s.Dialect, "erpnet", "odata", "cursor", "sequence", "lamport", "search"),
		s.checkProfile(),
		checkChoice("paging", s.Paging, "auto", "link", "key"),
		checkAuth(s.Auth, s.Root),
	)
}

// mayHaveIndex is true of a source whose vendor has an index of changes, or is yet to be found out.
func (s *Source) mayHaveIndex() bool {
	vendor := cmp.Or(s.Profile, s.Dialect)
	return vendor == "" || profile.Named(vendor).ChangeIndex != nil
}

func (s *Source) checkProfile() *mistake {
	if m := checkChoice("profile", s.Profile, profile.Choices()...); m != nil {
		return m
	}

	if s.Profile != "" && !profile.Named(s.Profile).Speaks(s.Dialect) {
		return mistakef("profile", "%s does not go with the dialect %s; remove one of the two", s.Profile, s.Dialect)
	}

	return nil
}

func (s *Source) tidy(doc *strictyaml.Document) {
	tidyAuth(&s.Auth, s.Root, doc)

	for name, value := range s.Headers {
		s.Headers[name] = strings.TrimSpace(value)
	}

	s.CAFile = doc.Path(s.CAFile)
	s.CertFile = doc.Path(s.CertFile)
	s.KeyFile = doc.Path(s.KeyFile)
}

func (s *Source) addSecrets(doc *strictyaml.Document, secrets *secret.Set) {
	secrets.Add(secretsOfAuth(s.Auth)...)

	addSecrets(secrets, doc, s.Headers)
	addSecrets(secrets, doc, s.Query)
}

var metadataSuffix = regexp.MustCompile(`(?i)/(\$|%24)metadata/?$`)

// parseURL takes a URL as it is copied from a browser. Its mistakes never quote it, since it may hold a secret.
func (s *Source) parseURL() *mistake {
	if s.URL == "" {
		return missing("url")
	}

	typed, ok := parseHTTPURL(strings.TrimSpace(s.URL))
	if !ok {
		return mistakef("url", "is not a URL that starts with https:// or http://")
	}

	if typed.User != nil && s.Auth.Type == "" {
		password, _ := typed.User.Password()
		s.Auth = transport.Auth{Type: "basic", Username: typed.User.Username(), Password: password}
	}

	if m := s.adoptQuery(typed.Query()); m != nil {
		return m
	}

	path := metadataSuffix.ReplaceAllString(typed.EscapedPath(), "")

	root, err := url.Parse(typed.Scheme + "://" + strings.ToLower(typed.Host) + strings.TrimRight(path, "/") + "/")
	if err != nil {
		return mistakef("url", "%v", err)
	}

	s.Root = root

	return nil
}

func parseHTTPURL(text string) (*url.URL, bool) {
	parsed, err := url.Parse(text)
	if err != nil || parsed.Hostname() == "" {
		return nil, false
	}

	return parsed, parsed.Scheme == "http" || parsed.Scheme == "https"
}

// adoptQuery moves the parameters of the source's URL into its query, which beats them.
func (s *Source) adoptQuery(params url.Values) *mistake {
	if s.Query == nil {
		s.Query = map[string]string{}
	}

	params.Del("$format")

	for name, values := range params {
		if strings.HasPrefix(name, "$") {
			return mistakef("url", "has the option %s; "+
				"give the service's root here, and the rest in the job's entity, filter and select", name)
		}

		if _, isSet := s.Query[name]; !isSet {
			s.Query[name] = values[0]
		}
	}

	return nil
}

var headerName = regexp.MustCompile("^[\\w!#$%&'*+.^`|~-]+$")

func checkHeaders(headers map[string]string) *mistake {
	for name, value := range headers {
		if !headerName.MatchString(name) || hasControl(value) {
			return mistakef("headers", "%q is not a header: a name has no spaces, and a value has no line breaks", name)
		}
	}

	return nil
}
