package indexing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"winnow/internal/thesaurus"
	"winnow/record"
	"winnow/vocab"
)

// Held is one concept of a record, however many labels and URIs name it, or one free term.
type Held struct {
	// Term is the one to show: the faulty one if any is, else a label in the record's language.
	Term record.Term
	Assessment
	// Added says that the draft added it; otherwise it came with the record.
	Added bool
	// Choice names it to Holds and Withdraw.
	Choice Choice
}

// Held lists what the record now holds, in file order and then in order of accepting.
func (d *Draft) Held() []Held {
	var list []Held
	for _, group := range d.groups() {
		shown, assessment := group[0], d.assessAt(group[0])
		for _, i := range group[1:] {
			a := d.assessAt(i)
			if cmp.Or(a.Status.gravity()-assessment.Status.gravity(), d.legibility(i)-d.legibility(shown)) > 0 {
				shown, a, assessment = i, assessment, a
			}
			if assessment.Repair == nil && a.Repair != nil && a.Status == assessment.Status {
				assessment = a
			}
		}
		e := d.entries[shown]
		held := Held{Term: e.term, Assessment: assessment, Added: e.added}
		held.Choice = Choice{Field: e.term.Field, Scheme: e.term.Scheme, URI: e.term.URI, Label: cmp.Or(e.term.Value, e.term.Label)}
		if e.names() {
			held.Term.Label = cmp.Or(e.term.Label, e.concept().Label(d.labelLang).Text)
			if !e.added || e.term.Field != record.Keyword {
				held.Choice = ChoiceOf(e.concept())
			}
		}
		list = append(list, held)
	}
	return list
}

func (d *Draft) legibility(i int) int {
	switch e := d.entries[i]; {
	case e.term.Value == "":
		return 0
	case !sameLanguage(e.term.Lang, d.labelLang):
		return 1
	}
	return 2
}

// groups returns the indexes of the entries that stand for each held term.
func (d *Draft) groups() [][]int {
	var groups [][]int
	positions := map[identity]int{}
	for i, e := range d.entries {
		if e.removed {
			continue
		}
		position, ok := positions[e.identity()]
		if !ok {
			position, groups = len(groups), append(groups, nil)
			positions[e.identity()] = position
		}
		groups[position] = append(groups[position], i)
	}
	return groups
}

// An identity is equal for the entries that stand for one thing.
type identity struct {
	concept       vocab.Concept
	field         record.Field
	scheme, value string
}

func (e entry) identity() identity {
	if e.names() {
		return identity{concept: e.concept()}
	}
	value := cmp.Or(thesaurus.CanonicalURI(e.term.URI), strings.ToLower(e.name()))
	return identity{field: e.term.Field, scheme: e.term.Scheme, value: value}
}

// field is where the entry counts: a keyword that reads as a concept counts in that concept's field.
func (e entry) field() record.Field {
	if e.names() && e.term.Field != record.Place || e.form == byCode {
		return cmp.Or(fieldOf(e.concept()), e.term.Field)
	}
	return e.term.Field
}

// count returns how many terms a field holds: all of them, or those of one scheme. Labels that the
// library does not know may be translations of one another, so only their commonest language counts.
func (d *Draft) count(field record.Field, scheme *vocab.Scheme) int {
	var seen []identity
	known, most := 0, 0
	unknown := map[string]int{}
	for _, e := range d.entries {
		if e.removed || e.field() != field || (scheme != nil && e.scheme != scheme) || slices.Contains(seen, e.identity()) {
			continue
		}
		seen = append(seen, e.identity())
		if e.names() {
			known++
			continue
		}
		if scheme == nil || e.term.Scheme != "" || field != record.Category {
			unknown[e.term.Lang]++
			most = max(most, unknown[e.term.Lang])
		}
	}
	return known + most
}

// Assessments judges each term that the record came with, index for index, as it now stands.
func (d *Draft) Assessments() []Assessment {
	list := make([]Assessment, len(d.rec.Terms))
	for i := range list {
		list[i] = d.assessAt(i)
	}
	return list
}

func (d *Draft) assessAt(i int) Assessment {
	e := d.entries[i]
	a := d.x.assess(e.term, e.reading, d.lang)
	if a.Status == Unknown && e.term.Value == "" && e.term.URI != "" {
		a.Repair = d.missingURI(e)
	}
	if a.Repair != nil && a.Repair.Field != e.term.Field && d.holds(a.Repair.Field) != nil {
		// The file has nowhere better for it, so only its spelling can be at fault.
		if a.Status == Misplaced {
			return Assessment{Status: Valid, Concept: a.Concept, Found: true}
		}
		a.Repair.Field = e.term.Field
	}
	first := d.firstLike(e, i)
	repeated := first < i || (first < len(d.entries) && !e.covers(d.entries[first]))
	if !repeated || a.Status.gravity() >= Repeated.gravity() {
		return a
	}
	// One row of a sheet may have two columns of keywords or countries, and often has two of languages.
	kept := d.entries[first].term
	sameRow := kept.Line != 0 && kept.Line == e.term.Line
	if !sameRow || e.term.Field != record.Language {
		a.Status, a.Reason, a.Repair = Repeated, "given more than once", &kept
		a.Certain = !sameRow || e.term.Field == record.Descriptor || e.term.Field == record.Category
	}
	return a
}

// missingURI serves records that give each concept by label and again by URI. If just one label
// lacks its URI, an unknown URI is likely meant for it.
func (d *Draft) missingURI(unknown entry) *record.Term {
	var lacking []vocab.Concept
	for _, e := range d.entries {
		linked := func(other entry) bool { return other.form == byURI && other.concept() == e.concept() }
		if !e.removed && e.names() && e.scheme == unknown.scheme && e.term.Field == unknown.term.Field && !slices.ContainsFunc(d.entries, linked) {
			lacking = appendNew(lacking, e.concepts)
		}
	}
	if len(lacking) != 1 || publicURI(lacking[0]) == "" {
		return nil
	}
	return d.x.respell(unknown.term, lacking[0], d.lang)
}

// firstLike returns the first entry other than the one at skip that says what e says, or the number of entries.
func (d *Draft) firstLike(e entry, skip int) int {
	for i, other := range d.entries {
		if i != skip && !other.removed && other.covers(e) {
			return i
		}
	}
	return len(d.entries)
}

// covers reports whether other adds nothing to e. A translation, a URI beside a label and a second
// kind of code all add something.
func (e entry) covers(other entry) bool {
	a, b := e.term, other.term
	sameScheme := a.Scheme == b.Scheme || (e.found() && e.concept() == other.concept() && !isSchemeless(a))
	return a.Field == b.Field && sameScheme && (b.Lang == "" || a.Lang == b.Lang) &&
		strings.EqualFold(a.Value, b.Value) && (a.Value != "" || strings.EqualFold(a.Label, b.Label)) &&
		(b.URI == "" || thesaurus.CanonicalURI(a.URI) == thesaurus.CanonicalURI(b.URI))
}

// Repair makes the repair that Held offers at index i, in every form in which the record has that term.
func (d *Draft) Repair(i int) error {
	group, err := d.group(i)
	if err != nil {
		return err
	}
	repaired := false
	for _, j := range group {
		repaired = d.repairAt(j, d.assessAt(j)) || repaired
	}
	d.dropWithdrawn()
	if !repaired {
		return errors.New("there is no repair for this term: remove it, or search for the right one")
	}
	return nil
}

// RepairTerm repairs the term at index i of the record's own terms, if the repair is certain, and
// reports whether it did.
func (d *Draft) RepairTerm(i int) bool {
	if i < 0 || i >= len(d.rec.Terms) || d.entries[i].removed {
		return false
	}
	a := d.assessAt(i)
	defer d.dropWithdrawn()
	return a.Certain && d.repairAt(i, a)
}

func (d *Draft) repairAt(i int, a Assessment) bool {
	if a.Repair == nil {
		return false
	}
	e := &d.entries[i]
	right := entry{term: *a.Repair, reading: d.x.read(*a.Repair, d.lang), added: e.added, replaced: true}
	if a.Status == Repeated || d.firstLike(right, i) < len(d.entries) {
		e.removed = true
		return true
	}
	// A term accepted before the repair would now be there twice.
	for j := len(d.rec.Terms); j < len(d.entries); j++ {
		if j != i && right.names() && d.entries[j].identity() == right.identity() {
			d.entries[j].removed = true
		}
	}
	*e = right
	return true
}

// Remove takes the term at index i of Held out of the record, in every form. A country that the
// draft added takes its other half along.
func (d *Draft) Remove(i int) error {
	group, err := d.group(i)
	if err != nil {
		return err
	}
	for _, j := range group {
		d.entries[j].removed = true
	}
	if e := d.entries[group[0]]; e.names() {
		if partner, ok := d.x.partner(e.concept()); ok {
			d.entries = slices.DeleteFunc(d.entries, func(other entry) bool { return other.added && other.concept() == partner })
		}
	}
	d.dropWithdrawn()
	return nil
}

func (d *Draft) dropWithdrawn() {
	d.entries = slices.DeleteFunc(d.entries, func(e entry) bool { return e.added && e.removed })
}

func (d *Draft) group(i int) ([]int, error) {
	groups := d.groups()
	if i < 0 || i >= len(groups) {
		return nil, fmt.Errorf("term %d: %w", i+1, ErrNotHeld)
	}
	return groups[i], nil
}

// concepts returns each concept that the record holds, once.
func (d *Draft) concepts() []vocab.Concept {
	var concepts []vocab.Concept
	for _, e := range d.entries {
		if !e.removed && e.names() {
			concepts = appendNew(concepts, e.concepts[:1])
		}
	}
	return concepts
}

// Accepted returns the URIs of the concepts that the record holds, for suggest.Options.Accepted.
func (d *Draft) Accepted() []string {
	var uris []string
	for _, concept := range d.concepts() {
		uris = append(uris, concept.URI())
	}
	return uris
}

// Warnings lists what the rules allow but an indexer should look at.
func (d *Draft) Warnings() []string {
	var warnings []string
	held := d.concepts()
	for _, concept := range held {
		for _, broader := range ancestors(concept) {
			if slices.Contains(held, broader) {
				warnings = append(warnings, fmt.Sprintf("%s and its broader term %s are both held",
					concept.Label(d.labelLang).Text, broader.Label(d.labelLang).Text))
			}
		}
	}
	if count := d.count(record.Category, d.x.schemes[asc]); count > MostCategories {
		warnings = append(warnings, fmt.Sprintf("%d categories are held, and a record has at most three", count))
	}
	return warnings
}
