// Command buildmodel makes winnow's default model from indexed records in JSON Lines, with the
// AGROVOC that is loaded in $WINNOW_HOME. Files whose names begin alike up to the first "-" or "."
// are one collection.
//
//	go run ./suggest/internal/buildmodel -o data/model.bin FILE...
//
// With -strangers it writes nothing. It leaves out each provider in turn, builds a model from the
// rest, and prints how that model does on the provider's records.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"winnow/internal/safefile"
	"winnow/suggest/internal/rank"
	"winnow/vocab"
)

func main() {
	out := flag.String("o", "", "the model `file` to write")
	strangers := flag.Bool("strangers", false, "measure on providers that are left out")
	flag.Parse()
	if err := run(context.Background(), flag.Args(), *out, *strangers); err != nil {
		fmt.Fprintln(os.Stderr, "buildmodel:", err)
		os.Exit(2)
	}
}

func run(ctx context.Context, files []string, out string, strangers bool) error {
	if len(files) == 0 || (out == "") != strangers {
		return errors.New("give -o FILE or -strangers, and the training files")
	}
	library, err := vocab.Open("")
	if err != nil {
		return err
	}
	defer library.Close()
	scheme, err := library.Scheme("agrovoc")
	if err != nil {
		return err
	}
	if scheme.Embedded() {
		return errors.New("the home has only the starter descriptors: load AGROVOC first")
	}
	lexicon, err := scheme.Lexicon()
	if err != nil {
		return err
	}
	c := corpus{scheme: scheme}
	for _, file := range files {
		if err := c.read(file); err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
	}
	if strangers {
		return c.measureStrangers(ctx, lexicon)
	}
	model, err := rank.Build(ctx, lexicon, c.lessons)
	if err != nil {
		return err
	}
	return safefile.WriteBytes(out, model.Bytes())
}
