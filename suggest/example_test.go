package suggest_test

import (
	"fmt"
	"log"
	"os"

	"winnow/suggest"
	"winnow/vocab"
)

func Example() {
	home, _ := os.MkdirTemp("", "winnow") // or "", for the user's own
	defer os.RemoveAll(home)
	library, err := vocab.Open(home)
	if err != nil {
		log.Panic(err)
	}
	defer library.Close()
	suggester, err := suggest.New(library)
	if err != nil {
		log.Panic(err)
	}

	result, err := suggester.Suggest(suggest.Document{Titles: []suggest.Text{{Value: "Ugandan peanuts"}}}, suggest.Options{Limit: 1})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(result.Descriptors[0].Label, "from", result.Descriptors[0].Evidence[0].Text)
	fmt.Println(result.Countries[0].Notation, "from", result.Countries[0].Evidence[0].Text)
	// Output:
	// groundnuts from peanuts
	// UG from Ugandan
}
