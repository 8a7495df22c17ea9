package source

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"winnow/internal/textfile"
	"winnow/internal/thesaurus"
)

// assembly turns a complete graph into concepts.
type assembly struct {
	*graph
	concepts []thesaurus.Concept
	place    []int32 // of each node in concepts, plus one; 0 if it is no concept
	// nodeTexts holds the facts that give the text of label and note nodes.
	// Those of node n are from firstText[n] up to firstText[n+1].
	nodeTexts []*fact
	firstText []int32
	// allowance is how many more bytes may be taken from those nodes. Without
	// it, a small file could multiply itself by sharing them.
	allowance int
}

const (
	labelOverhead = 40
	maxSharing    = 10
)

func (g *graph) vocabulary() (title string, concepts []thesaurus.Concept, err error) {
	g.ids = nil // the largest part, and of no more use
	a := assembly{graph: g, allowance: unpackAllowance}
	if a.findConcepts(); len(a.concepts) == 0 {
		return "", nil, errors.New("this RDF holds no SKOS concept with a URI: give a vocabulary in SKOS or SKOS-XL")
	}
	a.indexTexts()
	a.reserveLabels()
	for f := range g.allFacts() {
		if c := a.concept(f.subject); c != nil {
			if a.describe(c, f); a.allowance < 0 {
				return "", nil, errors.New("its concepts share the same label or note nodes far more than a vocabulary does: check where it came from")
			}
		} else if f.meaning.role == roleNarrower && a.concept(f.object) != nil {
			g.skipped[skipDangling]++
		} else if f.meaning.role != roleText && g.nodes[f.subject].traits&isScheme == 0 {
			g.unused++
		}
	}
	for i := range a.concepts {
		slices.SortFunc(a.concepts[i].Codes, lettersFirst)
	}
	g.skipped[skipUnused] += g.unused
	g.skipped[skipLanguage] += g.unwanted
	return strings.Clone(g.title()), a.concepts, nil
}

func (g *graph) allFacts() iter.Seq[*fact] {
	return func(yield func(*fact) bool) {
		for _, block := range g.facts {
			for i := range block {
				if !yield(&block[i]) {
					return
				}
			}
		}
	}
}

// findConcepts takes what is typed as a concept, and what plainly is one.
func (a *assembly) findConcepts() {
	typed := slices.ContainsFunc(a.nodes, func(n node) bool { return n.traits&isConcept != 0 })
	a.place = make([]int32, len(a.nodes))
	for id, n := range a.nodes {
		has := func(t traits) bool { return n.traits&t != 0 }
		concept := has(isConcept) || !has(isScheme|isGroup) && has(hasPreferredLabel) && (!typed || has(inHierarchy))
		withdrawn := !has(isConcept|isScheme|isGroup) && has(isDeprecated) && (typed || !concept) &&
			(has(hasPreferredLabel) || has(inScheme) && has(hasName))
		switch {
		case !concept && !withdrawn:
			if has(hasPreferredLabel) && !has(isScheme) {
				a.skipped[skipNotConcept]++
			}
		case has(isBlank):
			a.skipped[skipNoURI]++
		default:
			a.concepts = append(a.concepts, thesaurus.Concept{
				URI: strings.Clone(n.uri), Deprecated: has(isDeprecated), Withdrawn: withdrawn, Geographic: has(isPlace),
			})
			a.place[id] = int32(len(a.concepts))
		}
	}
}

func (a *assembly) concept(id nodeID) *thesaurus.Concept {
	if a.place[id] == 0 {
		return nil
	}
	return &a.concepts[a.place[id]-1]
}

// indexTexts is a counting sort of the text facts by their subject.
func (a *assembly) indexTexts() {
	a.firstText = make([]int32, len(a.nodes)+1)
	for f := range a.allFacts() {
		if f.meaning.role == roleText {
			a.firstText[f.subject]++
		}
	}
	for id := range a.nodes {
		a.firstText[id+1] += a.firstText[id]
	}
	a.nodeTexts = make([]*fact, a.firstText[len(a.nodes)])
	for f := range a.allFacts() {
		if f.meaning.role == roleText {
			a.firstText[f.subject]--
			a.nodeTexts[a.firstText[f.subject]] = f
			a.allowance += maxSharing * (len(f.text) + labelOverhead)
		}
	}
}

// reserveLabels sizes each concept's labels once, as growing them all would
// double the memory that they take.
func (a *assembly) reserveLabels() {
	counts := make([]int, len(a.concepts)+1)
	for f := range a.allFacts() {
		if f.meaning.role == roleLabel && a.nodes[f.object].traits&isUnwanted == 0 {
			counts[a.place[f.subject]]++
		}
	}
	for i := range a.concepts {
		a.concepts[i].Labels = make([]thesaurus.Label, 0, counts[i+1])
	}
}

func (a *assembly) describe(c *thesaurus.Concept, f *fact) {
	switch f.meaning.role {
	case roleLabel, roleNote:
		if f.object == 0 {
			a.addText(c, f.meaning, f)
			return
		}
		texts := a.nodeTexts[a.firstText[f.object]:a.firstText[f.object+1]]
		if len(texts) == 0 && a.nodes[f.object].traits&isUnwanted == 0 {
			a.skipped[skipNoText]++
		}
		for _, text := range texts {
			a.allowance -= len(text.text) + labelOverhead
			a.addText(c, f.meaning, text)
		}
	case roleName:
		if a.nodes[f.subject].traits&hasPreferredLabel == 0 {
			a.addText(c, &meaning{role: roleLabel}, f)
		} else {
			a.unused++
		}
	case roleNotation, roleCode, rolePlaceCode:
		code := textfile.Clean(f.text)
		if f.meaning.role == roleNotation && code != "" && (c.Notation == "" || code < c.Notation) {
			c.Notation, code = code, c.Notation
		}
		if code != "" {
			c.Codes = append(c.Codes, code)
		}
	case roleMapping:
		c.Mappings = append(c.Mappings, thesaurus.Mapping{Relation: f.meaning.detail, URI: a.canonicalURI(f.text)})
	case roleBroader, roleNarrower, roleRelated, roleReplacedBy:
		if other := a.concept(f.object); other != nil {
			link(c, f.meaning.role, other)
		} else {
			a.skipped[skipDangling]++
		}
	default:
		a.unused++
	}
}

func (a *assembly) addText(c *thesaurus.Concept, m *meaning, f *fact) {
	if !addText(c, m, f.text, f.language.lang) {
		a.skipped[skipNoText]++
	}
}

// addText adds a label or a note, and reports whether there was any text to add.
func addText(c *thesaurus.Concept, m *meaning, text, lang string) bool {
	if m.role == roleNote {
		if text = cleanNote(text); text != "" {
			c.Notes = append(c.Notes, thesaurus.Note{Kind: m.detail, Text: text, Lang: lang})
		}
	} else if text = textfile.Clean(text); text != "" {
		c.Labels = append(c.Labels, thesaurus.Label{Text: text, Lang: lang, Kind: m.label})
	}
	return text != ""
}

func link(c *thesaurus.Concept, relation role, other *thesaurus.Concept) {
	switch relation {
	case roleBroader:
		c.Broader = append(c.Broader, other.URI)
	case roleNarrower:
		other.Broader = append(other.Broader, c.URI)
	case roleRelated:
		c.Related = append(c.Related, other.URI)
	case roleReplacedBy:
		c.ReplacedBy = append(c.ReplacedBy, other.URI)
		c.Deprecated = c.Deprecated || c != other
	}
}

// title names the scheme with the shortest URI, as its parts have longer ones,
// and in English where it can.
func (g *graph) title() string {
	var titles []*fact
	for f := range g.allFacts() {
		role := f.meaning.role
		if g.nodes[f.subject].traits&isScheme != 0 && f.language != nil &&
			(role == roleTitle || role == roleName || role == roleLabel && f.meaning.label == thesaurus.Preferred) {
			titles = append(titles, f)
		}
	}
	if len(titles) == 0 {
		return ""
	}
	best := slices.MinFunc(titles, func(a, b *fact) int {
		favoured := []string{"", "en"}
		return cmp.Or(
			cmp.Compare(len(g.nodes[a.subject].uri), len(g.nodes[b.subject].uri)),
			cmp.Compare(slices.Index(favoured, b.language.lang), slices.Index(favoured, a.language.lang)),
			cmp.Compare(a.meaning.role, b.meaning.role),
			strings.Compare(a.text, b.text))
	})
	return textfile.Clean(best.text)
}

// lettersFirst orders codes as in KEN, 404.
func lettersFirst(a, b string) int {
	if isNumber(a) != isNumber(b) {
		if isNumber(a) {
			return 1
		}
		return -1
	}
	return strings.Compare(a, b)
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
