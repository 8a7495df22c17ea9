package vocab_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"winnow/vocab"
)

const (
	base     = "http://example.org/farm/"
	prefixes = `@prefix : <http://example.org/farm/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix dct: <http://purl.org/dc/terms/> .
`
)

// farm is an invented thesaurus.
const farm = `
:crops a skos:Concept; skos:prefLabel "crops"@en, "cultures"@fr .
:cereals a skos:Concept; skos:prefLabel "cereals"@en, "céréales"@fr; skos:broader :crops .
:c1 a skos:Concept; skos:notation "M-1"; skos:broader :cereals; skos:related :drought;
  skos:prefLabel "maize"@en, "maïs"@fr, "milho"@pt-BR, "кукуруза"@ru, "玉米"@zh, "ذُرَة صفراء"@ar;
  skos:altLabel "corn (maize)"@en; skos:hiddenLabel "mealies"@en;
  skos:scopeNote "The grain."@en; skos:exactMatch <http://example.org/other/7> .
:barley a skos:Concept; skos:prefLabel "barley"@en; skos:altLabel "corn (bere)"@en; skos:broader :cereals .
:oil a skos:Concept; skos:prefLabel "maize oil"@en, "кукурузное масло"@ru, "甜玉米油"@zh; skos:altLabel "corn oil"@en .
:drought a skos:Concept; skos:prefLabel "drought tolerance"@en, "tolérance à la sécheresse"@fr .
:groundnuts a skos:Concept; skos:prefLabel "groundnuts"@en .
:soil a skos:Concept; skos:prefLabel "soil"@en .
:acid a skos:Concept; skos:prefLabel "acid soils"@en; skos:broader :soil .
:slash a skos:Concept; skos:prefLabel "slash-and-burn"@en .
:bird a skos:Concept; skos:prefLabel "turkey"@en .
:land a skos:Concept; skos:prefLabel "Turkey"@en .
:cod a skos:Concept; skos:prefLabel "cod"@en .
:old a skos:Concept; skos:prefLabel "maize crops"@en; owl:deprecated true; dct:isReplacedBy :c1 .
:hen a skos:Concept; skos:prefLabel "hens"@en; skos:broader :egg .
:egg a skos:Concept; skos:prefLabel "eggs"@en; skos:broader :hen .
`

// filler makes a scheme large enough to get a word index.
func filler() string {
	var turtle strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&turtle, ":plot%d a skos:Concept; skos:prefLabel \"plot %[1]d\"@en .\n", i)
	}
	return turtle.String()
}

func write(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	must(tb, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func load(tb testing.TB, home, id, turtle string) vocab.LoadReport {
	tb.Helper()
	report, err := vocab.Load(tb.Context(), home, id, write(tb, id+".ttl", prefixes+turtle), vocab.LoadOptions{})
	must(tb, err)
	return report
}

func homeWith(tb testing.TB, turtle string) string {
	tb.Helper()
	home := tb.TempDir()
	load(tb, home, "farm", turtle)
	return home
}

func open(tb testing.TB, home string) *vocab.Library {
	tb.Helper()
	library, err := vocab.Open(home)
	must(tb, err)
	tb.Cleanup(func() { must(tb, library.Close()) })
	return library
}

func scheme(tb testing.TB, library *vocab.Library, id string) *vocab.Scheme {
	tb.Helper()
	s, err := library.Scheme(id)
	must(tb, err)
	return s
}

func concept(tb testing.TB, s *vocab.Scheme, id string) vocab.Concept {
	tb.Helper()
	c, ok := s.Concept(id)
	if !ok {
		tb.Fatalf("%s has no concept %s", s.ID(), id)
	}
	return c
}

func first(tb testing.TB, library *vocab.Library, q vocab.Query) vocab.Match {
	tb.Helper()
	matches, err := library.Lookup(q)
	must(tb, err)
	if len(matches) == 0 {
		tb.Fatalf("nothing found for %q", q.Text)
	}
	return matches[0]
}

func ids(concepts []vocab.Concept) string {
	var all []string
	for _, c := range concepts {
		all = append(all, c.ID())
	}
	return strings.Join(all, " ")
}

func matchIDs(matches []vocab.Match) string {
	var concepts []vocab.Concept
	for _, match := range matches {
		concepts = append(concepts, match.Concept)
	}
	return ids(concepts)
}

func expect[T comparable](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if got != want {
		tb.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectError(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			tb.Errorf("got the error %v, want one line with %q", err, part)
		}
	}
}

func glob(tb testing.TB, home, pattern string) []string {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(home, filepath.FromSlash(pattern)))
	must(tb, err)
	return paths
}

// snapshot maps every path in a folder to its content.
func snapshot(tb testing.TB, folder string) map[string]string {
	tb.Helper()
	files := map[string]string{}
	must(tb, filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		var content []byte
		if err == nil && !entry.IsDir() {
			content, err = os.ReadFile(path)
		}
		files[path] = string(content)
		return err
	}))
	return files
}
