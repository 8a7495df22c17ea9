package rank

import (
	"cmp"
	"slices"
	"sync"

	"winnow/data"
	"winnow/internal/lexicon"
	"winnow/internal/thesaurus"
)

// categoryCodes lists the codes that can be assigned. A category goes by its position here.
var categoryCodes = sync.OnceValue(func() []string {
	var codes []string
	for _, category := range data.Categories() {
		if len(category.Broader) > 0 {
			codes = append(codes, category.Notation)
		}
	}
	slices.Sort(codes)
	return codes
})

// KnownCategories returns, each once, the codes that are AGRIS Subject Categories.
func KnownCategories(codes []string) (known []string) {
	for _, code := range codes {
		if slices.Contains(categoryCodes(), code) && !slices.Contains(known, code) {
			known = append(known, code)
		}
	}
	return known
}

func categoryKey(code string) uint64 { return lexicon.KeyOf("asc:" + code) }

// knowledge is what winnow's own lists say of AGROVOC's concepts, whichever version is loaded.
type knowledge struct {
	everyday   []bool
	things     []int32           // the top concepts of organisms and products
	otherNames map[int32][]int32 // an organism's Latin name for its common one, and the reverse
	signals    map[int32][]signal
	markers    map[int32]realmSet
	needs      []realmSet // of each category
}

type signal struct {
	category int
	weight   float32
}

// A realmSet has a bit for each of data.Realms.
type realmSet uint32

func find(l *lexicon.Lexicon, uri string) (concept int32, found bool) {
	return findKey(l, lexicon.KeyOf(uri))
}

func findKey(l *lexicon.Lexicon, key uint64) (concept int32, found bool) {
	keyed := l.ByKey()
	at, found := slices.BinarySearchFunc(keyed, key, func(k lexicon.Keyed, key uint64) int { return cmp.Compare(k.Key, key) })
	if !found {
		return absent, false
	}
	return int32(keyed[at].Concept), true
}

func newKnowledge(l *lexicon.Lexicon) *knowledge {
	k := &knowledge{
		everyday: make([]bool, l.Len()), otherNames: map[int32][]int32{}, signals: map[int32][]signal{},
		markers: map[int32]realmSet{}, needs: make([]realmSet, len(categoryCodes())),
	}
	for _, starter := range data.Starter() {
		concept, found := find(l, starter.URI)
		if !found {
			continue
		}
		k.everyday[concept] = true
		for _, uri := range starter.Related {
			if other, found := find(l, uri); found && !slices.Contains(k.otherNames[concept], other) {
				k.otherNames[concept], k.otherNames[other] = append(k.otherNames[concept], other), append(k.otherNames[other], concept)
			}
		}
	}
	const organisms, products = "c_49904", "c_6211"
	for _, id := range []string{organisms, products} {
		if concept, found := find(l, thesaurus.AgrovocBase+id); found {
			k.things = append(k.things, concept)
		}
	}
	for _, s := range data.Signals() {
		category, _ := slices.BinarySearch(categoryCodes(), s.Category)
		if concept, found := find(l, thesaurus.AgrovocBase+s.ID); found {
			k.signals[concept] = append(k.signals[concept], signal{category, s.Weight})
		}
	}
	for bit, realm := range data.Realms() {
		for _, code := range realm.Categories {
			category, _ := slices.BinarySearch(categoryCodes(), code)
			k.needs[category] |= 1 << bit
		}
		for _, marker := range realm.Markers {
			if concept, found := find(l, thesaurus.AgrovocBase+marker.ID); found {
				k.markers[concept] |= 1 << bit
			}
		}
	}
	return k
}

// inherit returns what a table says of a concept or else of its nearest ancestor in the table, and how many steps up that is.
func inherit[T any](table map[int32]T, concept int32, ancestors []int32) (value T, steps int) {
	if own, found := table[concept]; found {
		return own, 0
	}
	for step, ancestor := range ancestors {
		if inherited, found := table[ancestor]; found {
			return inherited, step + 1
		}
	}
	return value, 0
}
