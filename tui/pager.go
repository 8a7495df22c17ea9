package tui

import (
	"slices"

	tea "charm.land/bubbletea/v2"
)

// A pager shows text that only needs reading.
type pager struct {
	title, note string
	content     func(width int) []line
	// scroll.at is the first line in view, and last the furthest that it can be.
	scroll cursor
	last   int
}

func (p *pager) update(d *desk, msg tea.Msg) tea.Cmd {
	key := keyOf(msg)
	if key == "space" {
		key = "pgdown"
	}
	if closes(key) || slices.Contains([]string{"q", "?", "i", "enter"}, key) {
		d.closeScreen()
	}
	p.scroll.move(key, p.last+1, true)
	return nil
}

func (p *pager) body(d *desk, height int) []line {
	lines, note := p.content(d.width), p.note
	p.scroll.page, p.last = height-1, max(len(lines)-height+1, 0)
	if p.scroll.clamp(p.last + 1); p.scroll.at < p.last {
		note = "↓ more"
	}
	return sized(append([]line{rule(p.title, note, d.width, true)}, lines[p.scroll.at:]...), d.width, height)
}

func (p *pager) hints(*desk) []hint {
	if p.last == 0 {
		return []hint{{"esc", "back"}}
	}
	return []hint{{"↑ ↓", "scroll"}, {"esc", "back"}}
}

func openHelp(d *desk, _ string) { d.screen = &pager{title: "Keys", content: helpLines} }

// helpLines sets the keys in two columns where they fit, and then explains the marks.
func helpLines(width int) []line {
	const keyWidth, leastColumn = 9, 40
	columnWidth := width
	if width >= 2*leastColumn {
		columnWidth = min(width/2, 50)
	}
	var left, right []string
	for i, group := range bindings() {
		column := &left
		if i >= 2 && columnWidth < width {
			column = &right
		}
		*column = append(*column, strong.Render(group.title))
		for _, binding := range group.bindings {
			*column = append(*column, accent.Render(fit(binding.name(), keyWidth))+binding.help)
		}
	}
	var lines []line
	for i := range max(len(left), len(right)) {
		text := ""
		if i < len(left) {
			text = left[i]
		}
		if i < len(right) {
			text = fit(text, columnWidth) + right[i]
		}
		lines = append(lines, padded(text, width))
	}
	const marks = "\n[ ] open   [a] confident   [✓] accepted   [+] added by you   [✗] rejected\n" +
		"★ primary category   ↓ lowered, as you often reject it\n" +
		"Held terms: ✓ valid   + new   ! needs checking   · from no loaded vocabulary\n" +
		"BT broader   NT narrower   RT related   UF used for   SN scope note"
	for _, part := range wrap(marks, width-2) {
		lines = append(lines, padded(part, width))
	}
	return lines
}
