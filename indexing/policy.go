package indexing

import (
	"errors"
	"slices"

	"winnow/record"
	"winnow/suggest"
	"winnow/vocab"
)

// A Policy says which suggestions to accept when nobody is there to judge them.
type Policy struct {
	// Quotas names the fields to fill. Any other is left alone.
	Quotas map[record.Field]Quota
	// OnlyEmpty leaves alone a field that has any term, of whatever scheme.
	OnlyEmpty bool
	// Suggest is passed to the suggester, without its limit, threshold and accepted terms.
	Suggest suggest.Options
}

// A Quota bounds what one field is given.
type Quota struct {
	// Most is the number of terms that the field is filled up to, counting those that it has.
	Most int
	// Threshold is the least score of the field's best suggestion, and Further that of the others.
	Threshold, Further float64
}

// DefaultPolicy gives a typical record a few descriptors and a category. A wrong country or
// language misleads more than a wrong descriptor, so those must be surer.
func DefaultPolicy() Policy {
	return Policy{Quotas: map[record.Field]Quota{
		record.Descriptor: {Most: 8, Threshold: 0.1, Further: 0.2},
		record.Category:   {Most: MostCategories, Threshold: 0.1, Further: 0.4},
		record.Place:      {Most: 5, Threshold: suggest.Confident, Further: suggest.Confident},
		record.Country:    {Most: 5, Threshold: suggest.Confident, Further: suggest.Confident},
		record.Period:     {Most: 1, Threshold: suggest.Confident, Further: suggest.Confident},
		record.Language:   {Most: 1, Threshold: 0.8, Further: 0.8},
	}}
}

var errNoQuota = errors.New("the policy leaves no room in this field")

// Fill accepts the suggestions that the policy allows, marked as machine-assigned.
//
// Filling again adds nothing. For that, the shortlist depends on the suggestions alone: a term that
// is held already does not make way for a weaker one.
func (d *Draft) Fill(result suggest.Result, policy Policy) {
	closed := map[record.Field]bool{}
	for field := range policy.Quotas {
		closed[field] = policy.OnlyEmpty && !d.isEmpty(field)
	}
	stores := d.holds
	defer func() { d.holds = stores }()
	d.holds = func(field record.Field) error {
		if closed[field] || d.count(field, d.rival(field, policy)) >= policy.Quotas[field].Most {
			return errNoQuota
		}
		return stores(field)
	}

	var implied []vocab.Concept
	for _, concept := range d.concepts() {
		implied = append(implied, ancestors(concept)...)
	}
	for _, pick := range d.x.shortlist(Choices(result), policy) {
		if !slices.Contains(implied, pick.concept) {
			pick.Machine = true
			_, _ = d.Accept(pick.Choice) // A refusal is the rules or the quota at work.
		}
	}
}

// isEmpty counts keywords as descriptors, since many formats have one place for both.
func (d *Draft) isEmpty(field record.Field) bool {
	return d.count(field, nil) == 0 && (field != record.Descriptor || d.count(record.Keyword, nil) == 0)
}

// rival returns the scheme whose terms use up a field's quota, or nil if all do. Headings from
// LCSH or a Dewey number are no reason to withhold AGROVOC descriptors or a category.
func (d *Draft) rival(field record.Field, policy Policy) *vocab.Scheme {
	chosen := d.x.schemes[policy.Suggest.Scheme]
	switch {
	case field == record.Category && chosen != nil && chosen.Kind() == vocab.Classification:
		return chosen
	case field == record.Category:
		return d.x.schemes[asc]
	case field == record.Descriptor:
		return d.x.schemes[d.x.opts.Thesaurus]
	}
	return nil
}

type pick struct {
	Choice
	concept   vocab.Concept
	ancestors []vocab.Concept
}

// shortlist keeps each field's best choices, and of a term and its broader term only one.
func (x *Indexer) shortlist(choices []Choice, policy Policy) []pick {
	var picks []pick
	seen := map[record.Field]bool{}
	for _, choice := range choices {
		quota, wanted := policy.Quotas[choice.Field]
		least := quota.Threshold
		if seen[choice.Field] {
			least = quota.Further
		}
		if seen[choice.Field] = true; !wanted || choice.Confidence < least {
			continue
		}
		p := pick{Choice: choice}
		if r := x.read(choice.asTerm(), english); r.found() {
			p.concept, p.ancestors = r.concept(), ancestors(r.concept())
		}
		picks = append(picks, p)
	}

	var kept []pick
	taken := map[record.Field]int{}
	for _, p := range picks {
		if taken[p.Field] < policy.Quotas[p.Field].Most && !slices.ContainsFunc(picks, p.yieldsTo) {
			taken[p.Field]++
			kept = append(kept, p)
		}
	}
	return kept
}

// yieldsTo prefers the specific term, unless it is much less likely than the broader one.
func (p pick) yieldsTo(other pick) bool {
	const share = 0.6
	if slices.Contains(other.ancestors, p.concept) {
		return other.Confidence >= share*p.Confidence
	}
	return slices.Contains(p.ancestors, other.concept) && p.Confidence < share*other.Confidence
}
