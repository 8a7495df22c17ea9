package data_test

import (
	"strings"
	"testing"

	"winnow/data"
)

func TestEachShortListHasItsTermsUnderURIsOfTheirOwn(t *testing.T) {
	seen := map[string]bool{}
	for id, want := range map[string]int{
		"dcmitype": 12, "agmes-collection": 5, "agmes-class": 2, "agmes-literary": 8, "agmes-event": 5, "agmes-audience": 8,
	} {
		concepts := data.List(id)
		if len(concepts) != want {
			t.Errorf("%s has %d terms, want %d", id, len(concepts), want)
		}
		for _, c := range concepts {
			if seen[c.URI] || strings.ContainsAny(c.URI, " %") || c.Labels[0].Text == "" {
				t.Errorf("%s: %q is repeated, ill-formed or without a label", id, c.URI)
			}
			seen[c.URI] = true
		}
	}
}
