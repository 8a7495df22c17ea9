package stem

import "strings"

// Terms are nouns and adjectives. Snowball also strips verb endings, which cuts the cases of one
// noun in different places (канал, канала), so only declension is undone here.
var russianCases = endingsOf(6, "иями ями ами ией иям иях ого его ому ему ыми ими ием ии ия ию ие ий ые ый ой ая яя ое ее "+
	"ую юю ых их ым им ом ем ам ям ах ях ов ев ей ью ья ье ьи а я о е ы и у ю ь й")

// A vowel before the last consonant comes and goes: ягненок, ягненка.
var russianFleetingVowels = []ending{{"ок", "к", 6}, {"ек", "к", 6}, {"ец", "ц", 4}, {"ень", "н", 6}, {"ел", "л", 6}, {"ен", "н", 6}, {"ес", "с", 4}}

var russianDerivations = endingsOf(6, "ированн ирован ическ ионн ацион ац ост енн онн анн ск ов ев ьн н")

// endingsOf removes each of the endings, where keep bytes are left.
func endingsOf(keep int, list string) []ending {
	var endings []ending
	for from := range strings.FieldsSeq(list) {
		endings = append(endings, ending{from: from, keep: keep})
	}
	return endings
}

func russianForm(word string) string {
	return replaceEnding(replaceEnding(word, russianCases), russianFleetingVowels)
}

func russianStem(form string) string { return replaceEnding(form, russianDerivations) }
