package tui

import (
	"slices"
	"strings"

	"winnow/internal/printable"
)

const (
	leastWidth, leastHeight = 50, 14
	// wideFrom is the width from which the concept and the held terms get a column of their own.
	wideFrom = 132
)

// A line is one row of a pane, exactly as wide as the pane.
type line struct {
	text   string
	isRule bool
}

// rule heads a pane, with a note at its far end if there is room. The title of the pane that takes
// the keys is bold as well as coloured.
func rule(title, note string, width int, active bool) line {
	style := plain
	if active {
		style = accent
	}
	title = strings.TrimRight(fit(printable.Line(title), width-4), " ")
	if note = " " + printable.Line(note) + " ─"; note == "  ─" || widthOf(title)+widthOf(note)+3 > width {
		note = ""
	}
	dashes := strings.Repeat("─", max(width-widthOf(title)-widthOf(note)-3, 0))
	return line{faint.Render("─ ") + style.Render(title) + faint.Render(" "+dashes+note), true}
}

// padded makes a line of styled text, with a margin on each side.
func padded(text string, width int) line { return line{text: " " + fit(text, width-2) + " "} }

// sized cuts or pads a pane to height.
func sized(lines []line, width, height int) []line {
	for len(lines) < height {
		lines = append(lines, line{text: strings.Repeat(" ", width)})
	}
	return lines[:max(height, 0)]
}

// beside joins columns of one height.
func beside(columns ...[]line) []line {
	joints := map[[2]bool]string{{false, false}: "│", {true, false}: "┤", {false, true}: "├", {true, true}: "┼"}
	for rules, joint := range joints {
		joints[rules] = faint.Render(joint)
	}
	joined := slices.Clone(columns[0])
	for _, column := range columns[1:] {
		for y, right := range column {
			joint := joints[[2]bool{joined[y].isRule, right.isRule}]
			if y == 0 {
				joint = faint.Render("┬")
			}
			joined[y] = line{joined[y].text + joint + right.text, right.isRule}
		}
	}
	return joined
}

// columns returns the widths for the record, the list and, in a wide terminal, the side column.
func (d *desk) columns() (text, list, side int) {
	if d.width < wideFrom {
		list = min(d.width/2, 52)
		return d.width - list - 1, list, 0
	}
	list, side = min(d.width*31/100, 64), min(d.width*31/100, 72)
	return d.width - list - side - 2, list, side
}

// arrange lays a list out between the record and the concept that is selected in it. The held
// terms come under the concept in a wide terminal; in a narrow one the list has to make room for them.
func (d *desk) arrange(list []line, subject selection, height int) []line {
	textWidth, _, sideWidth := d.columns()
	if sideWidth == 0 {
		conceptHeight := max(height*2/5, 4)
		left := append(d.text.pane(d, subject, textWidth, height-conceptHeight), d.conceptPane(subject, textWidth, conceptHeight)...)
		return beside(left, list)
	}
	side := append(d.conceptPane(subject, sideWidth, height/2), d.main.heldPane(d, sideWidth, height-height/2)...)
	return beside(d.text.pane(d, subject, textWidth, height), list, side)
}

// A cursor is a place in a list that scrolls.
type cursor struct {
	at, top int
	page    int // the rows that were last in view
}

// move answers the keys that move in any list, and reports whether key was one of them. Letters
// count only where they are not being typed.
func (c *cursor) move(key string, count int, letters bool) bool {
	if len(key) == 1 && !letters {
		return false
	}
	switch key {
	case "up", "k", "ctrl+p":
		c.at--
	case "down", "j", "ctrl+n":
		c.at++
	case "pgup":
		c.at -= max(c.page-1, 1)
	case "pgdown":
		c.at += max(c.page-1, 1)
	case "home", "g":
		c.at = 0
	case "end", "G":
		c.at = count
	default:
		return false
	}
	c.clamp(count)
	return true
}

func (c *cursor) clamp(count int) { c.at = max(min(c.at, count-1), 0) }

// window scrolls no more than it must to show row at, and returns the rows in view.
func (c *cursor) window(at, count, height int) (from, to int) {
	c.page = height
	c.top = max(min(c.top, at, count-height), at-height+1, 0)
	return c.top, min(c.top+height, count)
}

// A row is one entry of a list. Its texts are as they came from a file.
type row struct {
	mark        mark
	label, note string
	// detail follows the label faintly, in whatever room is left.
	detail string
}

func (r row) render(width int, isSelected bool) line {
	label, detail, note := printable.Line(r.label), printable.Line(r.detail), printable.Line(r.note)
	if detail != "" {
		detail = "  " + detail
	}
	sign := r.mark.sign
	if sign != "" {
		sign += " "
	}
	if isSelected {
		return line{text: selected.Render("›" + spread(sign+label+detail, note, width-2) + " ")}
	}
	if note != "" {
		note = faint.Render(note)
	}
	if detail != "" {
		detail = faint.Render(detail)
	}
	return padded(spread(r.mark.style.Render(sign+label)+detail, note, width-2), width)
}

// rows renders the part of a list that is in view.
func (c *cursor) rows(count, width, height int, rowAt func(int) row) []line {
	var lines []line
	from, to := c.window(c.at, count, height)
	for i := from; i < to; i++ {
		lines = append(lines, rowAt(i).render(width, i == c.at))
	}
	return sized(lines, width, height)
}

// remark fills a pane that has nothing to list.
func remark(text string, width, height int) []line {
	var lines []line
	for _, part := range wrap(printable.Line(text), width-2) {
		lines = append(lines, padded(faint.Render(part), width))
	}
	return sized(lines, width, height)
}
