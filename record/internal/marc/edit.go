package marc

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"winnow/internal/langcode"
	"winnow/record"
	"winnow/record/internal/agmes"
)

// edit makes the changes in the fields.
func (r *fields) edit(leader string, edit record.Edit) error {
	if !isBibliographic(leader) {
		return errors.New("this is a holdings or authority record, which takes no subjects: index its bibliographic record")
	}
	var rec record.Record
	places := r.read("", &rec)
	if edit.Title != nil {
		r.setText("245", "00", "abnp", *edit.Title)
	}
	if edit.Abstract != nil {
		r.setText("520", "3 ", "ab", *edit.Abstract)
	}
	var adding []record.Term
	for _, i := range slices.Sorted(maps.Keys(edit.Replace)) {
		if !slices.Contains(edit.Remove, i) && !r.replace(places[i], rec.Terms[i], edit.Replace[i]) {
			r.removeTerm(places[i], rec.Terms[i])
			adding = append(adding, edit.Replace[i])
		}
	}
	for _, i := range slices.Compact(slices.Sorted(slices.Values(edit.Remove))) {
		r.removeTerm(places[i], rec.Terms[i])
	}
	for _, term := range append(adding, edit.Add...) {
		r.addTerm(term)
	}
	if edit.Primary != "" {
		r.putFirst(edit.Primary)
	}
	return nil
}

// setText puts all the text in $a of the first such field, in place of the subfields that it was read from.
func (r *fields) setText(tag, indicators, codes, text string) {
	f := r.first(tag)
	if f == nil {
		if text != "" {
			r.insert(newField(tag, indicators).add('a', text))
		}
		return
	}
	isText := func(sub *subfield) bool { return strings.IndexByte(codes, sub.code) >= 0 }
	at := max(0, slices.IndexFunc(f.subfields, isText))
	if f.drop(isText); text == "" {
		r.removeIfBare(f)
		return
	}
	if tag == "245" {
		// The second indicator counts the characters of the old title's article.
		f.indicators[1] = '0'
		if f.get('c') != "" {
			text += " /"
		}
	}
	f.insert(at, 'a', text)
}

// fieldFor returns the field that holds one term.
func fieldFor(term record.Term) *field {
	value := cmp.Or(term.Value, term.Label)
	source := cmp.Or(agmes.Find(term.Scheme).MARC, term.Scheme)
	switch term.Field {
	case record.Language:
		return newField("041", "  ").add('a', cmp.Or(langcode.Bibliographic(value), agmes.Written(term)))
	case record.Country:
		return newField("043", "  ").add('c', strings.ToLower(agmes.Written(term)))
	case record.Category:
		for _, class := range classTags {
			if class.scheme == term.Scheme {
				return newField(class.tag, class.indicators).add('a', agmes.Written(term))
			}
		}
		return newField("072", " 7").add('a', agmes.Written(term)).add('2', source)
	case record.Period:
		if start, end, ok := agmes.Range(value); ok && len(start) == 4 && len(end) == 4 {
			value = start + "-" + end
		}
		return newField("648", " 4").add('a', cmp.Or(value, term.URI))
	case record.Keyword:
		return newField("653", "  ").add('a', agmes.Written(term))
	}
	f := newField("650", " 7")
	if term.Field == record.Place {
		f.tag = "651"
	}
	switch i := slices.Index(thesaurusIndicators[:], term.Scheme); {
	case term.Scheme == "":
		f.indicators[1] = '4'
	case i >= 0:
		f.indicators[1], source = '0'+byte(i), ""
	case term.Scheme == "agrovoc" && langcode.Base(term.Lang) == "fr":
		source = "agrovocf"
	case term.Scheme == "agrovoc" && langcode.Base(term.Lang) == "es":
		source = "agrovocs"
	}
	uri := agmes.PublicURI(term)
	if uri == "" {
		value = agmes.Written(term)
	}
	return f.add('a', value).add('2', source).add('0', uri)
}

func (r *fields) addTerm(term record.Term) {
	f := fieldFor(term)
	if term.Machine {
		// An 883 speaks of a whole field, so a machine's term never joins a person's.
		link := strconv.Itoa(r.freeLink()) + `\p`
		mark := newField("883", "0 ").add('a', "winnow")
		if term.Confidence > 0 {
			mark.add('c', strconv.FormatFloat(min(term.Confidence, 1), 'f', 2, 64))
		}
		r.insert(f.add('8', link))
		r.insert(mark.add('8', link))
		return
	}
	if f.tag == "041" || f.tag == "043" {
		i := slices.IndexFunc(*r, func(other *field) bool {
			return other.tag == f.tag && linkOf(other) == "" && other.indicators[1] != '7'
		})
		if i >= 0 {
			(*r)[i].insertAmongKin(f.subfields[0])
			return
		}
		// By rule the first code of 041 is the one in 008.
		if code := fixedLanguage(r.first("008")); f.tag == "041" && code != "" && code != f.get('a') && !r.listsLanguage(code) {
			f.insert(0, 'a', code)
		}
	}
	r.insert(f)
}

// insertAmongKin puts a subfield after the last whose letter is not later than its own.
func (f *field) insertAmongKin(sub *subfield) {
	at := 0
	for i, other := range f.subfields {
		if other.code <= sub.code && (other.code >= 'a' || other.code == '6') {
			at = i + 1
		}
	}
	f.insert(at, sub.code, sub.value)
}

// freeLink returns a link number that no $8 has.
func (r fields) freeLink() int {
	highest := 0
	for _, f := range r {
		for _, sub := range f.subfields {
			if sub.code == '8' {
				number, _, _ := strings.Cut(strings.Replace(sub.value, `\`, ".", 1), ".")
				if n, err := strconv.ParseInt(strings.TrimSpace(number), 10, 30); err == nil {
					highest = max(highest, int(n))
				}
			}
		}
	}
	return highest + 1
}

// replace changes a term where it stands, if its field can stay what it is.
func (r *fields) replace(at place, old, term record.Term) bool {
	f, made := at.field, fieldFor(term)
	switch {
	case old.Field != term.Field, old.Machine != term.Machine:
		return false
	case term.Field == record.Language:
		return r.replaceLanguage(at, old.Value, made.get('a'))
	case at.sub != nil && old.Scheme == term.Scheme:
		f.set(at.sub, made.subfields[0].value)
	case at.sub == nil && f.tag == made.tag:
		// A link to a local authority record, in $9, belongs to the old heading.
		f.drop(func(sub *subfield) bool { return strings.IndexByte("abvxyz0129", sub.code) >= 0 })
		start := 0
		if len(f.subfields) > 0 && f.subfields[0].code == '6' {
			start = 1
		}
		f.subfields, f.indicators[1] = slices.Insert(f.subfields, start, made.subfields...), made.indicators[1]
	default:
		return false
	}
	return true
}

// replaceLanguage changes a code, or with "" removes it, in 041 and in 008 alike.
func (r *fields) replaceLanguage(at place, old, code string) bool {
	fixed := r.first("008")
	inFixed := fixedLanguage(fixed) == old
	if inFixed && len(code) != 3 && code != "" {
		return false
	}
	if at.sub != nil {
		codes := languageCodes(at.sub)
		if i := slices.Index(codes, old); i >= 0 {
			codes[i] = code
		}
		if at.field.set(at.sub, strings.Join(codes, "")); at.sub.value == "" {
			at.field.drop(func(sub *subfield) bool { return sub == at.sub })
			r.removeIfBare(at.field)
		}
	}
	if inFixed && !r.listsLanguage(old) {
		fixed.value, fixed.changed = fixed.value[:languageAt]+cmp.Or(code, "   ")+fixed.value[languageAt+3:], true
	}
	return true
}

func (r *fields) removeTerm(at place, term record.Term) {
	switch {
	case term.Field == record.Language:
		r.replaceLanguage(at, term.Value, "")
	case at.sub == nil:
		r.removeField(at.field)
	default:
		at.field.drop(func(sub *subfield) bool { return sub == at.sub })
		if term.Field == record.Category && at.field.get('a') == "" {
			r.removeField(at.field)
		}
		r.removeIfBare(at.field)
	}
}

// removeIfBare removes a field that has only control subfields left.
func (r *fields) removeIfBare(f *field) {
	if !slices.ContainsFunc(f.subfields, func(sub *subfield) bool { return sub.code > '9' }) {
		r.removeField(f)
	}
}

// removeField also removes an 883 that spoke of this field alone.
func (r *fields) removeField(f *field) {
	r.remove(f)
	link := linkOf(f)
	if link == "" || slices.ContainsFunc(*r, func(other *field) bool { return other.tag != "883" && linkOf(other) == link }) {
		return
	}
	*r = slices.DeleteFunc(*r, func(other *field) bool {
		return other.tag == "883" && linkOf(other) == link && other.join("8", " ") == other.get('8')
	})
}

// putFirst moves a category to the front of its field, and that field ahead of the others of its tag.
func (r *fields) putFirst(code string) {
	var rec record.Record
	places := r.read("", &rec)
	i := slices.IndexFunc(rec.Terms, func(term record.Term) bool {
		return term.Field == record.Category && strings.EqualFold(term.Value, code)
	})
	if i < 0 {
		return
	}
	f, sub := places[i].field, places[i].sub
	if first := slices.IndexFunc(f.subfields, func(other *subfield) bool { return other.code == 'a' }); f.subfields[first] != sub {
		f.drop(func(other *subfield) bool { return other == sub })
		f.insert(first, 'a', sub.value)
	}
	first := slices.Index(*r, r.first(f.tag))
	r.remove(f)
	*r = slices.Insert(*r, first, f)
}
