package odata

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/tidemark-sync/tidemark/internal/reply"
)

// These types mirror the parts of a metadata document that a reader needs, from V1 to 4.01.
type (
	csdlDocument struct {
		XMLName xml.Name     `xml:"Edmx"`
		Version string       `xml:",attr"`
		Schemas []csdlSchema `xml:"DataServices>Schema"`
	}
	csdlSchema struct {
		Namespace    string           `xml:",attr"`
		Alias        string           `xml:",attr"`
		Entities     []csdlType       `xml:"EntityType"`
		Complexes    []csdlType       `xml:"ComplexType"`
		Enums        []csdlNamed      `xml:"EnumType"`
		Definitions  []csdlDefinition `xml:"TypeDefinition"`
		Associations []csdlRelation   `xml:"Association"`
		Functions    []csdlFunction   `xml:"Function"`
		Sets         []csdlRoot       `xml:"EntityContainer>EntitySet"`
		Singletons   []csdlRoot       `xml:"EntityContainer>Singleton"`
		Imports      []csdlRoot       `xml:"EntityContainer>FunctionImport"`
	}
	csdlNamed struct {
		Name string `xml:",attr"`
	}
	csdlDefinition struct {
		Name           string `xml:",attr"`
		UnderlyingType string `xml:",attr"`
	}
	csdlType struct {
		Name        string         `xml:",attr"`
		BaseType    string         `xml:",attr"`
		OpenType    string         `xml:",attr"`
		Key         []csdlNamed    `xml:"Key>PropertyRef"`
		Properties  []csdlProperty `xml:"Property"`
		Navigations []csdlProperty `xml:"NavigationProperty"`
	}
	csdlProperty struct {
		Name          string `xml:",attr"`
		Type          string `xml:",attr"`
		Relationship  string `xml:",attr"`
		ToRole        string `xml:",attr"`
		DisplayFormat string `xml:"display-format,attr"`
	}
	csdlRelation struct {
		Name string `xml:",attr"`
		Ends []struct {
			Role         string `xml:",attr"`
			Type         string `xml:",attr"`
			Multiplicity string `xml:",attr"`
		} `xml:"End"`
	}
	csdlFunction struct {
		Name       string         `xml:",attr"`
		IsBound    string         `xml:",attr"`
		Parameters []csdlProperty `xml:"Parameter"`
		ReturnType csdlProperty
	}
	csdlRoot struct {
		Name       string `xml:",attr"`
		EntityType string `xml:",attr"`
		Type       string `xml:",attr"`
		ReturnType string `xml:",attr"`
		Function   string `xml:",attr"`
	}
)

func readCSDL(body []byte) (*csdlDocument, error) {
	if reply.IsWebPage(body) {
		return nil, reply.ErrWebPage
	}
	if text := bytes.TrimSpace(body); len(text) > 0 && text[0] != '<' {
		return nil, fmt.Errorf("the answer is not XML: %.200q", text)
	}
	d := xml.NewDecoder(bytes.NewReader(body))
	d.CharsetReader = charsetReader
	var document csdlDocument
	err := d.Decode(&document)
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok && strings.HasPrefix(syntax.Msg, "unexpected EOF") || errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("the body ends early: %w", io.ErrUnexpectedEOF)
	}
	if err != nil {
		return nil, fmt.Errorf("the answer is not OData metadata: %w", err)
	}
	return &document, nil
}

func charsetReader(label string, input io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToLower(label), "utf") {
		return input, nil // UTF-16 was converted, by its byte order mark
	}
	encoding, err := ianaindex.IANA.Encoding(label)
	if err != nil || encoding == nil {
		return nil, fmt.Errorf("unknown encoding %q", label)
	}
	return encoding.NewDecoder().Reader(input), nil
}
