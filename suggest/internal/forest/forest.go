// Package forest is gradient-boosted decision trees, made to score a hundred candidates in some
// tens of microseconds.
//
// Two choices give that speed. Features are whole numbers from 0 to 127, so that one machine word
// holds a feature of eight rows. And the trees are oblivious: all nodes of a level ask the same
// question, so a level is one addition and one mask for those eight rows, with no branch.
// Oblivious trees also overfit little, which suits a few thousand training records.
package forest

import (
	"encoding/binary"
	"math"
	"slices"
)

const (
	depth  = 6
	leaves = 1 << depth
	// Top is the highest value of a feature.
	Top = 127
	// Width is the number of features in a row, used or not.
	Width = 128
	lanes = 8
)

// A Row holds the features of one candidate.
type Row [Width]uint8

// A Tree is stored as it is in model files.
type Tree struct {
	features [lanes]uint8
	least    [lanes]uint8 // the answer is yes from this value up
	values   [leaves]float32
}

// A Forest adds up to log-odds.
type Forest []Tree

// A block holds eight rows, a feature to a word.
type block [Width]uint64

// load turns rows into a block, eight features at a time, by swapping ever smaller squares of bytes.
func (b *block) load(rows []Row, width int) {
	for from := 0; from < width; from += lanes {
		square := (*[lanes]uint64)(b[from:])
		for lane := range rows {
			square[lane] = binary.LittleEndian.Uint64(rows[lane][from:])
		}
		swap := func(i, j int, shift uint, mask uint64) {
			differ := (square[i]>>shift ^ square[j]) & mask
			square[i], square[j] = square[i]^differ<<shift, square[j]^differ
		}
		const halves, quarters, eighths = 0x00000000ffffffff, 0x0000ffff0000ffff, 0x00ff00ff00ff00ff
		for i := range lanes / 2 {
			swap(i, i+4, 32, halves)
		}
		for _, i := range [...]int{0, 1, 4, 5} {
			swap(i, i+2, 16, quarters)
		}
		for i := 0; i < lanes; i += 2 {
			swap(i, i+1, 8, eighths)
		}
	}
}

// leavesOf returns the leaf of each of the block's rows, a byte each.
func (t *Tree) leavesOf(b *block) uint64 {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	// With the high bit of each byte set first, subtracting clears it exactly where the value is too low.
	return ((b[t.features[0]%Width]|highBits)-uint64(t.least[0])*ones)&highBits>>7 |
		((b[t.features[1]%Width]|highBits)-uint64(t.least[1])*ones)&highBits>>6 |
		((b[t.features[2]%Width]|highBits)-uint64(t.least[2])*ones)&highBits>>5 |
		((b[t.features[3]%Width]|highBits)-uint64(t.least[3])*ones)&highBits>>4 |
		((b[t.features[4]%Width]|highBits)-uint64(t.least[4])*ones)&highBits>>3 |
		((b[t.features[5]%Width]|highBits)-uint64(t.least[5])*ones)&highBits>>2
}

func (f Forest) sum(b *block) [lanes]float32 {
	var s0, s1, s2, s3, s4, s5, s6, s7 float32
	for i := range f {
		tree := &f[i]
		at := tree.leavesOf(b)
		s0 += tree.values[at%leaves]
		s1 += tree.values[at>>8%leaves]
		s2 += tree.values[at>>16%leaves]
		s3 += tree.values[at>>24%leaves]
		s4 += tree.values[at>>32%leaves]
		s5 += tree.values[at>>40%leaves]
		s6 += tree.values[at>>48%leaves]
		s7 += tree.values[at>>56%leaves]
	}
	return [lanes]float32{s0, s1, s2, s3, s4, s5, s6, s7}
}

// Score returns the log-odds of each row, in dst's storage. Only the first width features are read.
func (f Forest) Score(dst []float32, rows []Row, width int) []float32 {
	dst = dst[:0]
	var b block // lanes past the last row keep stale values, whose scores are dropped
	for group := range slices.Chunk(rows, lanes) {
		b.load(group, width)
		sums := f.sum(&b)
		dst = append(dst, sums[:len(group)]...)
	}
	return dst
}

// Chance turns log-odds into a probability.
func Chance(logOdds float32) float32 {
	// math.Exp would be a fifth of training. This is 2 to a power: the whole part goes straight into
	// the exponent's bits, and a cubic gives the rest to four places.
	power := min(max(-logOdds*math.Log2E, -20), 20) + 127
	whole := uint32(power)
	part := power - float32(whole)
	return 1 / (1 + math.Float32frombits(whole<<23)*(1+part*(0.69583+part*(0.22606+part*0.07802))))
}

// Count is the feature for a small whole number.
func Count[T ~int | ~int32 | ~uint8 | ~uint32](n T) uint8 { return uint8(min(max(int(n), 0), Top)) }

// Share is the feature for a value from 0 to 1.
func Share(x float32) uint8 { return Count(int(x*Top + 0.5)) }

// Flag is the feature for a yes or no.
func Flag(yes bool) uint8 {
	if yes {
		return 1
	}
	return 0
}

// Scale is the feature for a positive value whose ratios matter: eight steps to each doubling,
// from 1/2048 to 32. It reads the exponent and three bits of the number as it is stored.
func Scale(x float32) uint8 {
	const floor = (127 - 11) << 3
	return Count(int(int32(math.Float32bits(x))>>20) - floor)
}
