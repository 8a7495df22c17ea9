package tui

import (
	"fmt"
	"slices"
	"strings"

	"charm.land/bubbles/v2/textarea"
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"winnow/indexing"
	"winnow/internal/printable"
	"winnow/internal/textfile"
	"winnow/record"
)

func newInput(prompt, value string) textinput.Model {
	input := textinput.New()
	input.Prompt = prompt
	input.SetStyles(textinput.Styles{Focused: textinput.StyleState{Prompt: accent}})
	input.SetValue(value)
	input.Focus()
	return input
}

func inputLine(input *textinput.Model, width int) line {
	if room := max(width-widthOf(input.Prompt)-3, 1); room != input.Width() {
		input.SetWidth(room)
		input.SetCursor(input.Position()) // which scrolls to it
	}
	return line{text: " " + fit(input.View(), width-1)}
}

// A prompt asks for one line, at the foot of the main screen.
type prompt struct {
	title, about string
	input        textinput.Model
	// answer closes the prompt unless it returns false.
	answer func(text string) bool
	keys   []hint
	// interrupt, if set, is what Control-C does.
	interrupt func()
}

func (p *prompt) update(d *desk, msg tea.Msg) (cmd tea.Cmd) {
	switch key := keyOf(msg); {
	case key == "ctrl+c" && p.interrupt != nil:
		p.interrupt()
	case closes(key):
		d.closeScreen()
	case key == "enter":
		if text := strings.TrimSpace(p.input.Value()); text == "" || p.answer(text) {
			d.closeScreen()
		}
	default:
		p.input, cmd = p.input.Update(msg)
	}
	return cmd
}

func (p *prompt) body(d *desk, height int) []line {
	lines := append(question(d, p.title, p.about), inputLine(&p.input, d.width))
	// A refusal is written over the foot of the body, and must not hide what is being typed.
	return overMain(d, sized(lines, d.width, len(lines)+len(d.messageLines())-1), height)
}

func (p *prompt) hints(*desk) []hint { return append(slices.Clip(p.keys), hint{"esc", "back"}) }

func question(d *desk, title, about string) []line {
	lines := []line{rule(title, "", d.width, true)}
	for _, part := range wrap(printable.Line(about), d.width-2) {
		lines = append(lines, padded(part, d.width))
	}
	return lines
}

// overMain covers the foot of the main screen.
func overMain(d *desk, lines []line, height int) []line {
	lines = lines[max(len(lines)-height, 0):]
	return append(d.main.body(d, height)[:height-len(lines)], lines...)
}

func askTerm(field record.Field, title, about string) func(*desk, string) {
	return func(d *desk, _ string) {
		d.screen = &prompt{title: title, about: about, input: newInput("› ", ""), keys: []hint{{"enter", "add"}}, answer: func(text string) bool {
			d.take(indexing.Choice{Field: field, Label: textfile.Clean(text)}, indexing.Choice{})
			return !d.failed
		}}
	}
}

// exclusion asks whether to exclude a term alone or with its branch.
type exclusion struct{ choice indexing.Choice }

func openExclude(d *desk, subject selection) {
	if _, ok := d.batch.Concept(subject.choice); !ok {
		d.refuse("only a concept of a vocabulary can be excluded")
		return
	}
	d.screen = exclusion{subject.choice}
}

func (e exclusion) update(d *desk, msg tea.Msg) tea.Cmd {
	key := keyOf(msg)
	if key == "y" || key == "b" {
		d.report(d.batch.Exclude(e.choice, key == "b"))
	}
	if key != "" {
		d.closeScreen()
	}
	return nil
}

func (e exclusion) body(d *desk, height int) []line {
	about := fmt.Sprintf("Never suggest “%s” again, in any file? It can still be searched for, and u takes this back.", d.batch.Name(e.choice))
	return overMain(d, question(d, "Exclude for good", about), height)
}

func (exclusion) hints(*desk) []hint {
	return []hint{{"y", "this term"}, {"b", "with all its narrower terms"}, {"esc", "no"}}
}

// An editor changes the first title or abstract.
type editor struct {
	isTitle bool
	before  string
	area    textarea.Model
}

func openEditor(d *desk, key string) {
	e := &editor{isTitle: key == "t", area: textarea.New()}
	e.area.Prompt, e.area.ShowLineNumbers, e.area.MaxHeight = "", false, 0
	e.area.SetStyles(textarea.Styles{})
	texts := d.batch.Document().Abstracts
	if e.isTitle {
		texts = d.batch.Document().Titles
	}
	e.area.Focus()
	e.area.SetWidth(e.width(d))
	if len(texts) > 0 {
		e.area.SetValue(texts[0].Value)
	}
	e.before, d.screen = e.area.Value(), e
}

// pasteIntoRecord takes text that is pasted on the main screen as the missing title or abstract, and never as keys.
func (d *desk) pasteIntoRecord(pasted tea.PasteMsg) {
	switch doc := d.batch.Document(); {
	case len(doc.Titles) == 0:
		openEditor(d, "t")
	case len(doc.Abstracts) == 0:
		openEditor(d, "e")
	default:
		d.message = "to paste, first press e for the abstract, t for the title or / to search"
		return
	}
	d.screen.update(d, pasted)
}

func (e *editor) update(d *desk, msg tea.Msg) (cmd tea.Cmd) {
	// Enter does not end an abstract: some terminals paste line ends as keys, and the rest would be taken for commands.
	switch key := keyOf(msg); {
	case closes(key):
		d.closeScreen()
	case key == "ctrl+s", key == "enter" && e.isTitle:
		set := d.batch.SetAbstract
		if e.isTitle {
			set = d.batch.SetTitle
		}
		if e.area.Value() == e.before || d.report(set(textfile.Clean(e.area.Value()))) {
			d.closeScreen()
		}
	case key == "enter":
		e.area, cmd = e.area.Update(tea.KeyPressMsg{Code: tea.KeyEnter})
	default:
		e.area, cmd = e.area.Update(msg)
	}
	return cmd
}

func (e *editor) width(d *desk) int { return min(d.width-2, 100) }

func (e *editor) body(d *desk, height int) []line {
	title := "Abstract of: " + d.batch.Title(d.batch.Index())
	if e.isTitle {
		title = "Title"
	}
	e.area.SetWidth(e.width(d))
	e.area.SetHeight(height - 1)
	lines := []line{rule(title, "", d.width, true)}
	for text := range strings.SplitSeq(e.area.View(), "\n") {
		lines = append(lines, padded(text, d.width))
	}
	return sized(lines, d.width, height)
}

func (e *editor) hints(*desk) []hint {
	if e.isTitle {
		return []hint{{"enter", "keep"}, {"esc", "discard"}}
	}
	return []hint{{"ctrl+s", "keep"}, {"esc", "discard"}}
}
