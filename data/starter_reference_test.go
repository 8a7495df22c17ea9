package data

import (
	"compress/gzip"
	"os"
	"slices"
	"strings"
	"testing"

	"winnow/internal/rdf"
	"winnow/internal/refdata"
	"winnow/internal/thesaurus"
)

// agrovocFacts is what the embedded tables are held to, by URI.
type agrovocFacts struct {
	english map[string]string
	broader map[string][]string
}

func readAgrovocFacts(t *testing.T) agrovocFacts {
	t.Helper()
	file, err := os.Open(refdata.Path(t, "vocab/agrovoc-2025.nt.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	triples, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	const skos = "http://www.w3.org/2004/02/skos/core#"
	facts := agrovocFacts{english: map[string]string{}, broader: map[string][]string{}}
	err = rdf.Read(triples, rdf.NTriples, rdf.Options{}, func(s *rdf.Statement) {
		switch {
		case string(s.Predicate.Value) == skos+"prefLabel" && string(s.Object.Lang) == "en":
			facts.english[string(s.Subject.Value)] = string(s.Object.Value)
		case string(s.Predicate.Value) == skos+"broader":
			uri := string(s.Subject.Value)
			facts.broader[uri] = append(facts.broader[uri], string(s.Object.Value))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func (f agrovocFacts) ancestors(uri string) []string {
	found := slices.Clone(f.broader[uri])
	for i := 0; i < len(found); i++ {
		for _, parent := range f.broader[found[i]] {
			if !slices.Contains(found, parent) {
				found = append(found, parent)
			}
		}
	}
	return found
}

func (f agrovocFacts) isTaxon(uri string) bool {
	return slices.ContainsFunc(f.ancestors(uri), func(ancestor string) bool { return f.english[ancestor] == "Eukaryota" })
}

func (f agrovocFacts) checkLabel(t *testing.T, uri, label string) {
	t.Helper()
	if want, ok := f.english[uri]; !ok || label != want {
		t.Errorf("%s is %q here and %q in AGROVOC", uri, label, want)
	}
}

func TestTheEmbeddedTablesAgreeWithAgrovoc(t *testing.T) {
	facts := readAgrovocFacts(t)
	starter := Starter()

	t.Run("ids and preferred labels", func(t *testing.T) {
		for _, concept := range starter {
			facts.checkLabel(t, concept.URI, concept.Labels[0].Text)
		}
		for row := range starterRows(wordingTable) {
			facts.checkLabel(t, thesaurus.AgrovocBase+row[starterID], row[starterLabel])
		}
		for _, signal := range Signals() {
			facts.checkLabel(t, thesaurus.AgrovocBase+signal.ID, signal.Label)
		}
		for _, realm := range Realms() {
			for _, marker := range realm.Markers {
				facts.checkLabel(t, thesaurus.AgrovocBase+marker.ID, marker.Label)
			}
		}
	})

	t.Run("a broader term is an ancestor", func(t *testing.T) {
		for _, concept := range starter {
			for _, uri := range concept.Broader {
				if !slices.Contains(facts.ancestors(concept.URI), uri) {
					t.Errorf("%s is not under %s", concept.Labels[0].Text, facts.english[uri])
				}
			}
		}
	})

	t.Run("a related link joins a common name and a taxon", func(t *testing.T) {
		for _, concept := range starter {
			for _, uri := range concept.Related {
				if facts.isTaxon(concept.URI) == facts.isTaxon(uri) {
					t.Errorf("%s and %s are not one of each", concept.Labels[0].Text, facts.english[uri])
				}
			}
		}
	})

	// Such a synonym would change its meaning when the full thesaurus is loaded.
	t.Run("a synonym is not the preferred label of another concept", func(t *testing.T) {
		owners := map[string]string{}
		for uri, label := range facts.english {
			owners[strings.ToLower(label)] = uri
		}
		for _, concept := range starter {
			for _, label := range concept.Labels {
				if owner, taken := owners[strings.ToLower(label.Text)]; taken && label.Kind == thesaurus.Alternative {
					t.Errorf("%q, a synonym of %s, is the descriptor %s", label.Text, concept.Labels[0].Text, owner)
				}
			}
		}
	})
}

func TestCategoriesAgreeWithTheReferenceList(t *testing.T) {
	list, err := os.ReadFile(refdata.Path(t, "vocab/asc-codes.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	want := strings.Split(strings.TrimSpace(string(list)), "\n")[1:]
	var got []string
	for _, category := range Categories() {
		if len(category.Broader) > 0 {
			got = append(got, category.Notation+"\t"+category.Labels[0].Text)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("codes and captions = %q, want %q", got, want)
	}
}
