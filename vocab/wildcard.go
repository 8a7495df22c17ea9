package vocab

import (
	"cmp"
	"slices"
	"strings"

	"winnow/vocab/internal/table"
)

// Wildcard searches as Skosmos does: q.Text is a whole label, blind to case and accents, and a * at
// its start or end stands for any text. Unlike in Lookup, q.Lang excludes other languages, a concept
// comes once for each label that fits, and the order is alphabetical within each scheme. Deprecated
// concepts and former labels are left out. How is Exact, Prefix, or Words for a leading *.
func (l *Library) Wildcard(q Query) ([]Match, error) {
	schemes, err := l.chosen(q.Scheme)
	if err != nil {
		return nil, err
	}
	limit, lang := cmp.Or(max(q.Limit, 0), defaultLimit), normalLang(q.Lang)
	pattern := newWildcard(q.Text)
	var matches []Match
	for _, scheme := range schemes {
		t := scheme.table()
		for entry := range t.Entries(pattern.start) {
			if len(matches) >= limit || pattern.how == Exact && entry.Key != pattern.key {
				break
			}
			if !pattern.fits(entry.Key, pattern.key) {
				continue
			}
			first := len(matches)
			for label, whole := range entry.Labels {
				if tag, kind := t.LabelMarks(label); whole && speaks(tag, lang) && kind != table.Former && !t.Deprecated(t.LabelConcept(label)) {
					matches = append(matches, scheme.match(label, pattern.how, 1))
				}
			}
			slices.SortStableFunc(matches[first:], func(a, b Match) int {
				return cmp.Or(cmp.Compare(a.Matched.Kind, b.Matched.Kind), langDistance(a.Matched.Lang, lang)-langDistance(b.Matched.Lang, lang))
			})
		}
	}
	return matches[:min(limit, len(matches))], nil
}

type wildcard struct {
	key   string
	start string // of every key that can fit
	how   MatchKind
	fits  func(labelKey, key string) bool
}

func newWildcard(text string) wildcard {
	text = strings.TrimSpace(text)
	anyStart, anyEnd, inner := strings.HasPrefix(text, "*"), strings.HasSuffix(text, "*"), strings.Trim(text, "*")
	key := table.Key(inner)
	// "corn *" is not to find "Cornus".
	if key != "" && strings.TrimRight(inner, " -") != inner && anyEnd {
		key += " "
	}
	if key != "" && strings.TrimLeft(inner, " -") != inner && anyStart {
		key = " " + key
	}
	switch {
	case anyStart && anyEnd:
		return wildcard{key, "", Words, strings.Contains}
	case anyStart:
		return wildcard{key, "", Words, strings.HasSuffix}
	case anyEnd:
		return wildcard{key, key, Prefix, strings.HasPrefix}
	}
	return wildcard{key, key, Exact, strings.HasPrefix}
}
