package main

import (
	"context"
	"fmt"
	"slices"

	"winnow/internal/lexicon"
	"winnow/suggest/internal/rank"
)

// measureStrangers leaves out each provider that has enough records to give a steady figure.
func (c *corpus) measureStrangers(ctx context.Context, vocabulary *lexicon.Lexicon) error {
	const enough = 150
	fmt.Println("provider\trecords\tf1@5\tcategory@1")
	for provider, name := range c.providers {
		var own, others []rank.Lesson
		for _, lesson := range c.lessons {
			if int(lesson.Provider) == provider {
				own = append(own, lesson)
			} else {
				others = append(others, lesson)
			}
		}
		if len(own) < enough {
			continue
		}
		model, err := rank.Build(ctx, vocabulary, others)
		if err != nil {
			return err
		}
		descriptors, categories := measure(rank.Bind(model, vocabulary, true).NewRanker(), own)
		fmt.Printf("%s\t%d\t%s\t%s\n", name, len(own), descriptors, categories)
	}
	return nil
}

type mean struct{ sum, count float64 }

func (m *mean) add(value float64) { m.sum, m.count = m.sum+value, m.count+1 }

func (m mean) String() string {
	if m.count == 0 {
		return "-"
	}
	return fmt.Sprintf("%.3f", m.sum/m.count)
}

func measure(ranker *rank.Ranker, lessons []rank.Lesson) (descriptors, categories mean) {
	for _, lesson := range lessons {
		ranker.Read(lesson.Texts, "")
		offered := ranker.Descriptors(5, nil)
		offered = offered[:min(5, len(offered))]
		if len(lesson.Descriptors) > 0 {
			hits := 0.0
			for _, r := range offered {
				if slices.Contains(lesson.Descriptors, r.Concept) {
					hits++
				}
			}
			descriptors.add(2 * hits / float64(len(offered)+len(lesson.Descriptors)))
		}
		if ranked := ranker.Categories(); len(ranked) > 0 && slices.Contains(lesson.Categories, ranked[0].Code) {
			categories.add(1)
		} else if len(lesson.Categories) > 0 {
			categories.add(0)
		}
	}
	return descriptors, categories
}
