package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"winnow/data"
	"winnow/indexing/batch"
	"winnow/internal/printable"
	"winnow/tui"
)

type indexOptions struct {
	batch.Options
	records recordFlags
	demo    bool
}

func newIndexCommand(a *app) *cobra.Command {
	var o indexOptions
	cmd := &cobra.Command{
		Use:   "index {FILE [-o OUT] | --demo}",
		Short: "Index a file of records at the desk, by keyboard",
		Long: `index shows each record beside its suggestions, and writes the terms that you accept into the file.
Press a to accept the confident ones, n for the next record, q to save and quit, and ? for all keys.

Every decision is stored as it is made, so the same command carries on where you stopped, even after
a crash. The first save in place keeps the original as FILE.orig.`,
		Example: `  winnow index --demo
  winnow index records.xml
  winnow index export.csv -o indexed.csv --label-lang fr`,
		Args: arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), a, args) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&o.Output, "output", "o", "", "`file` to save to, which leaves FILE untouched")
	flags.BoolVar(&o.demo, "demo", false, "practise on a scratch copy of a dozen invented records")
	flags.StringVar(&o.LabelLang, "label-lang", "", "`language` of the terms shown and written (default: that of each record's terms, else en)")
	flags.Float64Var(&o.Threshold, "threshold", batch.DefaultThreshold, "least `score` of the suggestions that the key a accepts")
	a.schemeFlag(cmd, &o.Scheme, "`id` of the vocabulary to suggest from (default agrovoc)")
	o.records.add(cmd)
	return cmd
}

func (o *indexOptions) run(ctx context.Context, a *app, args []string) error {
	switch {
	case o.demo == (len(args) == 1):
		return errors.New("give either a file of records or --demo: `winnow index FILE [-o OUT]`, or `winnow index --demo`")
	case !(o.Threshold > 0 && o.Threshold <= 1):
		return fmt.Errorf("--threshold %v is out of range: give a score above 0 and at most 1, such as 0.4", o.Threshold)
	case !isTerminal(a.in) || !isTerminal(a.out) || os.Getenv("TERM") == "dumb":
		return errors.New("the desk needs a terminal: to index without one, use `winnow apply FILE -o OUT`")
	case o.demo:
		return o.runDemo(ctx, a)
	}
	return o.runDesk(ctx, a, args[0])
}

// runDemo leaves the scratch copy behind only if terms were saved in it, for the user to look at.
func (o *indexOptions) runDemo(ctx context.Context, a *app) error {
	folder, err := os.MkdirTemp("", "winnow-demo-")
	if err != nil {
		return err
	}
	path := filepath.Join(folder, "demo.xml")
	o.Practice = filepath.Join(folder, "home")
	defer func() {
		if _, err := os.Stat(path + ".orig"); err != nil {
			os.RemoveAll(folder)
		}
		os.RemoveAll(o.Practice)
	}()
	if err := os.WriteFile(path, data.Demo(), 0o600); err != nil {
		return err
	}
	return o.runDesk(ctx, a, path)
}

func (o *indexOptions) runDesk(ctx context.Context, a *app, path string) error {
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
	defer stop()
	library, suggester, err := a.openSuggester()
	if err != nil {
		return err
	}
	defer library.Close()
	o.Records = o.records.options()
	progress, finish := a.progress("Reading")
	o.Records.Progress = progress
	work, err := batch.Open(ctx, path, library, suggester, o.Options)
	finish()
	if err != nil {
		return err
	}
	err = tui.Run(ctx, work, a.in, a.out)
	err = errors.Join(err, work.Close())
	if work.Unsaved() {
		err = errors.Join(err, work.KeepErr())
	}
	o.printSummary(a, path, work.Summary(), work.KeepErr() == nil)
	return err
}

func (o *indexOptions) printSummary(a *app, path string, s batch.Summary, stored bool) {
	say := func(format string, args ...any) { fmt.Fprintln(a.out, printable.Line(fmt.Sprintf(format, args...))) }
	share := ""
	if s.Offered > 0 {
		share = fmt.Sprintf(", %s of %s accepted (%.0f%%)", thousands(s.Accepted), counted(s.Offered, "suggestion"), 100*float64(s.Accepted)/float64(s.Offered))
	}
	done := counted(s.Finished, "record") + " done"
	if s.Begun > 0 {
		done += fmt.Sprintf(" and %s begun", thousands(s.Begun))
	}
	say("%s, %s added%s.", done, counted(s.Added, "term"), share)
	say("In all: %s done, %s flagged, %s to do.", thousands(s.Done), thousands(s.Flagged), thousands(s.Records-s.Done-s.Flagged))

	switch {
	case s.Unsaved && (o.demo || !stored):
		say("The latest decisions were not saved.")
	case s.Unsaved:
		say("Not saved in %s yet. Your decisions are kept, and come back when you open the file again.", s.Target)
	case s.Saved && s.Backup != "" && !s.Output:
		say("Saved %s. The original is beside it, as %s.", s.Target, filepath.Base(s.Backup))
	case s.Saved:
		say("Saved %s.", s.Target)
	default:
		say("Nothing was written.")
	}
	if s.Output && s.Target != o.Output && !o.demo {
		say("To carry on: winnow index %s -o %s", path, s.Target)
	}
}
