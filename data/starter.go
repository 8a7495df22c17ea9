package data

import (
	_ "embed"
	"iter"
	"slices"
	"strings"

	"winnow/internal/thesaurus"
)

var (
	//go:embed starter.tsv
	starterTable string
	//go:embed starter_places.tsv
	starterPlaceTable string
)

// The columns of the starter's tables.
const (
	starterID = iota
	starterLabel
	starterSynonyms
	starterBroader
	starterRelated
	starterFrench
	starterSpanish
)

// Starter returns the everyday descriptors and places that stand in for
// AGROVOC until it is loaded, under AGROVOC's own URIs. The first label of each
// is the preferred English one. The caller owns the result.
func Starter() []thesaurus.Concept {
	size := strings.Count(starterTable, "\n") + strings.Count(starterPlaceTable, "\n")
	concepts := make([]thesaurus.Concept, 0, size)
	links := make([]struct{ broader, related string }, size)
	byLabel := make(map[string]int, size)
	read := func(table string, geographic bool) {
		for row := range starterRows(table) {
			i := len(concepts)
			byLabel[row[starterLabel]] = i
			links[i].broader, links[i].related = row[starterBroader], row[starterRelated]
			concepts = append(concepts, thesaurus.Concept{
				URI:        thesaurus.AgrovocBase + row[starterID],
				Labels:     starterLabels(&row),
				Geographic: geographic,
			})
		}
	}
	read(starterTable, false)
	read(starterPlaceTable, true)

	for i := range concepts {
		concept := &concepts[i]
		for label := range strings.SplitSeq(links[i].broader, "|") {
			if j, ok := byLabel[label]; ok {
				concept.Broader = append(concept.Broader, concepts[j].URI)
			}
		}
		for label := range strings.SplitSeq(links[i].related, "|") {
			if j, ok := byLabel[label]; ok {
				concept.Related = append(concept.Related, concepts[j].URI)
				concepts[j].Related = append(concepts[j].Related, concept.URI)
			}
		}
	}
	return concepts
}

func starterLabels(row *starterRow) []thesaurus.Label {
	// Gathered on the stack, so that each concept costs one allocation.
	labels := append(make([]thesaurus.Label, 0, 8), thesaurus.Label{Text: row[starterLabel], Lang: "en"})
	if row[starterFrench] != "" {
		labels = append(labels,
			thesaurus.Label{Text: row[starterFrench], Lang: "fr"},
			thesaurus.Label{Text: row[starterSpanish], Lang: "es"})
	}
	for synonym := range strings.SplitSeq(row[starterSynonyms], "|") {
		if synonym != "" {
			labels = append(labels, thesaurus.Label{Text: synonym, Lang: "en", Kind: thesaurus.Alternative})
		}
	}
	return slices.Clone(labels)
}

// starterRow is a line of a starter or category table. Cells that the line
// leaves off are empty.
type starterRow [starterSpanish + 1]string

// starterRows yields the lines of a table that are not blank or a comment.
func starterRows(table string) iter.Seq[starterRow] {
	return func(yield func(starterRow) bool) {
		for line := range strings.Lines(table) {
			// A checkout on Windows may have turned the line ends into CRLF.
			line = strings.TrimRight(line, "\r\n")
			if line == "" || line[0] == '#' {
				continue
			}
			var row starterRow
			for i := 0; i < len(row) && line != ""; i++ {
				row[i], line, _ = strings.Cut(line, "\t")
			}
			if !yield(row) {
				return
			}
		}
	}
}
