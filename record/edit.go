package record

import (
	"fmt"
	"maps"
	"slices"
)

// An Edit is a change to one record. The zero Edit leaves the record's bytes as they are.
type Edit struct {
	// Add holds new terms. One term carries both label and URI: the format decides how to write them.
	Add []Term
	// Remove and Replace name terms by their index in Record.Terms. A replacement under another
	// field moves the term.
	Remove  []int
	Replace map[int]Term
	// Primary is the code of the category to put first, whether held or added.
	Primary string
	// Title and Abstract replace the first title or abstract, or add one.
	Title, Abstract *string
}

// IsZero reports whether the edit asks for nothing.
func (e Edit) IsZero() bool {
	return len(e.Add)+len(e.Remove)+len(e.Replace) == 0 && e.Primary == "" && e.Title == nil && e.Abstract == nil
}

// Check reports an edit that names a term which rec does not have, or that writes an empty term.
func (e Edit) Check(rec *Record) error {
	for _, i := range slices.AppendSeq(slices.Clone(e.Remove), maps.Keys(e.Replace)) {
		if i < 0 || i >= len(rec.Terms) {
			return fmt.Errorf("the edit names term %d of a record that has %d", i, len(rec.Terms))
		}
	}
	for _, term := range slices.AppendSeq(slices.Clone(e.Add), maps.Values(e.Replace)) {
		if term.Value == "" && term.URI == "" {
			return fmt.Errorf("the edit has a %s with neither value nor URI", term.Field)
		}
	}
	return nil
}
