package data

import (
	_ "embed"
	"slices"
	"strings"

	"winnow/internal/thesaurus"
)

//go:embed wordings.tsv
var wordingTable string

// Wordings returns, by URI, the ways in which authors write AGROVOC's concepts that its own labels
// may lack. The starter's synonyms are among them, so that loading AGROVOC loses none.
func Wordings() map[string][]thesaurus.Label {
	wordings := map[string][]thesaurus.Label{}
	add := func(id, lang, cell string) {
		for text := range strings.SplitSeq(cell, "|") {
			uri, label := thesaurus.AgrovocBase+id, thesaurus.Label{Text: text, Lang: lang, Kind: thesaurus.Hidden}
			if text != "" && !slices.Contains(wordings[uri], label) {
				wordings[uri] = append(wordings[uri], label)
			}
		}
	}
	for row := range starterRows(starterTable) {
		add(row[starterID], "en", row[starterSynonyms])
	}
	for row := range starterRows(wordingTable) {
		for i, lang := range []string{"en", "fr", "es", "zh"} {
			add(row[starterID], lang, row[starterSynonyms+i])
		}
	}
	return wordings
}
