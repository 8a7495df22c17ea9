package gazetteer

import (
	"embed"
	"iter"
	"strings"
	"sync"

	"winnow/data"
	"winnow/internal/words"
)

//go:embed names/*.txt
var nameFiles embed.FS

// kind is how a phrase stands to a country.
type kind uint8

const (
	countryName kind = iota
	place            // lies in the country, and its name means nothing else
	mostly           // lies in several countries, but in this one unless the text says otherwise
	demonym          // an English adjective, which takes a capital
	adjective        // an adjective in another language, which does not
	minor            // lies in the country, but needs a sign that the place is meant
	partly           // lies in this country only if the text says so
	hint             // no name of the country, but speaks for it where a name has several senses
	region           // a place that belongs to no one country
	thing            // no place at all
)

var kinds = map[string]kind{
	"name": countryName, "place": place, "mostly": mostly, "demonym": demonym, "adjective": adjective,
	"minor": minor, "partly": partly, "hint": hint, "region": region, "thing": thing,
}

// A trait says what else a phrase can be.
type trait uint8

const (
	ordinaryWord trait = 1 << iota
	lowerCaseWord
	personalName
	loose
	english // it has a sense in English
)

var traits = map[string]trait{"word": ordinaryWord, "capitalised": lowerCaseWord, "person": personalName, "loose": loose}

type sense struct {
	country  [2]byte
	kind     kind
	capitals bool  // an abbreviation, which matches only in capitals
	next     int32 // the phrase's next sense, or 0
}

func (s *sense) isName() bool { return s.kind != demonym && s.kind != adjective && s.kind != hint }

// A node is a phrase, or the first words of one.
type node struct {
	sense     int32 // its first, or 0
	traits    trait
	continues bool
	// punctuated is set where a sign may come before the next word: "EE. UU.".
	punctuated bool
}

// An index holds the phrases of one script as a tree of words.
type index struct {
	// words gives each form of a word the node of the phrase made of that word alone.
	words map[string]int32
	// longer leads from a phrase and a word to the phrase that they make.
	longer map[[2]int32]int32
	nodes  []node
	senses []sense
	script words.Script
}

// sources says what each script's index is built from.
var sources = [...]struct {
	languages string // of the countries' own names
	files     string
	size      int // about how many forms of words they hold
}{
	words.Latin:    {"en fr es", "latin districts subdivisions elsewhere adjectives", 8000},
	words.Cyrillic: {"ru", "cyrillic", 7000},
	words.Arabic:   {"ar", "arabic", 800},
	words.Han:      {"zh", "han", 800},
}

var indexes [len(sources)]struct {
	once  sync.Once
	index *index
}

// indexOf builds a script's index when a text first needs it. It gives nil for a script in which we know no names.
func indexOf(script words.Script) *index {
	if int(script) >= len(sources) || sources[script].size == 0 {
		return nil
	}
	lazy := &indexes[script]
	lazy.once.Do(func() { lazy.index = buildIndex(script) })
	return lazy.index
}

func buildIndex(script words.Script) *index {
	source := sources[script]
	b := builder{index: &index{
		words: make(map[string]int32, source.size), longer: make(map[[2]int32]int32, source.size/3),
		nodes: make([]node, 1, source.size*5/4), senses: make([]sense, 1, source.size), script: script,
	}}
	b.addCountries(source.languages)
	for file := range strings.FieldsSeq(source.files) {
		text, _ := nameFiles.ReadFile("names/" + file + ".txt") // embedded, so it cannot fail
		for line := range strings.Lines(string(text)) {
			b.addLine(strings.TrimSpace(line))
		}
	}
	return b.index
}

type builder struct {
	*index
	split []words.Word
}

func (b *builder) addCountries(languages string) {
	for _, country := range data.Countries() {
		for _, label := range country.Labels {
			// Inverted and qualified forms are for lists; no one writes them in a sentence.
			if !strings.Contains(languages, label.Lang) || strings.ContainsAny(label.Text, ",(") {
				continue
			}
			if n := b.add(label.Text, country.Notation, countryName); label.Lang == "en" {
				b.nodes[n].traits |= english
			}
		}
	}
}

func (b *builder) addLine(line string) {
	if line == "" || line[0] == '#' {
		return
	}
	country := line[:2]
	kindName, names, _ := strings.Cut(line[3:], " ")
	if t, ok := traits[kindName]; ok {
		for name := range strings.SplitSeq(names, "|") {
			n := b.phrase(name, minor)
			b.nodes[n].traits |= t
		}
		return
	}
	names, romance, _ := strings.Cut(names, ";")
	k := kinds[kindName]
	for name := range strings.SplitSeq(names, "|") {
		n := b.add(name, country, k)
		b.nodes[n].traits |= english
	}
	for name := range strings.SplitSeq(romance, "|") {
		b.add(name, country, adjective)
	}
}

// add gives a phrase a sense, and returns its node.
func (b *builder) add(name, country string, k kind) int32 {
	n := b.phrase(name, k)
	if n == 0 {
		return 0
	}
	s := sense{country: [2]byte{country[0], country[1]}, kind: k, next: b.nodes[n].sense}
	s.capitals = len(b.split) == 1 && b.split[0].Case == words.Upper || len(b.split[0].Folded) == 1 && b.split[0].Case != words.Lower
	for i := s.next; i != 0; i = b.senses[i].next {
		if b.senses[i].country == s.country && b.senses[i].kind == k {
			return n
		}
	}
	b.senses = append(b.senses, s)
	b.nodes[n].sense = int32(len(b.senses) - 1)
	return n
}

// phrase gives the node of a phrase, making it if need be. An empty phrase has the node 0.
func (b *builder) phrase(name string, k kind) int32 {
	b.split = words.Split(b.split[:0], name)
	var n int32
	for i := range b.split {
		id := b.word(&b.split[i], k, i == len(b.split)-1)
		if i == 0 {
			n = id
			continue
		}
		b.nodes[n].continues = true
		if b.split[i].Gap > words.Space {
			b.nodes[n].punctuated = true
		}
		key := [2]int32{n, id}
		if n = b.longer[key]; n == 0 {
			n = b.newNode()
			b.longer[key] = n
		}
	}
	return n
}

func (b *builder) word(w *words.Word, k kind, last bool) int32 {
	id, known := b.words[w.Folded]
	if !known {
		id = b.newNode()
		b.words[w.Folded] = id
	}
	if known && w.Script == words.Cyrillic {
		return id
	}
	stem, endings := inflection(w, k, last)
	for ending := range strings.FieldsSeq(endings) {
		// A form that is a name in its own right ("China" beside "chino") stays one.
		if form := stem + ending; b.words[form] == 0 {
			b.words[form] = id
		}
	}
	return id
}

func (b *builder) newNode() int32 {
	b.nodes = append(b.nodes, node{})
	return int32(len(b.nodes) - 1)
}

func (x *index) sensesOf(n *node) iter.Seq[*sense] {
	return func(yield func(*sense) bool) {
		for i := n.sense; i != 0 && yield(&x.senses[i]); {
			i = x.senses[i].next
		}
	}
}

// namesAnotherPlace reports whether a phrase is a name, and not mainly of somewhere in the same country as another.
func (x *index) namesAnotherPlace(n, other *node) bool {
	named := false
	for s := range x.sensesOf(n) {
		named = named || s.isName()
		for o := range x.sensesOf(other) {
			if s.country == o.country && s.kind != partly && o.kind != thing && o.kind != region {
				return false
			}
		}
	}
	return named
}

// find gives the node of a word of the text, or 0.
func (x *index) find(folded string) int32 {
	id := x.words[folded]
	if id == 0 && x.script == words.Arabic {
		return x.findBehindPrefix(folded)
	}
	return id
}

// longest gives the longest phrase that starts with the first of the words, and its length.
func (x *index) longest(text []words.Word) (phrase int32, length int) {
	n := x.find(text[0].Folded)
	for i := 1; n != 0; i++ {
		if x.nodes[n].sense != 0 {
			phrase, length = n, i
		}
		if !x.nodes[n].continues || i == len(text) || text[i].Gap > words.Space && !x.nodes[n].punctuated {
			break
		}
		n = x.longer[[2]int32{n, x.find(text[i].Folded)}]
	}
	return phrase, length
}
