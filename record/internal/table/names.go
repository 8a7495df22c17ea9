package table

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"winnow/internal/langcode"
	"winnow/internal/words"
	"winnow/record"
)

// A role is what a column holds: one of these, a record.Field, or "" for a property.
type role string

const (
	id       role = "id"
	title    role = "title"
	abstract role = "abstract"
	fullText role = "text"

	descriptor = role(record.Descriptor)
	category   = role(record.Category)
	keyword    = role(record.Keyword)
	place      = role(record.Place)
	country    = role(record.Country)
	period     = role(record.Period)
	language   = role(record.Language)
)

func (r role) isText() bool { return r == title || r == abstract || r == fullText }
func (r role) isTerm() bool { return r != "" && r != id && !r.isText() }

// A meaning is what a header says of its column.
type meaning struct {
	role   role
	scheme string
	form   form
	// secondary marks a subtitle, which follows the title, and a list of terms that is not ours to add to.
	secondary bool
	// fallback marks a column that has its role only if no other does; else it is the property.
	fallback bool
	property record.Property
}

func property(name, refinement, scheme string) meaning {
	return meaning{property: record.Property{Name: name, Refinement: refinement, Scheme: scheme}}
}

// usualNames maps the headers that people and programs use, by their key, to what they mean. A name
// that starts with a dot is a Dublin Core element, under any prefix.
var usualNames = sync.OnceValue(func() map[string]meaning {
	index := map[string]meaning{}
	for _, entry := range []struct {
		meaning
		names string
	}{
		{meaning{role: id}, "id|record id|document id|item id|record number|identifiant|identificador|arn"},
		{meaning{role: id, fallback: true, property: record.Property{Name: "identifier"}}, "identifier|key|accession number|eid|clé|clave"},
		{meaning{role: title}, "title|document title|article title|item title|main title|original title|titre|titre du document|intitulé|título|título del documento|название|заглавие|.title"},
		{meaning{role: title, secondary: true}, "subtitle|alternative title|translated title|other title|sous-titre|titre traduit|subtítulo|título alternativo|.title.alternative|.alternative|.title.translated"},
		{meaning{role: abstract}, "abstract|abstract note|summary|résumé|resumen|resumo|аннотация|реферат|.description.abstract|.abstract"},
		{meaning{role: abstract, fallback: true, property: record.Property{Name: "description"}}, "description|descripción|.description"},
		{meaning{role: fullText}, "text|full text|body|texte|texte intégral|texto|texto completo"},

		{meaning{role: descriptor, scheme: "agrovoc"}, "agrovoc|agrovoc terms|agrovoc descriptors|agrovoc keywords|agrovoc subjects|agrovoc concepts|descripteurs agrovoc|mots-clés agrovoc|descriptores agrovoc|términos agrovoc|.subject.agrovoc"},
		{meaning{role: descriptor}, "descriptors|thesaurus terms|descripteurs|descriptores|.subjectThesaurus"},
		{meaning{role: descriptor, form: uris}, "descriptor uris|subject uris|concept uris|agrovoc uris|.subject.uri|.subject.agrovocuri|.subject.agrovoc.uri"},
		{meaning{role: keyword}, "keywords|subjects|subject terms|subject headings|index terms|author keywords|index keywords|tags|manual tags|topics|related concepts|mots-clés|mots-clefs|sujets|matières|palabras clave|materias|temas|ключевые слова|.subject|.subject.keyword|.subject.other"},
		{meaning{role: keyword, secondary: true}, "automatic tags|keywords plus"},
		{meaning{role: category, scheme: "asc"}, "asc|asc codes|agris categories|agris category|agris subject categories|catégories agris|categorías agris|.subject.asc|.subject.agris"},
		{meaning{role: category}, "categories|category|category codes|subject categories|subject category|classification|categorías|clasificación|.subject.classification|.subjectClassification"},
		{meaning{role: place}, "places|place names|spatial|coverage|spatial coverage|geographic coverage|geographical coverage|geographic focus|geographical focus|lieux|couverture géographique|couverture spatiale|lugares|cobertura geográfica|cobertura espacial|.coverage|.coverage.spatial|.spatial"},
		{meaning{role: place, secondary: true}, "regions|regiones|.coverage.region|.coverage.subregion"},
		{meaning{role: country}, "countries|country|country codes|iso3166|pays|code pays|país|países|código de país|.coverage.iso3166|.coverage.iso3166-alpha2"},
		{meaning{role: country, form: longCodes}, "iso3|.coverage.iso3166-alpha3"},
		{meaning{role: country, form: names}, "country names|.coverage.country"},
		{meaning{role: period}, "periods|time period|temporal|temporal coverage|période|couverture temporelle|período|cobertura temporal|.coverage.temporal|.temporal"},
		{meaning{role: language}, "languages|lang|language codes|langue|idioma|lengua|язык|.language|.language.iso"},

		{property("creator", "", ""), "creator|authors|auteurs|autor|autores|.creator|.contributor.author"},
		{property("creator", "creatorCorporate", ""), "corporate authors|auteur collectivité|autor corporativo"},
		{property("contributor", "", ""), "contributor|editors|.contributor|.contributor.editor|.contributor.advisor|.contributor.other"},
		{property("publisher", "", ""), "publisher|éditeur|editorial|.publisher"},
		{property("date", "dateIssued", ""), "date|year|publication date|publication year|date issued|année|date de publication|fecha|año|fecha de publicación|.date|.date.issued|.issued"},
		{property("identifier", "", ""), ".identifier"},
		{property("identifier", "", "URI"), "url|uri|link|lien|enlace|link to the publication|.identifier.uri|.identifier.url"},
		{property("identifier", "", "DOI"), "doi|.identifier.doi"},
		{property("identifier", "", "ISBN"), "isbn|.identifier.isbn|.isbn"},
		{property("identifier", "", "ISSN"), "issn|.identifier.issn|.issn"},
		{property("type", "", ""), "type|document type|resource type|item type|type de document|tipo|tipo de documento|.type"},
		{property("format", "", ""), "format|formato|.format"},
		{property("format", "medium", "IMT"), ".format.mimetype"},
		{property("source", "", ""), "source|fuente|.source"},
		{property("relation", "", ""), "relation|.relation"},
		{property("relation", "isPartOf", ""), ".relation.ispartof|.isPartOf"},
		{property("rights", "", ""), "rights|license|licence|droits|derechos|licencia|.rights|.license"},
	} {
		for name := range strings.SplitSeq(entry.names, "|") {
			index[key(name)] = entry.meaning
		}
	}
	for _, scheme := range []string{"cabt", "asfat", "nalt", "mesh", "lcsh", "cabc", "ddc", "lcc", "udc"} {
		other := meaning{role: descriptor, scheme: scheme}
		if strings.HasSuffix(scheme, "c") {
			other.role = category
		}
		index[key(scheme)], index[key(".subject."+scheme)] = other, other
	}
	return index
})

func headerWords(header string) []string {
	folded := strings.ReplaceAll(words.Fold(header), "(s)", "")
	return strings.FieldsFunc(folded, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// key is blind to case, accents, punctuation and plurals in s.
func key(name string) string {
	var k strings.Builder
	if strings.HasPrefix(name, ".") {
		k.WriteByte('.')
	}
	for _, word := range headerWords(name) {
		k.WriteString(strings.TrimSuffix(word, "s"))
	}
	return k.String()
}

// understand reads a clean header. lang is the language that it gives its values, if any.
func understand(header string) (m meaning, lang string) {
	const longestName = 80
	if len(header) > longestName {
		return meaning{}, ""
	}
	if element, tag, ok := cutMetadataField(header); ok {
		if m, ok := usualNames()[key(element)]; ok {
			return m, languageTag(tag)
		}
	}
	// "Abstract/Description" is known by either half.
	for _, name := range append([]string{header}, strings.Split(header, "/")...) {
		if m, lang, ok := understandName(headerWords(name)); ok {
			return m, lang
		}
	}
	return meaning{}, ""
}

// understandName allows for a number or a language beside the name: "Keyword 2", "title_en", "French title".
func understandName(parts []string) (m meaning, lang string, ok bool) {
	find := func(parts []string) bool {
		m, ok = usualNames()[key(strings.Join(parts, " "))]
		return ok
	}
	last := len(parts) - 1
	switch {
	case last < 0 || find(parts):
		return m, "", ok
	case find([]string{strings.TrimRight(strings.Join(parts, " "), "0123456789")}):
		return m, "", true
	case isLanguageWord(parts[last]) && find(parts[:last]):
		return m, langcode.Normalize(parts[last]), true
	case last > 1 && len(parts[last]) == 2 && isLanguageWord(parts[last-1]) && find(parts[:last-1]):
		return m, langcode.Normalize(parts[last-1] + "-" + parts[last]), true
	case isLanguageWord(parts[0]) && find(parts[1:]):
		return m, langcode.Normalize(parts[0]), true
	}
	return meaning{}, "", false
}

// isLanguageWord passes over the codes that are likelier to be words: "title id", "title alt".
func isLanguageWord(word string) bool {
	if word == "id" || word == "no" || len(word) == 3 && !slices.Contains([]string{"eng", "fre", "fra", "spa", "rus", "ara", "chi", "zho", "por", "ger", "deu"}, word) {
		return false
	}
	return langcode.Normalize(word) != ""
}

// languageTag keeps a tag that means nothing as it is, so that it can be reported.
func languageTag(tag string) string {
	if normal := langcode.Normalize(tag); normal != "" {
		return normal
	}
	return tag
}
