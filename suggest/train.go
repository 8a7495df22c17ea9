package suggest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"winnow/suggest/internal/rank"
	"winnow/vocab"
)

// TrainOptions adjust Train.
type TrainOptions struct {
	// Scheme is the thesaurus that the examples are indexed with; the default is agrovoc.
	Scheme string
	// Progress, if not nil, is told as each stage ends.
	Progress func(done, total int64)
}

// A Training reports what Train did.
type Training struct {
	// Records is the number of examples that had text and a known descriptor or a category, and Skipped the rest.
	Records int `json:"records"`
	Skipped int `json:"skipped"`
	// Before and After measure the old model and the new on the fifth of the records that was held out.
	Before Evaluation `json:"before"`
	After  Evaluation `json:"after"`
	// Saved is false where the new model was worse, and the old one stays.
	Saved bool `json:"saved"`
}

const fewestExamples = 10

// Train learns a collection's habits on top of the default model, and keeps the result in the
// library's home unless it is worse than the model that is there. The same examples give the same
// model; it does not build on earlier training.
func Train(ctx context.Context, library *vocab.Library, examples []Example, options TrainOptions) (Training, error) {
	dir, err := writableHome(library.Home())
	if err != nil {
		return Training{}, err
	}
	t, err := newTrainer(library, cmp.Or(options.Scheme, agrovoc))
	if err != nil {
		return Training{}, err
	}
	lessons := t.lessons(examples)
	report := Training{Records: len(lessons), Skipped: len(examples) - len(lessons)}
	parts := t.fresh.binding.Folds(lessons, 5)
	heldOut, rest := parts[0], slices.Concat(parts[1:]...)
	if len(lessons) < fewestExamples || len(heldOut) == 0 || len(rest) == 0 {
		return report, fmt.Errorf("%d of %d records have text and terms of %s, and training needs %d different ones: index more, or name more files",
			len(lessons), len(examples), t.fresh.scheme.ID(), fewestExamples)
	}

	const stages = 4
	reached := func(stage int64) {
		if options.Progress != nil {
			options.Progress(stage, stages)
		}
	}
	reached(0)
	if report.Before, err = t.measure(ctx, t.old, heldOut, examples); err != nil {
		return report, err
	}
	reached(1)
	model, err := t.fresh.binding.Teach(ctx, rest)
	if err != nil {
		return report, err
	}
	reached(3)
	taught, err := bind(t.fresh.scheme, model)
	if err != nil {
		return report, err
	}
	if report.After, err = t.measure(ctx, taught, heldOut, examples); err != nil || merit(report.After) < merit(report.Before) {
		return report, err
	}
	if model, err = taught.binding.Remembering(ctx, heldOut); err != nil {
		return report, err
	}
	err = saveModel(dir, t.fresh.scheme.ID(), model)
	report.Saved = err == nil
	return report, err
}

// merit weighs the one category against the five descriptors. On a hundred records F1 alone swings
// too much to judge by, so the order of the first ten counts as much.
func merit(e Evaluation) float64 {
	return (e.Measures[f1At5]+e.Measures[ndcgAt10])/2 + e.Measures[categoryAt1]/5
}

type trainer struct {
	*Suggester
	fresh, old *engine // with the default model, and with the home's
}

func newTrainer(library *vocab.Library, id string) (*trainer, error) {
	s, err := newSuggester(library)
	if err != nil {
		return nil, err
	}
	scheme, err := library.Scheme(id)
	if err != nil {
		return nil, err
	}
	if scheme.Kind() != vocab.Thesaurus {
		return nil, badOption("%s is not a thesaurus: train on agrovoc, which also learns the categories, or on another thesaurus", scheme.ID())
	}
	model, err := defaultModel()
	if err != nil {
		return nil, err
	}
	t := &trainer{Suggester: s}
	if t.fresh, err = bind(scheme, model); err != nil {
		return nil, err
	}
	// Training again is the remedy for a damaged model.
	if t.old, err = s.newEngine(id); errors.Is(err, rank.ErrDamaged) {
		t.old, err = t.fresh, nil
	}
	return t, err
}

func (t *trainer) lessons(examples []Example) (lessons []rank.Lesson) {
	descriptors := func(uris []string) (concepts []int32) {
		for _, uri := range distinct(uris) {
			if concept, found := t.fresh.scheme.Concept(uri); found && !concept.IsPlace() && !concept.Deprecated() {
				concepts = append(concepts, int32(concept.Index()))
			}
		}
		return concepts
	}
	for i := range examples {
		e := &examples[i]
		lesson := rank.Lesson{Number: i, ID: e.ID, Descriptors: descriptors(e.Descriptors), Rejected: descriptors(e.Rejected)}
		if t.fresh.scheme.ID() == agrovoc {
			lesson.Categories = rank.KnownCategories(e.Categories)
		}
		if lesson.Texts, _ = textsOf(&e.Document); len(lesson.Texts) > 0 && len(lesson.Descriptors)+len(lesson.Categories)+len(lesson.Rejected) > 0 {
			lessons = append(lessons, lesson)
		}
	}
	return lessons
}

// measure evaluates an engine on lessons that it is first made to forget: the default model may
// have been built from the very same records.
func (t *trainer) measure(ctx context.Context, e *engine, lessons []rank.Lesson, examples []Example) (Evaluation, error) {
	binding, err := e.binding.Forgetting(lessons)
	if err != nil {
		return Evaluation{}, err
	}
	e = newEngine(e.scheme, binding)
	return t.evaluate(ctx, e, e, func(yield func(Example, error) bool) {
		for _, lesson := range lessons {
			example := examples[lesson.Number]
			if !yield(Example{Document: example.Document, Descriptors: example.Descriptors, Categories: lesson.Categories}, nil) {
				return
			}
		}
	}, Options{})
}
