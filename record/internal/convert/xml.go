package convert

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"winnow/internal/xmlscan"
	"winnow/record"
	"winnow/record/internal/agmes"
	"winnow/record/internal/dcxml"
	"winnow/record/internal/dublincore"
)

// An xmlWriter writes an element a line, indented.
type xmlWriter struct {
	out     io.Writer
	pending bytes.Buffer
	open    []string
}

func newXMLWriter(out io.Writer) *xmlWriter {
	w := &xmlWriter{out: out}
	w.pending.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n")
	return w
}

// tag writes a start tag. attrs are names and values in turn; an empty value is left out.
func (w *xmlWriter) tag(name string, attrs []string) {
	w.pending.WriteString(strings.Repeat("  ", len(w.open)) + "<" + name)
	for pair := range slices.Chunk(attrs, 2) {
		if pair[1] != "" {
			w.pending.WriteString(" " + pair[0] + `="` + xmlscan.Escape(pair[1]) + `"`)
		}
	}
	w.pending.WriteByte('>')
}

func (w *xmlWriter) start(name string, attrs ...string) {
	w.tag(name, attrs)
	w.pending.WriteByte('\n')
	w.open = append(w.open, name)
}

func (w *xmlWriter) end() {
	last := len(w.open) - 1
	w.pending.WriteString(strings.Repeat("  ", last) + "</" + w.open[last] + ">\n")
	w.open = w.open[:last]
}

func (w *xmlWriter) leaf(name, text string, attrs ...string) {
	w.tag(name, attrs)
	w.pending.WriteString(xmlscan.Escape(text) + "</" + name + ">\n")
}

// finish ends the element that is open, and writes out what is pending.
func (w *xmlWriter) finish() error {
	w.end()
	_, err := w.pending.WriteTo(w.out)
	return err
}

func (w *xmlWriter) Close() error { return w.finish() }

type oaiDCWriter struct{ *xmlWriter }

// NewOAIDC writes an oai_dc:dc for each record, inside one <records>.
func NewOAIDC(out io.Writer) Writer {
	w := oaiDCWriter{newXMLWriter(out)}
	w.start("records")
	return w
}

func (w oaiDCWriter) Write(rec *record.Record, lose func(string)) error {
	// Each record declares its namespaces, so that it can be lifted out whole.
	w.start("oai_dc:dc", "xmlns:oai_dc", xmlscan.OAIDC, "xmlns:dc", xmlscan.DC)
	for _, title := range rec.Titles {
		w.leaf("dc:title", title.Value, "xml:lang", tag(title.Lang))
	}
	for _, abstract := range rec.Abstracts {
		w.leaf("dc:description", abstract.Value, "xml:lang", tag(abstract.Lang))
	}
	for _, term := range rec.Terms {
		if (term.Field == record.Descriptor || term.Field == record.Place) && term.Scheme != "" {
			lose("the schemes and URIs of descriptors and places")
		}
		w.leaf("dc:"+dublincore.Element(term.Field), agmes.Written(dcxml.Plain(term)), "xml:lang", tag(term.Lang))
	}
	for _, p := range flatten(withID(rec), lose) {
		if slices.Contains(elements, p.Name) {
			w.leaf("dc:"+p.Name, p.Value, "xml:lang", tag(p.Lang))
		} else {
			lose(lostField(p.Name))
		}
	}
	loseExtras(rec, lose)
	return w.finish()
}
