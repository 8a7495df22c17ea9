// Package batch is a file of records while an indexer works through it. It has no terminal code.
//
// The file as it was opened is the base, and a private copy of it is kept in the home. Each key
// adds a step to one record's work and commits it to the store of decisions. Saving writes the base
// with every record's edit, so undo works across a save and gives back the very same bytes.
//
// The user's file stays the truth. When it is opened again and is no longer the base, it becomes
// the base: steps that were saved are dropped, and the others are replayed on the records that they
// were made on, wherever those now stand (resume.go).
//
// This package is winnow's own, and no part of its stable Go API.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"winnow/indexing"
	"winnow/indexing/decisions"
	"winnow/record"
	"winnow/record/recordfile"
	"winnow/suggest"
	"winnow/vocab"
)

// DefaultThreshold is the lowest at which the descriptors taken are, together, more often right than
// wrong. At [suggest.Confident] nearly half of all records would get none.
const DefaultThreshold = 0.35

// A Suggester is a [suggest.Suggester].
type Suggester interface {
	Suggest(suggest.Document, suggest.Options) (suggest.Result, error)
}

// Options adjust a batch. The zero value saves in place.
type Options struct {
	// Output is the file to save to, in place of the one that is read.
	Output  string
	Records recordfile.Options
	// Scheme is the vocabulary to suggest from, and LabelLang the language of its labels. The
	// default is AGROVOC, in the language of the labels that each record has.
	Scheme, LabelLang string
	// Threshold is the score from which a suggestion counts as confident; 0 means [DefaultThreshold].
	Threshold float64
	// Practice is a folder that takes all that would be kept in the library's home, so that nothing
	// is learnt from the batch.
	Practice string
}

// A Batch is not safe for concurrent use.
type Batch struct {
	lib       *vocab.Library
	indexer   *indexing.Indexer
	suggester Suggester
	opts      Options
	store     *decisions.Store
	claim     *claim

	// name and targetName are the paths that are read and written, as the user gave them.
	name, targetName string
	file             *recordfile.File
	records          []*record.Record // without the deleted ones
	hasCopy          bool

	progress decisions.Batch
	works    []*decisions.Work
	workAt   map[int]*decisions.Work // by position
	digests  map[int]string          // of the edit at each position that has one
	serial   int
	undone   []undoneStep
	// unkept holds the changes that the store has not taken yet, and keepErr says why.
	unkept  map[*decisions.Work]*decisions.Judgement
	keepErr error

	index    int
	sheet    *sheet
	listed   int
	excluded []suggest.Exclusion
	notices  []string
	sitting  sitting
}

// Open reads the file at path and restores the decisions on it. Close the batch to let another desk have it.
func Open(ctx context.Context, path string, lib *vocab.Library, suggester Suggester, opts Options) (*Batch, error) {
	opts.Threshold = cmp.Or(opts.Threshold, DefaultThreshold)
	b := &Batch{
		lib: lib, suggester: suggester, opts: opts, name: path, targetName: cmp.Or(opts.Output, path), listed: defaultListed,
		workAt: map[int]*decisions.Work{}, digests: map[int]string{}, unkept: map[*decisions.Work]*decisions.Judgement{},
		sitting: sitting{records: map[int]*visit{}},
	}
	if err := b.open(ctx); err != nil {
		return nil, errors.Join(err, b.release())
	}
	return b, nil
}

func (b *Batch) open(ctx context.Context) (err error) {
	if _, err := b.suggester.Suggest(suggest.Document{}, suggest.Options{Scheme: b.opts.Scheme, LabelLang: b.opts.LabelLang}); err != nil {
		return err
	}
	if b.indexer, err = indexing.New(b.lib, indexing.Options{LabelLang: b.opts.LabelLang}); err != nil {
		return err
	}
	if info, err := os.Stat(b.name); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a plain file, so terms cannot be saved in it: give a file of records, or make one with `winnow convert`", b.name)
	}
	if b.file, err = recordfile.Open(b.name, b.opts.Records); err != nil {
		return err
	}
	if b.progress.File, err = realPath(b.name); err != nil {
		return err
	}
	if b.progress.Output, err = b.outputPath(b.targetName); err != nil {
		return err
	}
	if b.store, err = decisions.Open(b.home()); err != nil {
		return err
	}
	if b.claim, err = b.claimFile(targetOf(b.progress)); errors.Is(err, ErrInUse) {
		return fmt.Errorf("%s %w: close that one, or save this one's work elsewhere with -o OUT", b.targetName, err)
	} else if err != nil {
		return err
	}
	if err := b.resume(ctx); err != nil {
		return err
	}
	b.noteLimits()
	b.show(b.indexAt(b.progress.Position))
	return nil
}

func (b *Batch) home() string { return cmp.Or(b.opts.Practice, b.lib.Home()) }

func (b *Batch) read(ctx context.Context, file *recordfile.File) error {
	for rec, err := range file.Records(ctx) {
		if err != nil {
			return err
		}
		if !rec.Deleted {
			b.records = append(b.records, rec)
		}
	}
	if len(b.records) == 0 {
		return fmt.Errorf("%s has no records to index: give a file that has some", b.name)
	}
	return nil
}

// noteLimits tells at the start what would otherwise come as a surprise at the end.
func (b *Batch) noteLimits() {
	if b.progress.Output == "" && isReadOnly(b.progress.File) {
		b.notice("%s is read-only, so saving will ask for another name.", b.name)
	}
	var lacking []string
	var why error
	for _, field := range indexing.Fields() {
		if err := b.file.Holds(field); err != nil {
			lacking, why = append(lacking, string(field)), cmp.Or(why, err)
		}
	}
	if why != nil {
		b.notice("No suggestions for %s: %v.", strings.Join(lacking, ", "), why)
	}
}

func (b *Batch) notice(format string, args ...any) {
	b.notices = append(b.notices, fmt.Sprintf(format, args...))
}

// Notices returns what the indexer should know on opening the batch.
func (b *Batch) Notices() []string { return b.notices }

// Close ends the work without saving. The decisions stay in the store.
func (b *Batch) Close() error {
	b.keep()
	// The copy is all that is left of the base once the file has been saved in place.
	if b.progress.InFile.Hash == b.progress.Base || !b.Unsaved() {
		os.Remove(b.copyPath())
	}
	return b.release()
}

func (b *Batch) release() error {
	b.claim.release()
	if b.store == nil {
		return nil
	}
	return b.store.Close()
}

// keep commits the progress and all changed work. What the store cannot take now is tried again next time.
func (b *Batch) keep() {
	changes := make([]decisions.Change, 0, len(b.unkept))
	for _, work := range b.works {
		if judgement, ok := b.unkept[work]; ok {
			changes = append(changes, decisions.Change{Work: work, Judgement: judgement})
		}
	}
	if b.keepErr = b.store.Keep(context.Background(), &b.progress, changes); b.keepErr == nil {
		clear(b.unkept)
	}
}

// touch marks work as changed in a way that leaves its verdicts as they were.
func (b *Batch) touch(work *decisions.Work) {
	if _, ok := b.unkept[work]; !ok {
		b.unkept[work] = nil
	}
}

// KeepErr says why the latest decisions are only in memory, or is nil if all are in the store.
func (b *Batch) KeepErr() error { return b.keepErr }

// Library returns the vocabularies that the batch is indexed with.
func (b *Batch) Library() *vocab.Library { return b.lib }

// Target returns the name of the file that Save writes.
func (b *Batch) Target() string { return b.targetName }
