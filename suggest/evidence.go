package suggest

import (
	"strings"
	"unicode/utf8"

	"winnow/internal/lexicon"
	"winnow/suggest/internal/reading"
)

// mostMatches bounds the evidence for one suggestion, which a long text could repeat thousands of times.
const mostMatches = 5

func textsOf(document *Document) (texts []reading.Text, size int) {
	texts = make([]reading.Text, 0, len(document.Titles)+len(document.Abstracts)+1)
	add := func(role reading.Role, part int, text Text) {
		if !utf8.ValidString(text.Value) {
			// Each stray byte becomes one replacement character, as it does for whoever counts code points.
			text.Value = string([]rune(text.Value))
		}
		if strings.TrimSpace(text.Value) != "" {
			texts, size = append(texts, reading.Text{Value: text.Value, Lang: text.Lang, Role: role, Part: part}), size+len(text.Value)
		}
	}
	for part, title := range document.Titles {
		add(reading.Title, part, title)
	}
	for part, abstract := range document.Abstracts {
		add(reading.Abstract, part, abstract)
	}
	add(reading.Body, 0, Text{Value: document.Body})
	return texts, size
}

// A witness turns places in a reading into evidence.
type witness struct {
	*reading.Reading
	// milestones holds, for each text, the number of code points before every milestoneGap bytes.
	milestones [][]int32
}

const milestoneGap = 64

func leadBytes(s string) (count int32) {
	for i := range len(s) {
		if utf8.RuneStart(s[i]) {
			count++
		}
	}
	return count
}

func (w *witness) codePoints(passage int32, offset int) int {
	if w.milestones == nil {
		w.milestones = make([][]int32, len(w.Texts))
	}
	text, marks := w.Texts[passage].Value, w.milestones[passage]
	if marks == nil {
		marks = make([]int32, 1, len(text)/milestoneGap+1)
	}
	for n := len(marks); n <= offset/milestoneGap; n++ {
		marks = append(marks, marks[n-1]+leadBytes(text[(n-1)*milestoneGap:n*milestoneGap]))
	}
	w.milestones[passage] = marks
	return int(marks[offset/milestoneGap] + leadBytes(text[offset-offset%milestoneGap:offset]))
}

func (w *witness) bytes(passage int32, start, end int) Evidence {
	text := &w.Texts[passage]
	from := w.codePoints(passage, start)
	return Evidence{
		Kind: EvidenceMatch, Field: [...]string{FieldTitle, FieldAbstract, FieldText}[text.Role], Part: text.Part,
		Start: from, End: from + int(leadBytes(text.Value[start:end])), Text: text.Value[start:end],
	}
}

func (w *witness) words(passage, first, last int32) Evidence {
	words := w.Passages[passage].Words
	return w.bytes(passage, int(words[first].Start), int(words[last].End))
}

func (a *answer) reasonsFor(concept int32) []Evidence {
	var buffer [mostMatches]*lexicon.Mention
	mentions := a.ranker.Mentions(buffer[:0], concept, mostMatches)
	evidence := make([]Evidence, 0, max(len(mentions), 2))
	for _, m := range mentions {
		evidence = append(evidence, a.witness.words(m.Passage, m.First, m.Last))
	}
	if len(mentions) > 0 && mentions[0].Closeness > lexicon.Scattered {
		return evidence
	}
	var leads [3]int32
	return a.ledBy(evidence, a.ranker.Leads(leads[:0], concept))
}

// ledBy adds the concepts that led to a suggestion. Where none did, it was the wording as a whole.
func (a *answer) ledBy(evidence []Evidence, leads []int32) []Evidence {
	for _, lead := range leads {
		concept := a.engine.scheme.At(int(lead))
		evidence = append(evidence, Evidence{Kind: EvidenceConcept, Text: concept.Label(a.LabelLang).Text, URI: concept.URI()})
	}
	if len(evidence) == 0 {
		evidence = append(evidence, Evidence{Kind: EvidenceSimilar, Text: "records with similar wording"})
	}
	return evidence
}
