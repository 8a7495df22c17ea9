// Package printable makes text from files safe to show: a control character is drawn as a symbol
// and never reaches the terminal.
package printable

import (
	"strings"
	"unicode"
)

const controlPictures = 0x2400 // ␀, ␁ and so on, in the order of the characters they stand for

// Line returns s on one line, with tabs and line ends as spaces.
func Line(s string) string { return strings.Map(visible, s) }

// Block is Line for text whose line ends are to be kept.
func Block(s string) string {
	return strings.Map(func(r rune) rune {
		if r == '\n' {
			return r
		}
		return visible(r)
	}, s)
}

// visible maps one code point to one, so that offsets into the text still hold.
func visible(r rune) rune {
	switch {
	case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
		return ' '
	case r < ' ':
		return controlPictures + r
	case r == 0x7f:
		return '␡'
	case unicode.IsControl(r), '\u202a' <= r && r <= '\u202e', '\u2066' <= r && r <= '\u2069':
		// The last two ranges override the direction of whatever follows them.
		return unicode.ReplacementChar
	}
	return r
}
