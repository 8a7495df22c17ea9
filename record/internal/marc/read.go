package marc

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"winnow/internal/textfile"
	"winnow/record"
	"winnow/record/internal/agmes"
)

// A place is where a term was read: a whole field, or one of its subfields.
type place struct {
	field *field
	sub   *subfield
}

// languageAt is where 008 has the language.
const languageAt = 35

// read fills rec, and returns the place of each of its terms.
func (r fields) read(leader string, rec *record.Record) []place {
	var places []place
	marks := r.machineMarks()
	for _, f := range r {
		note := func(term record.Term, sub *subfield) {
			if term.Value == "" && term.URI == "" {
				return
			}
			term.Line = f.line
			if mark := marks[linkOf(f)]; mark != nil {
				term.Machine = true
				term.Confidence, _ = strconv.ParseFloat(strings.Replace(mark.get('c'), ",", ".", 1), 64)
			}
			rec.Terms, places = append(rec.Terms, term), append(places, place{f, sub})
		}
		if !isBibliographic(leader) || !r.readTerms(f, note) {
			readDescription(f, rec)
		}
	}
	if len(leader) > 7 {
		rec.Properties = appendType(rec.Properties, leader[6], rec.Line)
	}
	return places
}

// isBibliographic goes by leader/06: in the other kinds of record, the same tags mean other things.
func isBibliographic(leader string) bool {
	return len(leader) < 7 || strings.IndexByte("quvwxyz", leader[6]) < 0
}

// machineMarks returns the 883 fields that say a machine made a field, by the link number that they share with it.
func (r fields) machineMarks() map[string]*field {
	var marks map[string]*field
	for _, f := range r {
		if link := linkOf(f); f.tag == "883" && f.indicators[0] != '2' && link != "" {
			if marks == nil {
				marks = map[string]*field{}
			}
			marks[link] = f
		}
	}
	return marks
}

// linkOf returns the number in a provenance link, such as $8 1\p.
func linkOf(f *field) string {
	for _, sub := range f.subfields {
		if link, ok := strings.CutSuffix(sub.value, `\p`); ok && sub.code == '8' {
			link, _, _ = strings.Cut(link, ".")
			return strings.TrimSpace(link)
		}
	}
	return ""
}

// classTags are the classifications that have a field of their own, with the indicators that we write.
var classTags = [...]struct{ scheme, tag, indicators string }{{"lcc", "050", " 4"}, {"udc", "080", "  "}, {"ddc", "082", "04"}}

// thesaurusIndicators are the thesauri that the second indicator of a 6XX names.
var thesaurusIndicators = [...]string{0: "lcsh", 1: "lcshac", 2: "mesh", 3: "nalt", 5: "cash", 6: "rvm"}

func (r fields) readTerms(f *field, note func(record.Term, *subfield)) bool {
	each := func(code byte, term record.Term, spell func(string) string) {
		for _, sub := range f.subfields {
			if sub.code == code {
				term.Value = spell(textfile.Clean(sub.value))
				note(term, sub)
			}
		}
	}
	switch f.tag {
	case "008":
		if code := fixedLanguage(f); !r.listsLanguage(code) {
			note(record.Term{Field: record.Language, Scheme: "iso639", Value: code}, nil)
		}
	case "041":
		for _, sub := range f.subfields {
			for _, code := range languageCodes(sub) {
				note(record.Term{Field: record.Language, Scheme: "iso639", Value: code}, sub)
			}
		}
	case "043":
		each('c', record.Term{Field: record.Country, Scheme: "iso3166"}, strings.ToUpper)
	case "050", "080", "082":
		for _, class := range classTags {
			if class.tag == f.tag {
				each('a', record.Term{Field: record.Category, Scheme: class.scheme}, strings.TrimSpace)
			}
		}
	case "072", "084":
		scheme := agmes.Find(f.get('2')).ID
		if f.tag == "072" && f.indicators[1] == '0' {
			scheme = "agricola"
		}
		each('a', record.Term{Field: record.Category, Scheme: scheme}, strings.TrimSpace)
	case "648", "650", "651":
		note(readHeading(f), nil)
	case "653":
		each('a', record.Term{Field: record.Keyword}, strings.TrimSpace)
	default:
		return false
	}
	return true
}

func fixedLanguage(f *field) string {
	if f == nil || len(f.value) < languageAt+3 {
		return ""
	}
	if code := f.value[languageAt : languageAt+3]; code != "und" && !strings.ContainsFunc(code, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return code
	}
	return ""
}

// languageCodes splits $a of 041, in which older records run codes together.
func languageCodes(sub *subfield) []string {
	if sub.code != 'a' {
		return nil
	}
	value := textfile.Clean(sub.value)
	if len(value)%3 != 0 || strings.ContainsFunc(value, func(r rune) bool { return r < 'a' || r > 'z' }) {
		return []string{value}
	}
	var codes []string
	for ; value != ""; value = value[3:] {
		codes = append(codes, value[:3])
	}
	return codes
}

func (r fields) listsLanguage(code string) bool {
	return slices.ContainsFunc(r, func(f *field) bool {
		return f.tag == "041" && slices.ContainsFunc(f.subfields, func(sub *subfield) bool { return slices.Contains(languageCodes(sub), code) })
	})
}

func readHeading(f *field) record.Term {
	term := record.Term{Field: record.Descriptor, Value: withoutFullStop(f.join("abvxyz", " -- "))}
	if i := int(f.indicators[1] - '0'); i < len(thesaurusIndicators) {
		term.Scheme = thesaurusIndicators[i]
	}
	switch source := cmp.Or(term.Scheme, f.get('2')); strings.ToLower(source) {
	case "agrovocf":
		term.Scheme, term.Lang = "agrovoc", "fr"
	case "agrovocs":
		term.Scheme, term.Lang = "agrovoc", "es"
	default:
		term.Scheme = agmes.Find(source).ID
	}
	for _, sub := range f.subfields {
		if uri := strings.TrimPrefix(strings.TrimSpace(sub.value), "(uri)"); sub.code == '0' && term.URI == "" && agmes.IsURI(uri) {
			term.URI = uri
		}
	}
	switch {
	case f.tag == "651":
		term.Field = record.Place
	case f.tag == "648":
		term.Field = record.Period
		if start, end, ok := agmes.Range(strings.Replace(term.Value, "-", "/", 1)); ok && len(end) == 4 {
			term.Value = start + "/" + end
		}
	case term.Scheme == "":
		term.Field = record.Keyword
	}
	return term
}

// withoutFullStop drops the stop that ends a field by cataloguing rule, but not that of an abbreviation.
func withoutFullStop(value string) string {
	bare, ok := strings.CutSuffix(value, ".")
	word := bare[strings.LastIndexByte(bare, ' ')+1:]
	if !ok || len(word) < 2 || strings.Contains(word, ".") ||
		slices.Contains([]string{"sp", "spp", "ssp", "subsp", "var", "etc", "Rep", "Inc", "Co", "Ltd", "Jr"}, word) {
		return value
	}
	return bare
}

// withoutPunctuation drops the mark that leads on to the next subfield.
func withoutPunctuation(value string) string {
	return withoutFullStop(strings.TrimRight(value, " /:;,="))
}

// properties says what of a field is kept in the description. A field that is not listed is kept whole, under its tag.
var properties = [...]struct{ tags, codes, name, refinement, scheme string }{
	{"020", "a", "identifier", "", "ISBN"},
	{"022", "a", "identifier", "", "ISSN"},
	{"088", "a", "identifier", "", "RN"},
	{"100 700", "abc", "creator", "creatorPersonal", ""},
	{"110 710", "ab", "creator", "creatorCorporate", ""},
	{"111 711", "acdn", "creator", "creatorConference", ""},
	{"250", "a", "description", "descriptionEdition", ""},
	{"260 264", "a", "publisher", "publisherPlace", ""},
	{"260 264", "b", "publisher", "publisherName", ""},
	{"260 264", "c", "date", "dateIssued", ""},
	{"300", "a", "format", "extent", ""},
	{"440 490", "av", "source", "", ""},
	{"500 502 504 505", "a", "description", "descriptionNotes", ""},
	{"540", "a", "rights", "", ""},
	{"773", "t", "citation", "citationTitle", ""},
	{"773", "x", "citation", "citationIdentifier", "ISSN"},
	{"773", "g", "citation", "citationNumber", ""},
	{"856", "u", "identifier", "", "URI"},
}

func readDescription(f *field, rec *record.Record) {
	add := func(texts *[]record.Text, value string) {
		if value != "" {
			*texts = append(*texts, record.Text{Value: value})
		}
	}
	switch {
	case f.tag == "001":
		rec.ID = strings.Clone(cmp.Or(textfile.Clean(f.value), rec.ID))
	case f.tag == "245":
		translated := rec.Titles
		rec.Titles = nil
		add(&rec.Titles, withoutPunctuation(f.join("abnp", " ")))
		rec.Titles = append(rec.Titles, translated...)
	case f.tag == "242", f.tag == "246" && f.indicators[1] == '1': // a translated, or a parallel, title
		add(&rec.Titles, withoutPunctuation(f.join("abnp", " ")))
	case f.tag == "520":
		add(&rec.Abstracts, f.join("ab", " "))
	case f.tag == "024" && strings.EqualFold(f.get('2'), "doi"):
		rec.Properties = append(rec.Properties, record.Property{Name: "identifier", Scheme: "DOI", Value: f.get('a'), Line: f.line})
	case !f.isControl() && f.tag != "883":
		readProperties(f, rec)
	}
}

func readProperties(f *field, rec *record.Record) {
	before := len(rec.Properties)
	for _, p := range properties {
		if len(f.tag) != 3 || !strings.Contains(p.tags, f.tag) {
			continue
		}
		value := f.join(p.codes, " ")
		switch {
		case p.name == "date":
			value = yearIn(value)
		case p.scheme == "URI":
			value = f.get('u')
		case p.scheme == "ISBN":
			value, _, _ = strings.Cut(value, " (") // 0123456789 (pbk.)
			fallthrough
		case p.name != "description":
			value = withoutPunctuation(value)
		}
		if value != "" {
			rec.Properties = append(rec.Properties, record.Property{Name: p.name, Refinement: p.refinement, Scheme: p.scheme, Value: value, Line: f.line})
		}
	}
	if len(rec.Properties) > before {
		return
	}
	if value := f.join("abcdefghijklmnopqrstuvwxyz", " "); value != "" {
		rec.Properties = append(rec.Properties, record.Property{Name: f.tag, Value: value, Line: f.line})
	}
}

// yearIn returns the first year in a date as transcribed, such as "[c1899]", or "".
func yearIn(date string) string {
	for number := range strings.FieldsFuncSeq(date, func(r rune) bool { return r < '0' || r > '9' }) {
		if len(number) == 4 {
			return number
		}
	}
	return ""
}

// appendType adds the DCMI type that leader/06 implies.
func appendType(list []record.Property, code byte, line int) []record.Property {
	for _, kind := range [...][2]string{{"acdt", "Text"}, {"efk", "StillImage"}, {"g", "MovingImage"}, {"ij", "Sound"}, {"r", "PhysicalObject"}} {
		if strings.IndexByte(kind[0], code) >= 0 {
			return append(list, record.Property{Name: "type", Scheme: "DCMIType", Value: kind[1], Line: line})
		}
	}
	return list
}
