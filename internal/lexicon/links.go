package lexicon

import (
	"cmp"
	"slices"

	"winnow/internal/packed"
	"winnow/internal/thesaurus"
)

// link notes how the concepts stand to each other.
func (b *builder) link(concepts []thesaurus.Concept, position map[string]int32) {
	broader, narrower, related := make([][]int32, len(concepts)), make([][]int32, len(concepts)), make([][]int32, len(concepts))
	connect := func(from int32, uris []string, forward, backward [][]int32) {
		for _, uri := range uris {
			if to, ok := position[uri]; ok && to != from && !slices.Contains(forward[from], to) {
				forward[from], backward[to] = append(forward[from], to), append(backward[to], from)
			}
		}
	}
	for i := range concepts {
		concept, facts := &concepts[i], &b.concepts[i]
		connect(int32(i), concept.Broader, broader, narrower)
		connect(int32(i), concept.Related, related, related)
		facts.Key = KeyOf(concept.URI)
		if concept.Deprecated {
			facts.Flags |= Deprecated
		}
		if concept.Geographic {
			facts.Flags |= Place
		}
		b.byKey = append(b.byKey, Keyed{facts.Key, int64(i)})
	}
	slices.SortFunc(b.byKey, func(x, y Keyed) int { return cmp.Or(cmp.Compare(x.Key, y.Key), cmp.Compare(x.Concept, y.Concept)) })
	b.broader, b.narrower, b.related = packed.NewLists(broader), packed.NewLists(narrower), packed.NewLists(related)

	var above []int32
	for c := range int32(len(concepts)) {
		above = b.Ancestors(above[:0], c)
		for _, ancestor := range above {
			b.concepts[ancestor].Below++
		}
		for at := c; len(broader[at]) > 0 && int(b.concepts[c].Depth) < len(above); at = broader[at][0] {
			b.concepts[c].Depth++
		}
	}
}

// findNamesakes pairs the concepts that share a label, where few do.
func (b *builder) findNamesakes() {
	const mostSharing = 3
	var whole []draft
	for _, d := range b.drafts {
		if d.whole && b.labelWords[d.words].casing != acronymCase {
			whole = append(whole, d)
		}
	}
	slices.SortFunc(whole, func(x, y draft) int { return cmp.Or(cmp.Compare(x.forms, y.forms), cmp.Compare(x.concept, y.concept)) })
	namesakes := make([][]int32, len(b.concepts))
	for start, end := 0, 0; start < len(whole); start = end {
		for end < len(whole) && whole[end].forms == whole[start].forms {
			end++
		}
		if end-start > mostSharing {
			continue
		}
		for _, x := range whole[start:end] {
			for _, y := range whole[start:end] {
				if x.concept != y.concept && !slices.Contains(namesakes[x.concept], y.concept) {
					namesakes[x.concept] = append(namesakes[x.concept], y.concept)
				}
			}
		}
	}
	b.namesakes = packed.NewLists(namesakes)
}
