package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"winnow/internal/printable"
	"winnow/internal/sheet"
	"winnow/vocab"
)

// conceptRef is how lookup and show name a concept in JSON.
type conceptRef struct {
	Scheme     string `json:"scheme"`
	URI        string `json:"uri"`
	ID         string `json:"id"`
	Notation   string `json:"notation"`
	Label      string `json:"label"`
	Lang       string `json:"lang"`
	Deprecated bool   `json:"deprecated"`
}

func refTo(c vocab.Concept, lang string) conceptRef {
	label := c.Label(lang)
	return conceptRef{c.Scheme().ID(), c.URI(), c.ID(), c.Notation(), label.Text, label.Lang, c.Deprecated()}
}

func refsTo(concepts []vocab.Concept, lang string) []conceptRef {
	refs := make([]conceptRef, len(concepts))
	for i, c := range concepts {
		refs[i] = refTo(c, lang)
	}
	return refs
}

// code is what to type to get the concept again, or "" if that is its label.
func (r conceptRef) code() string {
	if code := cmp.Or(r.Notation, r.ID); !strings.EqualFold(code, r.Label) {
		return code
	}
	return ""
}

type lookupRow struct {
	conceptRef
	Matched     string          `json:"matched"`
	MatchedLang string          `json:"matched_lang"`
	MatchedKind string          `json:"matched_kind"`
	Match       vocab.MatchKind `json:"match"`
	Score       float64         `json:"score"`
	ReplacedBy  []conceptRef    `json:"replaced_by"`
}

func newLookupRow(m vocab.Match, lang string) lookupRow {
	kind := m.Matched.Kind.String()
	if m.How == vocab.Code && m.Matched.Kind != vocab.Former {
		kind = "code"
	}
	return lookupRow{refTo(m.Concept, lang), m.Matched.Text, m.Matched.Lang, kind, m.How, m.Score, refsTo(m.Concept.ReplacedBy(), lang)}
}

// phrase says what matched as a thesaurus would: "corn: use maize".
func (r lookupRow) phrase() string {
	phrase, matched := r.Label, r.Matched
	if r.MatchedLang != "" && r.MatchedLang != r.Lang {
		matched += " [" + r.MatchedLang + "]"
	}
	switch {
	case r.Matched == r.Label, r.Matched == r.URI, r.Matched == r.code():
	case r.MatchedKind == "code", r.MatchedKind == vocab.Preferred.String(), r.Deprecated:
		phrase = matched + ": " + r.Label
	case r.MatchedKind == vocab.Former.String():
		phrase = matched + " (former): use " + r.Label
	default:
		phrase = matched + ": use " + r.Label
	}
	if r.Deprecated {
		phrase += " (deprecated)"
	}
	if len(r.ReplacedBy) > 0 {
		phrase += ": use " + r.successors()
	}
	return phrase
}

func (r lookupRow) successors() string {
	var labels []string
	for _, successor := range r.ReplacedBy {
		labels = append(labels, successor.Label)
	}
	return strings.Join(labels, "; ")
}

type lookupAnswer struct {
	Query   string      `json:"query"`
	Results []lookupRow `json:"results"`
}

func (answer lookupAnswer) print(a *app, format string) error {
	switch format {
	case "json":
		return a.printJSON(answer)
	case "csv":
		printer := newListPrinter(a, format)
		if len(answer.Results) == 0 {
			return printer.finish()
		}
		return cmp.Or(printer.add(answer), printer.finish())
	}
	var rows [][]string
	for _, row := range answer.Results {
		rows = append(rows, []string{row.Scheme, row.code(), string(row.Match), row.phrase()})
	}
	return printColumns(a.out, rows)
}

// A listPrinter prints the answers to a list of queries. CSV is written as they come.
type listPrinter struct {
	add    func(lookupAnswer) error
	finish func() error
}

func newListPrinter(a *app, format string) listPrinter {
	switch format {
	case "json":
		list := struct {
			Queries []lookupAnswer `json:"queries"`
		}{[]lookupAnswer{}}
		return listPrinter{
			func(answer lookupAnswer) error { list.Queries = append(list.Queries, answer); return nil },
			func() error { return a.printJSON(list) },
		}
	case "csv":
		out := csv.NewWriter(a.out)
		_ = out.Write([]string{"query", "match", "scheme", "uri", "notation", "label", "matched", "deprecated", "replaced_by"})
		return listPrinter{
			func(answer lookupAnswer) error { return answer.writeCSV(out) },
			func() error { out.Flush(); return out.Error() },
		}
	}
	var rows [][]string
	return listPrinter{
		func(answer lookupAnswer) error {
			for _, row := range answer.rowsOrNone() {
				rows = append(rows, []string{answer.Query, row.Scheme, row.code(), string(row.Match), row.phrase()})
			}
			return nil
		},
		func() error { return printColumns(a.out, rows) },
	}
}

func (answer lookupAnswer) rowsOrNone() []lookupRow {
	switch {
	case len(answer.Results) > 0:
		return answer.Results
	case answer.Query == "":
		return []lookupRow{{}}
	}
	return []lookupRow{{Match: "none"}}
}

func (answer lookupAnswer) writeCSV(out *csv.Writer) error {
	for _, row := range answer.rowsOrNone() {
		deprecated := ""
		if row.Deprecated {
			deprecated = "yes"
		}
		cells := []string{answer.Query, string(row.Match), row.Scheme, row.URI, row.Notation, row.Label, row.Matched, deprecated, row.successors()}
		for i := range cells {
			cells[i] = sheet.Defuse(cells[i])
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	return nil
}

// printColumns aligns rows by their width on a terminal, where a Chinese character takes two cells.
func printColumns(w io.Writer, rows [][]string) error {
	const widest = 40 // one long cell is not to push every row aside
	var widths []int
	for _, row := range rows {
		for i := range row {
			if row[i] = printable.Line(row[i]); i == len(widths) {
				widths = append(widths, 0)
			}
			if width := ansi.StringWidth(row[i]); width <= widest {
				widths[i] = max(widths[i], width)
			}
		}
	}
	var text strings.Builder
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			line += cell + strings.Repeat(" ", max(widths[i]-ansi.StringWidth(cell), 0)+2)
		}
		fmt.Fprintln(&text, strings.TrimRight(line, " "))
	}
	_, err := io.WriteString(w, text.String())
	return err
}
