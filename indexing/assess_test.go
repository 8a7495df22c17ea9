package indexing

import (
	"cmp"
	"strings"
	"testing"

	"winnow/indexing/internal/sample"
	"winnow/record"
)

func newIndexer(t testing.TB, schemes ...sample.Scheme) *Indexer {
	t.Helper()
	x, err := New(sample.Library(t, schemes...), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func label(value, lang string) record.Term {
	return record.Term{Field: record.Descriptor, Scheme: agrovoc, Value: value, Lang: lang}
}

func linked(value, uri string) record.Term {
	return record.Term{Field: record.Descriptor, Scheme: agrovoc, Value: value, URI: uri}
}

func coded(field record.Field, scheme, value string) record.Term {
	return record.Term{Field: field, Scheme: scheme, Value: value}
}

func keyword(value string) record.Term { return record.Term{Field: record.Keyword, Value: value} }

type verdict struct {
	term    record.Term
	status  Status
	repair  string
	certain bool
}

func (want verdict) check(t *testing.T, x *Indexer) {
	t.Helper()
	a := x.Assess(want.term)
	got := verdict{want.term, a.Status, "", a.Certain}
	if a.Repair != nil {
		got.repair = cmp.Or(a.Repair.Value, a.Repair.URI)
	}
	if got != want {
		t.Errorf("%s %q %s: got %s, repair %q, certain %v (%s); want %s, %q, %v", want.term.Field, want.term.Value, want.term.URI,
			got.status, got.repair, got.certain, a.Reason, want.status, want.repair, want.certain)
	}
}

func TestTermsAreJudgedAndOnlySureRepairsAreCertain(t *testing.T) {
	x := newIndexer(t, sample.Agrovoc())
	for _, want := range []verdict{
		{label("maize", "en"), Valid, "", false},
		{label("MAIS", "fr"), Valid, "", false},
		{label("maïs", "en"), Valid, "", false},
		{linked("", sample.Maize), Valid, "", false},
		{linked("", sample.OldMaize), Valid, sample.Maize, true},
		{linked("maïs", sample.OldMaize), Valid, "maïs", true},
		{label("Corn", "en"), NonPreferred, "maize", true},
		{label("corn", "ro"), NonPreferred, "maize", false},
		{label("lime", "en"), NonPreferred, "limes", false},
		{linked("corn", sample.Maize), NonPreferred, "maize", true},
		{linked("bread", sample.Maize), NonPreferred, "maize", false},
		{label("peasant farmers", ""), Deprecated, "smallholders", true},
		{label("staples", ""), Deprecated, "cereals", false},
		{label("Kenia", "es"), Misplaced, "Kenia", true},
		{label("drougth tolerance", "en"), Unknown, "drought tolerance", false},
		{label("tolerance, drought", "en"), Unknown, "drought tolerance", false},
		{label("maize (grain)", "en"), Unknown, "maize", false},
		{label("smallholder", "en"), Unknown, "smallholders", false},
		{label("tolerance", "en"), Unknown, "", false},
		{linked("", sample.Maize+"99"), Unknown, "", false},
		{label("Weizen", "de"), Free, "", false},
		{keyword("zero tillage"), Free, "", false},
		{keyword("corn"), Free, "maize", false},
		{coded(record.Descriptor, "mesh", "Zea mays"), Free, "", false},

		{coded(record.Category, asc, "F01"), Valid, "", false},
		{coded(record.Category, asc, "f01"), NonPreferred, "F01", true},
		{coded(record.Category, asc, "Crop husbandry"), NonPreferred, "F01", true},
		{coded(record.Category, asc, "F01 - Crop husbandry"), NonPreferred, "F01", true},
		{coded(record.Category, asc, "F01 Animal feeding"), NonPreferred, "F01", false},
		{coded(record.Category, asc, "Н2О"), Unknown, "H20", false},
		{coded(record.Category, asc, "F"), Unknown, "", false},
		{coded(record.Category, asc, "Z99"), Unknown, "", false},
		{coded(record.Country, iso3166, "ke"), Valid, "", false},
		{coded(record.Country, iso3166, "KEN"), Valid, "", false},
		{coded(record.Country, iso3166, "El Salvador"), NonPreferred, "SV", true},
		{coded(record.Country, "", "Kenya"), Valid, "", false},
		{coded(record.Country, iso3166, "QQ"), Unknown, "", false},
		{coded(record.Language, iso639, "fre"), Valid, "", false},
		{coded(record.Language, iso639, "en_US"), Valid, "", false},
		{coded(record.Language, iso639, "French"), NonPreferred, "fr", true},
		{coded(record.Language, iso639, "cz"), Unknown, "cs", false},
	} {
		want.check(t, x)
	}
}

func TestTheStarterDoesNotFaultWhatItLacks(t *testing.T) {
	x := newIndexer(t)
	for _, want := range []verdict{
		{label("maize", "en"), Valid, "", false},
		{label("maizze", "en"), Free, "", false},
		{label("bocage enherbé", "fr"), Free, "", false},
		{linked("maïs", sample.Maize), Valid, "", false},
		{linked("", "http://aims.fao.org/aos/agrovoc/c_900003"), Free, "", false},
		{linked("maize", "http://aims.fao.org/aos/agrovoc/c_900003"), Valid, "", false},
	} {
		want.check(t, x)
	}
}

func TestALabelOfAnEarlierVersionIsBroughtUpToDate(t *testing.T) {
	earlier := sample.Agrovoc()
	earlier.Text = strings.Replace(earlier.Text, `"smallholders"`, `"small farmers"`, 1)
	verdict{label("Small farmers", "en"), NonPreferred, "smallholders", true}.check(t, newIndexer(t, earlier, sample.Agrovoc()))
}
