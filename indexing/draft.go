package indexing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"winnow/indexing/internal/syntax"
	"winnow/internal/langcode"
	"winnow/internal/thesaurus"
	"winnow/record"
	"winnow/suggest"
	"winnow/vocab"
)

// MostCategories is one primary category and two secondary ones.
const MostCategories = 3

// The refusals that a caller may want to tell apart.
var (
	ErrTooManyCategories = errors.New("a record has at most three categories: take one back first")
	ErrInRecord          = errors.New("it was in the record already: remove it from the record's terms")
	ErrNotHeld           = errors.New("the record does not hold it")
)

// A Draft is a record as it is being indexed. It is not safe for concurrent use.
type Draft struct {
	x     *Indexer
	rec   *record.Record
	holds func(record.Field) error
	// entries starts with the record's terms, index for index; those added follow.
	entries []entry
	// lang is the language of the record's own labels, and labelLang that of the ones to be written.
	lang, labelLang string
	primary         string
	title, abstract *string
}

type entry struct {
	term record.Term
	reading
	added, replaced, removed bool
}

// Draft starts indexing rec, which is never changed. holds says which fields the record's file can
// store, as recordfile.File.Holds does; nil means all.
func (x *Indexer) Draft(rec *record.Record, holds func(record.Field) error) *Draft {
	if holds == nil {
		holds = func(record.Field) error { return nil }
	}
	readings, lang := x.readRecord(rec.Terms)
	d := &Draft{x: x, rec: rec, holds: holds, lang: lang, labelLang: cmp.Or(x.opts.LabelLang, lang)}
	d.entries = make([]entry, len(readings))
	for i, r := range readings {
		d.entries[i] = entry{term: rec.Terms[i], reading: r}
	}
	return d
}

// Clone returns a copy that changes apart from d, for undoing.
func (d *Draft) Clone() *Draft {
	clone := *d
	clone.entries = slices.Clone(d.entries)
	return &clone
}

// LabelLang returns the language in which accepted terms are written, where they have a label in it.
func (d *Draft) LabelLang() string { return d.labelLang }

// SetLabelLang sets the language of terms accepted from now on. An empty one follows the record.
func (d *Draft) SetLabelLang(lang string) { d.labelLang = cmp.Or(langcode.Normalize(lang), d.lang) }

// SetTitle replaces the first title, or gives the record one.
func (d *Draft) SetTitle(title string) { d.title = changedText(d.rec.Titles, title) }

// SetAbstract replaces the first abstract, or gives the record one.
func (d *Draft) SetAbstract(abstract string) { d.abstract = changedText(d.rec.Abstracts, abstract) }

func changedText(texts []record.Text, text string) *string {
	if text = strings.TrimSpace(text); (len(texts) == 0 && text == "") || (len(texts) > 0 && texts[0].Value == text) {
		return nil
	}
	return &text
}

// Document returns the record's text as it now stands.
func (d *Draft) Document() suggest.Document {
	withFirst := func(texts []suggest.Text, first *string) []suggest.Text {
		switch {
		case first == nil:
		case len(texts) == 0:
			return []suggest.Text{{Value: *first}}
		default:
			texts[0].Value = *first
		}
		return texts
	}
	doc := Document(d.rec)
	doc.Titles, doc.Abstracts = withFirst(doc.Titles, d.title), withFirst(doc.Abstracts, d.abstract)
	return doc
}

// Accept adds a choice to the record. The notes say what the rules made of it. A choice that is
// held already is no error; after an error the draft is as it was.
func (d *Draft) Accept(choice Choice) (notes []string, err error) {
	wanted, notes, err := d.entriesFor(choice)
	if err != nil {
		return nil, err
	}
	var refusal error
	held := false
	for i, e := range wanted {
		if d.has(e) {
			if held = true; i == 0 {
				notes = append(notes, e.name()+" is held already")
			}
			continue
		}
		if err := d.room(e); err != nil {
			refusal = cmp.Or(refusal, err)
			continue
		}
		if held = true; i > 0 {
			notes = append(notes, fmt.Sprintf("added the %s %s with it", e.term.Field, e.name()))
		}
		d.entries = append(d.entries, e)
	}
	if !held {
		return nil, refusal
	}
	return notes, nil
}

// entriesFor returns what a choice puts into the record: one term, and for a country its other half.
func (d *Draft) entriesFor(choice Choice) (wanted []entry, notes []string, err error) {
	term := choice.asTerm()
	if term.Value == "" && term.URI == "" {
		return nil, nil, fmt.Errorf("the %s is empty", term.Field)
	}
	switch term.Field {
	case record.Period:
		if fault := syntax.Range(term.Value); fault != nil {
			if term.Value = fault.Likely; fault.Likely == "" {
				return nil, nil, fmt.Errorf("%s: write a period as 2015 or 2015/2019", fault.Reason)
			}
		}
		return []entry{{term: term, added: true}}, nil, nil
	case record.Keyword:
		return []entry{{term: term, reading: d.x.read(term, d.labelLang), added: true}}, nil, nil
	}

	term.Scheme = d.x.schemeOf(term)
	r := d.x.read(term, d.labelLang)
	switch {
	case r.scheme == nil:
		_, err := d.x.lib.Scheme(term.Scheme)
		return nil, nil, cmp.Or(err, fmt.Errorf("%s is not loaded", term.Scheme))
	case r.form != byURI && isStarter(r.scheme) && term.URI != "" && term.Value != "":
		// It was chosen while the full thesaurus was loaded.
		return []entry{{term: term, reading: reading{scheme: r.scheme}, added: true}}, nil, nil
	case !r.found():
		return nil, nil, fmt.Errorf("%q is not in %s: search for the term, or add it as a keyword", cmp.Or(term.Value, term.URI), term.Scheme)
	case len(r.concepts) > 1:
		return nil, nil, fmt.Errorf("%q may be %s: choose one", term.Value, labels(r.concepts, d.labelLang))
	}
	concept, err := assignable(r.concept(), d.labelLang)
	if err != nil {
		return nil, nil, err
	}
	first := d.entryOf(concept, choice)
	if concept != r.concept() || (r.form == byNonPreferred && !isCode(first.term.Field)) {
		notes = append(notes, fmt.Sprintf("%s: use %s", cmp.Or(term.Value, r.concept().Label(d.labelLang).Text), first.name()))
	}
	if term.Field == record.Descriptor && first.term.Field == record.Place {
		notes = append(notes, first.name()+" is a place, so it goes to Coverage")
	}
	if partner, ok := d.x.partner(concept); ok {
		return []entry{first, d.entryOf(partner, choice)}, notes, nil
	}
	return []entry{first}, notes, nil
}

// assignable returns the concept that a record may hold for the one given.
func assignable(concept vocab.Concept, lang string) (vocab.Concept, error) {
	label := concept.Label(lang).Text
	switch next := successors(concept); {
	case fieldOf(concept) == "":
		return concept, fmt.Errorf("%s is not a scheme of subjects, places or languages", concept.Scheme().ID())
	case isClass(concept):
		return concept, fmt.Errorf("%s %s is a class: choose one of its codes", concept.Notation(), label)
	case len(next) == 0:
		return concept, fmt.Errorf("%q is deprecated and has no successor: choose another term", label)
	case len(next) > 1:
		return concept, fmt.Errorf("%q is deprecated: choose %s", label, labels(next, lang))
	default:
		return next[0], nil
	}
}

func (d *Draft) entryOf(concept vocab.Concept, choice Choice) entry {
	term := d.x.termOf(concept, d.labelLang)
	term.Machine, term.Confidence = choice.Machine, choice.Confidence
	return entry{term: term, added: true, reading: reading{scheme: concept.Scheme(), form: byURI, concepts: []vocab.Concept{concept}}}
}

// room says why the record cannot take e.
func (d *Draft) room(e entry) error {
	if err := d.holds(e.term.Field); err != nil {
		return err
	}
	if e.term.Field == record.Category && d.count(record.Category, e.scheme) >= MostCategories {
		return ErrTooManyCategories
	}
	return nil
}

// Holds reports whether the record has the choice, in any form. Where the file can store only one
// of a country's code and place, that one stands for both.
func (d *Draft) Holds(choice Choice) bool {
	wanted, _, err := d.entriesFor(choice)
	if err != nil {
		return false
	}
	return d.has(wanted[0]) || (len(wanted) > 1 && d.holds(wanted[0].term.Field) != nil && d.has(wanted[1]))
}

// Withdraw takes back a choice that was accepted, and with a country its other half.
func (d *Draft) Withdraw(choice Choice) error {
	wanted, _, err := d.entriesFor(choice)
	if err != nil {
		return err
	}
	before := len(d.entries)
	d.entries = slices.DeleteFunc(d.entries, func(e entry) bool { return e.added && slices.ContainsFunc(wanted, e.is) })
	switch {
	case len(d.entries) < before:
		return nil
	case d.Holds(choice):
		return fmt.Errorf("%s: %w", wanted[0].name(), ErrInRecord)
	}
	return fmt.Errorf("%s: %w", wanted[0].name(), ErrNotHeld)
}

func (d *Draft) has(wanted entry) bool {
	return slices.ContainsFunc(d.entries, func(e entry) bool { return !e.removed && e.is(wanted) })
}

// is reports whether e is the wanted term in some form.
func (e entry) is(wanted entry) bool {
	a, b := e.term, wanted.term
	switch {
	case a.Field == record.Period || b.Field == record.Period:
		return periodKey(a.Value) == periodKey(b.Value)
	case wanted.names() && e.names() && slices.ContainsFunc(e.concepts, wanted.standsFor):
		return true
	case a.URI != "" && thesaurus.CanonicalURI(a.URI) == thesaurus.CanonicalURI(b.URI):
		return true
	case a.Scheme == "" && !isCode(a.Field) && wanted.names() && wanted.scheme != e.scheme:
		// A term that names no scheme is read against one thesaurus, but may be a label of another.
		a.Field = record.Keyword
		other := entry{term: a, reading: readIn(wanted.scheme, a, b.Lang)}
		return other.names() && slices.Contains(other.concepts, wanted.concept())
	case isCode(a.Field) != isCode(b.Field) || b.Value == "":
		return false
	}
	return (a.Scheme == "" || b.Scheme == "" || a.Scheme == b.Scheme) && sameText(a.Value, b.Value)
}

func (e entry) standsFor(concept vocab.Concept) bool {
	return concept == e.concept() || (concept.Deprecated() && slices.Equal(successors(concept), e.concepts))
}

// names reports whether the entry stands for its concept. The keyword "corn" does not: in a format
// with only keywords, "maize" is still worth adding beside it.
func (e entry) names() bool {
	return e.found() && (e.form != byNonPreferred || !isSchemeless(e.term))
}

// name is the term as a message shows it.
func (e entry) name() string { return cmp.Or(e.term.Value, e.term.Label, e.term.URI) }

// periodKey is the same for the ways to write one period.
func periodKey(value string) string {
	if parts, err := syntax.ParseDCSV(value); err == nil {
		start, hasStart := parts.Get("start")
		if end, hasEnd := parts.Get("end"); hasStart || hasEnd {
			value = start + "/" + end
		}
	}
	if fault := syntax.Range(value); fault != nil && fault.Likely != "" {
		value = fault.Likely
	}
	if start, end, _ := strings.Cut(value, "/"); start == end {
		return start
	}
	return strings.ToLower(value)
}

// Primary returns the code of the primary category, or "" if the record has none.
func (d *Draft) Primary() string {
	first := ""
	for _, e := range d.entries {
		if !e.removed && e.field() == record.Category {
			if e.term.Value == d.primary {
				return d.primary
			}
			first = cmp.Or(first, e.term.Value)
		}
	}
	return first
}

// SetPrimary puts a category that the record holds first.
func (d *Draft) SetPrimary(code string) error {
	for _, e := range d.entries {
		if !e.removed && e.field() == record.Category &&
			(strings.EqualFold(e.term.Value, code) || (e.found() && strings.EqualFold(e.concept().Notation(), code))) {
			d.primary = e.term.Value
			return nil
		}
	}
	return fmt.Errorf("category %s: %w, so accept it first", code, ErrNotHeld)
}

// Edit returns the changes so far.
func (d *Draft) Edit() record.Edit {
	edit := record.Edit{Title: d.title, Abstract: d.abstract}
	for i, e := range d.entries {
		switch {
		case e.added:
			edit.Add = append(edit.Add, e.term)
		case e.removed:
			edit.Remove = append(edit.Remove, i)
		case e.replaced:
			if edit.Replace == nil {
				edit.Replace = map[int]record.Term{}
			}
			edit.Replace[i] = e.term
		}
	}
	inFileOrder := *d
	inFileOrder.primary = ""
	if d.primary != "" && d.Primary() != inFileOrder.Primary() {
		edit.Primary = d.primary
	}
	return edit
}
