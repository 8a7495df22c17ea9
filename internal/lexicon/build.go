package lexicon

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"winnow/internal/packed"
	"winnow/internal/stem"
	"winnow/internal/thesaurus"
	"winnow/internal/words"
)

// A label of more words is a caption, and is never met in running text.
const longestLabel = 14

type builder struct {
	Lexicon
	tokeniser
	// lowerCase says of each language whether its labels are written in lower case, so that a capital means a name.
	lowerCase map[string]bool
	drafts    []draft
	terms     []uint64 // of labelWords, until the stems have slots
	words     []words.Word
	tokens    []token
}

type draft struct {
	label
	wording uint64 // hash of its stems in order
	forms   uint64 // likewise of its forms
	whole   bool   // a label as the vocabulary has it, not a variant of ours
	main    bool   // the preferred label in the main language
	// translation marks a whole label in another language.
	translation bool
}

// Build compiles concepts for Open. A deprecated concept's labels lead to its successor, if it has one.
func Build(concepts []thesaurus.Concept) []byte {
	position := make(map[string]int32, len(concepts))
	for i := range concepts {
		position[concepts[i].URI] = int32(i)
	}
	b := &builder{}
	b.concepts = make([]Concept, len(concepts))
	b.countLanguages(concepts)
	for i := range concepts {
		concept := &concepts[i]
		if !concept.Deprecated {
			b.addConcept(int32(i), concept.Labels, true)
		} else if len(concept.ReplacedBy) == 1 {
			if successor, ok := position[concept.ReplacedBy[0]]; ok && !concepts[successor].Deprecated {
				b.addConcept(successor, concept.Labels, false)
			}
		}
	}
	b.link(concepts, position)
	b.findNamesakes()
	b.file()
	writer := packed.NewWriter()
	b.code(writer)
	return writer.Bytes()
}

func baseLanguage(tag string) string {
	base, _, _ := strings.Cut(strings.ToLower(tag), "-")
	if base == "" || len(base) > 3 {
		return english
	}
	return base
}

func (b *builder) countLanguages(concepts []thesaurus.Concept) {
	labelled, lower := map[string]int{}, map[string]int{}
	for i := range concepts {
		for _, l := range concepts[i].Labels {
			if l.Kind == thesaurus.Preferred {
				tag := baseLanguage(l.Lang)
				labelled[tag]++
				if first, _ := utf8.DecodeRuneInString(l.Text); unicode.IsLower(first) {
					lower[tag]++
				}
			}
		}
	}
	weight := func(tag string) int {
		if tag == english {
			return 2 * labelled[tag]
		}
		return labelled[tag]
	}
	b.lowerCase = map[string]bool{}
	for _, tag := range slices.SortedFunc(maps.Keys(labelled), func(x, y string) int {
		return cmp.Or(weight(y)-weight(x), cmp.Compare(x, y))
	}) {
		facts := languageFacts{concepts: uint32(labelled[tag])}
		copy(facts.tag[:], tag)
		b.languages = append(b.languages, facts)
		b.lowerCase[tag] = lower[tag]*4 > labelled[tag]
	}
}

func (b *builder) addConcept(concept int32, labels []thesaurus.Label, own bool) {
	first, main, facts := len(b.drafts), b.Main(), &b.concepts[concept]
	var names []string
	for _, l := range labels {
		if initial, _ := utf8.DecodeRuneInString(l.Text); baseLanguage(l.Lang) == main && b.lowerCase[main] && unicode.IsUpper(initial) &&
			// A qualified synonym of a taxon is its common name, whatever its capital: "Oak (tree)".
			(l.Kind == thesaurus.Preferred || withoutQualifier(l.Text) == l.Text) {
			names = append(names, l.Text)
		}
	}
	for _, l := range labels {
		tag := baseLanguage(l.Lang)
		var flags LabelFlags
		if l.Kind == thesaurus.Preferred && own {
			flags |= Preferred
		}
		if l.Kind == thesaurus.Hidden {
			flags |= Hidden
		}
		if slices.Contains(names, l.Text) {
			flags |= Name
			// Names are looked for in a text of any language, so once is enough.
			if tag != main {
				continue
			}
		}
		before := len(b.drafts)
		b.addLabel(concept, l.Text, tag, flags)
		if own && tag == main && flags&Hidden == 0 {
			facts.Labels = uint8(min(int(facts.Labels)+1, 255))
			if flags&Preferred != 0 && len(b.drafts) > before {
				b.drafts[before].main, facts.Words = true, b.drafts[before].length
				if flags&Name != 0 {
					facts.Flags |= ProperName
				}
			}
		}
	}
	b.dropRepeats(first)
}

// addLabel adds a label and the other ways in which texts write it.
func (b *builder) addLabel(concept int32, text, tag string, flags LabelFlags) {
	bare := withoutQualifier(text)
	if bare != text {
		b.addWording(concept, bare, tag, flags|Qualified, true)
		b.addWording(concept, text, tag, flags, false)
	} else {
		b.addWording(concept, text, tag, flags, true)
	}
	b.words = words.Split(b.words[:0], bare)
	if len(b.words) != 2 || b.words[0].Script != words.Latin || b.words[1].Case != words.Lower ||
		len(b.words[0].Folded) < 3 || len(b.words[1].Folded) < 3 {
		return
	}
	head, tail := b.words[0], b.words[1]
	switch {
	case head.Gap != words.Hyphen && tail.Gap == words.Space && flags&Name != 0:
		b.addWording(concept, strings.ToUpper(head.Folded[:1])+". "+tail.Folded, tag, flags|Abbreviated|phraseOnly, false)
	case tail.Gap == words.Hyphen, tag == english:
		b.addWording(concept, head.Folded+tail.Folded, tag, flags, false)
	}
}

// withoutQualifier drops a closing bracket that stands apart, as in "corn (maize)" but not "poly(A)".
func withoutQualifier(text string) string {
	open := strings.IndexAny(text, "(（")
	if open <= 0 || !strings.HasSuffix(text, ")") && !strings.HasSuffix(text, "）") || text[open-1] != ' ' && text[open-1] < utf8.RuneSelf {
		return text
	}
	return strings.TrimSpace(text[:open])
}

func (b *builder) addWording(concept int32, text, tag string, flags LabelFlags, whole bool) {
	b.words = words.Split(b.words[:0], text)
	if flags&Abbreviated != 0 && len(b.words) > 0 {
		b.words[0].Gap = words.Space
	}
	shouting := words.Shouting(b.words)
	b.tokens = b.appendTokens(b.tokens[:0], b.words, tag, shouting)
	if len(b.tokens) == 0 || len(b.tokens) > longestLabel {
		return
	}
	if only := b.words[b.tokens[0].word]; len(b.tokens) == 1 &&
		(only.Script == words.Digits || only.Script == words.Latin && len(only.Folded) == 1 || flags&Name == 0 && b.lostMeaning(tag)) {
		// Neither a number, nor a letter, nor what is left of "very low" without its function word can stand for a label.
		return
	}
	d := draft{label: label{concept: concept, words: uint32(len(b.labelWords)), length: uint8(len(b.tokens)), flags: flags}, whole: whole}
	d.translation = whole && tag != b.Main()
	for i, t := range b.tokens {
		word := &b.words[t.word]
		var asked casing
		switch {
		case !shouting && (word.Case == words.Upper || word.Case == words.Mixed) && len(word.Folded) <= longestAcronym:
			asked = acronymCase
		case word.Case == words.Capital && i == 0 && (flags&Name != 0 || len(word.Folded) <= 2):
			asked = nameCase
		}
		if word.Script == words.Han {
			d.flags |= phraseOnly
		}
		b.labelWords = append(b.labelWords, labelWord{form: t.form, spelling: t.spelling, gap: min(t.gap, parted), casing: asked, accented: accented(word)})
		b.terms = append(b.terms, t.term)
		d.wording = d.wording*0x100000001b3 + t.term
		d.forms = d.forms*0x100000001b3 + t.term + uint64(t.form)
	}
	b.drafts = append(b.drafts, d)
}

// lostMeaning reports whether the label in hand has a function word that does more than link.
func (b *builder) lostMeaning(tag string) bool {
	return len(b.words) > 1 && slices.ContainsFunc(b.words, func(word words.Word) bool {
		return b.analyser(languageFor(word.Script, tag)).analyse(word.Folded).role > stem.Link
	})
}

// dropRepeats keeps one of a concept's labels that read alike.
func (b *builder) dropRepeats(first int) {
	kept := b.drafts[:first]
	for _, d := range b.drafts[first:] {
		same := slices.IndexFunc(kept[first:], func(k draft) bool { return k.forms == d.forms && k.flags&Name == d.flags&Name })
		switch {
		case same < 0:
			kept = append(kept, d)
		case d.main || d.flags&Preferred > kept[first+same].flags&Preferred:
			kept[first+same] = d
		case d.flags&Qualified == 0:
			kept[first+same].flags &^= Qualified
		}
	}
	b.drafts = kept
}

// file gives each stem a slot, and files each label under its rarest stem.
func (b *builder) file() {
	uses, sharing := map[uint64]int{}, map[uint64]int{}
	counted := map[uint64]int32{}
	for _, d := range b.drafts {
		for _, term := range b.terms[d.words:][:d.length] {
			uses[term]++
		}
		if last, ok := counted[d.wording]; !ok || last != d.concept {
			counted[d.wording] = d.concept
			sharing[d.wording]++
		}
	}
	b.stems = make([]uint64, 1<<bits.Len(uint(len(uses)*3/2+1)))
	mask := uint64(len(b.stems) - 1)
	for _, term := range slices.Sorted(maps.Keys(uses)) {
		slot := term & mask
		for b.stems[slot] != 0 {
			slot = (slot + 1) & mask
		}
		b.stems[slot] = term
	}

	filed, wording := make([][]label, len(b.stems)), make([][]int32, len(b.concepts))
	var kept []labelWord
	for _, d := range b.drafts {
		terms, own := b.terms[d.words:][:d.length], b.labelWords[d.words:][:d.length]
		order := make([]int, len(terms))
		for i, term := range terms {
			own[i].stem, order[i] = b.slot(term), i
			if d.main {
				wording[d.concept] = append(wording[d.concept], own[i].stem)
			}
		}
		slices.SortStableFunc(order, func(x, y int) int { return uses[terms[x]] - uses[terms[y]] })
		d.key, d.second = uint8(order[0]), own[order[min(1, len(order)-1)]].stem
		if b.concepts[d.concept].Flags&Place != 0 {
			d.flags |= OfPlace
		}
		d.words, d.sharing = uint32(len(kept)), uint8(min(sharing[d.wording], 255))
		kept = append(kept, own...)
		filed[own[d.key].stem] = append(filed[own[d.key].stem], d.label)
	}
	for _, labels := range filed {
		slices.SortStableFunc(labels, func(x, y label) int { return cmp.Or(cmp.Compare(x.length, y.length), cmp.Compare(x.second, y.second)) })
	}
	b.labels, b.wording = packed.NewLists(filed), packed.NewLists(wording)
	b.gloss()
	b.labelWords = kept
}
