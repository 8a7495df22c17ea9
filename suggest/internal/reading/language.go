package reading

import (
	"cmp"

	"winnow/internal/langcode"
	"winnow/internal/langid"
)

// settleLanguages gives each passage the language that its words show. Where they are too few to
// tell, it takes the one claimed, and else that of the document's other texts.
func (r *Reader) settleLanguages() {
	shown := ""
	var titles, others []langid.Weighing
	for i, text := range r.Texts {
		weighing := langid.Weigh(text.Value)
		if text.Role == Title {
			titles = append(titles, weighing)
		} else {
			others = append(others, weighing)
		}
		if guesses := weighing.Sure(); len(guesses) > 0 {
			r.Passages[i].Lang = guesses[0].Lang
			shown = cmp.Or(shown, guesses[0].Lang)
		}
	}
	r.Languages = langid.OfParts(titles, others)
	for i, text := range r.Texts {
		if passage := &r.Passages[i]; passage.Lang == "" {
			passage.Lang = cmp.Or(langcode.Base(text.Lang), shown, r.lexicon.Main())
		}
	}
}
