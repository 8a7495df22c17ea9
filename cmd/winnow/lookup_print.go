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
	"winnow/vocab/vocabjson"
)

// codeOf is what to type to get the concept again, or "" if that is its label.
func codeOf(r vocabjson.Ref) string {
	if code := cmp.Or(r.Notation, r.ID); !strings.EqualFold(code, r.Label) {
		return code
	}
	return ""
}

// phraseOf says what matched as a thesaurus would: "corn: use maize".
func phraseOf(r vocabjson.Hit) string {
	phrase, matched := r.Label, r.Matched
	if r.MatchedLang != "" && r.MatchedLang != r.Lang {
		matched += " [" + r.MatchedLang + "]"
	}
	switch {
	case r.Matched == r.Label, r.Matched == r.URI, r.Matched == codeOf(r.Ref):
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
		phrase += ": use " + successorsOf(r)
	}
	return phrase
}

func successorsOf(r vocabjson.Hit) string {
	var labels []string
	for _, successor := range r.ReplacedBy {
		labels = append(labels, successor.Label)
	}
	return strings.Join(labels, "; ")
}

func printHits(a *app, answer vocabjson.Hits, format string) error {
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
		rows = append(rows, []string{row.Scheme, codeOf(row.Ref), string(row.Match), phraseOf(row)})
	}
	return printColumns(a.out, rows)
}

// A listPrinter prints the answers to a list of queries. CSV is written as they come.
type listPrinter struct {
	add    func(vocabjson.Hits) error
	finish func() error
}

func newListPrinter(a *app, format string) listPrinter {
	switch format {
	case "json":
		list := struct {
			Queries []vocabjson.Hits `json:"queries"`
		}{[]vocabjson.Hits{}}
		return listPrinter{
			func(answer vocabjson.Hits) error { list.Queries = append(list.Queries, answer); return nil },
			func() error { return a.printJSON(list) },
		}
	case "csv":
		out := csv.NewWriter(a.out)
		_ = out.Write([]string{"query", "match", "scheme", "uri", "notation", "label", "matched", "deprecated", "replaced_by"})
		return listPrinter{
			func(answer vocabjson.Hits) error { return writeHits(out, answer) },
			func() error { out.Flush(); return out.Error() },
		}
	}
	var rows [][]string
	return listPrinter{
		func(answer vocabjson.Hits) error {
			for _, row := range rowsOrNone(answer) {
				rows = append(rows, []string{answer.Query, row.Scheme, codeOf(row.Ref), string(row.Match), phraseOf(row)})
			}
			return nil
		},
		func() error { return printColumns(a.out, rows) },
	}
}

func rowsOrNone(answer vocabjson.Hits) []vocabjson.Hit {
	switch {
	case len(answer.Results) > 0:
		return answer.Results
	case answer.Query == "":
		return []vocabjson.Hit{{}}
	}
	return []vocabjson.Hit{{Match: "none"}}
}

func writeHits(out *csv.Writer, answer vocabjson.Hits) error {
	for _, row := range rowsOrNone(answer) {
		deprecated := ""
		if row.Deprecated {
			deprecated = "yes"
		}
		cells := []string{answer.Query, string(row.Match), row.Scheme, row.URI, row.Notation, row.Label, row.Matched, deprecated, successorsOf(row)}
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
