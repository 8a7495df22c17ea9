package api

import (
	"cmp"
	"slices"
	"strings"
	"testing"
)

func TestSkosmosSearchIsExactUnlessItHasAWildcard(t *testing.T) {
	s := start(t, Options{})
	for query, want := range map[string]string{
		"query=maize":                     "maize",
		"query=MAIZE&lang=en":             "maize",
		"query=maïs":                      "maïs",
		"query=MAI%CC%88S":                "maïs", // the accent as a letter of its own
		"query=corn":                      "corn, corn",
		"query=maiz":                      "maiz",
		"query=mai":                       "",
		"query=maizes":                    "",
		"query=oil":                       "",
		"query=mais":                      "",
		"query=maize-oil":                 "",
		"query=c1":                        "",
		"query=maïs&lang=en":              "",
		"query=Indian+millet":             "",
		"query=maize*":                    "maize, maize germ oil, maize oil",
		"query=maize*&unique=true":        "maize, maize germ oil",
		"query=maize*&maxhits=1":          "maize",
		"query=maize*&offset=1&maxhits=1": "maize germ oil",
		"query=maize*&offset=9":           "",
		"query=*oil&parent=":              "maize germ oil, maize oil",
		"query=*ghu*":                     "sorghum",
		"query=s*&maxhits=1&lang=en&parent=" + crops + "plants": "sorghum",
	} {
		for _, route := range []string{"/rest/v1/crops/search?", "/rest/v1/search/?vocab=crops&", "/browse/rest/v1/crops/search?"} {
			var got []string
			for _, hit := range decode[struct {
				Results []struct{ PrefLabel, AltLabel, HiddenLabel string }
			}](s.get(route + strings.ReplaceAll(query, "ï", "%C3%AF")).lacks("null")).Results {
				got = append(got, cmp.Or(hit.AltLabel, hit.HiddenLabel, hit.PrefLabel))
			}
			if strings.Join(got, ", ") != want {
				t.Errorf("%s%s found %q, want %q", route, query, got, want)
			}
		}
	}
}

func TestSkosmosHitsSayWhatMatched(t *testing.T) {
	s := start(t, Options{})
	s.get("/rest/v1/crops/search?query=mealies").says("Access-Control-Allow-Origin", "*").has(
		`{"uri":"` + crops + `c1","type":["skos:Concept"],"localname":"c1","prefLabel":"maize","altLabel":"mealies","lang":"en","vocab":"crops","notation":"C1"}`)
	s.get("/rest/v1/crops/search?query=sorgho&labellang=en").has(`"prefLabel":"sorghum","matchedPrefLabel":"sorgho","lang":"fr"`)
	s.get("/rest/v1/search?query=maize").has(`"vocab":"agrovoc"`, `"vocab":"crops"`)
	s.get("/rest/v1/search?query=Kenya&vocab=iso3166+crops").has(`"vocab":"iso3166"`).lacks(`"vocab":"agrovoc"`)
	s.get("/rest/v1/crops/lookup?label=Wheat").is(200).has(`"result":[{"uri":"` + crops + `c2"`)
}

func TestSkosmosGivesRelationsAndLabels(t *testing.T) {
	s := start(t, Options{})
	const base = "/rest/v1/crops/"
	s.get(base+"broader?lang=fr&uri="+crops+"c1").has(`"broader":[{"prefLabel":"céréales","uri":"`+crops+`cereals"}]`, `"uri":"`+crops+`c1"`)
	s.get(base + "narrower?uri=" + crops + "plants").has(`"narrower":[{"prefLabel":"cereals","uri":"` + crops + `cereals"}]`)
	s.get(base + "narrower?uri=" + crops + "c1").has(`"narrower":[]`)
	s.get(base + "related?uri=" + crops + "c5").has(`"related":[{"prefLabel":"maize","uri":"` + crops + `c1"}]`)
	s.get(base+"label?uri="+crops+"c1").has(`"prefLabel":"maize"`, `"altLabel":["corn","mealies"]`)
	s.get(base + "topConcepts").has(`{"hasChildren":true,"label":"field crops","uri":"` + crops + `plants"}`)
	s.get(base).has(`"id":"crops"`, `"languages":["en","fr"]`, `"defaultLanguage":"en"`)
	s.get("/rest/v1/vocabularies?lang=en").has(`"id":"agrovoc"`, `"id":"crops"`)
}

func TestSkosmosDataIsAGraphOfTheConceptAndItsNeighbours(t *testing.T) {
	s := start(t, Options{})
	a := s.get("/rest/v1/data?uri="+crops+"c1").has(`"graph":"@graph"`,
		`"prefLabel":[{"lang":"en","value":"maize"},{"lang":"fr","value":"maïs"}]`, `"prefLabel":{"lang":"en","value":"silage"}`,
		`"broader":{"uri":"`+crops+`cereals"}`, `"scopeNote":{"lang":"en","value":"The crop, not its grain."}`, `"exactMatch":{"uri":"`+maizeURI+`"}`)
	type node struct{ URI string }
	if got := decode[struct{ Graph []node }](a).Graph; !slices.Equal(got, []node{{crops + "c1"}, {crops + "cereals"}, {crops + "c5"}}) {
		t.Errorf("the graph has %v", got)
	}
	s.get("/rest/v1/crops/data?format=application/ld%2Bjson&uri="+crops+"c4").has(`"owl:deprecated":true`, `"dct:isReplacedBy":{"uri":"`+crops+`c6"}`)
}

func TestSkosmosErrorsArePlainText(t *testing.T) {
	s := start(t, Options{})
	for path, status := range map[string]int{
		"search": 400, "search?query=+": 400, "search?query=a&maxhits=x": 400, "search?query=a&offset=-1": 400, "search?query=a&vocab=nothing": 400,
		"search?query=" + strings.Repeat("a", 501): 400, "crops/broader": 400, "data": 400, "crops/lookup": 400,
		"nothing/search?query=a": 404, "crops/broader?uri=" + maizeURI: 404, "data?uri=urn:nothing": 404, "crops/nothing": 404, "crops/lookup?label=mai*": 404,
		"data?format=text/turtle&uri=" + maizeURI: 406,
	} {
		s.get("/rest/v1/"+path).is(status).says("Content-Type", "text/plain; charset=utf-8").says("Access-Control-Allow-Origin", "*")
	}
}
