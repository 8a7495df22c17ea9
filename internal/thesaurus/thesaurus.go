// Package thesaurus holds a vocabulary as plain data: what a reader makes of
// a file, before it is stored or searched.
package thesaurus

// LabelKind says what part a label plays in its concept.
type LabelKind uint8

// The kinds of label, in the order in which they are listed.
const (
	Preferred   LabelKind = iota // the descriptor
	Alternative                  // a synonym or non-preferred term
	Hidden                       // found by a search but never shown
)

// Label is one name of a concept. Lang is empty when the source gives none.
type Label struct {
	Text string
	Lang string
	Kind LabelKind
}

// The values of Note.Kind.
const (
	ScopeNote     = "scope"
	Definition    = "definition"
	HistoryNote   = "history"
	EditorialNote = "editorial"
	Example       = "example"
	GeneralNote   = "note"
)

// Note is a piece of documentation on a concept.
type Note struct {
	Kind string
	Text string
	Lang string
}

// The values of Mapping.Relation, named as in SKOS.
const (
	ExactMatch   = "exactMatch"
	CloseMatch   = "closeMatch"
	BroadMatch   = "broadMatch"
	NarrowMatch  = "narrowMatch"
	RelatedMatch = "relatedMatch"
)

// Mapping links a concept to one in another vocabulary.
type Mapping struct {
	Relation string
	URI      string
}

// Concept is one entry of a vocabulary.
type Concept struct {
	URI      string
	Notation string
	// Codes are the concept's codes other than Notation, such as KEN and 404
	// beside KE.
	Codes  []string
	Labels []Label
	Notes  []Note

	// Broader, Related and ReplacedBy hold URIs. Narrower concepts follow
	// from Broader.
	Broader    []string
	Related    []string
	ReplacedBy []string
	Mappings   []Mapping

	Deprecated bool
	// Withdrawn marks a deprecated entry that its source no longer calls a
	// concept. It is kept so that old records can be led to its successor, but
	// does not count towards the size of the vocabulary.
	Withdrawn bool
	// Geographic is set when the source itself marks the concept as a place.
	Geographic bool
}

// Count returns the size of a vocabulary: its entries that are not Withdrawn.
func Count(concepts []Concept) int {
	n := 0
	for i := range concepts {
		if !concepts[i].Withdrawn {
			n++
		}
	}
	return n
}
