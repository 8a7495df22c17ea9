package reading

import "winnow/internal/lexicon"

// sort parts the mentions of places from those of topics.
func (r *Reader) sort(mentions []lexicon.Mention) {
	r.Topics, r.Places = r.Topics[:0], r.Places[:0]
	for _, mention := range mentions {
		if r.lexicon.Concept(mention.Concept).Flags&lexicon.Place == 0 {
			r.Topics = append(r.Topics, mention)
		} else if mention.Closeness == lexicon.Phrase {
			r.Places = append(r.Places, mention)
		}
	}
}
