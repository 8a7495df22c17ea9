package langid

import (
	_ "embed"
	"strings"
	"sync"
)

// The model is compiled from words/*.txt by "go test ./internal/langid -update", and is used where it lies.
// It is a line for each family (its name, then each column's language and prior cost), a blank line,
// a hash table of slotCount slots (a 32-bit key and a 16-bit row number), and the rows.
//
//go:embed model.bin
var modelFile string

const (
	slotCount = 1 << 16
	slotSize  = 6
	// A cost is a negative log probability, in units of 1/costsPerNat.
	costsPerNat = 6
	maxColumns  = 32
	// boundary stands before and after each word.
	boundary = ' '
)

// A family is the languages that share a script. Each of its rows has a byte of cost for each of them.
type family struct {
	salt      uint32
	languages []string
	priors    []int32
	neutral   int // the column of scientific names, or -1
}

type model struct {
	families    map[script]*family
	slots, rows string
}

var loadModel = sync.OnceValue(func() *model { return openModel(modelFile) })

var familyScripts = [...]script{latin, cyrillic, arabic, devanagari}

func openModel(file string) *model {
	header, body, _ := strings.Cut(file, "\n\n")
	m := &model{families: map[script]*family{}, slots: body[:slotCount*slotSize], rows: body[slotCount*slotSize:]}
	for i, line := range strings.Split(header, "\n") {
		f := &family{salt: uint32(i + 1), neutral: -1}
		for column, field := range strings.Fields(line) {
			if field[:2] == "la" {
				f.neutral = column
			}
			f.languages = append(f.languages, field[:2])
			f.priors = append(f.priors, int32(field[2]-'0'))
		}
		m.families[familyScripts[i]] = f
	}
	return m
}

// row gives the costs stored under a key, or "".
func (m *model) row(key uint32, columns int) string {
	for slot := key >> 16; ; slot = (slot + 1) % slotCount {
		s := m.slots[slot*slotSize:][:slotSize]
		switch uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24 {
		case key:
			return m.rows[(int(s[4])|int(s[5])<<8)*rowAlignment:][:columns]
		case 0:
			return ""
		}
	}
}

// rowAlignment lets a 16-bit number address rows of any width.
const rowAlignment = 16

// gramKey is the key of the letter c after a and b. A shorter context has zeros in its place.
func (f *family) gramKey(a, b, c rune) uint32 {
	return mix(uint64(a)<<42 | uint64(b)<<21 | uint64(c) + uint64(f.salt)<<60)
}

func (f *family) wordKey(word []rune) uint32 {
	h := uint64(f.salt)
	for _, r := range word {
		h = (h ^ uint64(r)) * 0x100000001b3
	}
	return mix(h)
}

func mix(h uint64) uint32 {
	h *= 0x9e3779b97f4a7c15
	h ^= h >> 32
	return uint32(h*0x9e3779b97f4a7c15>>32) | 1
}

// spell adds up what each language pays to spell a word letter by letter.
func (m *model) spell(f *family, word []rune, costs *[maxColumns]int32) {
	// Four 16-bit sums to a machine word; even and odd columns are summed apart.
	const evenBytes = 0x00ff00ff00ff00ff
	var even, odd [maxColumns / 8]uint64
	lanes := (len(f.languages) + 7) / 8
	a, b := rune(boundary), rune(boundary)
	for i := 0; i <= len(word); i++ {
		c := rune(boundary)
		if i < len(word) {
			c = word[i]
		}
		row := m.row(f.gramKey(a, b, c), 8*lanes)
		if row == "" {
			row = m.row(f.gramKey(0, b, c), 8*lanes)
		}
		if row == "" {
			row = m.row(f.gramKey(0, 0, c), 8*lanes)
		}
		for lane := 0; len(row) >= 8; lane, row = lane+1, row[8:] {
			v := uint64(row[0]) | uint64(row[1])<<8 | uint64(row[2])<<16 | uint64(row[3])<<24 |
				uint64(row[4])<<32 | uint64(row[5])<<40 | uint64(row[6])<<48 | uint64(row[7])<<56
			even[lane] += v & evenBytes
			odd[lane] += v >> 8 & evenBytes
		}
		a, b = b, c
	}
	for lane := range lanes {
		for k := range 4 {
			costs[8*lane+2*k] = int32(uint16(even[lane] >> (16 * k)))
			costs[8*lane+2*k+1] = int32(uint16(odd[lane] >> (16 * k)))
		}
	}
}
