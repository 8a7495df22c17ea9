package tui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"winnow/indexing"
	"winnow/record"
)

// languageList chooses the language of the labels, among those that the vocabulary has.
type languageList struct {
	tags   []string // the first is empty: each record's own
	cursor cursor
}

func openLanguages(d *desk, _ string) {
	scheme, err := d.batch.Library().Scheme(d.batch.Scheme())
	if !d.report("", err) {
		return
	}
	l := &languageList{tags: append([]string{""}, scheme.Languages()...)}
	slices.Sort(l.tags)
	l.cursor.at = max(slices.Index(l.tags, d.batch.LabelLang()), 0)
	d.screen = l
}

func (l *languageList) update(d *desk, msg tea.Msg) tea.Cmd {
	switch key := keyOf(msg); {
	case closes(key), key == "q":
		d.closeScreen()
	case key == "enter", key == "space":
		d.batch.SetLabelLang(l.tags[l.cursor.at])
		d.message = "terms are now shown and written in " + languageName(d, l.tags[l.cursor.at])
		d.closeScreen()
	default:
		l.cursor.move(key, len(l.tags), true)
	}
	return nil
}

func languageName(d *desk, tag string) string {
	if tag == "" {
		return "the language of each record's terms"
	}
	base, _, _ := strings.Cut(tag, "-")
	if language, ok := d.batch.Concept(indexing.Choice{Field: record.Language, Scheme: "iso639", Notation: base}); ok {
		return language.Label("en").Text
	}
	return tag
}

func (l *languageList) body(d *desk, height int) []line {
	_, width, _ := d.columns()
	lines := append([]line{rule("Label language", "", width, true)}, l.cursor.rows(len(l.tags), width, height-1, func(i int) row {
		return row{label: languageName(d, l.tags[i]), note: l.tags[i]}
	})...)
	return d.arrange(lines, d.main.selection(d), height)
}

func (l *languageList) hints(*desk) []hint {
	return []hint{{"enter", "choose"}, {"↑ ↓", "move"}, {"esc", "back"}}
}
