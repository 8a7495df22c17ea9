package indexing

import (
	"winnow/record"
	"winnow/suggest"
)

// Example is a record with its own terms as the answers, for training and evaluation.
func (x *Indexer) Example(rec *record.Record) suggest.Example {
	answers := x.Answers(rec)
	return suggest.Example{
		Document: Document(rec), Descriptors: answers.Descriptors, Categories: answers.Categories,
		Countries: answers.Countries, Languages: answers.Languages,
	}
}
