package config

import (
	"log/slog"
	"strings"

	"github.com/tidemark-sync/tidemark/internal/secret"
	"github.com/tidemark-sync/tidemark/jobs/internal/strictyaml"
)

// Secrets returns the credentials that must be neither shown nor stored.
func (f *File) Secrets() *secret.Set { return f.secrets }

// Hide returns an error whose text has none of the config's secrets.
func (f *File) Hide(err error) error {
	if err == nil {
		return nil
	}

	return hiddenError{text: f.secrets.Hide(err.Error()), cause: err}
}

type hiddenError struct {
	text  string
	cause error
}

func (e hiddenError) Error() string { return e.text }

func (e hiddenError) Unwrap() error { return e.cause }

// HideInLog takes secrets out of one attribute of a log's line.
func (f *File) HideInLog(_ []string, attr slog.Attr) slog.Attr {
	attr.Value = f.hideValuesInLog(attr.Value)

	kind := attr.Value.Kind()
	isText := kind == slog.KindString || kind == slog.KindAny || kind == slog.KindDuration

	if isText && attr.Key != slog.LevelKey {
		attr.Value = slog.StringValue(f.secrets.Hide(attr.Value.String()))
	}

	return attr
}

// shortestByOrigin is the length from which a value is a secret because it was kept out of the file.
const shortestByOrigin = 8

// addSecrets takes a header or a parameter for a secret by its name,
// or because it is long and was kept out of the file.
func addSecrets(secrets *secret.Set, doc *strictyaml.Document, values map[string]string) {
	for name, value := range values {
		keptOutOfTheFile := doc.Expanded(value) && len(value) >= shortestByOrigin

		if secret.Named(name) || keptOutOfTheFile {
			secrets.Add(value, withoutScheme(value))
		}
	}
}

// withoutScheme returns the TOKEN of a value such as "Bearer TOKEN".
func withoutScheme(value string) string { return value[strings.LastIndexByte(value, ' ')+1:] }
