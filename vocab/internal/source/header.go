package source

import (
	"regexp"
	"strings"
	"sync"
	"unicode"

	"winnow/internal/langcode"
	"winnow/internal/textfile"
	"winnow/internal/thesaurus"
	"winnow/internal/words"
)

// column is what a header says about the cells below it.
type column struct {
	meaning
	header string
	tag    string // of the language, where the header names one
}

// columnNames lists the usual headers in English, French, Spanish and Russian, and
// those of the ISO registration authorities' tables. Case, accents, punctuation
// and a plural s do not count.
var columnNames = [...]struct {
	meaning meaning
	names   string
}{
	{meaning{role: roleURI}, "uri, url, iri, concept uri, term uri, agrovoc uri, uri agrovoc"},
	{meaning{role: roleID}, "id, identifier, identifiant, identificador, concept, concepto, concept id, term id, " +
		"agrovoc, agrovoc id, id agrovoc, agrovoc code, agrovoc term, agrovoc label, agrovoc concept, идентификатор"},
	{meaning{role: roleNotation}, "notation, notacion, code, codigo, class number, class mark, indice, код"},
	{meaning{role: roleShortCode}, "alpha 2, alpha 2 code, iso alpha 2 code, code alpha 2, iso2, part 1, iso 639-1, iso 639-1 code"},
	{meaning{role: roleCode}, "other code, alpha 3, alpha 3 code, iso alpha 3 code, code alpha 3, iso3, alpha3-b, alpha3-t, " +
		"part 2b, part 2t, iso 639-2, iso 639-2 code, iso 639-3, numeric, numeric code, m49 code"},
	{meaning{role: roleLabel}, "label, pref label, preferred label, term, preferred term, descriptor, caption, heading, " +
		"subject heading, subject, keyword, name, preferred name, agreed name, authorized name, authorised name, " +
		"authorized form, authorised form, short name, ref name, country or area, " +
		"libelle, terme, terme prefere, descripteur, vedette, mot cle, intitule, nom, forme retenue, " +
		"etiqueta, termino, termino preferido, nombre, palabra clave, forma autorizada, термин, дескриптор, название"},
	{meaning{role: roleLabel, label: thesaurus.Alternative}, "alt label, alternative label, alternate label, alt, synonym, " +
		"local synonym, local name, local term, uf, used for, use for, non-descriptor, non-preferred term, variant, " +
		"variant name, other name, alternative name, alias, aliases, acronym, abbreviation, see from, " +
		"synonyme, employe pour, ep, variante, forme rejetee, sigle, sinonimo, usado por, up, sigla, синоним, синонимы"},
	{meaning{role: roleLabel, label: thesaurus.Hidden}, "hidden label, hidden, misspelling"},
	{meaning{role: roleTitle}, "title, titre, titulo, category, country"},
	{meaning{role: roleBroader}, "broader, broader term, broader concept, broader id, broader uri, broader code, bt, " +
		"parent, parent id, parent uri, parent code, terme generique, generique, tg, termino generico, padre"},
	{meaning{role: roleNarrower}, "narrower, narrower term, nt, terme specifique, termino especifico"},
	{meaning{role: roleRelated}, "related, related term, related id, related uri, rt, see also, terme associe, termino relacionado"},
	{meaning{role: roleReplacedBy}, "replaced by, is replaced by, successor, remplace par, reemplazado por"},
	{meaning{role: roleDeprecated}, "deprecated, obsolete, obsoleto"},
	{meaning{role: rolePlace}, "is place"},
	{meaning{role: roleLanguage}, "lang, language, langue, idioma, язык"},
	{meaning{role: roleNote, detail: thesaurus.ScopeNote}, "sn, note d'application, nota de alcance"},
	{meaning{role: roleNote, detail: thesaurus.Definition}, "definicion, description, descripcion, определение"},
	{meaning{role: roleNote, detail: thesaurus.GeneralNote}, "nota, comment, примечание"},
}

var columnsByName = sync.OnceValue(func() map[string]meaning {
	all := map[string]meaning{}
	for _, entry := range columnNames {
		for name := range strings.SplitSeq(entry.names, ", ") {
			all[headerKey(name)] = entry.meaning
		}
	}
	for _, note := range noteProperties {
		all[headerKey(note.property)] = meaning{role: roleNote, detail: note.kind}
	}
	for _, name := range mappingProperties {
		all[headerKey(name)] = meaning{role: roleMapping, detail: name}
	}
	return all
})

func headerKey(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, strings.TrimPrefix(words.Fold(header), "skos:"))
}

// meaningOf also takes plurals and numbered columns: "Synonyms", "synonym 2".
func meaningOf(name string) meaning {
	key := headerKey(name)
	bare := strings.TrimRight(key, "0123456789")
	for _, form := range [...]string{key, bare, strings.TrimSuffix(bare, "s")} {
		if m, ok := columnsByName()[form]; ok {
			return m
		}
	}
	return meaning{}
}

var wellFormedTag = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)
})

// columnOf reads a header such as "broader", "label_pt-BR", "Synonyms (fr)",
// "English name" or just "French".
func columnOf(header string) column {
	const longest = 60
	header = textfile.Clean(header)
	c := column{header: header}
	if len(header) > longest {
		return c
	}
	if c.meaning = meaningOf(header); c.role != roleNone {
		return c
	}
	for i, r := range header {
		if !strings.ContainsRune("_@ ([.:-", r) {
			continue
		}
		before, after := header[:i], strings.Trim(header[i+1:], " ()[]")
		if m := meaningOf(before); m.role.hasLanguage() &&
			(langcode.Normalize(after) != "" || r == '@' && wellFormedTag().MatchString(after)) {
			c.meaning, c.tag = m, after
			return c
		}
		if m := meaningOf(after); m.role.hasLanguage() && namesLanguage(before) {
			c.meaning, c.tag = m, before
			return c
		}
	}
	// "No" heads row numbers far more often than Norwegian.
	if namesLanguage(header) && headerKey(header) != "no" {
		c.role, c.tag = roleLabel, header
	}
	return c
}

// namesLanguage leaves out three-letter codes, of which many are words: "cat", "new", "sun".
func namesLanguage(text string) bool {
	code, _, _ := strings.Cut(strings.ReplaceAll(text, "_", "-"), "-")
	return len(code) != 3 && langcode.Normalize(text) != "" && (code == text || len(text) <= len("zh-Hant"))
}
