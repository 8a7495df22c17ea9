package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"winnow/indexing"
	"winnow/indexing/batch"
	"winnow/internal/langcode"
	"winnow/internal/printable"
	"winnow/suggest"
	"winnow/vocab"
)

const (
	tagWidth = 5
	pathTag  = "Path"
)

// A fact is one tagged entry in the description of a term.
type fact struct{ tag, text string }

// conceptPane gives each fact a line, and shares out the lines that are left.
func (d *desk) conceptPane(subject selection, width, height int) []line {
	if subject.isEmpty() {
		return sized([]line{rule("Concept", "", width, false)}, width, height)
	}
	facts, note := d.factsOf(subject)
	textWidth := width - 2 - tagWidth
	wrapped, shares := make([][]string, len(facts)), make([]int, len(facts))
	for i, f := range facts {
		wrapped[i] = wrap(printable.Line(f.text), textWidth)
	}
	for spare, given := height-1, true; spare > 0 && given; {
		given = false
		for i := range facts {
			if spare > 0 && shares[i] < len(wrapped[i]) {
				shares[i]++
				spare, given = spare-1, true
			}
		}
	}
	lines := []line{rule(d.batch.Name(subject.choice), note, width, false)}
	for i, f := range facts {
		switch {
		case shares[i] == 0:
		case f.tag == pathTag:
			lines = append(lines, tagged(f.tag, shortPath(printable.Line(f.text), textWidth, shares[i]), width)...)
		default:
			lines = append(lines, tagged(f.tag, clipped(wrapped[i], shares[i]), width)...)
		}
	}
	return sized(lines, width, height)
}

// shortPath drops the top of a path that is too long, since its end says most.
func shortPath(path string, width, height int) []string {
	lines := wrap(path, width)
	for len(lines) > height {
		var cut bool
		if _, path, cut = strings.Cut(path, " › "); !cut {
			break
		}
		lines = wrap("… › "+path, width)
	}
	return clipped(lines, height)
}

func tagged(tag string, parts []string, width int) (lines []line) {
	for _, part := range parts {
		lines, tag = append(lines, padded(faint.Render(fit(tag, tagWidth))+part, width)), ""
	}
	return lines
}

// factsOf describes a term as a thesaurus would, after why it is offered or what is wrong with it.
// The note names its scheme and id.
func (d *desk) factsOf(subject selection) (facts []fact, note string) {
	add := func(tag, text string) {
		if text != "" {
			facts = append(facts, fact{tag, text})
		}
	}
	if subject.offer != nil {
		add("Why", reasonsFor(*subject.offer))
	}
	concept, found := d.batch.Concept(subject.choice)
	if held := subject.held; held != nil {
		if held.Repair != nil {
			add("r", "makes it "+repairName(*held))
		}
		add("Is", standingOf(*held))
		if !found && held.Found {
			concept, found = held.Concept, true
		}
	}
	if !found {
		return facts, string(subject.choice.Field)
	}
	lang := d.batch.LabelLang()
	add("USE", labelsOf(concept.ReplacedBy(), lang, "; "))
	add("SN", scopeNote(concept, lang))
	if above := slices.DeleteFunc(concept.Path(), func(c vocab.Concept) bool { return c == concept }); len(above) > 1 {
		add(pathTag, labelsOf(above, lang, " › "))
	}
	add("BT", labelsOf(concept.Broader(), lang, "; "))
	add("NT", labelsOf(concept.Narrower(), lang, "; "))
	add("RT", labelsOf(concept.Related(), lang, "; "))
	var nonPreferred []string
	for _, label := range concept.Labels() {
		if label.Kind == vocab.Alternative && label.Lang == concept.Label(lang).Lang {
			nonPreferred = append(nonPreferred, label.Text)
		}
	}
	add("UF", strings.Join(nonPreferred, "; "))
	return facts, concept.Scheme().ID() + " " + concept.ID()
}

func standingOf(held indexing.Held) string {
	standing := fmt.Sprintf("%s (%s)", held.Status, held.Term.Field)
	if held.Reason != "" {
		standing += ": " + held.Reason
	}
	return standing
}

func reasonsFor(offer batch.Offer) string {
	var words, concepts, reasons []string
	for _, e := range offer.Evidence {
		switch e.Kind {
		case suggest.EvidenceMatch:
			if quoted := "“" + e.Text + "”"; !slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(w, quoted) }) {
				words = append(words, quoted)
			}
		case suggest.EvidenceConcept:
			concepts = append(concepts, e.Text)
		default:
			reasons = append(reasons, cmp.Or(e.Text, e.Kind))
		}
	}
	if len(concepts) > 0 {
		reasons = slices.Insert(reasons, 0, "goes with "+strings.Join(concepts, ", "))
	}
	if len(words) > 0 {
		reasons = slices.Insert(reasons, 0, strings.Join(words, ", "))
	}
	if offer.Sunk {
		reasons = append(reasons, "↓ lowered, as you often reject it")
	}
	return strings.Join(reasons, "; ")
}

func labelsOf(concepts []vocab.Concept, lang, separator string) string {
	labels := make([]string, len(concepts))
	for i, concept := range concepts {
		labels[i] = concept.Label(lang).Text
	}
	return strings.Join(labels, separator)
}

// scopeNote returns the scope note or else the definition, in lang or else in English.
func scopeNote(concept vocab.Concept, lang string) string {
	notes := concept.Notes()
	for _, wanted := range []string{langcode.Base(lang), "en", ""} {
		for _, kind := range []string{"scope", "definition"} {
			for _, note := range notes {
				if note.Kind == kind && langcode.Base(note.Lang) == wanted {
					return note.Text
				}
			}
		}
	}
	return ""
}

func openConcept(d *desk, subject selection) {
	facts, note := d.factsOf(subject)
	if concept, ok := d.batch.Concept(subject.choice); ok {
		for _, label := range concept.Labels() {
			if label.Kind == vocab.Preferred {
				facts = append(facts, fact{printable.Line(label.Lang), label.Text})
			}
		}
		facts = append(facts, fact{"URI", concept.URI()})
	}
	d.screen = &pager{title: d.batch.Name(subject.choice), note: note, content: func(width int) (lines []line) {
		for _, f := range facts {
			lines = append(lines, tagged(f.tag, wrap(printable.Line(f.text), width-2-tagWidth), width)...)
		}
		return lines
	}}
}
