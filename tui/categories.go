package tui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"winnow/indexing"
	"winnow/internal/printable"
	"winnow/record"
	"winnow/vocab"
)

// A tree is a classification whose classes open and close.
type tree struct {
	scheme *vocab.Scheme
	open   map[vocab.Concept]bool
	nodes  []node
	cursor cursor
}

type node struct {
	concept  vocab.Concept
	depth    int
	isBranch bool
}

// openCategories shows the AGRIS categories, or the classification that suggestions come from. It
// starts at the category under the cursor, if there is one.
func openCategories(d *desk, _ string) {
	scheme, err := d.batch.Library().Scheme(d.batch.Scheme())
	if err != nil || scheme.Kind() != vocab.Classification {
		if scheme, err = d.batch.Library().Scheme("asc"); !d.report("", err) {
			return
		}
	}
	t := &tree{scheme: scheme, open: map[vocab.Concept]bool{}}
	choice := d.main.selection(d).choice
	start, ok := d.batch.Concept(choice)
	if ok && choice.Field == record.Category {
		for _, above := range start.Path() {
			t.open[above] = true
		}
	}
	if t.list(start); len(t.nodes) > 0 {
		d.screen = t
	}
}

// list lays out the nodes that are in view, with the cursor on the given concept.
func (t *tree) list(under vocab.Concept) {
	t.nodes = nil
	seen := map[vocab.Concept]bool{}
	var add func(concepts []vocab.Concept, depth int)
	add = func(concepts []vocab.Concept, depth int) {
		slices.SortStableFunc(concepts, func(a, b vocab.Concept) int { return strings.Compare(a.Notation(), b.Notation()) })
		for _, concept := range concepts {
			narrower := concept.Narrower()
			if t.nodes = append(t.nodes, node{concept, depth, len(narrower) > 0}); t.open[concept] && !seen[concept] {
				seen[concept] = true
				add(narrower, depth+1)
			}
		}
	}
	add(t.scheme.Top(), 0)
	t.cursor.at = max(slices.IndexFunc(t.nodes, func(n node) bool { return n.concept == under }), 0)
}

func (t *tree) update(d *desk, msg tea.Msg) tea.Cmd {
	here := t.nodes[t.cursor.at]
	choice := indexing.ChoiceOf(here.concept)
	switch key := keyOf(msg); {
	case closes(key), key == "q", key == "c":
		d.closeScreen()
	case key == "right", key == "l":
		t.setOpen(here.concept, true)
	case key == "left", key == "h":
		t.fold()
	case key == "enter" && here.isBranch:
		t.setOpen(here.concept, !t.open[here.concept])
	case key == "enter":
		d.take(choice, indexing.Choice{})
	case key == "space":
		d.report(d.batch.Toggle(choice))
	case key == "*":
		d.report(d.batch.SetPrimary(choice))
	default:
		t.cursor.move(key, len(t.nodes), true)
	}
	return nil
}

func (t *tree) setOpen(concept vocab.Concept, open bool) {
	t.open[concept] = open
	t.list(concept)
}

// fold closes the class that the cursor is on or in.
func (t *tree) fold() {
	here := t.nodes[t.cursor.at]
	for _, n := range slices.Backward(t.nodes[:t.cursor.at+1]) {
		if n.isBranch && t.open[n.concept] && (n == here || n.depth < here.depth) {
			t.setOpen(n.concept, false)
			return
		}
	}
}

// body gives the tree all the width that the record can spare, for its scope lines.
func (t *tree) body(d *desk, height int) []line {
	const conceptHeight = 4
	width, subject := d.width, selection{choice: indexing.ChoiceOf(t.nodes[t.cursor.at].concept)}
	textWidth, _, side := d.columns()
	if side > 0 {
		width -= textWidth + 1
	}
	lines := []line{rule(t.scheme.Title(), "", width, true)}
	lines = append(lines, t.cursor.rows(len(t.nodes), width, height-1-conceptHeight, func(i int) row { return t.row(d, t.nodes[i]) })...)
	lines = append(lines, rule(d.batch.Name(subject.choice), "", width, false))
	for _, part := range wrap(printable.Line(scopeNote(t.nodes[t.cursor.at].concept, d.batch.LabelLang())), width-2) {
		lines = append(lines, padded(part, width))
	}
	if lines = sized(lines, width, height); side == 0 {
		return lines
	}
	return beside(d.text.pane(d, subject, textWidth, height), lines)
}

func (t *tree) row(d *desk, n node) row {
	choice := indexing.ChoiceOf(n.concept)
	r := row{mark: d.holdingMark(choice), label: d.termName(choice), detail: scopeNote(n.concept, d.batch.LabelLang())}
	if n.isBranch && r.mark.sign == openMark.sign {
		if r.mark = (mark{"▸", strong}); t.open[n.concept] {
			r.mark.sign = "▾"
		}
	}
	r.mark.sign = strings.Repeat("  ", n.depth) + r.mark.sign
	return r
}

func (t *tree) hints(*desk) []hint {
	if t.nodes[t.cursor.at].isBranch {
		return []hint{{"→", "open"}, {"←", "close"}, {"↑ ↓", "move"}, {"esc", "back"}}
	}
	return []hint{{"enter", "add"}, {"space", "add or take back"}, {"*", "primary"}, {"←", "close"}, {"esc", "back"}}
}
