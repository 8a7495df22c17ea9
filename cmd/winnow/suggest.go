package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/spf13/cobra"

	"winnow/indexing"
	"winnow/internal/fulltext"
	"winnow/internal/ordered"
	"winnow/suggest"
)

type suggestOptions struct {
	suggestFlags
	recordFlags
	title, abstract string
	files, records  []string
	format          string
}

func newSuggestCommand(a *app) *cobra.Command {
	var o suggestOptions
	cmd := &cobra.Command{
		Use:   "suggest [TEXT | -]",
		Short: "Propose descriptors, categories, coverage and language for a text or a file of records",
		Long: `Propose descriptors, categories, places, countries, periods and the language, each with its evidence.
A score is the chance that an indexer would choose the term. "-" reads the text from standard input.`,
		Example: `  winnow suggest "Drought tolerance of corn grown by smallholders in Kenya"
  winnow suggest --title "Riego por goteo del maíz" --label-lang es --format json
  winnow suggest --file report.pdf
  winnow suggest --records batch.xml --format jsonl`,
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd, a, args) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.title, "title", "", "the document's `title`")
	flags.StringVar(&o.abstract, "abstract", "", "the document's `abstract`")
	flags.StringArrayVar(&o.files, "file", nil, "a full text, as a .txt or .pdf `file`; may be repeated")
	flags.StringArrayVar(&o.records, "records", nil, "a `file` of records in any format that winnow reads; may be repeated")
	flags.IntVar(&o.Limit, "limit", 10, "the most suggestions in each list")
	flags.Float64Var(&o.Threshold, "threshold", 0, "the least `score`, from 0 to 1")
	flags.StringArrayVar(&o.Accepted, "accepted", nil, "`URI` of a concept that the record already has, to leave out and re-rank by; may be repeated")
	choiceFlag(cmd, &o.format, "format", "form of the output", "text", "json", "jsonl", "csv")
	o.suggestFlags.add(a, cmd)
	o.recordFlags.add(cmd)
	return cmd
}

func (o *suggestOptions) run(cmd *cobra.Command, a *app, args []string) error {
	typed := len(args) > 0 || cmd.Flags().Changed("title") || cmd.Flags().Changed("abstract")
	switch {
	case !typed && len(o.files)+len(o.records) == 0:
		return errors.New("there is nothing to suggest for: give a text, --title, --file, --records, or - for standard input")
	case typed && len(o.records) > 0, len(o.files) > 0 && len(args)+len(o.records) > 0, typed && len(o.files) > 1:
		return errors.New("give one kind of input: a text, or --file, or --records")
	case o.Limit < 1:
		return fmt.Errorf("the limit is %d: give a number from 1 up", o.Limit)
	}
	library, suggester, err := a.openSuggester()
	if err != nil {
		return err
	}
	defer library.Close()
	// Bad options are refused before anything is printed.
	if _, err := suggester.Suggest(suggest.Document{}, o.Options); err != nil {
		return err
	}
	out := bufio.NewWriterSize(a.out, 1<<16)
	printer := newResultPrinter(o.format, len(o.records) > 0 || len(o.files) > 1)
	err = ordered.Map(cmd.Context(), o.documents(cmd.Context(), a, args), func(document suggest.Document) ([]byte, error) {
		result, err := suggester.Suggest(document, o.Options)
		if err != nil {
			return nil, err
		}
		return printer.render(&document, &result)
	}, func(rendered []byte) error { return printer.write(out, rendered) })
	if err = cmp.Or(err, printer.finish(out, err == nil), out.Flush()); err == nil {
		a.noteStarter(library, o.Scheme)
	}
	return err
}

func (o *suggestOptions) documents(ctx context.Context, a *app, args []string) iter.Seq2[suggest.Document, error] {
	return func(yield func(suggest.Document, error) bool) {
		if len(o.records) > 0 {
			for rec, err := range a.readRecords(ctx, o.records, o.options()) {
				if err != nil {
					yield(suggest.Document{}, err)
					return
				}
				if !yield(indexing.Document(rec), nil) {
					return
				}
			}
			return
		}
		document := suggest.Document{Titles: []suggest.Text{{Value: o.title}}, Abstracts: []suggest.Text{{Value: o.abstract}}}
		var err error
		for _, path := range o.files {
			document.ID = path
			if document.Body, err = fulltext.ReadFile(path, o.encoding); !yield(document, err) {
				return
			}
		}
		if len(o.files) > 0 {
			return
		}
		if document.Body = strings.Join(args, " "); document.Body == "-" {
			if document.Body, err = fulltext.Read(a.input(ctx), o.encoding); err != nil {
				err = fmt.Errorf("standard input: %w", err)
			}
		}
		yield(document, err)
	}
}
