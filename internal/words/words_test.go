package words

import (
	"strings"
	"testing"
)

// spell writes words back with a sign for each gap.
func spell(text string) string {
	var out strings.Builder
	for i, word := range Split(nil, text) {
		if i > 0 {
			out.WriteByte("- ,."[word.Gap])
		}
		out.WriteString(word.Folded)
	}
	return out.String()
}

func TestSplitReadsThroughMarkupAndKeepsGaps(t *testing.T) {
	for text, want := range map[string]string{
		"Land-use change (Kenya). Farmers' and a farmer's":   "land-use change,kenya.farmers and a farmer",
		"<i>Z. mays</i> &amp; CO<sub>2</sub><p>Next":         "z mays,co2.next",
		"&lt;i&gt;Oryza&lt;/i&gt; caf&amp;eacute; ma&#239;s": "oryza cafe mais",
		"p<0.05 and a<b or c>d":                              "p,0,05 and a,b or c,d",
		"fer\u00adtility de l'eau":                           "fertility de l-eau",
		"水稻的pH值。灌溉":                                          "水-稻-的-ph-值.灌-溉",
		"a\r\rb\r\n\r\nc\n\nd\r\nco-\r\nop":                  "a.b.c.d co-op",
		"ОЗИМЫЙ ёж":                                          "озимый еж",
	} {
		if got := spell(text); got != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
}

func TestSplitTellsCapitalisation(t *testing.T) {
	want := []Case{Lower, Capital, Upper, Mixed, Capital, Upper}
	for i, word := range Split(nil, "aids Kenya AIDS pH A CO2") {
		if word.Case != want[i] {
			t.Errorf("%s has case %d, want %d", word.Folded, word.Case, want[i])
		}
	}
}

func TestFoldIsBlindToCaseAndAccents(t *testing.T) {
	for text, want := range map[string]string{
		"MAÏS": "mais", "mai\u0308s": "mais", "Œuf": "oeuf", "İğne": "igne", "и\u0306од": "йод",
		"إِنْتَاج": "انتاج", "ﬁsh\u00a0oil": "fish oil", "d’Ivoire": "d'ivoire",
	} {
		if got := Fold(text); got != want {
			t.Errorf("Fold(%q) = %q, want %q", text, got, want)
		}
	}
}

func FuzzSplit(f *testing.F) {
	f.Add("<i>Z. mays</i> &amp;lt; 水稻 й\xff&#x41;")
	f.Fuzz(func(t *testing.T, text string) {
		var end int32
		for _, word := range Split(nil, text) {
			if word.Start < end || word.End <= word.Start || int(word.End) > len(text) {
				t.Fatalf("%+v does not follow offset %d", word, end)
			}
			end = word.End
		}
	})
}
