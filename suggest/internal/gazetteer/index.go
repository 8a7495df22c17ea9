package gazetteer

import (
	"iter"

	"winnow/internal/words"
)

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
	capitals bool   // an abbreviation, which matches only in capitals
	next     uint16 // the phrase's next sense, or 0
}

func (s *sense) isName() bool { return s.kind != demonym && s.kind != adjective && s.kind != hint }

// A node is a phrase, or the first words of one.
type node struct {
	sense     uint16 // its first, or 0
	traits    trait
	continues bool
	// punctuated is set where a sign may come before the next word: "EE. UU.".
	punctuated bool
}

// An index holds the phrases of one script as a tree of words.
type index struct {
	// table leads from each form of a word to the phrase made of that word alone,
	// and from a phrase and a word to the phrase that they make.
	table  table
	nodes  []node
	senses []sense
	script words.Script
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
func (x *index) find(folded string) nodeID {
	id := x.table.get(keyOf(folded))
	if id == 0 && x.script == words.Arabic {
		return x.findBehindPrefix(folded)
	}
	return id
}

// longest gives the longest phrase that starts with the first of the words, and its length.
func (x *index) longest(text []words.Word) (phrase nodeID, length int) {
	n := x.find(text[0].Folded)
	for i := 1; n != 0; i++ {
		if x.nodes[n].sense != 0 {
			phrase, length = n, i
		}
		if !x.nodes[n].continues || i == len(text) || text[i].Gap > words.Space && !x.nodes[n].punctuated {
			break
		}
		n = x.table.get(stepKey(n, x.find(text[i].Folded)))
	}
	return phrase, length
}
