package rank

import (
	"context"
	"maps"
	"slices"

	"winnow/internal/lexicon"
	"winnow/suggest/internal/forest"
	"winnow/suggest/internal/memory"
)

const folds = 5

// A course is the training of one layer.
type course struct {
	*Binding
	below                   []memory.Example // of the layer under it, if there is one
	examples                []memory.Example
	descriptors, categories forest.Sample
}

func (b *Binding) examplesOf(ctx context.Context, lessons []Lesson) (examples []memory.Example, err error) {
	err = study(ctx, b, lessons, (*Ranker).example, func(e memory.Example) { examples = append(examples, e) })
	return examples, err
}

// remember builds the memory of a layer. Only the first is for strangers.
func (b *Binding) remember(layer int, examples []memory.Example) *memory.Memory {
	return memory.Build(examples, memory.Settings{ForStrangers: layer == 0, Parents: func(key uint64) (keys []uint64) {
		if concept, found := findKey(b.lexicon, key); found {
			for _, parent := range b.lexicon.Broader(concept) {
				keys = append(keys, b.lexicon.Concept(parent).Key)
			}
		}
		return keys
	}})
}

func (b *Binding) with(memories ...*memory.Memory) *Binding {
	other := *b
	other.layers = nil
	for _, m := range memories {
		other.layers = append(other.layers, b.bindMemory(m))
	}
	return &other
}

// Forgetting returns a binding whose memories lack some lessons, to measure it fairly on them.
func (b *Binding) Forgetting(lessons []Lesson) (*Binding, error) {
	var memories []*memory.Memory
	for i, layer := range b.layers {
		examples, err := memory.Unpack(b.model.layers[i].examples)
		if err != nil {
			return nil, err
		}
		memories = append(memories, layer.Memory)
		if rest := without(examples, lessons, b.lexicon); len(rest) < len(examples) {
			memories[i] = b.remember(i, rest)
		}
	}
	return b.with(memories...), nil
}

// practise adds the exercises of some lessons, as they look to memories that lack them.
func (c *course) practise(ctx context.Context, lessons []Lesson, weight float32) error {
	if len(lessons) == 0 {
		return nil
	}
	var memories []*memory.Memory
	if len(c.model.layers) > 0 {
		memories = append(memories, c.model.layers[0].memory)
		if rest := without(c.below, lessons, c.lexicon); len(rest) < len(c.below) {
			memories[0] = c.remember(0, rest)
		}
	}
	memories = append(memories, c.remember(len(memories), without(c.examples, lessons, c.lexicon)))
	return study(ctx, c.with(memories...), withTitles(lessons), (*Ranker).worksheet, func(sheet worksheet) {
		addTo(&c.descriptors, sheet.descriptors, weight)
		addTo(&c.categories, sheet.categories, weight)
	})
}

func (b *Binding) layer(index int, examples []memory.Example, descriptors, categories forest.Forest) (layer, error) {
	packed, err := memory.Pack(examples)
	return layer{b.remember(index, examples), packed, descriptors, categories}, err
}

// Build makes a default model from lessons of several collections, indexed with AGROVOC.
//
// Its forests see each lesson three times: with the rest of its own provider's records in memory,
// with only its collection's other providers, and with only other collections. From that they learn
// to lean on the memory as far as the document resembles what it holds.
func Build(ctx context.Context, vocabulary *lexicon.Lexicon, lessons []Lesson) (*Model, error) {
	model := new(Model)
	if err := model.learnFromText(ctx, vocabulary, lessons); err != nil {
		return nil, err
	}
	c := &course{Binding: Bind(model, vocabulary, true)}
	var err error
	if c.examples, err = c.examplesOf(ctx, lessons); err != nil {
		return nil, err
	}
	for _, view := range []struct {
		parts  [][]Lesson
		weight float32
	}{
		{c.Folds(lessons, 2*folds), 1},
		{partition(lessons, func(l *Lesson) uint16 { return l.Provider % folds }), 0.5},
		{partition(lessons, func(l *Lesson) uint16 { return l.Collection }), 0.5},
	} {
		for _, part := range view.parts {
			if err := c.practise(ctx, part, view.weight); err != nil {
				return nil, err
			}
		}
	}
	descriptors, err := forest.Grow(ctx, nil, &c.descriptors, forest.Settings{
		Trees: 400, Rate: 0.06, Caution: 30, Offered: 0.3, Features: descriptorFeatures(1),
	})
	if err != nil {
		return nil, err
	}
	categories, err := forest.Grow(ctx, nil, &c.categories, forest.Settings{
		Trees: 160, Rate: 0.06, Caution: 30, Offered: 0.3, Features: categoryFeatures(1),
	})
	if err != nil {
		return nil, err
	}
	first, err := c.layer(0, c.examples, descriptors, categories)
	model.layers = []layer{first}
	return model, err
}

func partition(lessons []Lesson, partOf func(*Lesson) uint16) (parts [][]Lesson) {
	byPart := map[uint16][]Lesson{}
	for i := range lessons {
		part := partOf(&lessons[i])
		byPart[part] = append(byPart[part], lessons[i])
	}
	for _, part := range slices.Sorted(maps.Keys(byPart)) {
		parts = append(parts, byPart[part])
	}
	return parts
}

// learnFromText grows the two forests that use no memory.
func (m *Model) learnFromText(ctx context.Context, vocabulary *lexicon.Lexicon, lessons []Lesson) (err error) {
	lessons = slices.DeleteFunc(slices.Clone(lessons), func(l Lesson) bool { return len(l.Descriptors) == 0 })
	lessons = withTitles(lessons)
	b := Bind(m, vocabulary, false)
	var text, plain forest.Sample
	if err := study(ctx, b, lessons, (*Ranker).textExercises, func(e []exercise) { addTo(&text, e, 1) }); err != nil {
		return err
	}
	m.text, err = forest.Grow(ctx, nil, &text, forest.Settings{Trees: 80, Rate: 0.15, Caution: 30, Offered: 0.4, Features: span(0, textWidth)})
	if err != nil {
		return err
	}
	if err := study(ctx, b, lessons, (*Ranker).worksheet, func(sheet worksheet) { addTo(&plain, sheet.descriptors, 1) }); err != nil {
		return err
	}
	m.plain, err = forest.Grow(ctx, nil, &plain, forest.Settings{Trees: 100, Rate: 0.1, Caution: 30, Offered: 0.3, Features: span(0, plainWidth)})
	return err
}

// Teach returns the default model with a layer on top that has learnt a collection's habits. Its
// forests carry on from the default's, so a few lessons move it a little and many a lot.
func (b *Binding) Teach(ctx context.Context, lessons []Lesson) (*Model, error) {
	// More lessons than this enrich the memory, but teach the forests nothing new.
	const mostPractised = 2000
	base := b.model.layers[0]
	c := &course{Binding: b}
	var err error
	if c.below, err = memory.Unpack(base.examples); err != nil {
		return nil, err
	}
	if c.examples, err = b.examplesOf(ctx, lessons); err != nil {
		return nil, err
	}
	for _, part := range b.Folds(lessons, folds) {
		if err := c.practise(ctx, part[:min(len(part), mostPractised)], 1); err != nil {
			return nil, err
		}
	}
	if b.knowledge == nil {
		base.descriptors = b.model.plain
	}
	descriptors, err := forest.Grow(ctx, base.descriptors, &c.descriptors, forest.Settings{
		Trees: 200, Rate: 0.07, Caution: 20, Offered: 0.3, Features: descriptorFeatures(2),
	})
	if err != nil {
		return nil, err
	}
	categories, err := forest.Grow(ctx, base.categories, &c.categories, forest.Settings{
		Trees: 100, Rate: 0.05, Caution: 30, Offered: 0.3, Features: categoryFeatures(2),
	})
	if err != nil {
		return nil, err
	}
	own, err := b.layer(1, c.examples, descriptors, categories)
	return &Model{text: b.model.text, plain: b.model.plain, layers: []layer{b.model.layers[0], own}}, err
}

// Remembering returns a taught model with more lessons in its own memory, and the same forests.
func (b *Binding) Remembering(ctx context.Context, lessons []Lesson) (*Model, error) {
	own := b.model.layers[1]
	known, err := memory.Unpack(own.examples)
	if err != nil {
		return nil, err
	}
	more, err := b.examplesOf(ctx, lessons)
	if err != nil {
		return nil, err
	}
	own, err = b.layer(1, append(known, more...), own.descriptors, own.categories)
	return &Model{text: b.model.text, plain: b.model.plain, layers: []layer{b.model.layers[0], own}}, err
}
