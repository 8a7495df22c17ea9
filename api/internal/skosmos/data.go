package skosmos

import (
	"net/http"
	"slices"
	"strings"

	"winnow/api/internal/core"
	"winnow/vocab"
)

type literal struct {
	Lang  string `json:"lang,omitempty"`
	Value string `json:"value"`
}

type link struct {
	URI string `json:"uri"`
}

// add keeps a single value bare and makes a list of several, as compact JSON-LD does.
func add[T literal | link](node answer, property string, value T) {
	switch held := node[property].(type) {
	case T:
		node[property] = []T{held, value}
	case []T:
		node[property] = append(held, value)
	default:
		node[property] = value
	}
}

// data answers with a graph of the concept and the names of its neighbours.
func data(w http.ResponseWriter, r request) error {
	if format := r.Get("format"); format != "" && !strings.HasSuffix(format, "json") {
		return core.Problemf(http.StatusNotAcceptable, "only JSON-LD is served: leave format out, or get the whole scheme with `winnow vocab export`")
	}
	concept, err := r.concept()
	if err != nil {
		return err
	}
	node := nodeOf(concept, vocab.Preferred, vocab.Alternative, vocab.Hidden)
	for _, note := range concept.Notes() {
		property := note.Kind
		if slices.Contains([]string{"scope", "history", "editorial"}, property) {
			property += "Note"
		}
		add(node, property, literal{note.Lang, note.Text})
	}
	for _, mapping := range concept.Mappings() {
		add(node, mapping.Relation, link{mapping.URI})
	}
	if concept.Deprecated() {
		node["owl:deprecated"] = true
	}
	graph, described := []answer{node}, map[vocab.Concept]bool{concept: true}
	for _, relation := range []struct {
		property string
		concepts []vocab.Concept
	}{
		{"broader", concept.Broader()}, {"narrower", concept.Narrower()},
		{"related", concept.Related()}, {"dct:isReplacedBy", concept.ReplacedBy()},
	} {
		for _, other := range relation.concepts {
			add(node, relation.property, link{other.URI()})
			if !described[other] {
				described[other], graph = true, append(graph, nodeOf(other, vocab.Preferred))
			}
		}
	}
	return answer{"graph": graph}.write(w)
}

func nodeOf(concept vocab.Concept, kinds ...vocab.LabelKind) answer {
	properties := [...]string{vocab.Preferred: "prefLabel", vocab.Alternative: "altLabel", vocab.Hidden: "hiddenLabel"}
	node := answer{"uri": concept.URI(), "type": conceptType}
	for _, label := range concept.Labels() {
		if slices.Contains(kinds, label.Kind) {
			add(node, properties[label.Kind], literal{label.Lang, label.Text})
		}
	}
	if notation := concept.Notation(); notation != "" {
		node["notation"] = notation
	}
	return node
}
