package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"winnow/indexing"
	"winnow/internal/printable"
	"winnow/suggest"
)

type evalOptions struct {
	suggestFlags
	recordFlags
	format string
}

func newEvalCommand(a *app) *cobra.Command {
	var o evalOptions
	cmd := &cobra.Command{
		Use:   "eval FILE...",
		Short: "Measure the suggestions against records that are already indexed",
		Long: `Measure the suggestions against the terms that the records already have, and list the descriptors most
often missed and most often wrongly offered. Records that the model was trained on give too high a figure.`,
		Example: "  winnow eval indexed-2025.xml\n  winnow eval gold.jsonl --format json",
		Args:    arguments(1, -1),
		RunE:    func(cmd *cobra.Command, args []string) error { return o.run(cmd, a, args) },
	}
	choiceFlag(cmd, &o.format, "format", "form of the output", "text", "json")
	o.suggestFlags.add(a, cmd)
	o.recordFlags.add(cmd)
	return cmd
}

func (o *evalOptions) run(cmd *cobra.Command, a *app, paths []string) error {
	library, suggester, err := a.openSuggester()
	if err != nil {
		return err
	}
	defer library.Close()
	indexer, err := indexing.New(library, indexing.Options{Thesaurus: o.Scheme})
	if err != nil {
		return err
	}
	evaluation, err := suggester.Evaluate(cmd.Context(), a.readExamples(cmd.Context(), indexer, paths, o.options()), o.Options)
	if err != nil {
		return err
	}
	if len(evaluation.Measures) == 0 {
		return nothingError(fmt.Sprintf("No record in %s has terms to compare with: give records that are already indexed.", strings.Join(paths, ", ")))
	}
	a.noteStarter(library, o.Scheme)
	if o.format == "json" {
		return a.printJSON(evaluation)
	}
	return printEvaluation(a.out, &evaluation)
}

func printEvaluation(w io.Writer, e *suggest.Evaluation) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "records\t%d\n", e.Records)
	for _, name := range suggest.MeasureNames() {
		if value, measured := e.Measures[name]; measured {
			fmt.Fprintf(out, "%s\t%.3f\n", name, value)
		}
	}
	printTallies := func(heading string, tallies []suggest.Tally) {
		if len(tallies) > 0 {
			fmt.Fprintf(out, "\n%s\n", heading)
		}
		for _, tally := range tallies {
			fmt.Fprintf(out, "%6d  %s\n", tally.Records, printable.Line(cmp.Or(tally.Label, tally.URI)))
		}
	}
	printTallies("Most often missed by the first five", e.Missed)
	printTallies("Most often wrongly among the first five", e.WronglyOffered)
	if len(e.Calibration) > 0 {
		fmt.Fprint(out, "\nscore\toffered\tmean score\tright\n")
	}
	for _, band := range e.Calibration {
		fmt.Fprintf(out, "%.1f-%.1f\t%d\t%.2f\t%.2f\n", band.From, band.To, band.Offered, band.MeanScore, band.Right)
	}
	return out.Flush()
}
