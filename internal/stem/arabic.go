package stem

import "strings"

var (
	// The article, alone or after a conjunction or a preposition.
	arabicArticles = []string{"وال", "بال", "كال", "فال", "ولل", "لل", "ال"}
	arabicNumber   = []ending{{"ات", "", 4}, {"ون", "", 6}, {"ين", "", 6}, {"ها", "", 6}, {"ه", "", 4}}
	arabicRelation = []ending{{"ي", "", 6}}
)

func arabicForm(word string) string {
	const twoLetters = 4
	for _, article := range arabicArticles {
		if rest, ok := strings.CutPrefix(word, article); ok && len(rest) >= twoLetters {
			word = rest
			break
		}
	}
	return replaceEnding(word, arabicNumber)
}

// arabicStem also drops a leading "and", which a word's own first letter can look like.
func arabicStem(form string) string {
	const threeLetters = 6
	if rest, ok := strings.CutPrefix(form, "و"); ok && len(rest) >= threeLetters {
		form = rest
	}
	return replaceEnding(form, arabicRelation)
}
