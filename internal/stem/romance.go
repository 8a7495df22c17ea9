package stem

var (
	frenchPlurals   = []ending{{"eaux", "eau", 0}, {"aux", "al", 3}, {"eux", "eu", 1}, {"oux", "ou", 2}, {"ais", "ais", 1}, {"ois", "ois", 1}, {"ss", "ss", 0}, {"s", "", 3}}
	frenchFeminines = []ending{{"ee", "e", 3}, {"ale", "al", 3}, {"elle", "el", 4}, {"enne", "en", 3}, {"iere", "ier", 4}, {"ive", "if", 4}, {"euse", "eu", 3}}

	// A final e goes with the plural, as nothing tells árboles (árbol) from bosques (bosque).
	spanishPlurals = []ending{{"ces", "z", 2}, {"ce", "z", 3}, {"sis", "sis", 2}, {"es", "", 3}, {"s", "", 3}, {"e", "", 3}}
)

func frenchForm(word string) string {
	return replaceEnding(replaceEnding(word, frenchPlurals), frenchFeminines)
}

func spanishForm(word string) string { return replaceEnding(word, spanishPlurals) }
