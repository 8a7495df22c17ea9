// Package memory is what indexed records teach about each concept: how often it is assigned when
// the text names it, which words go with it, and which records it was given to.
//
// A memory is a pure function of its examples, and a model keeps the examples. Training can
// therefore forget any record, which it must do to learn how far the memory can be trusted on
// records that it has not seen.
package memory

import (
	"math"
	"slices"

	"winnow/internal/packed"
)

// A Memory is read-only, and safe for concurrent use. Within it, concepts and categories go by their
// position in Keys, and a clue by that position or, for a term, by its position after them.
type Memory struct {
	keys   []uint64
	habits []Habit
	terms  []uint32
	rarity []float32 // of each clue

	holders     packed.Lists[entry] // for each clue, the examples that it is typical of
	descriptors answers
	categories  answers
}

// answers is what is known of one kind of answer.
type answers struct {
	given   packed.Lists[entry] // for each example, its answers and their vote
	weights packed.Lists[entry] // for each clue, its weight towards the answers that it goes with
}

// A Habit is how indexers have treated one concept or category.
type Habit struct {
	Assigned float32 // records that were given it
	Peak     float32 // the share of records that were given it, in the collection where that is highest
	Matched  float32 // records whose text names it
	// Taken is how many of those were given it, and Expected how many should have been from the text alone.
	Taken, Expected float32
	// BranchTaken and BranchExpected are the same for the concepts just below it.
	BranchTaken, BranchExpected float32
	Providers                   float32 // that have assigned it
}

// An entry is a position and a small value in one word.
type entry uint32

func newEntry(position int, value float32) entry {
	return entry(position)<<8 | entry(min(max(value*255+0.5, 0), 255))
}

func (e entry) position() int32 { return int32(e >> 8) }
func (e entry) value() float32  { return float32(e&255) / 255 }

// Code writes or reads the memory.
func (m *Memory) Code(c *packed.Codec) {
	packed.Array(c, &m.keys)
	packed.Array(c, &m.habits)
	packed.Array(c, &m.terms)
	packed.Array(c, &m.rarity)
	for _, lists := range []*packed.Lists[entry]{
		&m.holders, &m.descriptors.given, &m.descriptors.weights, &m.categories.given, &m.categories.weights,
	} {
		lists.Code(c)
	}
}

// Keys lists the concepts and categories that it knows, in order.
func (m *Memory) Keys() []uint64 { return m.keys }

// Habit returns what is known of Keys()[at].
func (m *Memory) Habit(at int32) *Habit { return &m.habits[at] }

// Len is the number of examples that it was built from.
func (m *Memory) Len() int { return m.descriptors.given.Len() }

// A clue is a term or a matched concept, weighted.
type clue struct {
	id     int32
	weight float32
}

// conceptWeight sets matched concepts against terms: a likely concept counts as a title word does.
const conceptWeight = 3

// vector returns the clues that the memory knows. Its length is 1 if it knows them all, so that a
// text of unknown words resembles nothing.
func (m *Memory) vector(dst []clue, clues *Clues) []clue {
	dst = dst[:0]
	var squares float32
	add := func(at int, known bool, weight float32) {
		if known {
			weight *= m.rarity[at]
			dst = append(dst, clue{int32(at), weight})
		} else {
			weight *= unknownRarity
		}
		squares += weight * weight
	}
	for _, match := range clues.Matches {
		at, known := search(m.keys, match.Key, float64(match.Key<<1)/(1<<64))
		add(at, known, conceptWeight*sqrt(match.Chance))
	}
	for _, term := range clues.Terms {
		at, known := search(m.terms, term.Hash, float64(term.Hash)/(1<<32))
		add(len(m.keys)+at, known, sqrt(float32(term.Count)))
	}
	length := sqrt(squares)
	for i := range dst {
		dst[i].weight /= max(length, 1e-6)
	}
	// Faint clues have the longest lists and change no ranking.
	const faint = 0.035
	return slices.DeleteFunc(dst, func(c clue) bool { return c.weight < faint })
}

// search finds a hash in a sorted list. Hashes are spread evenly, so its place in their range, from 0
// to 1, says nearly where it is, and a second guess from what lies there comes within a few steps.
func search[T uint32 | uint64](sorted []T, hash T, place float64) (at int, found bool) {
	if len(sorted) < 2 {
		return slices.BinarySearch(sorted, hash)
	}
	last := len(sorted) - 1
	at = int(place * float64(last))
	spacing := float64(sorted[last]-sorted[0]) / float64(last)
	at = int(min(max(float64(at)+(float64(hash)-float64(sorted[at]))/spacing, 0), float64(last)))
	for at > 0 && sorted[at] > hash {
		at--
	}
	for at < last && sorted[at] < hash {
		at++
	}
	return at, sorted[at] == hash
}

// unknownRarity is below that of the rarest known clue, since most unknown words are noise.
const unknownRarity = 3

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }
