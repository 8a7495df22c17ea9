package tui

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"winnow/indexing"
	"winnow/indexing/batch"
	"winnow/indexing/decisions"
	"winnow/record"
)

// A binding is a key of the main screen, with its line in the help.
type binding struct {
	keys []string
	// shown is how the help writes the keys, where that is not simply the first.
	shown string
	help  string
	do    func(d *desk, key string)
}

func (b binding) name() string { return cmp.Or(b.shown, b.keys[0]) }

type bindingGroup struct {
	title    string
	bindings []binding
}

func keys(names ...string) []string { return names }

func bindings() []bindingGroup {
	return []bindingGroup{
		{"Decide", []binding{
			{keys("space"), "", "accept, or take back", onSelection(toggle)},
			{keys("x"), "", "reject; remove a held term", onSelection(reject)},
			{keys("a"), "", "accept all marked [a]", acceptConfident},
			{keys("-", "+", "="), "- +", "mark more, or fewer, as [a]", moveThreshold},
			{keys("s", "enter", "right"), "s →", "swap for a term near it", onSelection(openWalk)},
			{keys("*"), "", "make it the primary category", onSelection(setPrimary)},
			{keys("r"), "", "repair a held term", repair},
			{keys("X"), "", "never suggest this again", onSelection(openExclude)},
			{keys("u"), "", "undo", func(d *desk, _ string) { d.report(d.batch.Undo()) }},
			{keys("U", "ctrl+r"), "U ctrl+r", "redo", func(d *desk, _ string) { d.report(d.batch.Redo()) }},
		}},
		{"Add", []binding{
			{keys("/"), "", "search all vocabularies", openSearch},
			{keys("c"), "", "browse the categories", openCategories},
			{keys("w"), "", "add a free keyword", askTerm(record.Keyword, "Keyword", "A word or phrase from no vocabulary.")},
			{keys("y"), "", "add a period", askTerm(record.Period, "Period", "A year or a range of years, such as 2015 or 2015/2019.")},
			{keys("t", "e"), "t e", "edit the title, the abstract", openEditor},
			{keys("m"), "", "more suggestions, or fewer", func(d *desk, _ string) { d.main.toggleMore(d) }},
			{keys("L"), "", "choose the label language", openLanguages},
		}},
		{"Move", []binding{
			{keys("up", "down", "j", "k"), "↑ ↓ j k", "move in the list", moveCursor},
			{keys("g", "G", "home", "end"), "g G", "top, bottom of the list", moveCursor},
			{keys("tab", "shift+tab"), "", "suggestions or held terms", func(d *desk, _ string) { d.main.switchPane(d) }},
			{keys("J", "K", "pgdown", "pgup"), "J K", "scroll the record (or PgDn)", func(d *desk, key string) { d.text.scroll(key) }},
			{keys("i"), "", "read the concept in full", onSelection(openConcept)},
		}},
		{"Batch", []binding{
			{keys("n"), "", "next record (done if decided)", next},
			{keys("p"), "", "previous record", previous},
			{keys("N"), "", "next unfinished record", nextUnfinished},
			{keys("b"), "", "list and filter the records", openRecords},
			{keys("d"), "", "mark as done, or to do", markAs(decisions.Done)},
			{keys("f"), "", "flag for later, or unflag", markAs(decisions.Flagged)},
			{keys("ctrl+s"), "", "save", func(d *desk, _ string) { d.save(false) }},
			{keys("S"), "", "save to another file", func(d *desk, _ string) { d.askWhereToSave(nil, false) }},
			{keys("q"), "", "save and quit", func(d *desk, _ string) { d.save(true) }},
			{keys("ctrl+c"), "", "quit unsaved; decisions stay", func(d *desk, _ string) { d.leaving = true }},
			{keys("?"), "", "this help", openHelp},
		}},
	}
}

// onSelection adapts an action that needs a term under the cursor.
func onSelection(do func(*desk, selection)) func(*desk, string) {
	return func(d *desk, _ string) {
		if subject := d.main.selection(d); subject.isEmpty() {
			d.refuse("no term is selected: / searches for one")
		} else {
			do(d, subject)
		}
	}
}

func toggle(d *desk, subject selection) {
	if subject.held != nil && !subject.held.Added {
		d.refuse("this came with the record: x removes it")
		return
	}
	d.report(d.batch.Toggle(subject.choice))
}

func reject(d *desk, subject selection) {
	if subject.held != nil {
		d.report(d.batch.Remove(subject.choice))
		return
	}
	d.report(d.batch.Reject(subject.choice))
}

func setPrimary(d *desk, subject selection) { d.report(d.batch.SetPrimary(subject.choice)) }

func acceptConfident(d *desk, _ string) {
	if summary, err := d.batch.AcceptConfident(); errors.Is(err, batch.ErrNothingConfident) {
		d.message = fmt.Sprintf("nothing is marked [a]: space accepts one term, and - lowers the line from %s", percent(d.batch.Threshold()))
	} else {
		d.report(summary, err)
	}
}

func moveThreshold(d *desk, key string) {
	const steps = 20
	step := math.Round(d.batch.Threshold()*steps) + 1
	if key == "-" {
		step -= 2
	}
	d.batch.SetThreshold(min(max(step, 1), steps) / steps)
	d.message = "a accepts suggestions from " + percent(d.batch.Threshold())
}

// repair mends the held term under the cursor, or from the suggestions the first that needs it.
// One that is only a guess is shown before it is made.
func repair(d *desk, _ string) {
	if subject := d.main.selection(d); subject.held != nil {
		if subject.held.Repair == nil {
			d.refuse("there is no repair for this term: s swaps it, and x removes it")
			return
		}
		d.report(d.batch.Repair(*subject.held))
		return
	}
	for i, held := range d.main.held {
		switch {
		case held.Repair == nil:
			continue
		case held.Certain:
			d.report(d.batch.Repair(held))
		default:
			d.main.onHeld, d.main.heldCursor.at = true, i
			d.message = "this repair is a guess: r again makes it " + repairName(held)
		}
		return
	}
	d.message = "no held term has a repair"
}

func repairName(held indexing.Held) string {
	if held.Status == indexing.Repeated {
		return "single"
	}
	name := cmp.Or(held.Repair.Value, held.Repair.URI)
	if held.Repair.Field != held.Term.Field {
		return fmt.Sprintf("the %s %s", held.Repair.Field, name)
	}
	return name
}

func moveCursor(d *desk, key string) {
	if d.main.onHeld {
		d.main.heldCursor.move(key, len(d.main.held), true)
	} else {
		d.main.cursor.move(key, len(d.batch.Offers()), true)
		d.main.pin(d)
	}
}

func next(d *desk, _ string) {
	d.batch.Finish()
	if d.batch.Go(d.batch.Index() + 1) {
		return
	}
	d.message = "this is the last record: q saves and quits"
	if _, ok := d.batch.NextUnfinished(); ok {
		d.message += ", and N goes to the next unfinished one"
	}
}

func previous(d *desk, _ string) {
	if !d.batch.Go(d.batch.Index() - 1) {
		d.message = "this is the first record"
	}
}

func nextUnfinished(d *desk, _ string) {
	d.batch.Finish()
	if i, ok := d.batch.NextUnfinished(); ok {
		d.batch.Go(i)
	} else {
		d.message = "every other record is done: q saves and quits"
	}
}

func markAs(state decisions.State) func(*desk, string) {
	return func(d *desk, _ string) { d.message = d.batch.Mark(state) }
}
