package gazetteer

import (
	"embed"
	"slices"
	"strings"
	"sync"

	"winnow/data"
	"winnow/internal/thesaurus"
	"winnow/internal/words"
)

//go:embed names/*.txt
var nameFiles embed.FS

// sources says what each script's index is built from.
var sources = [...]struct {
	languages string // of the countries' own names
	files     string
	slots     int // at least twice the keys
}{
	words.Latin:    {"en fr es", "latin districts subdivisions elsewhere adjectives", 1 << 15},
	words.Cyrillic: {"ru", "cyrillic", 1 << 14},
	words.Arabic:   {"ar", "arabic", 1 << 12},
	words.Han:      {"zh", "han", 1 << 13},
}

var indexes [len(sources)]struct {
	once  sync.Once
	index *index
}

// indexOf builds a script's index when a text first needs it. It gives nil for a script in which we know no names.
func indexOf(script words.Script) *index {
	if int(script) >= len(sources) || sources[script].slots == 0 {
		return nil
	}
	lazy := &indexes[script]
	lazy.once.Do(func() { lazy.index = buildIndex(script) })
	return lazy.index
}

func buildIndex(script words.Script) *index {
	source := sources[script]
	b := builder{index: &index{
		table: make(table, source.slots), script: script,
		nodes: make([]node, 1, source.slots/3), senses: make([]sense, 1, source.slots/4),
	}}
	b.addCountries(strings.Fields(source.languages))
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

var countries = sync.OnceValue(data.Countries)

func (b *builder) addCountries(languages []string) {
	for _, country := range countries() {
		var preferred string
		for _, label := range country.Labels {
			if !slices.Contains(languages, label.Lang) {
				continue
			}
			switch {
			case label.Lang != "en" && label.Text == country.Labels[0].Text:
				preferred = label.Text
				continue
			case label.Kind == thesaurus.Preferred:
				preferred = label.Text
			case b.script == words.Latin && strings.Contains(label.Text, preferred):
				continue // "Republic of Kenya" is found as "Kenya"
			}
			// Inverted and qualified forms are for lists; no one writes them in a sentence.
			if strings.Contains(label.Text, ",") || strings.Contains(label.Text, "(") {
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
func (b *builder) add(name, country string, k kind) nodeID {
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
	b.nodes[n].sense = uint16(len(b.senses) - 1)
	return n
}

// phrase gives the node of a phrase, making it if need be. An empty phrase has the node 0.
func (b *builder) phrase(name string, k kind) nodeID {
	b.splitName(name)
	var n nodeID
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
		n, _ = b.node(stepKey(n, id))
	}
	return n
}

// splitName is words.Split, with a short cut for the thousands of names that are written already folded.
func (b *builder) splitName(name string) {
	b.split = b.split[:0]
	start := 0
	for i := 0; i <= len(name) && name != ""; i++ {
		switch {
		case i == len(name) || name[i] == ' ':
			b.split, start = append(b.split, words.Word{Folded: name[start:i], Gap: words.Space, Script: words.Latin}), i+1
		case name[i] < 'a' || name[i] > 'z':
			b.split = words.Split(b.split[:0], name)
			return
		}
	}
}

func (b *builder) word(w *words.Word, k kind, last bool) nodeID {
	id, made := b.node(keyOf(w.Folded))
	if !made && w.Script == words.Cyrillic {
		return id
	}
	if stem, endings := inflection(w, k, last); endings != "" {
		stemKey := keyOf(stem)
		for ending := range strings.SplitSeq(endings, " ") {
			b.table.offer(stemKey.plus(ending), id) // a form that is a name in its own right ("China" beside "chino") stays one
		}
	}
	return id
}

// node gives the node under a key, and whether it had to be made.
func (b *builder) node(k key) (n nodeID, made bool) {
	next := nodeID(len(b.nodes))
	if n = b.table.offer(k, next); n == next {
		b.nodes = append(b.nodes, node{})
	}
	return n, n == next
}
