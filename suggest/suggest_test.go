package suggest_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"winnow/suggest"
	"winnow/vocab"
)

func open(t testing.TB, home string) (*vocab.Library, *suggest.Suggester) {
	t.Helper()
	library, err := vocab.Open(home)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { library.Close() })
	suggester, err := suggest.New(library)
	if err != nil {
		t.Fatal(err)
	}
	return library, suggester
}

func titled(title string) suggest.Document {
	return suggest.Document{Titles: []suggest.Text{{Value: title}}}
}

func ask(t testing.TB, s *suggest.Suggester, document suggest.Document, options suggest.Options) suggest.Result {
	t.Helper()
	result, err := s.Suggest(document, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func labels(list []suggest.Suggestion) (labels []string) {
	for _, s := range list {
		labels = append(labels, s.Label)
	}
	return labels
}

func notations(list []suggest.Suggestion) string {
	var codes []string
	for _, s := range list {
		codes = append(codes, s.Notation)
	}
	return strings.Join(codes, " ")
}

func assertOffers(t *testing.T, list []suggest.Suggestion, wanted ...string) {
	t.Helper()
	for _, label := range wanted {
		if name, unwanted := strings.CutPrefix(label, "not "); slices.Contains(labels(list), name) == unwanted {
			t.Errorf("want %s, got %q", label, labels(list))
		}
	}
}

func TestWithTheStarter(t *testing.T) {
	_, s := open(t, t.TempDir())
	kenya := titled("Drought tolerance of corn grown by smallholders in Kenya from 2015 to 2019")

	t.Run("a title gives every kind of suggestion", func(t *testing.T) {
		result := ask(t, s, kenya, suggest.Options{Limit: 5})
		assertOffers(t, result.Descriptors, "maize", "drought tolerance", "smallholders", "not Kenya", "not climate change")
		assertOffers(t, result.Places, "Kenya")
		if got := notations(slices.Concat(result.Countries, result.Periods, result.Languages)); got != "KE 2015/2019 en" {
			t.Errorf("got %s", got)
		}
		if len(result.Categories) == 0 || !strings.Contains("F01 F30 F60 H50", result.Categories[0].Notation) {
			t.Errorf("the categories are %s", notations(result.Categories))
		}
	})

	t.Run("the specific term comes before the one inside it", func(t *testing.T) {
		for specific, broad := range map[string]string{"drought tolerance": "drought", "trickle irrigation": "irrigation", "nitrogen fertilizers": "nitrogen"} {
			got := labels(ask(t, s, titled("A study of "+specific+" for tomatoes"), suggest.Options{}).Descriptors)
			if at := slices.Index(got, specific); at < 0 || slices.Contains(got[:at], broad) {
				t.Errorf("got %q", got)
			}
		}
	})

	t.Run("an acronym that the text defines names its long form", func(t *testing.T) {
		witnesses := func(abstract string) (words []string) {
			document := suggest.Document{Titles: []suggest.Text{{Value: "Terraces for cotton"}}, Abstracts: []suggest.Text{{Value: abstract}}}
			for _, d := range ask(t, s, document, suggest.Options{Limit: 50}).Descriptors {
				for _, e := range d.Evidence {
					if d.Label == "soil fertility" && e.Kind == suggest.EvidenceMatch {
						words = append(words, e.Text)
					}
				}
			}
			return words
		}
		for abstract, want := range map[string]string{
			"Slopes lose soil fertility (SF). Terraces raise SF, and so SFs are rare. In sf tales, soil fertility is magic.": "soil fertility|SF|SFs|soil fertility",
			"Slopes lose soil fertility (FAO). Terraces please FAO.":                                                         "soil fertility",
		} {
			if got := strings.Join(witnesses(abstract), "|"); got != want {
				t.Errorf("%q gave the evidence %q, want %q", abstract, got, want)
			}
		}
	})

	t.Run("a wording that is no label finds its concept", func(t *testing.T) {
		assertOffers(t, ask(t, s, titled("Nitrogen fertilization of oats"), suggest.Options{Limit: 3}).Descriptors, "nitrogen fertilizers")
	})

	t.Run("a plain title mostly gets its category first", func(t *testing.T) {
		table, err := os.ReadFile(filepath.Join("testdata", "category-titles.tsv"))
		if err != nil {
			t.Fatal(err)
		}
		var titles int
		var missed []string
		for line := range strings.Lines(string(table)) {
			if codes, title, isRow := strings.Cut(line, "\t"); isRow {
				titles++
				if first := notations(ask(t, s, titled(title), suggest.Options{Limit: 1}).Categories); first == "" || !strings.Contains(codes, first) {
					missed = append(missed, first+" for "+title)
				}
			}
		}
		if titles == 0 || len(missed) > titles/6 {
			t.Errorf("%d of %d are wrong:\n%s", len(missed), titles, strings.Join(missed, ""))
		}
	})

	t.Run("empty text gives empty lists", func(t *testing.T) {
		got, _ := json.Marshal(ask(t, s, titled(" \n"), suggest.Options{}))
		if want := `{"id":"","descriptors":[],"categories":[],"places":[],"countries":[],"periods":[],"languages":[]}`; string(got) != want {
			t.Errorf("got %s", got)
		}
	})

	t.Run("every text is read in its own language, whatever it claims", func(t *testing.T) {
		result := ask(t, s, suggest.Document{Titles: []suggest.Text{
			{Value: "Notes on the feeding of goats", Lang: "fr"},
			{Value: "La culture du maïs et du manioc dans les villages du Sénégal", Lang: "en"},
		}}, suggest.Options{LabelLang: "fr"})
		assertOffers(t, result.Descriptors, "maïs", "manioc", "caprin")
		assertOffers(t, result.Countries, "Sénégal")
	})

	t.Run("evidence counts code points in the text that it names", func(t *testing.T) {
		document := suggest.Document{
			Titles:    []suggest.Text{{Value: "玉米 🌽"}, {Value: "Écologie — <i>maize</i> in Kenya"}},
			Abstracts: []suggest.Text{{Value: strings.Repeat("Ça va très bien, \xff and so on. ", 9) + "The soil erosion of 2015-2019."}},
		}
		result := ask(t, s, document, suggest.Options{Lang: "en"})
		matches := 0
		for _, suggestion := range slices.Concat(result.Descriptors, result.Categories, result.Places, result.Countries, result.Periods) {
			if len(suggestion.Evidence) == 0 {
				t.Errorf("%s has no evidence", suggestion.Label)
			}
			for _, e := range suggestion.Evidence {
				if texts := map[string][]suggest.Text{"title": document.Titles, "abstract": document.Abstracts}[e.Field]; e.Kind == suggest.EvidenceMatch {
					if matches++; string([]rune(texts[e.Part].Value)[e.Start:e.End]) != e.Text {
						t.Errorf("%+v is not at its offsets", e)
					}
				}
			}
		}
		if matches < 4 {
			t.Errorf("only %d matches", matches)
		}
	})

	t.Run("a concept or a branch can be excluded", func(t *testing.T) {
		result := ask(t, s, kenya, suggest.Options{Exclude: []string{"smallholders", "KE"}, ExcludeBranches: []string{"c_1474"}})
		assertOffers(t, result.Descriptors, "drought tolerance", "not smallholders", "not maize", "not cereals")
		assertOffers(t, slices.Concat(result.Places, result.Countries), "not Kenya")
	})

	t.Run("an accepted term is left out and its broader term sinks", func(t *testing.T) {
		document := titled("Maize and other cereals")
		score := func(result suggest.Result) float64 {
			return result.Descriptors[slices.Index(labels(result.Descriptors), "cereals")].Score
		}
		before := ask(t, s, document, suggest.Options{})
		after := ask(t, s, document, suggest.Options{Accepted: []string{"http://aims.fao.org/aos/agrovoc/c_12332"}})
		assertOffers(t, after.Descriptors, "not maize")
		if score(after) >= score(before) {
			t.Errorf("cereals went from %v to %v", score(before), score(after))
		}
	})

	t.Run("bad options are the caller's fault", func(t *testing.T) {
		for _, options := range []suggest.Options{
			{Limit: -1}, {Threshold: 2}, {Lang: "?"}, {LabelLang: "th"}, {Scheme: "absent"}, {Exclude: []string{"no such thing"}},
		} {
			if _, err := s.Suggest(kenya, options); !errors.Is(err, suggest.ErrOption) {
				t.Errorf("%+v gave %v", options, err)
			}
		}
	})

	t.Run("the answer does not depend on what was asked before or beside it", func(t *testing.T) {
		want := ask(t, s, kenya, suggest.Options{})
		var group sync.WaitGroup
		for _, other := range []string{"Mastitis in dairy cows", "Pêche au Maroc", strings.Repeat("soil ", 5000)} {
			group.Go(func() {
				_, _ = s.Suggest(titled(other), suggest.Options{})
				if got, _ := s.Suggest(kenya, suggest.Options{}); !cmp.Equal(want, got) {
					t.Error(cmp.Diff(want, got))
				}
			})
		}
		group.Wait()
	})
}

func load(t *testing.T, home, id, turtle string, kind vocab.Kind) {
	t.Helper()
	path := filepath.Join(t.TempDir(), id+".ttl")
	const prefixes = "@prefix : <http://example.org/> . @prefix s: <http://www.w3.org/2004/02/skos/core#> .\n"
	if err := os.WriteFile(path, []byte(prefixes+turtle), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := vocab.Load(t.Context(), home, id, path, vocab.LoadOptions{Kind: kind}); err != nil {
		t.Fatal(err)
	}
}

func TestAnyLoadedSchemeGetsSuggestionsByItsKind(t *testing.T) {
	home := t.TempDir()
	load(t, home, "crafts", `:1 a s:Concept; s:prefLabel "basket weaving"@en . :2 a s:Concept; s:prefLabel "pottery"@en .
		:3 a s:Concept; s:prefLabel "earthenware"@en; <http://www.w3.org/2002/07/owl#deprecated> true; <http://purl.org/dc/terms/isReplacedBy> :2 .
		:4 a s:Concept; s:prefLabel "wickerwork"@en; <http://www.w3.org/2002/07/owl#deprecated> true .`, vocab.Thesaurus)
	load(t, home, "parishes", `:5 a s:Concept; s:prefLabel "Little Marrowby"@en .`, vocab.Places)
	load(t, home, "shelves", `:6 a s:Concept; s:prefLabel "Weaving"@en; s:notation "746" .`, vocab.Classification)
	_, s := open(t, home)
	document := titled("Earthenware, wickerwork and the weaving of baskets in Little Marrowby")
	assertOffers(t, ask(t, s, document, suggest.Options{Scheme: "crafts"}).Descriptors, "basket weaving", "pottery", "not earthenware", "not wickerwork")
	assertOffers(t, ask(t, s, document, suggest.Options{Scheme: "parishes"}).Places, "Little Marrowby")
	assertOffers(t, ask(t, s, document, suggest.Options{Scheme: "shelves"}).Categories, "Weaving")
}

func TestExclusionsAreKeptInTheHomeUntilTakenBack(t *testing.T) {
	const goats = "http://aims.fao.org/aos/agrovoc/c_3324"
	home := t.TempDir()
	_, before := open(t, home)
	if err := suggest.Exclude(home, suggest.Exclusion{URI: goats}); err != nil || !before.Changed() {
		t.Fatalf("got %v; changed is %v", err, before.Changed())
	}
	_, s := open(t, home)
	assertOffers(t, ask(t, s, titled("Goats and sheep"), suggest.Options{}).Descriptors, "sheep", "not goats")
	if err := suggest.Readmit(home, goats); err != nil {
		t.Fatal(err)
	}
	_, s = open(t, home)
	assertOffers(t, ask(t, s, titled("Goats and sheep"), suggest.Options{}).Descriptors, "goats")
}
