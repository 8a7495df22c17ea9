// Package skosmos speaks the part of Skosmos's REST API that term pickers use. Each scheme is a vocabulary.
package skosmos

import (
	"cmp"
	"net/http"
	"net/url"

	"winnow/api/internal/core"
	"winnow/internal/langcode"
	"winnow/vocab"
	"winnow/vocab/vocabjson"
)

const conceptType = "skos:Concept"

// Roots are the paths that the routes stand under. The second is FAO's, so that only the host need change.
func Roots() []string { return []string{"/rest/v1", "/browse/rest/v1"} }

// Mount adds the routes.
func Mount(server *core.Server) {
	for path, answer := range map[string]func(http.ResponseWriter, request) error{
		"/vocabularies":        vocabularies,
		"/search":              search,
		"/data":                data,
		"/label":               label,
		"/{vocab}":             vocabulary,
		"/{vocab}/search":      search,
		"/{vocab}/lookup":      lookup,
		"/{vocab}/data":        data,
		"/{vocab}/label":       label,
		"/{vocab}/topConcepts": topConcepts,
		"/{vocab}/broader":     relation("broader", vocab.Concept.Broader),
		"/{vocab}/narrower":    relation("narrower", vocab.Concept.Narrower),
		"/{vocab}/related":     relation("related", vocab.Concept.Related),
	} {
		handler := func(w http.ResponseWriter, r *http.Request, s *core.Snapshot) error {
			asked, err := read(r, s.Library)
			if err != nil {
				return err
			}
			return answer(w, asked)
		}
		for _, root := range Roots() {
			server.Handle("GET "+root+path, handler, (*core.Problem).WriteText)
		}
	}
}

type request struct {
	url.Values
	library *vocab.Library
	schemes []*vocab.Scheme // the one in the path, or all
	lang    string          // "" if not given
}

func read(r *http.Request, library *vocab.Library) (request, error) {
	asked := request{Values: core.Query(r), library: library, schemes: library.Schemes()}
	asked.lang = normalLang(asked.Get("lang"))
	if id := r.PathValue("vocab"); id != "" {
		scheme, err := library.Scheme(id)
		if err != nil {
			return asked, core.Problemf(http.StatusNotFound, "%v", err)
		}
		asked.schemes = []*vocab.Scheme{scheme}
	}
	return asked, nil
}

func normalLang(tag string) string { return cmp.Or(langcode.Normalize(tag), tag) }

// concept returns the concept that the parameter uri names.
func (r request) concept() (vocab.Concept, error) {
	uri := r.Get("uri")
	if uri == "" {
		return vocab.Concept{}, core.BadRequestf("uri parameter missing")
	}
	concept, ok := r.find(uri)
	if !ok {
		return concept, core.Problemf(http.StatusNotFound, "Could not find concept <%s>", uri)
	}
	return concept, nil
}

func (r request) find(uri string) (vocab.Concept, bool) {
	for _, scheme := range r.schemes {
		if concept, ok := scheme.Concept(uri); ok {
			return concept, true
		}
	}
	return vocab.Concept{}, false
}

// An answer is a JSON-LD object, whose members differ from route to route.
type answer map[string]any

// write adds a context that is whole in itself, so that a JSON-LD reader fetches nothing.
func (a answer) write(w http.ResponseWriter) error {
	context := map[string]string{
		"skos": "http://www.w3.org/2004/02/skos/core#", "owl": "http://www.w3.org/2002/07/owl#",
		"dct": "http://purl.org/dc/terms/", "onki": "http://schema.onki.fi/onki#",
		"uri": "@id", "type": "@type", "results": "onki:results", "topconcepts": "skos:hasTopConcept",
	}
	if _, isGraph := a["graph"]; isGraph {
		context["graph"], context["lang"], context["value"] = "@graph", "@language", "@value"
	}
	for _, term := range []string{
		"prefLabel", "altLabel", "hiddenLabel", "notation", "broader", "narrower", "related",
		"scopeNote", "definition", "historyNote", "editorialNote", "example", "note",
		"exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch",
	} {
		context[term] = "skos:" + term
	}
	a["@context"] = context
	return core.WriteJSON(w, a)
}

func vocabularies(w http.ResponseWriter, r request) error {
	var list []answer
	for _, scheme := range r.schemes {
		list = append(list, answer{"uri": scheme.ID(), "id": scheme.ID(), "title": scheme.Title()})
	}
	return answer{"uri": "", "vocabularies": list}.write(w)
}

func vocabulary(w http.ResponseWriter, r request) error {
	scheme := r.schemes[0]
	return answer{
		"uri": "", "id": scheme.ID(), "title": scheme.Title(), "conceptschemes": []answer{},
		"defaultLanguage": core.DefaultLanguage(scheme), "languages": core.Languages(scheme),
	}.write(w)
}

func topConcepts(w http.ResponseWriter, r request) error {
	scheme, list := r.schemes[0], []answer{}
	for _, ref := range vocabjson.SortedRefs(scheme.Top(), r.lang) {
		concept, _ := scheme.Concept(ref.URI)
		top := answer{"uri": ref.URI, "label": ref.Label, "hasChildren": len(concept.Narrower()) > 0}
		if ref.Notation != "" {
			top["notation"] = ref.Notation
		}
		list = append(list, top)
	}
	return answer{"uri": "", "topconcepts": list}.write(w)
}

func label(w http.ResponseWriter, r request) error {
	concept, err := r.concept()
	if err != nil {
		return err
	}
	preferred := concept.Label(r.lang)
	a := answer{"uri": concept.URI(), "prefLabel": preferred.Text}
	var others []string
	for _, other := range concept.Labels() {
		if other.Kind == vocab.Alternative && other.Lang == preferred.Lang {
			others = append(others, other.Text)
		}
	}
	if others != nil {
		a["altLabel"] = others
	}
	return a.write(w)
}

func relation(name string, linked func(vocab.Concept) []vocab.Concept) func(http.ResponseWriter, request) error {
	return func(w http.ResponseWriter, r request) error {
		concept, err := r.concept()
		if err != nil {
			return err
		}
		list := []answer{}
		for _, ref := range vocabjson.SortedRefs(linked(concept), r.lang) {
			list = append(list, answer{"uri": ref.URI, "prefLabel": ref.Label})
		}
		return answer{"uri": concept.URI(), name: list}.write(w)
	}
}
