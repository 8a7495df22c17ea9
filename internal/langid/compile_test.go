package langid

import (
	"encoding/binary"
	"flag"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var update = flag.Bool("update", false, "compile model.bin from the word lists")

func TestModelIsCompiledFromTheWordLists(t *testing.T) {
	compiled := compile(t, readWordLists(t))
	if *update {
		if err := os.WriteFile("model.bin", compiled, 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	stale := len(compiled) != len(modelFile)
	for i := 0; i < len(compiled) && !stale; i++ {
		difference := int(compiled[i]) - int(modelFile[i])
		stale = difference < -1 || difference > 1 // processors may round a cost either way
	}
	if stale {
		t.Error("model.bin is out of date: run go test ./internal/langid -update")
	}
}

// wordList is what is known of one language in one script.
type wordList struct {
	language string
	prior    float64
	// share is how much of a running text each word makes up, and weight how much it says about spelling.
	share, weight map[string]float64
}

func newWordList(language string, prior float64) *wordList {
	return &wordList{language, prior, map[string]float64{}, map[string]float64{}}
}

func (l *wordList) add(word string, share, weight float64) {
	l.share[word], l.weight[word] = max(l.share[word], share), max(l.weight[word], weight)
}

// respell adds the words of another list as they are written under a change of letters.
func (l *wordList) respell(from *wordList, change func(string) string, rate float64) *wordList {
	for _, word := range slices.Sorted(maps.Keys(from.share)) {
		if changed := change(word); changed != "" {
			l.add(changed, rate*from.share[word], rate*from.weight[word])
		}
	}
	return l
}

var (
	serbianCyrillic = replacer("lj љ nj њ dž џ a а b б c ц č ч ć ћ d д đ ђ e е f ф g г h х i и j ј k к l л m м n н o о p п r р s с š ш t т u у v в z з ž ж")
	// Older AGRIS records hold Russian in Latin letters.
	russianLatin = replacer("а a б b в v г g д d е e ж zh з z и i й j к k л l м m н n о o п p р r с s т t у u ф f х kh ц ts ч ch ш sh щ shch ъ - ы y ь - э e ю yu я ya")
	strokes      = replacer("ı i ł l đ d ø o æ ae œ oe ß ss ə e")
	// Persian is often typed on an Arabic keyboard, and Arabic without its hamzas.
	arabicKeyboard = replacer("ی ي ک ك أ ا إ ا")
)

// replacer takes pairs of old and new letters, with "-" for none.
func replacer(pairs string) func(string) string {
	r := strings.NewReplacer(strings.Fields(pairs)...)
	return func(word string) string { return strings.ReplaceAll(r.Replace(word), "-", "") }
}

// unaccented is how capitals and old catalogues spell a word.
func unaccented(word string) string {
	return strokes(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(word)))
}

func readWordLists(t *testing.T) map[script][]*wordList {
	t.Helper()
	paths, _ := filepath.Glob("words/*.txt")
	var lists []*wordList
	for _, path := range slices.Backward(paths) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			fields := strings.Fields(strings.Trim(line, "[]=\r\n"))
			switch {
			case len(fields) == 0 || line[0] == '#':
			case line[0] == '[':
				prior, err := strconv.ParseFloat(fields[1], 64)
				if err != nil {
					t.Fatalf("%s: %v", path, err)
				}
				lists = append(lists, newWordList(fields[0], prior))
			default:
				for rank, word := range fields {
					share := 0.0008
					if line[0] == '=' {
						share = max(share, 0.12/float64(rank+2)) // Zipf's law
					}
					lists[len(lists)-1].add(strings.Map(lower, word), share, 1)
				}
			}
		}
	}
	families := map[script][]*wordList{}
	for _, l := range lists {
		s := mainScript(strings.Join(slices.Collect(maps.Keys(l.share)), " "))
		families[s] = append(families[s], l)
		switch l.language {
		case "sr":
			families[cyrillic] = append(families[cyrillic], newWordList("sr", l.prior).respell(l, serbianCyrillic, 1))
		case "ru":
			families[latin] = append(families[latin], newWordList("ru", -1).respell(l, russianLatin, 1))
		}
		switch s {
		case latin:
			l.respell(l, unaccented, 0.3)
		case arabic:
			l.respell(l, arabicKeyboard, 0.3)
		}
	}
	return families
}

// gram is a letter after two others; see gramKey.
type gram [3]rune

// spelling is a model of letter triples, with Witten-Bell smoothing.
type spelling struct{ seen, contexts, variety map[gram]float64 }

func gramsOf(word string) []gram {
	letters := []rune("  " + word + " ")
	grams := make([]gram, len(letters)-2)
	for i := range grams {
		grams[i] = gram(letters[i:])
	}
	return grams
}

func (g gram) shortestFirst() [3]gram { return [3]gram{{0, 0, g[2]}, {0, g[1], g[2]}, g} }

func learnSpelling(l *wordList) spelling {
	s := spelling{map[gram]float64{}, map[gram]float64{}, map[gram]float64{}}
	for _, word := range slices.Sorted(maps.Keys(l.weight)) {
		for _, triple := range gramsOf(word) {
			for _, g := range triple.shortestFirst() {
				context := gram{g[0], g[1]}
				if s.seen[g] == 0 {
					s.variety[context]++
				}
				s.seen[g] += l.weight[word]
				s.contexts[context] += l.weight[word]
			}
		}
	}
	return s
}

func (s spelling) probability(g gram) float64 {
	const caution = 2.5 // the lists are short, so much is left for what they lack
	p := (s.seen[gram{0, 0, g[2]}] + 0.03) / (s.contexts[gram{}] + 3)
	grams := g.shortestFirst()
	for _, longer := range slices.Compact(grams[:])[1:] {
		if context := (gram{longer[0], longer[1]}); s.contexts[context] > 0 {
			reserve := caution * s.variety[context]
			p = (s.seen[longer] + reserve*p) / (s.contexts[context] + reserve)
		}
	}
	return p
}

func compile(t *testing.T, families map[script][]*wordList) []byte {
	t.Helper()
	var header, rows []byte
	slots := make([]byte, slotCount*slotSize)
	stored := 0
	store := func(key uint32, nats []float64) {
		slot := key >> 16
		for binary.LittleEndian.Uint32(slots[slot*slotSize:]) != 0 {
			slot = (slot + 1) % slotCount
		}
		if stored++; stored > slotCount*2/3 || len(rows)/rowAlignment > math.MaxUint16 || len(nats) > maxColumns {
			t.Fatal("the word lists have outgrown the model's layout")
		}
		binary.LittleEndian.PutUint32(slots[slot*slotSize:], key)
		binary.LittleEndian.PutUint16(slots[slot*slotSize+4:], uint16(len(rows)/rowAlignment))
		least := slices.Min(nats)
		for _, cost := range nats {
			rows = append(rows, byte(min(math.Round((cost-least)*costsPerNat), 255)))
		}
		rows = append(rows, make([]byte, -len(rows)&(rowAlignment-1))...)
	}
	for i, s := range familyScripts {
		f, lists := family{salt: uint32(i + 1)}, families[s]
		spellings := make([]spelling, len(lists))
		grams, words := map[gram]float64{}, map[string]float64{}
		for column, l := range lists {
			header = append(append(header, l.language...), '0'+byte((3-l.prior)*costsPerNat), ' ')
			spellings[column] = learnSpelling(l)
			maps.Copy(grams, spellings[column].seen)
			maps.Copy(words, l.share)
		}
		header = append(header, '\n')
		nats := make([]float64, len(lists))
		for _, g := range slices.SortedFunc(maps.Keys(grams), func(a, b gram) int { return slices.Compare(a[:], b[:]) }) {
			for column := range lists {
				nats[column] = -math.Log(spellings[column].probability(g))
			}
			store(f.gramKey(g[0], g[1], g[2]), nats)
		}
		for _, word := range slices.Sorted(maps.Keys(words)) {
			priceWord(word, lists, spellings, nats)
			store(f.wordKey([]rune(word)), nats)
		}
	}
	return slices.Concat(header, []byte("\n"), slots, rows)
}

// priceWord prices a word that is on some list. A language whose list lacks it may have it all the same,
// the more likely the better it can spell it.
func priceWord(word string, lists []*wordList, spellings []spelling, nats []float64) {
	const unlistedShare = 0.0001
	for column := range lists {
		nats[column] = 0
		for _, g := range gramsOf(word) {
			nats[column] -= math.Log(spellings[column].probability(g))
		}
	}
	least := slices.Min(nats)
	for column, l := range lists {
		nats[column] = -math.Log(l.share[word] + unlistedShare*math.Exp((least-nats[column])/2))
	}
}
