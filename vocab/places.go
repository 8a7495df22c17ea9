package vocab

import (
	"strings"
	"unicode"

	"winnow/internal/thesaurus"
)

const (
	agrovocWorld    = thesaurus.AgrovocBase + "c_24920"
	agrovocFeatures = thesaurus.AgrovocBase + "c_5834" // physiographic features
)

// markPlaces adds to the places that the source marks those that the scheme's kind or shape shows.
func markPlaces(id string, kind Kind, concepts []thesaurus.Concept) {
	if kind == Places || kind == Countries {
		for i := range concepts {
			concepts[i].Geographic = true
		}
		return
	}
	if len(concepts) == 0 || id != agrovocID && !strings.HasPrefix(concepts[0].URI, thesaurus.AgrovocBase) {
		return
	}
	narrower := map[string][]int{}
	for i := range concepts {
		for _, broader := range concepts[i].Broader {
			narrower[broader] = append(narrower[broader], i)
		}
	}
	for _, i := range below(agrovocWorld, concepts, narrower) {
		concepts[i].Geographic = true
	}
	for _, i := range below(agrovocFeatures, concepts, narrower) {
		concepts[i].Geographic = concepts[i].Geographic || hasProperName(&concepts[i])
	}
}

func below(uri string, concepts []thesaurus.Concept, narrower map[string][]int) []int {
	var found []int
	seen := map[int]bool{}
	for queue := []string{uri}; len(queue) > 0; queue = queue[1:] {
		for _, i := range narrower[queue[0]] {
			if !seen[i] {
				seen[i], found, queue = true, append(found, i), append(queue, concepts[i].URI)
			}
		}
	}
	return found
}

// hasProperName tells "Lake Victoria" from "lakes". AGROVOC's English gives capitals to names alone.
func hasProperName(c *thesaurus.Concept) bool {
	for _, label := range c.Labels {
		if label.Kind == thesaurus.Preferred && label.Lang == "en" {
			return strings.ContainsFunc(label.Text, unicode.IsUpper)
		}
	}
	return false
}
