package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"winnow/internal/langcode"
	"winnow/internal/printable"
	"winnow/internal/words"
	"winnow/vocab"
)

func init() { register(newShowCommand) }

type showOptions struct{ scheme, lang, format string }

func newShowCommand(a *app) *cobra.Command {
	var o showOptions
	cmd := &cobra.Command{
		Use:   "show ID|URI|LABEL",
		Short: "Print a concept as a thesaurus does",
		Long: `Show prints a concept with its path from the top, its notes, relations and translations:
SN scope note, UF used for, BT broader term, NT narrower term, RT related term, USE its successor.`,
		Example: `  winnow show maize
  winnow show c_12332 --lang fr
  winnow show Kenya --scheme iso3166 --format json`,
		Args:              arguments(1, -1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(_ *cobra.Command, args []string) error { return o.run(a, strings.Join(args, " ")) },
	}
	a.schemeFlag(cmd, &o.scheme, "look only in the scheme with this `id`")
	cmd.Flags().StringVar(&o.lang, "lang", "", "`language` of the labels (default en)")
	choiceFlag(cmd, &o.format, "format", "form of the entry", "text", "json")
	return cmd
}

func (o *showOptions) run(a *app, text string) error {
	const mostOthers = 5
	if err := normalizeLangFlag(&o.lang); err != nil {
		return err
	}
	library, err := a.openLibrary()
	if err != nil {
		return err
	}
	defer library.Close()
	matches, err := library.Lookup(vocab.Query{Text: text, Scheme: o.scheme, Lang: o.lang, Limit: 1 + mostOthers})
	if err != nil {
		return err
	}
	isNear := func(m vocab.Match) bool { return m.How != vocab.Code && m.How != vocab.Exact }
	named := slices.DeleteFunc(slices.Clone(matches), isNear)
	if len(named) == 0 {
		a.noteStarter(library, o.scheme)
		message := fmt.Sprintf("No concept is called %q.", text)
		if len(matches) > 0 {
			message += " Nearest: " + o.names(matches) + "."
		}
		return nothingError(message)
	}

	entry := newConceptEntry(named[0].Concept, o.lang)
	if o.format == "json" {
		err = a.printJSON(entry)
	} else {
		err = entry.print(a.out)
	}
	if len(named) > 1 {
		a.notef("Also called so: %s.", o.names(named[1:]))
	}
	a.noteStarter(library, entry.Scheme)
	return err
}

func (o *showOptions) names(matches []vocab.Match) string {
	var names []string
	for _, match := range matches {
		ref := refTo(match.Concept, o.lang)
		names = append(names, ref.Label+" ("+strings.TrimSpace(ref.Scheme+" "+ref.code())+")")
	}
	return printable.Line(strings.Join(names, ", "))
}

type conceptEntry struct {
	conceptRef
	Place      bool          `json:"place"`
	Codes      []string      `json:"codes"`
	Labels     []taggedText  `json:"labels"`
	Notes      []taggedText  `json:"notes"`
	Path       []conceptRef  `json:"path"`
	Broader    []conceptRef  `json:"broader"`
	Narrower   []conceptRef  `json:"narrower"`
	Related    []conceptRef  `json:"related"`
	ReplacedBy []conceptRef  `json:"replaced_by"`
	Mappings   []mappingLink `json:"mappings"`
}

type taggedText struct {
	Kind string `json:"kind"`
	Text string `json:"text"`
	Lang string `json:"lang"`
}

type mappingLink struct {
	Relation string `json:"relation"`
	URI      string `json:"uri"`
}

func newConceptEntry(c vocab.Concept, lang string) conceptEntry {
	sorted := func(concepts []vocab.Concept) []conceptRef {
		refs := refsTo(concepts, lang)
		slices.SortStableFunc(refs, func(a, b conceptRef) int {
			if c.Scheme().Kind() == vocab.Classification && a.Notation != b.Notation {
				return strings.Compare(a.Notation, b.Notation)
			}
			return strings.Compare(words.Fold(a.Label), words.Fold(b.Label))
		})
		return refs
	}
	e := conceptEntry{
		conceptRef: refTo(c, lang), Place: c.IsPlace(), Codes: append([]string{}, c.Codes()...),
		Labels: []taggedText{}, Notes: []taggedText{}, Mappings: []mappingLink{}, Path: refsTo(c.Path(), lang),
		Broader: sorted(c.Broader()), Narrower: sorted(c.Narrower()), Related: sorted(c.Related()), ReplacedBy: sorted(c.ReplacedBy()),
	}
	for _, label := range c.Labels() {
		e.Labels = append(e.Labels, taggedText{label.Kind.String(), label.Text, label.Lang})
	}
	for _, note := range c.Notes() {
		e.Notes = append(e.Notes, taggedText(note))
	}
	for _, mapping := range c.Mappings() {
		e.Mappings = append(e.Mappings, mappingLink(mapping))
	}
	return e
}

func (e conceptEntry) print(w io.Writer) error {
	var page strings.Builder
	field := func(name string, values ...string) {
		for _, value := range values {
			if value != "" {
				fmt.Fprintf(&page, "  %-11s %s\n", printable.Line(name), printable.Line(value))
				name = ""
			}
		}
	}
	heading := e.caption()
	if e.Deprecated {
		heading += " (deprecated)"
	}
	fmt.Fprintln(&page, printable.Line(heading))
	field("Scheme", e.Scheme)
	field("URI", e.URI)
	field("Codes", strings.Join(e.Codes, ", "))
	if len(e.Path) > 1 {
		field("Path", strings.Join(captions(e.Path), " > "))
	}
	for _, note := range e.notesToRead() {
		name := strings.ToUpper(note.Kind[:1]) + note.Kind[1:]
		if note.Kind == "scope" {
			name = "SN"
		}
		field(name, note.Text)
	}
	field("USE", captions(e.ReplacedBy)...)
	field("UF", e.labels(vocab.Alternative, e.Lang)...)
	field("Formerly", e.labels(vocab.Former, e.Lang)...)
	field("BT", captions(e.Broader)...)
	field("NT", captions(e.Narrower)...)
	field("RT", captions(e.Related)...)
	for _, lang := range e.otherLanguages() {
		translation := strings.Join(e.labels(vocab.Preferred, lang), "; ")
		if synonyms := e.labels(vocab.Alternative, lang); len(synonyms) > 0 {
			translation = strings.TrimSpace(translation + "  UF " + strings.Join(synonyms, "; "))
		}
		field(cmp.Or(lang, "Untagged"), translation)
	}
	for _, mapping := range e.Mappings {
		field(strings.TrimSuffix(mapping.Relation, "Match")+" match", mapping.URI)
	}
	_, err := io.WriteString(w, page.String())
	return err
}

func (r conceptRef) caption() string {
	if r.Notation == "" || r.code() == "" {
		return r.Label
	}
	return r.Notation + " " + r.Label
}

func captions(refs []conceptRef) (captions []string) {
	for _, ref := range refs {
		captions = append(captions, ref.caption())
	}
	return captions
}

func (e conceptEntry) labels(kind vocab.LabelKind, lang string) (texts []string) {
	for _, label := range e.Labels {
		listedUnder := label.Lang
		if listedUnder == "" && kind != vocab.Preferred {
			listedUnder = e.Lang
		}
		if label.Kind == kind.String() && listedUnder == lang {
			texts = append(texts, label.Text)
		}
	}
	return texts
}

func (e conceptEntry) otherLanguages() (tags []string) {
	for _, label := range e.Labels {
		if label.Lang != e.Lang {
			tags = append(tags, label.Lang)
		}
	}
	slices.Sort(tags)
	return slices.Compact(tags)
}

// notesToRead keeps to the entry's language for each kind of note that exists in it.
func (e conceptEntry) notesToRead() (notes []taggedText) {
	isOwn := func(note taggedText) bool {
		return note.Lang == "" || langcode.Base(note.Lang) == langcode.Base(e.Lang)
	}
	for _, note := range e.Notes {
		if !isOwn(note) {
			if slices.ContainsFunc(e.Notes, func(other taggedText) bool { return other.Kind == note.Kind && isOwn(other) }) {
				continue
			}
			note.Text += " [" + note.Lang + "]"
		}
		note.Kind = cmp.Or(note.Kind, "note")
		notes = append(notes, note)
	}
	return notes
}
