// Package marc reads and edits MARC 21 bibliographic records, as ISO 2709 and as MARCXML.
package marc

import (
	"errors"
	"slices"
	"strings"

	"winnow/internal/textfile"
	"winnow/internal/xmlscan"
)

// A field is a control field, which has a value, or a data field, which has the rest.
type field struct {
	tag        string
	value      string
	indicators [2]byte
	subfields  []*subfield
	line       int

	// What the field was read from, so that what is not changed is written back as it was.
	raw     string
	element *xmlscan.Element
	changed bool
}

type subfield struct {
	code    byte
	value   string
	element *xmlscan.Element
	changed bool
}

func newField(tag, indicators string) *field {
	return &field{tag: tag, indicators: [2]byte{indicators[0], indicators[1]}, changed: true}
}

func (f *field) isControl() bool { return strings.HasPrefix(f.tag, "00") }

// get returns the first subfield of that code, cleaned.
func (f *field) get(code byte) string {
	for _, sub := range f.subfields {
		if sub.code == code {
			return textfile.Clean(sub.value)
		}
	}
	return ""
}

// join returns the subfields that have one of the codes, in their order.
func (f *field) join(codes, separator string) string {
	var parts []string
	for _, sub := range f.subfields {
		if strings.IndexByte(codes, sub.code) < 0 {
			continue
		}
		if value := textfile.Clean(sub.value); value != "" {
			parts = append(parts, value)
		}
	}
	return strings.Join(parts, separator)
}

// add appends a subfield, unless the value is empty.
func (f *field) add(code byte, value string) *field {
	if value != "" {
		f.insert(len(f.subfields), code, value)
	}
	return f
}

func (f *field) insert(at int, code byte, value string) {
	f.subfields, f.changed = slices.Insert(f.subfields, at, &subfield{code: code, value: printable(value), changed: true}), true
}

func (f *field) set(sub *subfield, value string) {
	sub.value, sub.changed, f.changed = printable(value), true, true
}

func (f *field) drop(unwanted func(*subfield) bool) {
	f.subfields, f.changed = slices.DeleteFunc(f.subfields, unwanted), true
}

// printable keeps text from being taken for one of the marks that part fields.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' {
			return ' '
		}
		return r
	}, text)
}

// fields is a record.
type fields []*field

func (r fields) first(tag string) *field {
	if i := slices.IndexFunc(r, func(f *field) bool { return f.tag == tag }); i >= 0 {
		return r[i]
	}
	return nil
}

// insert puts f after the last field of its tag, or else before the first that has a higher one.
func (r *fields) insert(f *field) {
	at := slices.IndexFunc(*r, func(other *field) bool { return other.tag > f.tag && other.tag <= "999" })
	if at < 0 {
		at = len(*r)
	}
	for i, other := range *r {
		if other.tag == f.tag {
			at = i + 1
		}
	}
	*r = slices.Insert(*r, at, f)
}

func (r *fields) remove(f *field) {
	*r = slices.DeleteFunc(*r, func(other *field) bool { return other == f })
}

var errUNIMARC = errors.New("this is UNIMARC, whose fields mean other things than those of MARC 21: export the records as MARC 21 or Dublin Core")

// isUNIMARC goes by the title, which UNIMARC has in 200. MARC 21 has no such field.
func (r fields) isUNIMARC() bool {
	return r.first("200") != nil && r.first("245") == nil
}
