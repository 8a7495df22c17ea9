package batch

import (
	"errors"

	"winnow/indexing/decisions"
)

// An undoneStep is one that Redo can make again.
type undoneStep struct {
	decisions.Step
	work  *decisions.Work
	after decisions.State
}

// addStep appends a step to the current record's work.
func (b *Batch) addStep(summary string, actions []decisions.Action) *decisions.Work {
	work := b.workAt[b.progress.Position]
	if work == nil {
		work = &decisions.Work{Number: len(b.works) + 1, Position: b.progress.Position}
		b.works, b.workAt[work.Position] = append(b.works, work), work
	}
	b.serial++
	work.Steps = append(work.Steps, decisions.Step{Serial: b.serial, Actions: actions, Before: work.State, Summary: summary})
	return work
}

// commit stores the current record's work as its sheet now has it.
func (b *Batch) commit(work *decisions.Work, state decisions.State) {
	b.sitting.start(b.index, work)
	work.State = state
	b.transcribe(b.sheet, work)
	b.noteEdit(work)
	b.digestEdits()
	b.keep()
}

// Undo takes back the latest step, saved or not, and goes to its record.
func (b *Batch) Undo() (string, error) {
	var latest undoneStep
	for _, work := range b.workAt {
		if n := len(work.Steps); n > 0 && work.Steps[n-1].Serial > latest.Serial {
			latest = undoneStep{work.Steps[n-1], work, work.State}
		}
	}
	if latest.work == nil {
		return "", errors.New("nothing to undo")
	}
	if err := b.setExclusions(latest.Actions, false); err != nil {
		return "", err
	}
	b.undone = append(b.undone, latest)
	latest.work.Steps = latest.work.Steps[:len(latest.work.Steps)-1]
	b.revisit(latest, latest.Before)
	return "undone: " + latest.Summary, nil
}

// Redo makes the step that was last undone again.
func (b *Batch) Redo() (string, error) {
	if len(b.undone) == 0 {
		return "", errors.New("nothing to redo")
	}
	last := b.undone[len(b.undone)-1]
	if err := b.setExclusions(last.Actions, true); err != nil {
		return "", err
	}
	b.undone = b.undone[:len(b.undone)-1]
	last.work.Steps = append(last.work.Steps, last.Step)
	b.revisit(last, last.after)
	return "redone: " + last.Summary, nil
}

// revisit shows and stores a record whose steps have changed.
func (b *Batch) revisit(step undoneStep, state decisions.State) {
	if index := b.indexAt(step.work.Position); index != b.index {
		b.show(index)
	} else {
		earlier := b.sheet
		b.sheet = b.replay(earlier.rec, step.work)
		b.sheet.offers, b.sheet.pinned = earlier.offers, earlier.pinned
	}
	b.commit(step.work, state)
	b.relist(step.Actions)
}
