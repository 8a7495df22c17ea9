package reading

import (
	"winnow/internal/lexicon"
	"winnow/suggest/internal/gazetteer"
)

// sort parts the mentions of places from those of topics. Where both claim the same words, the
// longer wins, and then the gazetteer's judgement of case and context.
func (r *Reader) sort(mentions []lexicon.Mention) {
	found := r.consultGazetteer(mentions)
	r.Countries, r.Topics, r.Places = found.Countries, r.Topics[:0], r.Places[:0]

	// Words are numbered through the whole document here. inPlace holds, for a word of a place's name, where that name ends.
	starts := make([]int, len(r.Passages))
	for i := 1; i < len(starts); i++ {
		starts[i] = starts[i-1] + len(r.Passages[i-1].Words)
	}
	r.inPlace = append(r.inPlace[:0], make([]int32, len(r.words))...)
	for _, place := range found.Places {
		for word := place.Start; word < place.End; word++ {
			r.inPlace[starts[place.Passage]+word] = int32(place.End)
		}
	}
	refused := make(map[gazetteer.Mention]bool, len(found.NotPlaces))
	for _, mention := range found.NotPlaces {
		refused[mention] = true
	}

	for i := range mentions {
		if m := &mentions[i]; isPlace(m) && isPlainName(m) && !refused[gazetteer.Mention{Passage: int(m.Passage), Span: spanOf(m)}] {
			r.Places = append(r.Places, *m)
		}
	}
	for i := range mentions {
		if m := &mentions[i]; !isPlace(m) && m.Last >= r.inPlace[starts[m.Passage]+int(m.First)] {
			r.Topics = append(r.Topics, *m)
		}
	}
}

func isPlace(m *lexicon.Mention) bool { return m.Label&lexicon.OfPlace != 0 }

func isPlainName(m *lexicon.Mention) bool {
	return m.Closeness == lexicon.Phrase && m.Traits&(lexicon.SameForm|lexicon.Nested|lexicon.CaseDiffers) == lexicon.SameForm
}

func spanOf(m *lexicon.Mention) gazetteer.Span {
	return gazetteer.Span{Start: int(m.First), End: int(m.Last) + 1}
}

func (r *Reader) consultGazetteer(mentions []lexicon.Mention) gazetteer.Found {
	passages := make([]gazetteer.Passage, len(r.Passages))
	r.spans = r.spans[:0]
	next := 0
	for i, passage := range r.Passages {
		first := len(r.spans)
		for ; next < len(mentions) && int(mentions[next].Passage) == i; next++ {
			if m := &mentions[next]; m.Last > m.First && m.Closeness == lexicon.Phrase && m.Traits&lexicon.SameForm != 0 && !isPlace(m) {
				r.spans = append(r.spans, spanOf(m))
			}
		}
		passages[i] = gazetteer.Passage{
			Text: r.Texts[i].Value, Lang: passage.Lang, Title: int(r.Heading[i]) == len(passage.Words),
			Words: passage.Words, Topics: r.spans[first:],
		}
	}
	return gazetteer.Find(passages)
}
