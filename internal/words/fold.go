package words

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold returns s blind to case, accents, ligatures, Arabic vowel marks and invisible characters.
// Punctuation and spaces stay.
func Fold(s string) string {
	for i := range len(s) {
		if c := s[i]; c >= utf8.RuneSelf || 'A' <= c && c <= 'Z' {
			folded := append(make([]byte, 0, 64), s[:i]...)
			for _, r := range s[i:] {
				folded = appendFolded(folded, r)
			}
			return string(folded)
		}
	}
	return s
}

func appendFolded(dst []byte, r rune) []byte {
	switch {
	case 'A' <= r && r <= 'Z':
		return append(dst, byte(r)+'a'-'A')
	case r < utf8.RuneSelf:
		return append(dst, byte(r))
	case 'а' <= r && r <= 'я', isHan(r), 0xac00 <= r && r <= 0xd7a3:
		return utf8.AppendRune(dst, r)
	case 'А' <= r && r <= 'Я':
		return utf8.AppendRune(dst, r+'а'-'А')
	case r == '\u0306' && len(dst) >= 2 && string(dst[len(dst)-2:]) == "и":
		// й is a letter of its own, however it was typed.
		return utf8.AppendRune(dst[:len(dst)-2], 'й')
	case isInvisible(r), isAccent(r):
		return dst
	}
	r = unicode.ToLower(r)
	if plain := respelling(r); plain != "" {
		return append(dst, plain...)
	}
	var encoded [utf8.UTFMax]byte
	parts := norm.NFKD.Properties(encoded[:utf8.EncodeRune(encoded[:], r)]).Decomposition()
	if parts == nil {
		return utf8.AppendRune(dst, r)
	}
	for _, part := range string(parts) {
		dst = appendFolded(dst, part)
	}
	return dst
}

// respelling covers the letters that Unicode does not take apart but that people type plainly.
func respelling(r rune) string {
	const from, to = "øłđðıħςةىیک’‘ʼ‐‑–—", "olddihσهييك'''----"
	switch r {
	case 'ß':
		return "ss"
	case 'æ':
		return "ae"
	case 'œ':
		return "oe"
	case 'þ':
		return "th"
	}
	rest := to
	for _, letter := range from {
		_, size := utf8.DecodeRuneInString(rest)
		if letter == r {
			return rest[:size]
		}
		rest = rest[size:]
	}
	return ""
}

// isAccent leaves out the vowel signs of Indic scripts and Thai, which tell words apart.
func isAccent(r rune) bool {
	return 0x0300 <= r && r <= 0x036f || 0x064b <= r && r <= 0x065f || r == 0x0670 || r == 0x0640
}

func isInvisible(r rune) bool {
	return r == '\u00ad' || 0x200b <= r && r <= 0x200f || r == '\u2060' || r == '\ufeff'
}

func isHan(r rune) bool {
	return 0x4e00 <= r && r <= 0x9fff || 0x3400 <= r && r <= 0x4dbf || 0x20000 <= r && r <= 0x323af
}
