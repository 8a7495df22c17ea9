package data

import (
	"bufio"
	"compress/gzip"
	"os"
	"slices"
	"strings"
	"testing"

	"winnow/internal/langcode"
	"winnow/internal/refdata"
	"winnow/internal/thesaurus"
)

func TestEveryCountryHasItsCodesAndOnePreferredNameInSixLanguages(t *testing.T) {
	countries := Countries()
	if len(countries) != 249 {
		t.Errorf("%d countries, want 249", len(countries))
	}
	owners := map[string]string{}
	for _, c := range countries {
		if len(c.Notation) != 2 || len(c.Codes) != 2 || len(c.Codes[0]) != 3 || len(c.Codes[1]) != 3 {
			t.Errorf("%s has the codes %v", c.Notation, c.Codes)
		}
		var preferred []string
		unique := []string{c.URI, c.Codes[0], c.Codes[1], c.Mappings[0].URI}
		for _, label := range c.Labels {
			if unique = append(unique, label.Text); label.Kind == thesaurus.Preferred {
				preferred = append(preferred, label.Lang)
			}
		}
		if !slices.Equal(preferred, langcode.NameLanguages[:]) {
			t.Errorf("%s has preferred names in %v", c.Notation, preferred)
		}
		for _, key := range unique {
			if owner, taken := owners[key]; taken && owner != c.Notation {
				t.Errorf("%s and %s share %q", owner, c.Notation, key)
			}
			owners[key] = c.Notation
		}
	}
}

func TestEveryCountryMapsToTheAgrovocPlaceOfItsName(t *testing.T) {
	file, err := os.Open(refdata.Path(t, "vocab/agrovoc-2025.nt.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	triples, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	unproved := map[string]thesaurus.Concept{}
	for _, c := range Countries() {
		unproved["<"+c.Mappings[0].URI+">"] = c
	}
	lines := bufio.NewScanner(triples)
	for lines.Scan() {
		subject, rest, _ := strings.Cut(lines.Text(), " ")
		for _, label := range unproved[subject].Labels {
			if strings.Contains(strings.ToLower(rest), strings.ToLower(`Label> "`+label.Text+`"@`+label.Lang)) {
				delete(unproved, subject)
			}
		}
	}
	if err := lines.Err(); err != nil {
		t.Fatal(err)
	}
	for uri, c := range unproved {
		t.Errorf("%s has none of the names of %s", uri, c.Notation)
	}
}

func TestLanguagesCarryBothThreeLetterCodes(t *testing.T) {
	codes := map[string]string{}
	for _, l := range Languages() {
		if _, repeated := codes[l.Notation]; repeated || l.Labels[0].Lang != "en" {
			t.Errorf("%s is repeated or has no English name", l.Notation)
		}
		codes[l.Notation] = strings.Join(l.Codes, " ")
	}
	for notation, want := range map[string]string{"fr": "fra fre", "en": "eng", "zh": "zho chi", "ceb": ""} {
		if got, listed := codes[notation]; !listed || got != want {
			t.Errorf("%s has the codes %q, want %q", notation, got, want)
		}
	}
}
