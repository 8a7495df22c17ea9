package lexicon

import (
	"slices"

	"winnow/internal/words"
)

// gloss pairs each stem of another language with the stem that stands for it in the main one. A
// concept's labels translate each other, so those are the two that most nearly always go together.
func (b *builder) gloss() {
	const leastShare = 0.3 // of a stem's concepts, that must have its gloss
	holders, uses := make([][]int32, len(b.stems)), make([]int32, len(b.stems))
	for _, d := range b.drafts {
		if d.main {
			for _, stem := range b.wording.At(d.concept) {
				uses[stem]++
			}
		}
		if !d.translation {
			continue
		}
		for _, word := range b.labelWords[d.words:][:d.length] {
			if !slices.Contains(holders[word.stem][max(len(holders[word.stem])-1, 0):], d.concept) {
				holders[word.stem] = append(holders[word.stem], d.concept)
			}
		}
	}
	b.glosses = slices.Repeat([]int32{unknown}, len(b.stems))
	together := make([]int32, len(b.stems))
	for stem, concepts := range holders {
		for _, concept := range concepts {
			for _, gloss := range b.wording.At(concept) {
				together[gloss]++
			}
		}
		var best float32
		for _, concept := range concepts {
			for _, gloss := range b.wording.At(concept) {
				both, own := float32(together[gloss]), float32(len(concepts))
				if dice := both / (own + float32(uses[gloss])); dice > best && both >= leastShare*own {
					best, b.glosses[stem] = dice, gloss
				}
				together[gloss] = 0
			}
		}
	}
}

// readGlossed reads a passage once more, with each word's gloss in its place. The main language has
// the most synonyms, and is the one that models remember most of.
func (m *Matcher) readGlossed(own reading, passage Passage) {
	r := own
	r.start, r.glossed = len(m.tokens), true
	const shortestCognate = 7
	main := m.analyser(m.lexicon.Main())
	for _, t := range m.tokens[own.start:own.end] {
		gloss, word := int32(unknown), &passage.Words[t.word]
		// A Chinese character is less than a word.
		if t.stem != unknown && word.Script != words.Han {
			gloss = m.lexicon.glosses[t.stem]
		}
		// Learned words are much alike from one language to the next.
		if gloss == unknown && word.Script == words.Latin && len(word.Folded) >= shortestCognate {
			gloss = main.analyse(word.Folded).stem
		}
		if t.stem, t.files = gloss, false; gloss != unknown {
			t.files = len(m.lexicon.labels.At(gloss)) > 0
			m.terms = append(m.terms, Term{Hash: m.lexicon.TermOf(gloss), Passage: r.passage, Word: t.word})
		}
		m.tokens = append(m.tokens, t)
	}
	r.end = len(m.tokens)
	m.readings = append(m.readings, r)
}

// dropNeedlessGlosses keeps a glossed mention only where the passage has no label of that concept as closely.
func (m *Matcher) dropNeedlessGlosses(first int) {
	if !slices.ContainsFunc(m.mentions[first:], func(mention Mention) bool { return mention.Traits&Glossed != 0 }) {
		return
	}
	closest := map[int32]Closeness{}
	for _, mention := range m.mentions[first:] {
		if mention.Traits&Glossed == 0 {
			closest[mention.Concept] = max(closest[mention.Concept], min(mention.Closeness, Turned))
		}
	}
	kept := slices.DeleteFunc(m.mentions[first:], func(mention Mention) bool {
		return mention.Traits&Glossed != 0 && closest[mention.Concept] >= min(mention.Closeness, Turned)
	})
	m.mentions = m.mentions[:first+len(kept)]
}
