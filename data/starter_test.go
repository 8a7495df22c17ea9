package data

import (
	"slices"
	"strings"
	"testing"

	"winnow/internal/thesaurus"
)

func starterByLabel() map[string]thesaurus.Concept {
	byLabel := map[string]thesaurus.Concept{}
	for _, concept := range Starter() {
		byLabel[concept.Labels[0].Text] = concept
	}
	return byLabel
}

func TestStarterHoldsAboutTwoThousandDistinctConcepts(t *testing.T) {
	concepts := Starter()
	if n := len(concepts); n < 2000 || n > 2400 {
		t.Errorf("the starter has %d concepts, want 2,000 to 2,400", n)
	}
	seen := map[string]bool{}
	for _, concept := range concepts {
		if seen[concept.URI] || !strings.HasPrefix(concept.URI, thesaurus.AgrovocBase+"c_") {
			t.Errorf("%s is repeated or is no AGROVOC URI", concept.URI)
		}
		seen[concept.URI] = true
	}
}

func TestAStarterLabelNamesOneConceptInItsLanguage(t *testing.T) {
	owners := map[thesaurus.Label]string{}
	for _, concept := range Starter() {
		for _, label := range concept.Labels {
			if label.Text == "" || label.Text != strings.TrimSpace(label.Text) {
				t.Errorf("%s has the blank or padded label %q in %s", concept.URI, label.Text, label.Lang)
			}
			key := thesaurus.Label{Text: strings.ToLower(label.Text), Lang: label.Lang}
			if owner, taken := owners[key]; taken {
				t.Errorf("%q in %s names both %s and %s", label.Text, label.Lang, owner, concept.URI)
			}
			owners[key] = concept.URI
		}
	}
}

// Starter passes over a link that it cannot resolve, so this reads the tables.
func TestEveryLinkInTheStarterTablesResolves(t *testing.T) {
	byLabel := starterByLabel()
	for row := range starterRows(starterTable + starterPlaceTable) {
		links := strings.FieldsFunc(row[starterBroader]+"|"+row[starterRelated], func(r rune) bool { return r == '|' })
		for _, label := range links {
			if _, ok := byLabel[label]; !ok || label == row[starterLabel] {
				t.Errorf("%s links to %q, which is not another starter descriptor", row[starterLabel], label)
			}
		}
	}
}

func TestMaizeHasItsSynonymTranslationsAndLinks(t *testing.T) {
	byLabel := starterByLabel()
	maize, latin := byLabel["maize"], byLabel["Zea mays"]
	want := []thesaurus.Label{
		{Text: "maize", Lang: "en"},
		{Text: "maïs", Lang: "fr"},
		{Text: "maíz", Lang: "es"},
		{Text: "corn", Lang: "en", Kind: thesaurus.Alternative},
	}
	if !slices.Equal(maize.Labels, want) {
		t.Errorf("labels = %v, want %v", maize.Labels, want)
	}
	if !slices.Equal(maize.Broader, []string{byLabel["cereals"].URI}) {
		t.Errorf("broader = %v, want cereals", maize.Broader)
	}
	if !slices.Equal(maize.Related, []string{latin.URI}) || !slices.Equal(latin.Related, []string{maize.URI}) {
		t.Errorf("maize is related to %v and Zea mays to %v, want each other", maize.Related, latin.Related)
	}
}

func TestCountriesAndRegionsAreGeographic(t *testing.T) {
	byLabel := starterByLabel()
	for label, want := range map[string]bool{"Kenya": true, "East Africa": true, "turkeys": false, "maize": false} {
		if concept, ok := byLabel[label]; !ok || concept.Geographic != want {
			t.Errorf("%s: present = %v, geographic = %v, want %v", label, ok, concept.Geographic, want)
		}
	}
}

func TestStarterRowsSkipCommentsAndWindowsLineEnds(t *testing.T) {
	got := slices.Collect(starterRows("# heading\r\n\r\nc_1\trye\r\nc_2\toats\t\tcereals"))
	want := []starterRow{{"c_1", "rye"}, {"c_2", "oats", "", "cereals"}}
	if !slices.Equal(got, want) {
		t.Errorf("rows = %q, want %q", got, want)
	}
}

func BenchmarkStarter(b *testing.B) {
	for b.Loop() {
		Starter()
	}
}
