package tui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"winnow/indexing/decisions"
	"winnow/internal/printable"
	"winnow/internal/words"
)

// listedStates are the states that the list of records can be narrowed to, in the order that Tab takes them.
var listedStates = []decisions.State{decisions.ToDo, decisions.Flagged, decisions.Done}

// recordList lists the batch, narrowed by words and by state.
type recordList struct {
	input textinput.Model
	// state is an index into listedStates, or past its end for all.
	state int
	// folded holds each record's id and title as they are matched, from the first letter typed.
	folded []string
	shown  []int
	cursor cursor
}

func openRecords(d *desk, _ string) {
	l := &recordList{input: newInput("filter › ", ""), state: len(listedStates)}
	l.filter(d)
	d.screen = l
}

func (l *recordList) filter(d *desk) {
	b, wanted := d.batch, strings.Fields(words.Fold(l.input.Value()))
	for i := len(l.folded); len(wanted) > 0 && i < b.Len(); i++ {
		l.folded = append(l.folded, words.Fold(b.Record(i).ID+" "+b.Title(i)))
	}
	number, _ := strconv.Atoi(strings.TrimSpace(l.input.Value()))
	l.shown, l.cursor = nil, cursor{}
	for i := range b.Len() {
		lacksWord := slices.ContainsFunc(wanted, func(word string) bool { return !strings.Contains(l.folded[i], word) })
		if (lacksWord && i+1 != number) || (l.state < len(listedStates) && b.State(i) != listedStates[l.state]) {
			continue
		}
		if i+1 == number || (len(wanted) == 0 && i == b.Index()) {
			l.cursor.at = len(l.shown)
			l.cursor.top = l.cursor.at - d.height/3
		}
		l.shown = append(l.shown, i)
	}
}

func (l *recordList) update(d *desk, msg tea.Msg) (cmd tea.Cmd) {
	switch key := keyOf(msg); {
	case closes(key):
		d.closeScreen()
	case key == "enter" && len(l.shown) > 0:
		d.batch.Go(l.shown[l.cursor.at])
		d.closeScreen()
	case key == "tab":
		l.state = (l.state + 1) % (len(listedStates) + 1)
		l.filter(d)
	case l.cursor.move(key, len(l.shown), false):
	default:
		before := l.input.Value()
		if l.input, cmd = l.input.Update(msg); l.input.Value() != before {
			l.filter(d)
		}
	}
	return cmd
}

func (l *recordList) body(d *desk, height int) []line {
	b, title := d.batch, "All records"
	if l.state < len(listedStates) {
		title = stateName(listedStates[l.state])
	}
	lines := []line{rule(title, fmt.Sprintf("%d of %d", len(l.shown), b.Len()), d.width, true), inputLine(&l.input, d.width)}
	if len(l.shown) == 0 {
		return append(lines, remark("No record matches.", d.width, height-2)...)
	}
	marks := map[decisions.State]mark{decisions.ToDo: {"  to do  ", plain}, decisions.Done: {"✓ done   ", good}, decisions.Flagged: {"! flagged", caution}}
	return append(lines, l.cursor.rows(len(l.shown), d.width, height-2, func(at int) row {
		i := l.shown[at]
		r := row{mark: marks[b.State(i)], label: fmt.Sprintf("%*d  %s", len(strconv.Itoa(b.Len())), i+1, b.Title(i))}
		if b.Record(i).Err != nil {
			r.detail = "cannot be read"
		}
		if d.width >= wideFrom {
			r.note = strings.TrimRight(fit(printable.Line(b.Record(i).ID), 40), " ")
		}
		return r
	})...)
}

func (l *recordList) hints(*desk) []hint {
	return []hint{{"enter", "open"}, {"tab", "to do, flagged, done, all"}, {"type", "words or a number"}, {"esc", "back"}}
}
