package tui

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"winnow/indexing"
	"winnow/internal/printable"
	"winnow/record"
)

func isFaulty(held indexing.Held) bool {
	return held.Status != indexing.Valid && held.Status != indexing.Free
}

func (m *mainScreen) heldPane(d *desk, width, height int) []line {
	active := d.screen == m && m.onHeld
	title, faults := fmt.Sprintf("Record holds %d", len(m.held)), 0
	for _, held := range m.held {
		if isFaulty(held) {
			faults++
		}
	}
	note := "tab"
	if faults > 0 {
		note = fmt.Sprintf("! %d to check · tab", faults)
	}
	lines := []line{rule(title, note, width, active)}
	switch {
	case len(m.held) == 0:
		return append([]line{rule("Record holds", "", width, false)}, remark("No terms yet.", width, height-1)...)
	case active:
		return append(lines, m.heldCursor.rows(len(m.held), width, height-1, func(i int) row { return d.heldRow(m.held[i]) })...)
	case len(m.held) < height:
		for _, held := range m.held {
			lines = append(lines, d.heldRow(held).render(width, false))
		}
		for _, warning := range m.warnings {
			if parts := wrap(printable.Line("! "+warning), width-2); len(lines)+len(parts) <= height {
				for _, part := range parts {
					lines = append(lines, padded(caution.Render(part), width))
				}
			}
		}
	default:
		lines = append(lines, m.heldInBrief(d, width, height-1)...)
	}
	return sized(lines, width, height)
}

func (d *desk) heldRow(held indexing.Held) row {
	// A faulty term is shown as the file has it.
	r := row{mark: mark{"·", plain}, label: cmp.Or(held.Term.Value, held.Term.Label, held.Term.URI), note: string(held.Term.Field)}
	if held.Status == indexing.Valid {
		r.label = d.termName(held.Choice)
	} else if r.label == held.Term.URI {
		r.label = "…/" + path.Base(r.label)
	}
	switch {
	case isFaulty(held):
		r.mark, r.note = mark{"!", caution}, string(held.Status)
	case held.Added:
		r.mark = mark{"+", good}
	case held.Status == indexing.Valid:
		r.mark = mark{"✓", plain}
	case held.Term.Scheme != "":
		r.note = "not checked"
	}
	return r
}

// heldInBrief runs the terms on, where they have no room for a line each. The new and the faulty come first.
func (m *mainScreen) heldInBrief(d *desk, width, height int) []line {
	var urgent, others []string
	for _, held := range m.held {
		r := d.heldRow(held)
		if field := held.Term.Field; field == record.Category || field == record.Country || field == record.Language {
			r.label = cmp.Or(held.Term.Value, r.label)
		}
		if held.Added || isFaulty(held) {
			urgent = append(urgent, r.mark.sign+r.label)
		} else {
			others = append(others, r.label)
		}
	}
	var lines []line
	for _, part := range clipped(wrap(printable.Line(strings.Join(slices.Concat(urgent, others), "; ")), width-2), height) {
		lines = append(lines, padded(part, width))
	}
	return lines
}

// clipped keeps so many lines, with all the rest in the last, for fit to cut short.
func clipped(lines []string, most int) []string {
	if len(lines) <= most || most < 1 {
		return lines
	}
	return append(lines[:most-1:most-1], strings.Join(lines[most-1:min(most+2, len(lines))], " "))
}
