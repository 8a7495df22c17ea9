package tui

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"winnow/indexing/batch"
)

// save writes the file, and asks for another place if it cannot.
func (d *desk) save(thenLeave bool) {
	if summary := d.batch.Summary(); !summary.Unsaved && (thenLeave || !summary.Output) {
		d.message, d.leaving = "nothing to save", thenLeave
		return
	}
	if err := d.batch.Save(d.ctx); !d.settleSave(err, thenLeave) {
		d.askWhereToSave(err, thenLeave)
	}
}

// settleSave reports a save, and returns false if another place might do better.
func (d *desk) settleSave(err error, thenLeave bool) bool {
	if refused, ok := errors.AsType[*batch.RecordError](err); ok {
		d.batch.Go(refused.Index)
		d.report("", err)
		return true
	}
	if err != nil {
		return false
	}
	summary := d.batch.Summary()
	if d.message, d.leaving = "saved "+summary.Target, thenLeave; summary.Backup != "" && !summary.Output {
		d.message += "; the original is " + filepath.Base(summary.Backup)
	}
	return true
}

// askWhereToSave opens the prompt for another file. cause is why the usual one will not do, if it will not.
func (d *desk) askWhereToSave(cause error, thenLeave bool) {
	p := &prompt{
		title: "Save to another file", about: "From now on the desk saves to this file:",
		input:     newInput("› ", d.batch.SpareName()),
		keys:      []hint{{"enter", "save there"}, {"ctrl+u", "clear"}, {"ctrl+c", "leave without saving"}},
		interrupt: func() { d.leaving = true },
		answer: func(name string) bool {
			err := d.batch.SaveAs(d.ctx, expandHome(name))
			return d.settleSave(err, thenLeave) || d.report("", err)
		},
	}
	if cause != nil {
		p.title, p.about = "Not saved", cause.Error()+". Your decisions are kept. Save to:"
	}
	d.screen = p
}

func expandHome(name string) string {
	if rest, ok := strings.CutPrefix(name, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return name
}
