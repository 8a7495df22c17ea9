package langid

import "slices"

// How much each part of a record says about the language of the work itself.
const (
	// A catalogue copies the title from the work, but often takes the abstract from another edition or writes its own.
	titleWeight    = 3
	abstractWeight = 1
	// English is what titles and abstracts are translated into, so beside another language it is seldom the original.
	translationWeight = 0.3
	// Where there are several titles or abstracts, the original tends to come first.
	laterWeight = 0.8
	// mostParts bounds the work on a record with very many titles or abstracts.
	mostParts = 6
)

// A Weighing is how likely each language is for one text, whether or not any is sure.
type Weighing []Guess

// Weigh reads a text once, for both Sure and OfParts.
func Weigh(text string) Weighing { return weigh(text, nil) }

// Sure is what Detect gives for the text.
func (w Weighing) Sure() []Guess { return ifSure(w) }

// OfParts gives the likely languages of the work that a record describes, best first, or nothing when it is unsure.
func OfParts(titles, abstracts []Weighing) []Guess {
	var votes []Guess
	total := 0.0
	vote := func(parts []Weighing, weight float64) {
		for _, guesses := range parts[:min(len(parts), mostParts)] {
			if len(guesses) == 0 {
				continue
			}
			// A part in doubt, as a short title is between sister languages, yields to one that is not.
			share := weight * doubtless(guesses[0].Score)
			if guesses[0].Lang == "en" {
				share *= translationWeight
			}
			for _, g := range guesses {
				i := slices.IndexFunc(votes, func(v Guess) bool { return v.Lang == g.Lang })
				if i < 0 {
					i, votes = len(votes), append(votes, Guess{Lang: g.Lang})
				}
				votes[i].Score += share * g.Score
			}
			total += share
			weight *= laterWeight
		}
	}
	vote(titles, titleWeight)
	vote(abstracts, abstractWeight)
	for i := range votes {
		votes[i].Score = min(votes[i].Score/total, certain)
	}
	votes = bestFirst(slices.DeleteFunc(votes, func(v Guess) bool { return v.Score < worthListing }))
	// Parts that are each sure but disagree still leave a best answer; only doubt within them leaves none.
	if len(votes) == 0 || votes[0].Score < sure && total < translationWeight*abstractWeight {
		return nil
	}
	return votes
}

// doubtless falls steeply from 1 as a score falls from certain.
func doubtless(score float64) float64 {
	square := score * score
	fourth := square * square
	return fourth * fourth * fourth * fourth
}
