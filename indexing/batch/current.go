package batch

import (
	"cmp"

	"winnow/indexing"
	"winnow/suggest"
)

// Document returns the text of the current record as it now stands.
func (b *Batch) Document() suggest.Document { return b.sheet.draft.Document() }

// Held lists what the current record now holds.
func (b *Batch) Held() []indexing.Held { return b.sheet.draft.Held() }

// Holds reports whether the current record has the term, in any form.
func (b *Batch) Holds(choice indexing.Choice) bool { return b.sheet.draft.Holds(choice) }

// Primary returns the code of the current record's primary category, if it has one.
func (b *Batch) Primary() string { return b.sheet.draft.Primary() }

// Warnings lists what the indexer should look at in the current record.
func (b *Batch) Warnings() []string {
	warnings := b.sheet.draft.Warnings()
	if problem := cmp.Or(b.sheet.rec.Err, b.sheet.problem); problem != nil {
		warnings = append(warnings, problem.Error())
	}
	return warnings
}

// Scheme returns the id of the vocabulary that suggestions come from.
func (b *Batch) Scheme() string { return cmp.Or(b.opts.Scheme, "agrovoc") }

// LabelLang returns the language in which terms are shown and written for the current record.
func (b *Batch) LabelLang() string { return b.sheet.draft.LabelLang() }

// SetLabelLang sets the language of the terms shown and accepted from now on. An empty one follows each record.
func (b *Batch) SetLabelLang(lang string) {
	b.opts.LabelLang = lang
	b.show(b.index)
}

// Threshold returns the score from which a suggestion counts as confident.
func (b *Batch) Threshold() float64 { return b.opts.Threshold }

// SetThreshold moves that line.
func (b *Batch) SetThreshold(score float64) {
	b.opts.Threshold = score
	b.rerank()
}
