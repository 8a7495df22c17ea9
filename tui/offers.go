package tui

import (
	"fmt"
	"math"
	"strings"

	"charm.land/lipgloss/v2"

	"winnow/indexing"
	"winnow/indexing/batch"
	"winnow/indexing/decisions"
	"winnow/record"
)

// A mark stands before a term and gives its state.
type mark struct {
	sign  string
	style lipgloss.Style
}

var (
	openMark      = mark{"[ ]", plain}
	confidentMark = mark{"[a]", strong}
	acceptedMark  = mark{"[✓]", good}
	addedMark     = mark{"[+]", good}
	rejectedMark  = mark{"[✗]", faint}
)

var groupTitles = [...]string{
	batch.Descriptors: "Subject: descriptors",
	batch.Categories:  "Subject: categories",
	batch.Coverage:    "Coverage",
	batch.Languages:   "Language",
}

func percent(score float64) string {
	// Rounding up would show the threshold's own figure on a suggestion that falls short of it.
	return fmt.Sprintf("%.0f%%", math.Floor(score*100+1e-9))
}

func (m *mainScreen) offersHeight(d *desk) int { return len(d.batch.Offers()) + len(groupTitles) }

func (m *mainScreen) offersPane(d *desk, width, height int) []line {
	// An entry is an offer by its index, or the heading of a group.
	type entry struct {
		group batch.Group
		offer int
	}
	const heading = -1
	offers := d.batch.Offers()
	var entries []entry
	at, counts := 0, [len(groupTitles)]int{}
	for group := range batch.Group(len(groupTitles)) {
		entries = append(entries, entry{group, heading})
		for i, offer := range offers {
			if batch.GroupOf(offer.Choice.Field) != group {
				continue
			}
			if counts[group]++; i == m.cursor.at {
				at = len(entries)
			}
			entries = append(entries, entry{group, i})
		}
	}

	// The first line always names the group at the top, so one line less scrolls.
	from, to := m.cursor.window(max(at-1, 0), len(entries)-1, height-1)
	note, unseen, unseenConfident := "[a] from "+percent(d.batch.Threshold()), 0, 0
	for i, e := range entries {
		if e.offer != heading && (i <= from || i > to) {
			if unseen++; offers[e.offer].Confident {
				unseenConfident++
			}
		}
	}
	if unseenConfident > 0 {
		note = fmt.Sprintf("%d more, %d [a]", unseen, unseenConfident)
	} else if unseen > 0 {
		note = fmt.Sprintf("%d more", unseen)
	}
	active := d.screen == m && !m.onHeld
	lines := []line{rule(groupTitles[entries[from].group], note, width, active)}
	for _, e := range entries[from+1 : to+1] {
		switch {
		case e.offer != heading:
			lines = append(lines, d.offerRow(offers[e.offer], width).render(width, active && e.offer == m.cursor.at))
		case counts[e.group] == 0:
			lines = append(lines, rule(groupTitles[e.group], "nothing new", width, active))
		default:
			lines = append(lines, rule(groupTitles[e.group], "", width, active))
		}
	}
	return sized(lines, width, height)
}

func (d *desk) offerRow(offer batch.Offer, width int) row {
	r := row{mark: openMark, label: d.termName(offer.Choice)}
	switch {
	case offer.Verdict == decisions.Accepted:
		r.mark = acceptedMark
	case offer.Verdict == decisions.Added:
		r.mark = addedMark
	case offer.Verdict == decisions.Rejected:
		r.mark = rejectedMark
	case offer.Confident:
		r.mark = confidentMark
	}
	if offer.Choice.Field == record.Keyword {
		r.detail = "keyword"
	}
	if offer.Score == 0 {
		return r
	}
	if r.note = percent(offer.Score); offer.Sunk {
		r.note = "↓" + r.note
	}
	if width >= 48 {
		filled := int(math.Round(offer.Score * 5))
		r.note += " " + strings.Repeat("■", filled) + strings.Repeat("·", 5-filled)
	}
	return r
}

// termName stars the primary category.
func (d *desk) termName(choice indexing.Choice) string {
	if choice.Field == record.Category && choice.Notation != "" && strings.EqualFold(choice.Notation, d.batch.Primary()) {
		return "★ " + d.batch.Name(choice)
	}
	return d.batch.Name(choice)
}

// holdingMark is the mark of a concept in a list other than the suggestions.
func (d *desk) holdingMark(choice indexing.Choice) mark {
	if d.batch.Holds(choice) {
		return acceptedMark
	}
	return openMark
}
