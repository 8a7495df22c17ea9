// Package termlist serves the formats that keep terms as lists of plain strings: the cells of a
// sheet, JSON arrays and RIS tags.
package termlist

import (
	"slices"
	"strings"

	"winnow/record"
)

// An Item is a term of a list that is being written.
type Item struct {
	Term record.Term
	// Index is the place in Record.Terms of the term that this is or that it replaces, or -1.
	Index int
	// Kept marks a term of the record, to be written as the file had it.
	Kept bool
}

// Regroup returns the new content of each list that the edit changes. homes gives the list of each
// of the record's terms, and targets the lists that a new term goes into.
func Regroup[List comparable](rec *record.Record, edit record.Edit, homes []List, targets func(record.Term) ([]List, error)) (map[List][]Item, error) {
	lists, changed := map[List][]Item{}, map[List]bool{}
	var moved []record.Term
	for i, term := range rec.Terms {
		home, item := homes[i], Item{term, i, true}
		if slices.Contains(edit.Remove, i) {
			changed[home] = true
			continue
		}
		if replacement, ok := edit.Replace[i]; ok {
			changed[home], item = true, Item{replacement, i, false}
			if replacement.Field != term.Field {
				if to, _ := targets(replacement); !slices.Contains(to, home) {
					moved = append(moved, replacement)
					continue
				}
			}
		}
		lists[home] = append(lists[home], item)
	}
	// Categories are ranked in file order, across lists too.
	var order []List
	for _, home := range homes {
		if !slices.Contains(order, home) {
			order = append(order, home)
		}
	}
	for _, term := range append(moved, edit.Add...) {
		to, err := targets(term)
		if err != nil {
			return nil, err
		}
		for _, list := range to {
			lists[list], changed[list] = append(lists[list], Item{term, -1, false}), true
			order = append(order, list)
		}
	}
	if edit.Primary != "" {
		putFirst(edit.Primary, order, lists, changed)
	}
	result := make(map[List][]Item, len(changed))
	for list := range changed {
		result[list] = lists[list]
	}
	return result, nil
}

// putFirst exchanges places so that the category of that code leads and each list keeps its length.
func putFirst[List comparable](code string, order []List, lists map[List][]Item, changed map[List]bool) {
	var passed []*Item
	var touched []List
	for _, list := range order {
		if slices.Contains(touched, list) {
			continue
		}
		for i := range lists[list] {
			item := &lists[list][i]
			if item.Term.Field != record.Category {
				continue
			}
			passed, touched = append(passed, item), append(touched, list)
			if !hasCode(item.Term, code) {
				continue
			}
			for at := len(passed) - 1; at > 0; at-- {
				*passed[at], *passed[at-1] = *passed[at-1], *passed[at]
				changed[touched[at]], changed[touched[at-1]] = true, true
			}
			return
		}
	}
}

// hasCode allows for a caption after the code: "F01 - Crop husbandry".
func hasCode(term record.Term, code string) bool {
	first, _, _ := strings.Cut(term.Value, " ")
	return strings.EqualFold(term.Value, code) || strings.EqualFold(first, code)
}
