package tui

import (
	"fmt"
	"path/filepath"
	"strings"

	tea "charm.land/bubbletea/v2"

	"winnow/indexing/decisions"
	"winnow/internal/printable"
)

// statusHeight is the rows for progress, the message and the keys.
const statusHeight = 3

// A hint is a key and what it does here.
type hint struct{ key, does string }

func (d *desk) View() tea.View {
	view := tea.NewView(d.render())
	view.AltScreen = true
	return view
}

func (d *desk) render() string {
	if d.width < leastWidth || d.height < leastHeight {
		text := fmt.Sprintf("The desk needs %d columns and %d rows. Enlarge the window, or press q to save and quit.", leastWidth, leastHeight)
		return strings.Join(wrap(text, d.width), "\n")
	}
	body := d.screen.body(d, d.height-statusHeight)
	// A long message covers the foot of the panes, so that nothing in them moves.
	message := d.messageLines()
	var rows []string
	for _, line := range body[:len(body)-len(message)+1] {
		rows = append(rows, line.text)
	}
	rows = append(append(append(rows, d.progressLine()), message...), d.hintLine())
	return strings.Join(rows, "\n")
}

func (d *desk) progressLine() string {
	b := d.batch
	progress := fmt.Sprintf(" record %d of %d · %d done", b.Index()+1, b.Len(), b.Count(decisions.Done))
	if flagged := b.Count(decisions.Flagged); flagged > 0 {
		progress += fmt.Sprintf(" · %d flagged", flagged)
	}
	saved := "no changes"
	if b.Unsaved() {
		saved = "● unsaved"
	} else if b.Summary().Saved {
		saved = "saved"
	}
	about := fmt.Sprintf("%s · labels %s", filepath.Base(b.Target()), b.LabelLang())
	about = strings.TrimRight(fit(printable.Line(about), d.width-widthOf(progress+saved)-7), " ")
	return selected.Render(spread(progress, about+" · "+saved+" ", d.width))
}

// messageLines answers the last key, or else tells what needs looking at.
func (d *desk) messageLines() []string {
	text, style, most := d.message, plain, 1
	switch warnings := d.main.warnings; {
	case d.failed:
		text, style, most = "✗ "+text, bad, 5
	case d.batch.KeepErr() != nil:
		text, style, most = "! Decisions are not being stored, so save often: "+d.batch.KeepErr().Error(), bad, 4
	case text == "" && len(warnings) > 0 && d.screen == d.main:
		text, style = "! "+strings.Join(warnings, "; "), caution
	case text == "":
		text, style = d.starterNote(), faint
	case d.urgent:
		style, most = caution, d.height/3
	}
	lines := clipped(wrap(printable.Line(text), d.width-2), most)
	if len(lines) == 0 {
		return []string{""}
	}
	for i, part := range lines {
		lines[i] = " " + style.Render(fit(part, d.width-2))
	}
	return lines
}

func (d *desk) starterNote() string {
	if scheme, err := d.batch.Library().Scheme(d.batch.Scheme()); err == nil && scheme.ID() == "agrovoc" && scheme.Embedded() {
		return "Starter descriptors only. For all of AGROVOC: winnow vocab fetch agrovoc"
	}
	return ""
}

// hintLine shows as many keys as fit, and always the last, which leads to help or back.
func (d *desk) hintLine() string {
	hints := d.screen.hints(d)
	render := func(h hint) string { return " " + accent.Render(h.key) + " " + h.does + " " }
	shown, last := "", render(hints[len(hints)-1])
	for _, h := range hints[:len(hints)-1] {
		if widthOf(shown+render(h)+last) > d.width {
			break
		}
		shown += render(h)
	}
	return shown + last
}
