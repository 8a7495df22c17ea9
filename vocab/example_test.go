package vocab_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"winnow/vocab"
)

func ExampleLibrary_Lookup() {
	home, _ := os.MkdirTemp("", "winnow")
	defer os.RemoveAll(home)
	library, err := vocab.Open(home) // "" is the user's own home.
	if err != nil {
		log.Fatal(err)
	}
	defer library.Close()

	for _, text := range []string{"corn", "maizze", "KEN"} {
		matches, err := library.Lookup(vocab.Query{Text: text, Limit: 1})
		if err != nil {
			log.Fatal(err)
		}
		concept := matches[0].Concept
		fmt.Println(text, matches[0].How, concept.Scheme().ID(), concept.ID(), concept.Label("fr").Text)
	}
	// Output:
	// corn exact agrovoc c_12332 maïs
	// maizze misspelt agrovoc c_12332 maïs
	// KEN code iso3166 KE Kenya
}

func ExampleLoad() {
	home, _ := os.MkdirTemp("", "winnow")
	defer os.RemoveAll(home)
	file := filepath.Join(home, "crops.csv")
	table := "id,label_en,synonyms_en,broader\n1,crops,,\n2,pulses,grain legumes,1\n3,cowpeas,black-eyed peas,2\n"
	if err := os.WriteFile(file, []byte(table), 0o666); err != nil {
		log.Fatal(err)
	}

	report, err := vocab.Load(context.Background(), home, "crops", file, vocab.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Concepts, "concepts")

	library, err := vocab.Open(home)
	if err != nil {
		log.Fatal(err)
	}
	defer library.Close()
	crops, err := library.Scheme("crops")
	if err != nil {
		log.Fatal(err)
	}
	for _, concept := range crops.Exact("Black-eyed peas", "en")[0].Concept.Path() {
		fmt.Println(concept.Label("en").Text)
	}
	// Output:
	// 3 concepts
	// crops
	// pulses
	// cowpeas
}
