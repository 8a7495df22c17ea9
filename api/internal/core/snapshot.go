// Package core is what every dialect translates for: the vocabularies and the model as one
// snapshot, the recording of decisions, and the reading of requests and writing of answers.
package core

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"winnow/indexing"
	"winnow/indexing/audit"
	"winnow/internal/langcode"
	"winnow/internal/textfile"
	"winnow/record"
	"winnow/suggest"
	"winnow/vocab"
)

const (
	// LongestQuery is the most characters that a lookup takes. No label comes near it.
	LongestQuery = 500
	// MostResults is the longest list of suggestions or matches.
	MostResults = 1000
)

// A Snapshot is the home as it was at one moment. A request sees a single one from start to end.
type Snapshot struct {
	Library   *vocab.Library
	Suggester *suggest.Suggester
	Indexer   *indexing.Indexer
	Auditor   *audit.Auditor

	holders sync.WaitGroup
}

func openSnapshot(home string) (*Snapshot, error) {
	library, err := vocab.Open(home)
	if err != nil {
		return nil, err
	}
	s := &Snapshot{Library: library}
	if err := s.prepare(); err != nil {
		library.Close()
		return nil, err
	}
	return s, nil
}

// prepare also opens whatever would open lazily, so that no request waits for it or finds it damaged.
func (s *Snapshot) prepare() (err error) {
	if _, err = s.Library.Lookup(vocab.Query{Text: "drougt tolerence"}); err != nil {
		return err
	}
	if s.Suggester, err = suggest.New(s.Library); err != nil {
		return err
	}
	if s.Indexer, err = indexing.New(s.Library, indexing.Options{}); err != nil {
		return err
	}
	s.Auditor = audit.New(s.Indexer)
	s.Auditor.Terms([]record.Term{{Field: record.Country, Scheme: "iso3166", Value: "KE"}})
	sample := suggest.Document{Body: "Drought tolerance of maize grown by smallholders in Kenya, 2015-2019"}
	for _, scheme := range s.Library.Schemes() {
		if _, err := s.SuggestFrom(scheme, sample, suggest.Options{Limit: 1}); err != nil {
			return err
		}
	}
	return nil
}

func (s *Snapshot) isStale() bool { return s.Library.Changed() || s.Suggester.Changed() }

// Release ends the hold that [Live.Hold] gave.
func (s *Snapshot) Release() { s.holders.Done() }

// SchemeIn reads a scheme's id that may end in one of its languages, as in agrovoc-fr.
// The language is "" where there is none.
func (s *Snapshot) SchemeIn(name string) (scheme *vocab.Scheme, lang string, ok bool) {
	if scheme, err := s.Library.Scheme(name); err == nil {
		return scheme, "", true
	}
	for _, scheme := range s.Library.Schemes() {
		if suffix, found := strings.CutPrefix(strings.ToLower(name), scheme.ID()+"-"); found {
			if lang, ok := LabelLanguage(scheme, suffix); ok {
				return scheme, lang, true
			}
		}
	}
	return nil, "", false
}

// Languages lists the languages of a scheme's labels. One whose labels state none is taken to be in English.
func Languages(scheme *vocab.Scheme) []string {
	if tags := scheme.Languages(); len(tags) > 0 {
		return tags
	}
	return []string{"en"}
}

// DefaultLanguage is English, if the scheme has it.
func DefaultLanguage(scheme *vocab.Scheme) string {
	if lang, ok := LabelLanguage(scheme, "en"); ok {
		return lang
	}
	return Languages(scheme)[0]
}

// LabelLanguage normalises a language tag, and reports whether the scheme has labels in that language.
func LabelLanguage(scheme *vocab.Scheme, tag string) (string, bool) {
	lang := cmp.Or(langcode.Normalize(tag), tag)
	return lang, slices.ContainsFunc(Languages(scheme), func(held string) bool { return SameLanguage(held, lang) })
}

// SameLanguage compares two tags, leaving region and script aside.
func SameLanguage(a, b string) bool {
	a, _, _ = strings.Cut(a, "-")
	b, _, _ = strings.Cut(b, "-")
	return strings.EqualFold(a, b)
}

// SameLabel compares two labels, blind to case and spacing but not to accents or hyphens.
func SameLabel(a, b string) bool { return strings.EqualFold(textfile.Clean(a), textfile.Clean(b)) }

// SuggestFrom returns the suggestions from one scheme as a single list, best first.
// opts must state a Limit.
func (s *Snapshot) SuggestFrom(scheme *vocab.Scheme, doc suggest.Document, opts suggest.Options) ([]suggest.Suggestion, error) {
	lang := opts.LabelLang
	opts.Scheme, opts.LabelLang = scheme.ID(), "" // the other schemes need not have that language
	result, err := s.Suggester.Suggest(doc, opts)
	if err != nil {
		return nil, err
	}
	found := slices.Concat(result.Descriptors, result.Categories, result.Places, result.Countries, result.Languages)
	found = slices.DeleteFunc(found, func(one suggest.Suggestion) bool { return one.Scheme != scheme.ID() })
	slices.SortStableFunc(found, func(a, b suggest.Suggestion) int { return cmp.Compare(b.Score, a.Score) })
	found = found[:min(len(found), opts.Limit)]
	for i, one := range found {
		if concept, ok := scheme.Concept(one.URI); ok {
			label := concept.Label(lang)
			found[i].Label, found[i].Lang = label.Text, label.Lang
		}
	}
	return found, nil
}

type snapshotKey struct{}

// NewContext hands a request its snapshot.
func NewContext(ctx context.Context, s *Snapshot) context.Context {
	return context.WithValue(ctx, snapshotKey{}, s)
}

// From returns the snapshot of the request that ctx belongs to.
func From(ctx context.Context) *Snapshot { return ctx.Value(snapshotKey{}).(*Snapshot) }
