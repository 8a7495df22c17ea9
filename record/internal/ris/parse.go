package ris

import (
	"fmt"
	"slices"
	"strings"

	"winnow/internal/textfile"
	"winnow/record"
	"winnow/record/internal/plaintext"
	"winnow/record/internal/termlist"
)

type entry struct {
	file  file
	lines []textfile.Line
	// homes has, for each term, the index of its line.
	homes []int
	// firstText has the lines of the first title and abstract; to is 0 where there is no such tag.
	firstText [2]struct{ from, to int }
}

func (e *entry) tagged(tag string) bool {
	return slices.ContainsFunc(e.lines, func(line textfile.Line) bool {
		found, _ := cutTag(line.Text)
		return found == tag
	})
}

func (e *entry) Parse() *record.Record {
	rec := &record.Record{Line: e.lines[0].Number}
	var err error
	for from, to := 0, 0; from < len(e.lines); from = to {
		tag, value := cutTag(e.lines[from].Text)
		values := []string{value}
		for to = from + 1; to < len(e.lines); to++ {
			if next, _ := cutTag(e.lines[to].Text); next != "" {
				break
			}
			values = append(values, e.lines[to].Text)
		}
		if invalid := plaintext.Valid(strings.Join(values, "\n"), e.lines[from].Number); invalid == nil {
			e.read(rec, tag, values, from)
		} else if err == nil {
			err = invalid
		}
	}
	if at := slices.IndexFunc(rec.Properties, func(p record.Property) bool { return p.Name == "AN" }); rec.ID == "" && at >= 0 {
		rec.ID = rec.Properties[at].Value
	}
	switch last, _ := cutTag(e.lines[len(e.lines)-1].Text); {
	case last != "ER":
		err = fmt.Errorf(`line %d: the record has no end: add the line "ER  - " before the next TY`, rec.Line)
	case !e.tagged("TY"):
		err = fmt.Errorf(`line %d: the record has no type: start it with a line such as "TY  - JOUR"`, rec.Line)
	}
	if err != nil {
		return &record.Record{ID: rec.ID, Line: rec.Line, Err: err}
	}
	return rec
}

// clean also drops "NA", which R writes for a missing value.
func clean(value string) string {
	if value = textfile.Clean(value); value == "NA" {
		return ""
	}
	return value
}

// read takes in one tag, whose values are those of the lines from that index on.
func (e *entry) read(rec *record.Record, tag string, values []string, from int) {
	line := e.lines[from].Number
	if tag == "KW" || tag == "LA" {
		field := record.Keyword
		if tag == "LA" {
			field = record.Language
		}
		for i, list := range values {
			for _, value := range splitTerms(list) {
				// PsycINFO and MEDLINE star the main subjects.
				rec.Terms = append(rec.Terms, termlist.Read(field, clean(strings.TrimPrefix(value, "*")), line+i))
				e.homes = append(e.homes, from+i)
			}
		}
		return
	}
	value := clean(strings.Join(values, " "))
	text := func(texts *[]record.Text, role int) {
		if first := &e.firstText[role]; len(*texts) == 0 && (value != "" || first.to == 0) {
			first.from, first.to = from, from+len(values)
		}
		// Some exports repeat the text under both tags.
		if found := (record.Text{Value: value}); value != "" && !slices.Contains(*texts, found) {
			*texts = append(*texts, found)
		}
	}
	switch tag {
	case "TI", "T1", "TT":
		text(&rec.Titles, 0)
	case "AB", "N2":
		text(&rec.Abstracts, 1)
	case "ID":
		rec.ID = value
	default:
		if value != "" {
			rec.Properties = append(rec.Properties, property(tag, value, line))
		}
	}
}

// splitTerms cuts a line at its semicolons, but for one that is written `\;`.
func splitTerms(list string) []string {
	var values []string
	for value := range strings.SplitSeq(strings.ReplaceAll(list, `\;`, "\n"), ";") {
		if value = strings.TrimSpace(strings.ReplaceAll(value, "\n", ";")); clean(strings.TrimPrefix(value, "*")) != "" {
			values = append(values, value)
		}
	}
	return values
}

var properties = [...]struct{ tags, name, refinement, scheme string }{
	{"AU A1", "creator", "creatorPersonal", ""},
	{"A2 A3 A4 ED", "contributor", "", ""},
	{"PB", "publisher", "publisherName", ""},
	{"CY PP", "publisher", "publisherPlace", ""},
	{"PY Y1 DA", "date", "dateIssued", ""},
	{"DO", "identifier", "", "DOI"},
	{"UR", "identifier", "", "URI"},
	{"SN", "identifier", "", "ISBN"},
	{"JO JF T2", "citation", "citationTitle", ""},
	{"N1", "description", "descriptionNotes", ""},
	{"TY", "type", "", ""},
}

func property(tag, value string, line int) record.Property {
	p := record.Property{Name: tag, Value: value, Line: line}
	for _, known := range properties {
		if strings.Contains(known.tags, tag) {
			p.Name, p.Refinement, p.Scheme = known.name, known.refinement, known.scheme
		}
	}
	switch number, _, _ := strings.Cut(value, " "); {
	case p.Name == "date":
		p.Value = isoDate(value)
	case tag == "SN" && len(strings.ReplaceAll(number, "-", "")) == 8:
		p.Scheme = "ISSN"
	case tag == "SN" && len(strings.ReplaceAll(value, "-", "")) < 10:
		p.Scheme = "" // a report number
	}
	return p
}

// isoDate turns "2019/05//spring" into "2019-05", and leaves any other form alone.
func isoDate(value string) string {
	parts := strings.SplitN(value, "/", 4)
	n := 0
	for n < min(len(parts), 3) && len(parts[n]) == []int{4, 2, 2}[n] && strings.Trim(parts[n], "0123456789") == "" {
		n++
	}
	if n == 0 || len(parts) < 3 {
		return value
	}
	return strings.Join(parts[:n], "-")
}
