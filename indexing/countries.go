package indexing

import (
	"winnow/data"
	"winnow/internal/thesaurus"
	"winnow/vocab"
)

// countryPlaces leads from an ISO 3166 country to its AGROVOC place, and back.
type countryPlaces map[vocab.Concept]vocab.Concept

// pairCountries reads the links from the embedded table, as a user's own ISO list has none.
func (x *Indexer) pairCountries() countryPlaces {
	pairs := countryPlaces{}
	for _, listed := range data.Countries() {
		country, ok := x.schemes[iso3166].Concept(listed.Notation)
		if !ok {
			continue
		}
		for _, mapping := range listed.Mappings {
			place, ok := x.schemes[agrovoc].Concept(thesaurus.CanonicalURI(mapping.URI))
			if ok && mapping.Relation == "exactMatch" && place.IsPlace() && !place.Deprecated() {
				pairs[country], pairs[place] = place, country
			}
		}
	}
	return pairs
}

// partner returns the place of a country, or the country of a place.
func (x *Indexer) partner(concept vocab.Concept) (vocab.Concept, bool) {
	if concept.Scheme().ID() != iso3166 && !concept.IsPlace() {
		return vocab.Concept{}, false
	}
	partner, ok := x.countries()[concept]
	return partner, ok
}
