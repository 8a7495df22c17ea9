package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"winnow/internal/printable"
	"winnow/internal/sheet"
	"winnow/suggest"
)

// A resultPrinter renders results, on any goroutine, and writes them one after another.
type resultPrinter struct {
	render                    func(*suggest.Document, *suggest.Result) ([]byte, error)
	opening, between, closing string
	started                   bool
}

func newResultPrinter(format string, several bool) *resultPrinter {
	switch {
	case format == "jsonl":
		return &resultPrinter{render: renderJSON("")}
	case format == "json" && several:
		return &resultPrinter{render: renderJSON("  "), opening: "[", between: ",", closing: "]\n"}
	case format == "json":
		return &resultPrinter{render: renderJSON("  ")}
	case format == "csv":
		return &resultPrinter{render: renderCSV, opening: "id,field,scheme,uri,notation,label,score,evidence\n"}
	case several:
		return &resultPrinter{render: renderHeadedText, between: "\n"}
	}
	return &resultPrinter{render: renderText}
}

func (p *resultPrinter) write(w io.Writer, rendered []byte) error {
	lead := p.between
	if !p.started {
		lead, p.started = p.opening, true
	}
	if _, err := io.WriteString(w, lead); err != nil {
		return err
	}
	_, err := w.Write(rendered)
	return err
}

// finish closes what was opened. A failure before the first result prints nothing.
func (p *resultPrinter) finish(w io.Writer, succeeded bool) error {
	if !p.started && (!succeeded || p.write(w, nil) != nil) {
		return nil
	}
	_, err := io.WriteString(w, p.closing)
	return err
}

func renderJSON(indent string) func(*suggest.Document, *suggest.Result) ([]byte, error) {
	return func(_ *suggest.Document, result *suggest.Result) ([]byte, error) {
		var out bytes.Buffer
		encoder := json.NewEncoder(&out)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", indent)
		err := encoder.Encode(result)
		return out.Bytes(), err
	}
}

type resultList struct {
	field, heading string
	suggestions    []suggest.Suggestion
}

func listsOf(r *suggest.Result) []resultList {
	return []resultList{
		{"descriptor", "Descriptors", r.Descriptors}, {"category", "Categories", r.Categories},
		{"place", "Places", r.Places}, {"country", "Countries", r.Countries},
		{"period", "Periods", r.Periods}, {"language", "Language", r.Languages},
	}
}

// because says in a few words what a suggestion rests on.
func because(s *suggest.Suggestion) string {
	const most, longest = 3, 40
	var reasons []string
	for i, e := range s.Evidence {
		reason := ansi.Truncate(strings.Join(strings.Fields(printable.Line(e.Text)), " "), longest, "…")
		switch {
		case e.Kind == suggest.EvidenceMatch:
			reason = `"` + reason + `"`
		case i == 0 || s.Evidence[i-1].Kind != e.Kind:
			reason = "from " + reason
		}
		if len(reasons) < most && !slices.ContainsFunc(reasons, func(r string) bool { return strings.EqualFold(r, reason) }) {
			reasons = append(reasons, reason)
		}
	}
	return strings.Join(reasons, ", ")
}

func renderCSV(_ *suggest.Document, result *suggest.Result) ([]byte, error) {
	var rows [][]string
	for _, list := range listsOf(result) {
		for _, s := range list.suggestions {
			row := []string{result.ID, list.field, s.Scheme, s.URI, s.Notation, s.Label, strconv.FormatFloat(s.Score, 'f', 3, 64), because(&s)}
			for i := range row {
				row[i] = sheet.Defuse(row[i])
			}
			rows = append(rows, row)
		}
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(rows)
	return out.Bytes(), err
}

func renderHeadedText(document *suggest.Document, result *suggest.Result) ([]byte, error) {
	heading := "== " + result.ID
	if len(document.Titles) > 0 {
		heading += "  " + document.Titles[0].Value
	}
	text, err := renderText(document, result)
	return append([]byte(printable.Line(strings.TrimSpace(heading))+"\n"), text...), err
}

func renderText(_ *suggest.Document, result *suggest.Result) ([]byte, error) {
	const widestLabel = 44
	codeOf := func(s *suggest.Suggestion) string { return printable.Line(cmp.Or(s.Notation, path.Base(s.URI))) }
	codeWidth, labelWidth := 0, 0
	for _, list := range listsOf(result) {
		for _, s := range list.suggestions {
			codeWidth, labelWidth = max(codeWidth, ansi.StringWidth(codeOf(&s))), max(labelWidth, ansi.StringWidth(s.Label))
		}
	}
	pad := func(s string, width int) string { return s + strings.Repeat(" ", max(width-ansi.StringWidth(s), 0)) }
	var out bytes.Buffer
	for _, list := range listsOf(result) {
		if len(list.suggestions) > 0 {
			fmt.Fprintln(&out, list.heading)
		}
		for _, s := range list.suggestions {
			fmt.Fprintf(&out, "  %.2f  %s  %s  %s\n",
				s.Score, pad(codeOf(&s), codeWidth), pad(printable.Line(s.Label), min(labelWidth, widestLabel)), because(&s))
		}
	}
	if out.Len() == 0 {
		out.WriteString("No suggestions.\n")
	}
	return out.Bytes(), nil
}
