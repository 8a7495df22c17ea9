package textfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Clean returns s as it is compared and shown: accents composed (NFC), each run of white space or
// no-break spaces as one space, none at the ends, and no soft hyphens, zero-width spaces or NULs.
// A value that is clean, as nearly all are, is not copied.
func Clean(s string) string {
	s = strings.TrimSpace(s)
	n, composed := cleanSpan(s)
	if n < len(s) {
		s, composed = mend(s)
	}
	if composed {
		return s
	}
	return norm.NFC.String(s)
}

// mend copies the clean stretches of s, with one space wherever white space stood between them.
func mend(s string) (mended string, composed bool) {
	var out strings.Builder
	out.Grow(len(s))
	composed, gap := true, false
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if isSpace := unicode.IsSpace(r); isSpace || isInvisible(r) {
			s, gap = s[size:], gap || isSpace
			continue
		}
		if gap && out.Len() > 0 {
			out.WriteByte(' ')
		}
		n, stable := cleanSpan(s)
		stretch := strings.TrimSuffix(s[:n], " ")
		out.WriteString(stretch)
		s, composed, gap = s[len(stretch):], composed && stable, false
	}
	return out.String(), composed
}

func isInvisible(r rune) bool { return r == 0 || r == '\u00ad' || r == '\u200b' || r == '\ufeff' }

// cleanSpan returns how many bytes of s come before an invisible character or any white space but a
// single space, and whether they are sure to be composed.
func cleanSpan(s string) (n int, composed bool) {
	composed = true
	for {
		for n+8 <= len(s) && isPlain(s[n:n+8]) && (n == 0 || s[n-1] != ' ' || s[n] != ' ') {
			n += 8
		}
		for stop := min(n+8, len(s)); n < stop; {
			r, size := rune(s[n]), 1
			if r >= utf8.RuneSelf {
				r, size = utf8.DecodeRuneInString(s[n:])
			}
			switch {
			case r > ' ' && r < utf8.RuneSelf, r > '\u00ad' && r < 0x300, r >= 0x400 && r < 0x483, r >= '‐' && r <= '…':
				// Latin, Cyrillic and punctuation that never combine.
			case r == ' ' && (n == 0 || s[n-1] != ' '):
			case unicode.IsSpace(r), isInvisible(r):
				return n, composed
			case r >= 0x300:
				composed = false
			}
			n += size
		}
		if n >= len(s) {
			return n, composed
		}
	}
}

// isPlain tests eight bytes at once for printable ASCII without two spaces in a row.
func isPlain(s string) bool {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	_ = s[7]
	word := uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
	spaces := ^(word + ones*(0x80-'!')) & highs
	return (word|(word-ones*' '))&highs == 0 && spaces&(spaces>>8) == 0
}
