package batch

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"winnow/indexing"
	"winnow/indexing/decisions"
	"winnow/record"
	"winnow/record/recordfile"
)

// resume reads the records, and ties the stored work to them.
func (b *Batch) resume(ctx context.Context) error {
	hash, err := hashOf(b.progress.File)
	if err != nil {
		return err
	}
	output := b.progress.Output
	if err := b.recall(ctx); err != nil {
		return err
	}
	if err := b.settleWriting(); err != nil {
		return err
	}
	if b.progress.Output != output {
		b.progress.Output, b.progress.InOutput = output, decisions.Content{}
	}

	file, ours := b.file, hash == b.progress.InFile.Hash
	if ours && hash != b.progress.Base {
		if copied, _ := hashOf(b.copyPath()); copied == b.progress.Base {
			if file, err = recordfile.Open(b.copyPath(), b.opts.Records); err != nil {
				return err
			}
			b.hasCopy = true
		}
	}
	if err := b.read(ctx, file); err != nil {
		return err
	}
	strays := 0
	if !b.hasCopy && (!ours || hash != b.progress.Base) {
		strays = b.rebase(hash, ours)
	}
	if err := b.checkOutput(strays); err != nil {
		return err
	}
	if b.keep(); b.keepErr != nil {
		return b.keepErr
	}
	if !b.hasCopy {
		// If there is no room for the copy, saving tries again.
		if err := b.copyBase(); errors.Is(err, ErrChanged) {
			return fmt.Errorf("%w while it was being read: open it again", err)
		}
	}
	b.noteResumed(strays)
	return nil
}

// recall loads the stored batch for this file and output. Failing that, it takes over unsaved work
// that had nowhere to go, as when a read-only file is opened again with an output.
func (b *Batch) recall(ctx context.Context) error {
	batches, err := b.store.Batches(ctx, b.progress.File)
	if err != nil {
		return err
	}
	output := b.progress.Output
	if i := slices.IndexFunc(batches, func(other decisions.Batch) bool { return other.Output == output }); i >= 0 {
		if err := b.load(ctx, batches[i]); err != nil || len(b.works) > 0 {
			return err
		}
	}
	for _, other := range batches {
		if other.Output == output || other.Edits == "" {
			continue
		}
		if b.isStranded(other) {
			return b.load(ctx, other)
		}
		if other.Output != "" && exists(other.Output) {
			b.notice("Other work on this file goes to %s: continue it with -o.", other.Output)
		}
	}
	return nil
}

func (b *Batch) isStranded(other decisions.Batch) bool {
	if !isUnsaved(&other) || (other.Output != "" && exists(other.Output)) {
		return false
	}
	claim, err := b.claimFile(targetOf(other))
	claim.release()
	return err == nil
}

func (b *Batch) load(ctx context.Context, stored decisions.Batch) (err error) {
	b.progress = stored
	b.works, err = b.store.Works(ctx, stored.ID)
	b.indexWorks()
	return err
}

func (b *Batch) indexWorks() {
	clear(b.workAt)
	clear(b.digests)
	for _, work := range b.works {
		for _, step := range work.Steps {
			b.serial = max(b.serial, step.Serial)
		}
		if work.Position >= 0 {
			b.workAt[work.Position] = work
			b.noteEdit(work)
		}
	}
	b.digestEdits()
}

// settleWriting finds out whether a save that was cut short had replaced its file.
func (b *Batch) settleWriting() error {
	if b.progress.Writing.Hash == "" {
		return nil
	}
	hash, err := hashOf(targetOf(b.progress))
	if hash == b.progress.Writing.Hash {
		b.noteWritten()
	}
	b.progress.Writing, b.sitting.saved = decisions.Content{}, false
	return err
}

// checkOutput refuses an output whose content a save would destroy.
func (b *Batch) checkOutput(strays int) error {
	if b.progress.Output == "" {
		return nil
	}
	hash, err := hashOf(b.progress.Output)
	switch {
	case err != nil:
		return fmt.Errorf("%w: choose another name with -o", err)
	case hash == "" || hash == b.progress.Base:
		b.progress.InOutput = decisions.Content{Hash: hash}
		return nil
	case hash == b.progress.InOutput.Hash && strays == 0:
		return nil
	}
	problem := "exists already"
	if hash == b.progress.InOutput.Hash {
		problem = "holds indexed records that are no longer in " + b.name
	} else if b.progress.InOutput.Hash != "" {
		problem = "has been changed since the desk saved it"
	}
	return fmt.Errorf("%s %s, and is left alone: choose another name with -o, or work on it with `winnow index %[1]s`", b.targetName, problem)
}

// rebase makes the file, as it now is, the base. If the desk wrote it, each record is where it was.
// It returns the number of records that have edits which are not in the file, and are gone from it.
func (b *Batch) rebase(hash string, ours bool) (strays int) {
	var places map[*decisions.Work]*record.Record
	if !ours && len(b.works) > 0 {
		places = locate(b.works, b.records)
	}
	current := b.workAt[b.progress.Position]
	for _, work := range b.works {
		rec := places[work]
		if ours && work.Position >= 0 {
			rec = b.records[b.indexAt(work.Position)]
		}
		switch {
		case rec == nil && work.Position >= 0:
			if work.Position = -1; editDigest(work.Edit) != work.InFileEdit {
				strays++
			}
			b.touch(work)
		case rec == nil, ours && len(work.Steps)+len(work.InFile) == 0:
		default:
			b.carryOver(work, rec, ours)
		}
	}
	if current != nil && current.Position >= 0 {
		b.progress.Position = current.Position
	}
	if b.progress.Base, b.progress.InFile = hash, (decisions.Content{Hash: hash}); !ours {
		b.progress.Backup = ""
	}
	b.indexWorks()
	return strays
}

// carryOver ties work to its record in a new base, which holds whatever was saved in place.
func (b *Batch) carryOver(work *decisions.Work, rec *record.Record, ours bool) {
	wasSaved := work.InFileEdit != ""
	work.Steps, work.Earlier = unsavedSteps(work), work.Verdicts
	for _, step := range work.Steps {
		for _, action := range step.Actions {
			work.Earlier = decisions.Without(work.Earlier, action.Term)
		}
	}
	work.Position, work.InFile, work.InFileEdit, work.Edit = rec.Position, nil, "", record.Edit{}
	if ours && len(work.Steps) == 0 {
		work.Identity = identify(rec, indexing.Document(rec))
		b.touch(work)
		return
	}
	hadTerms := slices.ContainsFunc(work.Verdicts, isPositive)
	b.transcribe(b.replay(rec, work), work)
	if wasSaved && hadTerms && work.State == decisions.Done && !slices.ContainsFunc(work.Verdicts, isPositive) {
		// The saved terms are gone, as when the original has been put back.
		work.State = decisions.ToDo
		b.transcribe(b.replay(rec, work), work)
	}
}

// unsavedSteps returns the steps that lead from the record as it was saved to the record as it was decided.
func unsavedSteps(work *decisions.Work) []decisions.Step {
	if work.InFileEdit != "" && work.InFileEdit == editDigest(work.Edit) {
		return nil
	}
	shared := 0
	for shared < min(len(work.Steps), len(work.InFile)) && slices.Equal(work.Steps[shared].Actions, work.InFile[shared].Actions) {
		shared++
	}
	var steps []decisions.Step
	for _, undone := range slices.Backward(work.InFile[shared:]) {
		step := decisions.Step{Serial: undone.Serial, Before: work.State, Summary: "undid: " + undone.Summary}
		for _, action := range slices.Backward(undone.Actions) {
			if kind, ok := opposite(action.Kind); ok {
				action.Kind = kind
				step.Actions = append(step.Actions, action)
			}
		}
		steps = append(steps, step)
	}
	return append(steps, work.Steps[shared:]...)
}

// opposite returns the action that takes back one whose effect is in the file.
func opposite(kind decisions.ActionKind) (decisions.ActionKind, bool) {
	switch kind {
	case decisions.Accept:
		return decisions.Remove, true
	case decisions.Remove, decisions.Withdraw:
		return decisions.Accept, true
	}
	return "", false
}

func (b *Batch) noteResumed(strays int) {
	if b.Unsaved() {
		b.notice("Restored your decisions; they are not yet saved in %s.", b.targetName)
	}
	if strays > 0 {
		b.notice("%s has changed: %d of the records with unsaved decisions are no longer in it, and those decisions wait for their return.", b.name, strays)
	}
}
