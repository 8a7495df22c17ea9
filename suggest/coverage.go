package suggest

import "winnow/internal/langid"

func (a *answer) countryList() []Suggestion { return []Suggestion{} }
func (a *answer) places() []Suggestion      { return []Suggestion{} }
func (a *answer) periods() []Suggestion     { return []Suggestion{} }

func (a *answer) languageList(document *Document) []Suggestion {
	if len(a.ranker.Texts) == 0 {
		return []Suggestion{}
	}
	if a.Lang != "" {
		return a.guessed([]langid.Guess{{Lang: a.Lang, Score: 1}}, "")
	}
	values := func(texts []Text) (values []string) {
		for _, text := range texts {
			values = append(values, text.Value)
		}
		return values
	}
	abstracts := values(document.Abstracts)
	if document.Body != "" {
		abstracts = append(abstracts, document.Body)
	}
	return a.guessed(langid.OfRecord(values(document.Titles), abstracts), a.ranker.Texts[0].Value)
}

func (a *answer) guessed(guesses []langid.Guess, text string) []Suggestion {
	evidence := []Evidence{{Kind: EvidenceWording, Text: "its letters and common words"}}
	if text == "" {
		evidence[0].Text = "given by the caller"
	}
	list := make([]Suggestion, 0, len(guesses))
	for _, guess := range guesses {
		if concept, found := a.languages.Concept(guess.Lang); found && a.wants(list, rounded(guess.Score)) && a.allowed(concept) {
			list = append(list, a.suggestion(concept, rounded(guess.Score), evidence))
		}
	}
	return list
}
