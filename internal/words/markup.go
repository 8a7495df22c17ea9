package words

import (
	"html"
	"strings"
	"unicode/utf8"
)

// Bounds on the search for the end of a tag or an entity keep Split linear.
const (
	longestTag    = 300
	longestEntity = 12
)

// Tags are read as one of these private-use characters.
const (
	inlineTag = '\U0010fff0' + iota // parts nothing but words: <i>
	scriptTag                       // parts nothing at all: CO<sub>2</sub>
	blockTag                        // ends a sentence: <p>
)

// nextRune reads a character, an entity or a tag from the start of s.
func nextRune(s string) (r rune, size int) {
	r, size = utf8.DecodeRuneInString(s)
	if r == '&' {
		r, size = entity(s)
	}
	if r == '<' {
		if kind, length := tag(s[size:]); length > 0 {
			return kind, size + length
		}
	}
	return r, size
}

// entity reads through double escaping (&amp;eacute;), which exports are full of.
func entity(s string) (r rune, size int) {
	r, size = '&', 1
	for range 2 {
		end := strings.IndexByte(s[size:min(len(s), size+longestEntity)], ';')
		if r != '&' || end < 2 {
			break
		}
		decoded := html.UnescapeString("&" + s[size:size+end+1])
		if utf8.RuneCountInString(decoded) != 1 {
			break
		}
		r, _ = utf8.DecodeRuneInString(decoded)
		size += end + 1
	}
	return r, size
}

// tag reads what follows a "<". It gives length 0 for a comparison such as "p<0.05" or "a<b and c>d".
func tag(s string) (kind rune, length int) {
	s = s[:min(len(s), longestTag)]
	end, closer := strings.IndexByte(s, '>'), 1
	if escaped := strings.Index(s, "&gt;"); escaped >= 0 && (end < 0 || escaped < end) {
		end, closer = escaped, len("&gt;")
	}
	if end <= 0 {
		return 0, 0
	}
	name, attributes, _ := strings.Cut(strings.Trim(s[:end], "/ "), " ")
	if name == "" || s[0] == ' ' || !isASCIILetter(name[0]) || attributes != "" && !strings.Contains(attributes, "=") ||
		strings.ContainsAny(name, "<,.;()") {
		return 0, 0
	}
	switch strings.ToLower(name[strings.IndexByte(name, ':')+1:]) {
	case "sub", "sup", "inf":
		kind = scriptTag
	case "i", "b", "u", "a", "em", "strong", "span", "font", "italic", "bold", "sc":
		kind = inlineTag
	default:
		kind = blockTag
	}
	return kind, end + closer
}

func isASCIILetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
