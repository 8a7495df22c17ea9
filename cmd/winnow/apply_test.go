package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"winnow/internal/refdata"
)

// applyTwice indexes a file, checks that a second run changes nothing, and returns the result's path.
func applyTwice(t *testing.T, in string) string {
	t.Helper()
	dir := t.TempDir()
	once, twice := filepath.Join(dir, "once"), filepath.Join(dir, "twice")
	for _, step := range [][2]string{{in, once}, {once, twice}} {
		var output bytes.Buffer
		if run(&app{out: &output, notes: &output}, []string{"--home", filepath.Join(dir, "home"), "apply", step[0], "-o", step[1]}) != statusDone {
			t.Fatal(output.String())
		}
	}
	first, _ := os.ReadFile(once)
	if second, err := os.ReadFile(twice); err != nil || !bytes.Equal(first, second) {
		t.Errorf("a second run changed %s (%v)", filepath.Base(in), err)
	}
	return once
}

func TestValidAgrisAPIsStillValidAfterApply(t *testing.T) {
	for _, name := range []string{"agris-export-agreri.xml", "agris-export-landportal.xml"} {
		in := refdata.Path(t, "records/"+name)
		out := applyTwice(t, in)
		xmllint := exec.Command(refdata.Tool(t, "xmllint"), "--noout", "--nonet", "--dtdvalid", refdata.Path(t, "schemas/agris-ap.dtd"), out)
		if output, err := xmllint.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%.1000s", name, err, output)
		}
		before, _ := os.ReadFile(in)
		after, _ := os.ReadFile(out)
		for _, element := range []string{"<ags:subjectThesaurus", "<ags:subjectClassification", "dcterms:ISO3166"} {
			if bytes.Count(after, []byte(element)) <= bytes.Count(before, []byte(element)) {
				t.Errorf("%s gained no %s", name, element)
			}
		}
	}
}

func TestYazReadsTheMARCThatApplyWrites(t *testing.T) {
	yaz := refdata.Tool(t, "yaz-marcdump")
	const marcxml = `<collection xmlns="http://www.loc.gov/MARC21/slim"><record><leader>00000nam a2200000 a 4500</leader>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Drought tolerance of maize grown by smallholders in Kenya</subfield></datafield>
</record></collection>`
	in := filepath.Join(t.TempDir(), "in")
	for _, form := range []string{"marcxml", "marc"} {
		convert := exec.Command(yaz, "-i", "marcxml", "-o", form, in)
		if err := os.WriteFile(in, []byte(marcxml), 0o600); err != nil {
			t.Fatal(err)
		}
		if converted, err := convert.Output(); err != nil || os.WriteFile(in, converted, 0o600) != nil {
			t.Fatal("cannot make the input:", err)
		}
		dump, err := exec.Command(yaz, "-i", form, applyTwice(t, in)).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, dump)
		}
		lines := strings.Split(string(dump), "\n")
		for tag, content := range map[string]string{"650": "$a maize", "651": "$a Kenya", "072": "$2 agrissc", "043": "$c ke", "883": `\p`} {
			if !slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, tag) && strings.Contains(line, content) }) {
				t.Errorf("%s has no %s with %s:\n%s", form, tag, content, dump)
			}
		}
	}
}

func TestADSpaceExportKeepsItsHeadersAndValuesThroughApply(t *testing.T) {
	read := func(path string) [][]string {
		content, _ := os.ReadFile(path)
		rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	in := refdata.Path(t, "records/dspace-export.csv")
	before, after := read(in), read(applyTwice(t, in))
	if len(after) != len(before) || !slices.Equal(before[0], after[0]) {
		t.Fatalf("%d rows under %q", len(after), after[0])
	}
	grown := 0
	for r, row := range before {
		for c, cell := range row {
			if now := after[r][c]; now != cell {
				if grown++; cell != "" && !strings.HasPrefix(now, cell+"||") {
					t.Errorf("row %d: %q became %q", r+1, cell, now)
				}
			}
		}
	}
	if grown == 0 {
		t.Error("nothing was added")
	}
}
