package oaipmh

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cenkalti/backoff/v5"

	"winnow/internal/textfile"
	"winnow/internal/xmlscan"
)

// A page is one answer to ListRecords.
type page struct {
	records  []listed
	token    string
	listSize int64
}

// A listed record has its text, which declares the namespaces that it had from the page around it.
type listed struct {
	text, identifier string
	deleted          bool
	err              error
}

var errNotOAI = errors.New("the answer is not an OAI-PMH list: give the repository's OAI-PMH base URL, which often ends in /oai or /oai/request")

func parsePage(body []byte) (page, error) {
	text, err := textfile.NewReader(bytes.NewReader(body), cmp.Or(xmlscan.DeclaredEncoding(body), "UTF-8"))
	if err != nil {
		return page{}, backoff.Permanent(err)
	}
	text.KeepStrayBytes = true
	stream := xmlscan.NewStream(text, textfile.MaxRecordSize)
	var found page
	for isOAI, isList := false, false; ; {
		step, err := stream.Peek()
		switch depth := len(stream.Open); {
		case err != nil:
		case !step.Starts():
			err = stream.Advance(step)
		case depth == 0 && step.Local != "OAI-PMH":
			return page{}, backoff.Permanent(errNotOAI)
		case depth == 1 && step.Local == "error", depth == 2 && (step.Local == "record" || step.Local == "resumptionToken"):
			err = found.read(stream, step)
		default:
			isOAI, isList = true, isList || step.Local == "ListRecords"
			err = stream.Advance(step)
		}
		_, final := errors.AsType[*backoff.PermanentError](err)
		switch {
		case err == nil:
		case final:
			return page{}, err
		case errors.Is(err, io.EOF) && isList:
			return found, nil
		case len(body) > 0 && (!isOAI || errors.Is(err, io.EOF)):
			return page{}, backoff.Permanent(errNotOAI)
		default:
			return page{}, errors.New("the answer is cut off or is not well-formed XML")
		}
	}
}

// read takes in a record, a token or an error.
func (p *page) read(stream *xmlscan.Stream, step xmlscan.Step) error {
	context := xmlscan.Context{Line: 1, Scope: stream.Parent(0).Scope, Entities: stream.Entities}
	declarations := inherited(context.Scope, step.Attrs)
	// A MARCXML record, inside, may have the same name.
	text, err := stream.Cut(step, true)
	if err != nil {
		return err
	}
	doc, err := xmlscan.Parse(text, context)
	defer doc.Release()
	if step.Local == "record" {
		nameEnd := len("<") + len(step.Name)
		rec := listed{text: text[:nameEnd] + declarations + text[nameEnd:], err: err}
		if doc.Root != nil && doc.Root.First != nil {
			header := doc.Root.First
			if rec.deleted = header.Attr("status") == "deleted"; header.First != nil {
				rec.identifier = header.First.Text()
			}
		}
		p.records = append(p.records, rec)
		return nil
	}
	if err != nil {
		return err
	}
	if step.Local == "error" {
		return backoff.Permanent(protocolError(doc.Root.Attr("code"), textfile.Clean(doc.Root.Text())))
	}
	p.token = strings.TrimSpace(doc.Root.Text())
	p.listSize, _ = strconv.ParseInt(doc.Root.Attr("completeListSize"), 10, 64)
	return nil
}

// inherited returns the declarations that a record needs in order to mean the same in our document.
func inherited(scope *xmlscan.Scope, own []xmlscan.Attr) string {
	all := scope.Declarations()
	named := func(name string) func(xmlscan.Attr) bool {
		return func(attr xmlscan.Attr) bool { return attr.Name == name }
	}
	if !slices.ContainsFunc(all, named("xmlns")) {
		all = append(all, xmlscan.Attr{Name: "xmlns"})
	}
	var text strings.Builder
	for _, attr := range all {
		inForce := (attr.Name == "xmlns" && attr.Value == xmlscan.OAI) || (attr.Name == "xmlns:xsi" && attr.Value == xmlscan.XSI)
		if !inForce && !slices.ContainsFunc(own, named(attr.Name)) {
			fmt.Fprintf(&text, ` %s="%s"`, attr.Name, xmlscan.Escape(attr.Value))
		}
	}
	return text.String()
}

func protocolError(code, message string) error {
	remedy := "check the address and the flags"
	switch code {
	case "noRecordsMatch":
		return ErrNoRecords
	case "cannotDisseminateFormat":
		remedy = "give a --prefix that the repository lists under ?verb=ListMetadataFormats"
	case "noSetHierarchy":
		remedy = "leave out --set"
	case "badResumptionToken":
		remedy = "start the harvest again, in parts with --set, or --from and --until"
	case "badArgument":
		remedy = "check --set and the dates; some repositories take dates only without a time"
	}
	return fmt.Errorf("the repository answered %s (%.200q): %s", strings.Trim(strconv.Quote(xmlscan.Brief(code)), `"`), message, remedy)
}
