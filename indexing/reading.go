package indexing

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"winnow/internal/langcode"
	"winnow/internal/thesaurus"
	"winnow/internal/words"
	"winnow/record"
	"winnow/vocab"
)

// A form is the way in which a term names its concept.
type form uint8

const (
	unnamed form = iota
	byURI
	byFormerURI // of a concept that only an earlier version had
	byCode
	byPreferred
	byNonPreferred
)

// A reading is what a term names in the library.
type reading struct {
	// scheme is the one that the term was read against, or nil if that is not loaded.
	scheme *vocab.Scheme
	form   form
	// concepts has more than one where a label is ambiguous.
	concepts []vocab.Concept
	// label is the one that matched, and doubtful says that it may be right in another language.
	label    vocab.Label
	doubtful bool
}

func (r reading) found() bool { return len(r.concepts) > 0 }

func (r reading) concept() vocab.Concept {
	if !r.found() {
		return vocab.Concept{}
	}
	return r.concepts[0]
}

func (r reading) certain() bool { return len(r.concepts) == 1 && !r.doubtful }

// schemeOf returns the id of the scheme that a term names, or the usual one for its field.
func (x *Indexer) schemeOf(term record.Term) string {
	switch {
	case term.Scheme != "":
		return term.Scheme
	case term.Field == record.Category:
		return asc
	case term.Field == record.Country:
		return iso3166
	case term.Field == record.Language:
		return iso639
	case term.Field == record.Period:
		return ""
	case term.Field == record.Place, isAgrovocURI(term.URI):
		return agrovoc
	}
	return x.opts.Thesaurus
}

func isAgrovocURI(uri string) bool {
	return uri != "" && strings.HasPrefix(thesaurus.CanonicalURI(uri), thesaurus.AgrovocBase)
}

// isSchemeless reports a term that does not claim to be from any vocabulary.
func isSchemeless(term record.Term) bool {
	return term.Scheme == "" && term.Field != record.Descriptor && !isCode(term.Field) && !isAgrovocURI(term.URI)
}

// read finds what a term names. A label without a language is taken to be in lang, if it can be.
func (x *Indexer) read(term record.Term, lang string) reading {
	r := readIn(x.schemes[x.schemeOf(term)], term, lang)
	if r.found() || !isSchemeless(term) || term.Field == record.Period {
		return r
	}
	// Formats that cannot name a scheme may give a category back as a keyword, and a country as a place.
	codes := asc
	if term.Field == record.Place {
		codes = iso3166
	}
	if coded := readIn(x.schemes[codes], term, lang); coded.form == byCode {
		return coded
	}
	return r
}

func readIn(scheme *vocab.Scheme, term record.Term, lang string) reading {
	if scheme == nil {
		return reading{}
	}
	if term.URI != "" {
		if concept, ok := scheme.Concept(thesaurus.CanonicalURI(term.URI)); ok {
			r := reading{scheme: scheme, form: byURI, concepts: []vocab.Concept{concept}}
			if term.Value != "" {
				if labelled := readLabel(scheme, term.Value, term.Lang, lang); slices.Contains(labelled.concepts, concept) {
					r.label = labelled.label
				}
			}
			return r
		}
		if concept, ok := scheme.Successor(term.URI); ok {
			return reading{scheme: scheme, form: byFormerURI, concepts: []vocab.Concept{concept}}
		}
	}
	value := cmp.Or(term.Value, term.Label)
	if value == "" {
		return reading{scheme: scheme}
	}
	if kind := scheme.Kind(); kind != vocab.Thesaurus && kind != vocab.Places {
		if concept, ok := conceptByCode(scheme, value, isSchemeless(term)); ok {
			return reading{scheme: scheme, form: byCode, concepts: []vocab.Concept{concept}}
		}
		// An author's keyword "Irrigation" is not the category of that name.
		if isSchemeless(term) {
			return reading{scheme: scheme}
		}
	}
	return readLabel(scheme, value, term.Lang, lang)
}

// conceptByCode reads a code, also with its caption after it. Free text must give it exactly, or
// the keywords "pig" and "A" would be codes.
func conceptByCode(scheme *vocab.Scheme, value string, exactly bool) (vocab.Concept, bool) {
	if scheme.Kind() == vocab.Languages {
		if concept, ok := scheme.Concept(value); ok {
			return concept, true
		}
		if base, _, tagged := strings.Cut(strings.ReplaceAll(value, "_", "-"), "-"); tagged && len(base) <= 3 && langcode.Normalize(value) != "" {
			return scheme.Concept(strings.ToLower(base))
		}
		return vocab.Concept{}, false
	}
	code, caption := splitCaption(value)
	concept, ok := scheme.Concept(code)
	switch {
	case !ok && caption != "":
		return scheme.Concept(value)
	case !ok:
		return concept, false
	case exactly && (len(code) < 2 || code != concept.Notation() && code != codeOfLength(concept, 3)):
		return concept, false
	case caption != "" && (exactly || !strings.ContainsAny(code, "0123456789")):
		// "B12 deficiency" and "El Salvador" only start like codes.
		return concept, hasLabel(concept, caption, false)
	}
	return concept, true
}

// splitCaption parts "F01 - Crop husbandry" into its code and its words.
func splitCaption(value string) (code, caption string) {
	code, caption, _ = strings.Cut(value, " ")
	caption = strings.TrimLeft(caption, " -–:")
	if rest := strings.Fields(caption); len(rest) == 0 || strings.ContainsFunc(rest[0], unicode.IsDigit) {
		return value, ""
	}
	return strings.TrimRight(code, ":-"), caption
}

func hasLabel(concept vocab.Concept, text string, preferred bool) bool {
	return slices.ContainsFunc(concept.Scheme().Exact(text, ""), func(m vocab.Match) bool {
		return m.Concept == concept && (!preferred || m.Matched.Kind == vocab.Preferred)
	})
}

// readLabel ranks the labels that equal text. One in the tagged language, or else the usual one,
// comes first, since a translation often keeps an English label that English has since given up.
func readLabel(scheme *vocab.Scheme, text, tagged, usual string) reading {
	lang := cmp.Or(tagged, usual)
	matches := scheme.Exact(text, lang)
	if len(matches) == 0 || matches[0].Matched.Kind != vocab.Preferred {
		matches = append(matches, scheme.Exact(text, "")...)
	}
	rank := func(m vocab.Match) (rank int) {
		for _, demerit := range []bool{
			!sameLanguage(m.Matched.Lang, lang),
			m.Matched.Kind != vocab.Preferred,
			m.Matched.Kind == vocab.Former,
			!strings.EqualFold(m.Matched.Text, text), // only equal without its accents
			m.Matched.Text != text,
		} {
			rank *= 2
			if demerit {
				rank++
			}
		}
		return rank
	}
	r := reading{scheme: scheme}
	if len(matches) == 0 {
		return r
	}
	best := slices.MinFunc(matches, func(a, b vocab.Match) int { return rank(a) - rank(b) })
	r.label, r.form = best.Matched, byNonPreferred
	if best.Matched.Kind == vocab.Preferred {
		r.form = byPreferred
	}
	for _, m := range matches {
		if rank(m) == rank(best) && !slices.Contains(r.concepts, m.Concept) {
			r.concepts = append(r.concepts, m.Concept)
		}
	}
	// A label that a deprecated concept has handed on belongs to its successor.
	if current := slices.DeleteFunc(slices.Clone(r.concepts), vocab.Concept.Deprecated); len(current) > 0 {
		r.concepts = current
	}
	r.doubtful = slices.ContainsFunc(matches, func(m vocab.Match) bool {
		return r.form != byPreferred && m.Matched.Kind == vocab.Preferred && !m.Concept.Deprecated() &&
			(m.Concept != r.concept() || tagged == "")
	})
	return r
}

// sameLanguage compares normalised tags without their regions. An untagged label is in every language.
func sameLanguage(a, b string) bool {
	a, _, _ = strings.Cut(a, "-")
	b, _, _ = strings.Cut(b, "-")
	return a == "" || b == "" || strings.EqualFold(a, b)
}

func sameText(a, b string) bool { return a == b || words.Fold(a) == words.Fold(b) }

// readRecord reads each term in the light of the others, and tells the language of the record's labels.
func (x *Indexer) readRecord(terms []record.Term) (readings []reading, lang string) {
	usual := cmp.Or(x.opts.LabelLang, english)
	readings = make([]reading, len(terms))
	for i, term := range terms {
		readings[i] = x.read(term, usual)
	}
	if lang = prevailingLanguage(terms, readings, usual); lang != usual {
		for i, term := range terms {
			if term.Lang == "" {
				readings[i] = x.read(term, lang)
			}
		}
	}
	// A URI elsewhere in the record settles an ambiguous label.
	for i, r := range readings {
		if len(r.concepts) < 2 {
			continue
		}
		for _, other := range readings {
			if other.form == byURI && slices.Contains(r.concepts, other.concept()) {
				readings[i].concepts = other.concepts
				break
			}
		}
	}
	return readings, lang
}

// prevailingLanguage goes by the labels that matched, as tags are often absent, but never against a tag.
// One keyword that happens to be a word of another language does not outweigh the usual one.
func prevailingLanguage(terms []record.Term, readings []reading, usual string) string {
	votes := map[string]int{usual: 1}
	prevailing := usual
	for i, term := range terms {
		lang := readings[i].label.Lang
		if isCode(term.Field) || lang == "" || !sameLanguage(lang, term.Lang) {
			continue
		}
		votes[lang]++
		if !isSchemeless(term) {
			votes[lang]++
		}
	}
	for lang, count := range votes {
		if count > votes[prevailing] || (count == votes[prevailing] && prevailing != usual && lang < prevailing) {
			prevailing = lang
		}
	}
	return prevailing
}
