package batch

import (
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"winnow/indexing/decisions"
	"winnow/internal/safefile"
	"winnow/record"
	"winnow/record/recordfile"
)

// ErrChanged is wrapped by the error for a file that is no longer as the desk read or wrote it.
var ErrChanged = errors.New("has been changed or removed by someone else")

// A RecordError says that the file cannot hold what was decided on one record. Nothing was saved.
type RecordError struct {
	Index int
	Err   error
}

func (e *RecordError) Error() string {
	return fmt.Sprintf("not saved, because record %d cannot be written: %v; take that change back and save again", e.Index+1, e.Err)
}

func (e *RecordError) Unwrap() error { return e.Err }

// Unsaved reports whether Save would change the file.
func (b *Batch) Unsaved() bool { return isUnsaved(&b.progress) }

func isUnsaved(batch *decisions.Batch) bool { return batch.Edits != written(batch).Edits }

// written returns what the batch knows its target to hold.
func written(batch *decisions.Batch) *decisions.Content {
	if batch.Output != "" {
		return &batch.InOutput
	}
	return &batch.InFile
}

// Save writes every decision to the target, or leaves it as it was. The first save in place keeps
// the original beside the file.
func (b *Batch) Save(ctx context.Context) error {
	inPlace := b.progress.Output == ""
	if inPlace && !b.Unsaved() {
		return nil
	}
	if err := b.checkTarget(); err != nil {
		return err
	}
	if isReadOnly(targetOf(b.progress)) {
		return fmt.Errorf("%s is read-only: make it writable, or save to another file", b.targetName)
	}
	base, err := b.base()
	if err != nil {
		return err
	}
	if inPlace && b.progress.Backup == "" {
		if b.progress.Backup, err = b.backUp(); err != nil {
			return err
		}
	}
	err = safefile.Write(targetOf(b.progress), func(w io.Writer) error {
		hash := sha256.New()
		if err := b.write(ctx, base, io.MultiWriter(w, hash)); err != nil {
			return err
		}
		b.progress.Writing = decisions.Content{Hash: hex.EncodeToString(hash.Sum(nil)), Edits: b.progress.Edits}
		b.keep()
		return b.checkTarget()
	})
	if err == nil {
		b.noteWritten()
	}
	b.progress.Writing = decisions.Content{}
	b.keep()
	return err
}

// SaveAs saves to a new file, which is the target from then on. It replaces no other file.
func (b *Batch) SaveAs(ctx context.Context, name string) error {
	output, err := b.outputPath(name)
	switch {
	case err != nil:
		return err
	case output == b.progress.Output:
		return b.Save(ctx)
	case output != "":
		if hash, err := hashOf(output); err != nil || hash != "" {
			return fmt.Errorf("%s exists already: choose another name", name)
		}
	}
	earlier, earlierName := b.progress, b.targetName
	moved := earlier
	moved.Output, moved.InOutput = output, decisions.Content{}
	claim, err := b.claimFile(targetOf(moved))
	if err != nil {
		return fmt.Errorf("%s %w: choose another name", name, err)
	}
	b.progress, b.targetName = moved, name
	if err = b.Save(ctx); err != nil {
		b.progress, b.targetName = earlier, earlierName
	} else {
		b.claim, claim = claim, b.claim
	}
	b.keep()
	claim.release()
	return err
}

// SpareName proposes a free name for SaveAs.
func (b *Batch) SpareName() string {
	folder, file := filepath.Split(b.name)
	stem, extensions := file, ""
	if dot := strings.LastIndex(strings.TrimSuffix(file, ".gz"), "."); dot > 0 {
		stem, extensions = file[:dot], file[dot:]
	}
	name := folder + stem + "-indexed" + extensions
	for n := 2; exists(name); n++ {
		name = fmt.Sprint(folder, stem, "-indexed-", n, extensions)
	}
	return name
}

func (b *Batch) checkTarget() error {
	hash, err := hashOf(targetOf(b.progress))
	switch {
	case err != nil:
		return fmt.Errorf("%w: save to another file", err)
	case hash == written(&b.progress).Hash, hash == "" && b.progress.Output != "":
		return nil
	case b.progress.Output != "":
		return fmt.Errorf("%s %w, and was left alone: save to another file", b.targetName, ErrChanged)
	}
	return fmt.Errorf("%s %w, and was left alone: save to another file, or leave without saving and open it again to carry your decisions into it",
		b.targetName, ErrChanged)
}

func (b *Batch) write(ctx context.Context, base *recordfile.File, w io.Writer) error {
	finish := func() error { return nil }
	if strings.EqualFold(filepath.Ext(b.targetName), ".gz") {
		zipped := gzip.NewWriter(w)
		w, finish = zipped, zipped.Close
	}
	var refusal error
	err := base.Rewrite(ctx, w, func(rec *record.Record) (record.Edit, error) {
		if work := b.workAt[rec.Position]; work != nil {
			return work.Edit, nil
		}
		return record.Edit{}, nil
	}, func(rec *record.Record, err error) {
		if err != nil && refusal == nil && b.digests[rec.Position] != "" {
			refusal = &RecordError{b.indexAt(rec.Position), err}
		}
	})
	if err != nil {
		return err
	}
	if refusal != nil {
		return refusal
	}
	return finish()
}

// noteWritten records that the target holds the content that was being written.
func (b *Batch) noteWritten() {
	*written(&b.progress) = b.progress.Writing
	b.sitting.saved = true
	if b.progress.Output != "" {
		return
	}
	for position, work := range b.workAt {
		if len(work.Steps)+len(work.InFile) > 0 {
			work.InFile, work.InFileEdit = slices.Clone(work.Steps), b.digests[position]
			b.touch(work)
		}
	}
}

// noteEdit updates the digest of one record's edit. Call digestEdits afterwards.
func (b *Batch) noteEdit(work *decisions.Work) {
	if b.digests[work.Position] = editDigest(work.Edit); work.Edit.IsZero() {
		delete(b.digests, work.Position)
	}
}

func (b *Batch) digestEdits() {
	if b.progress.Edits = ""; len(b.digests) == 0 {
		return
	}
	all := []byte(b.progress.Base)
	for _, position := range slices.Sorted(maps.Keys(b.digests)) {
		all = fmt.Append(all, " ", position, b.digests[position])
	}
	b.progress.Edits = digest(string(all))
}

func editDigest(edit record.Edit) string {
	if edit.IsZero() {
		return ""
	}
	text, _ := json.Marshal(edit) // An edit holds only text and finite numbers.
	return digest(string(text))
}
