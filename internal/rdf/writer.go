package rdf

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"
)

// Prefix abbreviates a namespace in Turtle.
type Prefix struct{ Name, Namespace string }

// Writer writes statements. Whatever text it is given, the document is valid:
// characters that an IRI may not hold are percent-encoded, and a malformed
// language tag is left out. Errors are kept until Close.
type Writer struct {
	out      *bufio.Writer
	turtle   bool
	prefixes []Prefix
	// The subject and predicate of the open Turtle statement, as written.
	subject, predicate []byte
}

// NewNTriplesWriter returns a Writer of a statement a line.
func NewNTriplesWriter(w io.Writer) *Writer { return &Writer{out: bufio.NewWriterSize(w, 64<<10)} }

// NewTurtleWriter returns a Writer that groups consecutive statements about one subject.
func NewTurtleWriter(w io.Writer, prefixes ...Prefix) *Writer {
	writer := NewNTriplesWriter(w)
	writer.turtle, writer.prefixes = true, prefixes
	for _, prefix := range prefixes {
		fmt.Fprintf(writer.out, "@prefix %s: <%s> .\n", prefix.Name, EscapeIRI(prefix.Namespace))
	}
	return writer
}

// Write adds a statement. predicate is an IRI.
func (w *Writer) Write(subject Term, predicate string, object Term) {
	s, p := w.appendTerm(nil, subject), w.appendIRI(nil, []byte(predicate))
	if w.turtle && predicate == NS+"type" {
		p = []byte("a")
	}
	line := w.out.AvailableBuffer()
	switch {
	case !w.turtle:
		line = fmt.Appendf(line, "%s %s ", s, p)
	case w.subject == nil:
		line = fmt.Appendf(line, "\n%s %s ", s, p)
	case !bytes.Equal(s, w.subject):
		line = fmt.Appendf(line, " .\n\n%s %s ", s, p)
	case !bytes.Equal(p, w.predicate):
		line = fmt.Appendf(line, " ;\n    %s ", p)
	default:
		line = append(line, ",\n        "...)
	}
	line = w.appendTerm(line, object)
	if w.turtle {
		w.subject, w.predicate = s, p
	} else {
		line = append(line, " .\n"...)
	}
	_, _ = w.out.Write(line)
}

// Close ends the document and returns the first error of the underlying
// writer, which it does not close.
func (w *Writer) Close() error {
	if w.subject != nil {
		_, _ = w.out.WriteString(" .\n")
		w.subject = nil
	}
	return w.out.Flush()
}

func (w *Writer) appendTerm(out []byte, term Term) []byte {
	switch term.Kind {
	case IRIKind:
		return w.appendIRI(out, term.Value)
	case BlankKind:
		return append(append(out, "_:"...), term.Value...)
	}
	out = appendQuoted(out, term.Value)
	if len(term.Datatype) > 0 {
		return w.appendIRI(append(out, "^^"...), term.Datatype)
	}
	if n := languageLength(term.Lang); n > 0 && n == len(term.Lang) {
		return append(append(out, '@'), term.Lang...)
	}
	return out
}

func (w *Writer) appendIRI(out, iri []byte) []byte {
	if !utf8.Valid(iri) {
		iri = bytes.ToValidUTF8(iri, []byte("\uFFFD"))
	}
	for _, prefix := range w.prefixes {
		if local, ok := bytes.CutPrefix(iri, []byte(prefix.Namespace)); ok && nameLength(local) == len(local) {
			return append(append(append(out, prefix.Name...), ':'), local...)
		}
	}
	return append(appendEscapedIRI(append(out, '<'), iri), '>')
}

func appendQuoted(out, text []byte) []byte {
	out = append(out, '"')
	for _, r := range string(text) {
		switch {
		case r == '"', r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r < ' ', r == 0x7F:
			out = fmt.Appendf(out, `\u%04X`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}
