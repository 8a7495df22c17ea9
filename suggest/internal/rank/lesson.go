package rank

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"sync"

	"winnow/internal/lexicon"
	"winnow/internal/ordered"
	"winnow/suggest/internal/forest"
	"winnow/suggest/internal/memory"
	"winnow/suggest/internal/reading"
)

// A Lesson is an indexed record to learn from.
type Lesson struct {
	Number      int // the caller's own
	ID          string
	Texts       []reading.Text
	Descriptors []int32 // none of them a place
	Categories  []string
	// Rejected are concepts that an indexer turned down, which says more than leaving them out.
	Rejected             []int32
	Collection, Provider uint16
}

// prints tell a record when it is met again: the first by its text, the second, which is the same
// for a record's translations, by its id and answers.
func (l *Lesson) prints(vocabulary *lexicon.Lexicon) [2]uint32 {
	const enough = 2000 // bytes of each text
	var opening []byte
	for _, t := range l.Texts {
		opening = append(opening, t.Value[:min(len(t.Value), enough)]...)
	}
	text := crc32.ChecksumIEEE(slices.DeleteFunc(opening, func(b byte) bool { return b <= ' ' }))
	if l.ID == "" {
		return [2]uint32{text, text}
	}
	var answers uint64
	for _, concept := range l.Descriptors {
		answers += vocabulary.Concept(concept).Key
	}
	return [2]uint32{text, uint32(lexicon.KeyOf(fmt.Sprint(l.ID, answers)))}
}

// Folds deals lessons into n parts of even size, the same way each time, keeping a record's
// translations and copies together.
func (b *Binding) Folds(lessons []Lesson, n int) [][]Lesson {
	type dealt struct {
		prints [2]uint32
		lesson Lesson
	}
	deck := make([]dealt, len(lessons))
	for i := range lessons {
		deck[i] = dealt{lessons[i].prints(b.lexicon), lessons[i]}
	}
	slices.SortStableFunc(deck, func(x, y dealt) int { return cmp.Compare(x.prints[1], y.prints[1]) })
	folds, foldOf := make([][]Lesson, n), map[uint32]int{}
	for i, d := range deck {
		// Counting from 1 lets a print that is not yet dealt read as 0.
		fold := cmp.Or(foldOf[d.prints[1]], foldOf[d.prints[0]], i%n+1)
		foldOf[d.prints[0]], foldOf[d.prints[1]] = fold, fold
		folds[fold-1] = append(folds[fold-1], d.lesson)
	}
	return folds
}

// withTitles adds the title alone of every so many lessons. People type titles, and many records
// have no abstract, but nearly all the training records do.
func withTitles(lessons []Lesson) []Lesson {
	const every = 3
	all := slices.Clone(lessons)
	for i := 0; i < len(lessons); i += every {
		if lesson := lessons[i]; len(lesson.Texts) > 1 && lesson.Texts[0].Role == reading.Title {
			lesson.Texts = lesson.Texts[:1]
			all = append(all, lesson)
		}
	}
	return all
}

// without leaves out the examples that came from some lessons.
func without(examples []memory.Example, lessons []Lesson, vocabulary *lexicon.Lexicon) []memory.Example {
	met := map[uint32]bool{}
	for i := range lessons {
		for _, print := range lessons[i].prints(vocabulary) {
			met[print] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(examples), func(e memory.Example) bool { return met[e.Prints[0]] || met[e.Prints[1]] })
}

// study reads each lesson on every core, and hands what look finds to keep, in order.
func study[T any](ctx context.Context, b *Binding, lessons []Lesson, look func(*Ranker, *Lesson) T, keep func(T)) error {
	rankers := sync.Pool{New: func() any { return b.NewRanker() }}
	each := func(yield func(*Lesson, error) bool) {
		for i := 0; i < len(lessons) && yield(&lessons[i], nil); i++ {
		}
	}
	return ordered.Map(ctx, each, func(lesson *Lesson) (T, error) {
		r := rankers.Get().(*Ranker)
		defer rankers.Put(r)
		r.Read(lesson.Texts, "")
		return look(r, lesson), nil
	}, func(found T) error {
		keep(found)
		return nil
	})
}

// An exercise is a candidate with its answer.
type exercise struct {
	row    forest.Row
	right  bool
	weight float32
}

func addTo(sample *forest.Sample, exercises []exercise, weight float32) {
	for i := range exercises {
		sample.Add(&exercises[i].row, exercises[i].right, weight*exercises[i].weight)
	}
}

func (r *Ranker) example(lesson *Lesson) memory.Example {
	r.weighText()
	r.listClues()
	e := memory.Example{
		Prints: lesson.prints(r.lexicon), Collection: lesson.Collection, Provider: lesson.Provider,
		Clues: memory.Clues{Terms: slices.Clone(r.clues.Terms), Matches: slices.Clone(r.clues.Matches)},
	}
	for _, concept := range lesson.Descriptors {
		e.Descriptors = append(e.Descriptors, r.lexicon.Concept(concept).Key)
	}
	for _, code := range lesson.Categories {
		e.Categories = append(e.Categories, categoryKey(code))
	}
	return e
}

func (r *Ranker) textExercises(lesson *Lesson) (exercises []exercise) {
	// A full text names thousands of concepts in passing; a sample of them teaches as much.
	const enough = 300
	r.gather()
	every := 1 + len(r.candidates)/enough
	for i := range r.candidates {
		c := &r.candidates[i]
		e := exercise{right: slices.Contains(lesson.Descriptors, c.concept), weight: 1}
		copy(e.row[:], c.text[:])
		if !e.right && c.phrases < 3 && c.inTitle == nil {
			if e.weight = float32(every); i%every != 0 {
				continue
			}
		}
		exercises = append(exercises, e)
	}
	return exercises
}

// A worksheet is the exercises that one lesson gives.
type worksheet struct{ descriptors, categories []exercise }

func (r *Ranker) worksheet(lesson *Lesson) (sheet worksheet) {
	const rejectedWeight = 3
	r.describe()
	for i, at := range r.chosen {
		concept := r.candidates[at].concept
		if slices.Contains(lesson.Rejected, concept) {
			sheet.descriptors = append(sheet.descriptors, exercise{r.rows[i], false, rejectedWeight})
		} else if len(lesson.Descriptors) > 0 {
			sheet.descriptors = append(sheet.descriptors, exercise{r.rows[i], slices.Contains(lesson.Descriptors, concept), 1})
		}
	}
	if len(lesson.Categories) == 0 || r.knowledge == nil {
		return sheet
	}
	r.describeCategories()
	// AGRIS allows three. A provider who stamps more on each record is not classifying it, and strangers should not learn that.
	const allowed, stampWeight = 3, 0.25
	weight := float32(1)
	if len(lesson.Categories) > allowed && len(r.layers) == 1 {
		weight = stampWeight
	}
	for i, category := range r.topics.shortlist {
		right := slices.Contains(lesson.Categories, categoryCodes()[category])
		sheet.categories = append(sheet.categories, exercise{r.topics.rows[i], right, weight})
	}
	return sheet
}
