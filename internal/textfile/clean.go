package textfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Clean returns s as it is compared and shown: accents composed (NFC), each run of white space or
// no-break spaces as one space, none at the ends, and no soft hyphens, zero-width spaces or NULs.
func Clean(s string) string {
	if s = strings.TrimSpace(s); isClean(s) {
		return s
	}
	s = strings.Map(func(r rune) rune {
		if isInvisible(r) {
			return -1
		}
		return r
	}, s)
	return norm.NFC.String(strings.Join(strings.Fields(s), " "))
}

func isInvisible(r rune) bool { return r == 0 || r == '\u00ad' || r == '\u200b' || r == '\ufeff' }

// isClean spares nearly every value a copy. It may say no to one that is clean.
func isClean(s string) bool {
	composed := true
	for i := 0; i < len(s); {
		if b := s[i]; b-' ' < utf8.RuneSelf-' ' {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		i += size
		switch {
		case r > '\u00ad' && r < 0x300, r >= 0x400 && r < 0x483, r >= '‐' && r <= '…':
			// Latin, Cyrillic and punctuation that never combine.
		case unicode.IsSpace(r), isInvisible(r), r == utf8.RuneError:
			return false
		case r >= 0x300:
			composed = false
		}
	}
	return !strings.Contains(s, "  ") && (composed || norm.NFC.IsNormalString(s))
}
