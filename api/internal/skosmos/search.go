package skosmos

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"winnow/api/internal/core"
	"winnow/vocab"
)

type hit struct {
	URI              string   `json:"uri"`
	Type             []string `json:"type"`
	LocalName        string   `json:"localname"`
	PrefLabel        string   `json:"prefLabel"`
	AltLabel         string   `json:"altLabel,omitempty"`
	HiddenLabel      string   `json:"hiddenLabel,omitempty"`
	MatchedPrefLabel string   `json:"matchedPrefLabel,omitempty"`
	Lang             string   `json:"lang"`
	Vocab            string   `json:"vocab"`
	Notation         string   `json:"notation,omitempty"`
}

// hitOf gives the preferred label in labelLang, or else in the language of the label that matched.
func hitOf(m vocab.Match, labelLang string) hit {
	c := m.Concept
	preferred := c.Label(cmp.Or(labelLang, m.Matched.Lang))
	h := hit{
		URI: c.URI(), Type: []string{conceptType}, LocalName: c.ID(), PrefLabel: preferred.Text,
		Lang: cmp.Or(m.Matched.Lang, preferred.Lang), Vocab: c.Scheme().ID(), Notation: c.Notation(),
	}
	switch {
	case m.Matched.Kind == vocab.Alternative:
		h.AltLabel = m.Matched.Text
	case m.Matched.Kind == vocab.Hidden:
		h.HiddenLabel = m.Matched.Text
	case m.Matched != preferred:
		h.MatchedPrefLabel = m.Matched.Text
	}
	return h
}

// A selection is a search with its filters read.
type selection struct {
	request
	pattern     string
	unique      bool
	parent      string
	offset, end int
}

func search(w http.ResponseWriter, r request) error {
	s := selection{request: r, pattern: strings.TrimSpace(r.Get("query")), parent: r.Get("parent")}
	s.unique = slices.Contains([]string{"true", "1", "yes", "on"}, strings.ToLower(r.Get("unique")))
	if s.pattern == "" {
		return core.BadRequestf("query parameter missing")
	}
	var err error
	if s.offset, err = core.Number(r.Values, "offset", 0, 0); err != nil {
		return err
	}
	most, err := core.Number(r.Values, "maxhits", 0, 0)
	if err != nil {
		return err
	}
	s.end = s.offset + min(cmp.Or(most, core.MostResults), core.MostResults)
	if ids := strings.Fields(r.Get("vocab")); len(ids) > 0 && len(r.schemes) > 1 {
		s.schemes = nil
		for _, id := range ids {
			scheme, err := r.library.Scheme(id)
			if err != nil {
				return core.BadRequestf("%v", err)
			}
			if !slices.Contains(s.schemes, scheme) {
				s.schemes = append(s.schemes, scheme)
			}
		}
	}
	hits, err := s.hits()
	if err != nil {
		return err
	}
	return answer{"uri": "", "results": hits}.write(w)
}

func lookup(w http.ResponseWriter, r request) error {
	text := strings.TrimSpace(r.Get("label"))
	if text == "" {
		return core.BadRequestf("label parameter missing")
	}
	hits, err := selection{request: r, pattern: text, unique: true, end: core.MostResults}.hits()
	if err != nil {
		return err
	}
	if len(hits) == 0 || hasWildcard(text) {
		return core.Problemf(http.StatusNotFound, "Could not find label '%s'", text)
	}
	return answer{"result": hits}.write(w)
}

func hasWildcard(pattern string) bool {
	return strings.HasPrefix(pattern, "*") || strings.HasSuffix(pattern, "*")
}

func (s selection) hits() ([]hit, error) {
	if utf8.RuneCountInString(s.pattern) > core.LongestQuery {
		return nil, core.BadRequestf("the query is over %d characters", core.LongestQuery)
	}
	var kept []vocab.Match
	for _, scheme := range s.schemes {
		matches, err := s.matches(scheme, s.end-len(kept))
		if err != nil {
			return nil, err
		}
		if kept = append(kept, matches...); len(kept) >= s.end {
			break
		}
	}
	hits, labelLang := []hit{}, cmp.Or(normalLang(s.Get("labellang")), s.lang)
	for _, match := range kept[min(s.offset, len(kept)):min(s.end, len(kept))] {
		hits = append(hits, hitOf(match, labelLang))
	}
	return hits, nil
}

// matches returns at least the first wanted matches that pass the filters, if there are so many.
func (s selection) matches(scheme *vocab.Scheme, wanted int) ([]vocab.Match, error) {
	var branch map[vocab.Concept]bool
	if s.parent != "" {
		parent, _ := scheme.Concept(s.parent)
		if branch = descendants(parent); len(branch) == 0 {
			return nil, nil
		}
	}
	for limit := wanted; ; limit *= 8 {
		matches, err := s.library.Wildcard(vocab.Query{Text: s.pattern, Scheme: scheme.ID(), Lang: s.lang, Limit: limit})
		isAll := len(matches) < limit
		if matches = s.filter(matches, branch); err != nil || isAll || len(matches) >= wanted {
			return matches, err
		}
	}
}

func (s selection) filter(matches []vocab.Match, branch map[vocab.Concept]bool) []vocab.Match {
	// Validators take any hit for a bare query as proof of a valid term, so accents and hyphens must agree.
	if !hasWildcard(s.pattern) {
		matches = slices.DeleteFunc(matches, func(m vocab.Match) bool { return !core.SameLabel(m.Matched.Text, s.pattern) })
	}
	if branch != nil {
		matches = slices.DeleteFunc(matches, func(m vocab.Match) bool { return !branch[m.Concept] })
	}
	if s.unique {
		seen := map[vocab.Concept]bool{}
		matches = slices.DeleteFunc(matches, func(m vocab.Match) bool {
			repeated := seen[m.Concept]
			seen[m.Concept] = true
			return repeated
		})
	}
	return matches
}

func descendants(concept vocab.Concept) map[vocab.Concept]bool {
	below := map[vocab.Concept]bool{}
	for queue := concept.Narrower(); len(queue) > 0; queue = queue[1:] {
		if !below[queue[0]] {
			below[queue[0]], queue = true, append(queue, queue[0].Narrower()...)
		}
	}
	return below
}
