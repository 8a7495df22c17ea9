package marc

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"winnow/internal/textfile"
)

// A coding is the character set of ISO 2709 records: UTF-8, or a code page that the user names.
type coding struct{ page *charmap.Charmap }

func newCoding(name string) (coding, error) {
	if name == "" {
		return coding{}, nil
	}
	if named, err := textfile.Detect(strings.NewReader(""), name); err == nil {
		if named.Name() == "UTF-8" {
			return coding{}, nil
		}
		found, _ := htmlindex.Get(named.Name())
		if page, ok := found.(*charmap.Charmap); ok {
			return coding{page}, nil
		}
	}
	return coding{}, fmt.Errorf("ISO 2709 is not read in %s: give --encoding utf-8 or a code page such as windows-1251; %s", name, fromMARC8)
}

const fromMARC8 = "convert MARC-8 with `yaz-marcdump -f marc8 -t utf8 -l 9=97 -o marc`"

func (c coding) isUnicode() bool { return c.page == nil }

func isASCII(raw []byte) bool {
	return !slices.ContainsFunc(raw, func(b byte) bool { return b >= utf8.RuneSelf })
}

// check refuses a record that would be misread. UTF-8 is taken whatever the leader says: many
// exports leave it blank, and MARC-8 puts an accent before an ASCII letter, which UTF-8 never does.
func (c coding) check(raw string) error {
	switch marc8 := raw[codingAt] != 'a'; {
	case !c.isUnicode():
	case marc8 && (!utf8.ValidString(raw) || strings.Contains(raw, "\x1b")):
		return errors.New("its text is MARC-8 beyond ASCII, which winnow does not read: export as UTF-8, or " + fromMARC8)
	case !utf8.ValidString(raw):
		return errors.New("its leader says UTF-8 but its text is not: export it again, or name its code page with --encoding")
	}
	return nil
}

func (c coding) decode(raw string) string {
	if c.isUnicode() {
		return raw
	}
	// A code page has a character, or U+FFFD, for every byte.
	text, _ := c.page.NewDecoder().String(raw)
	return text
}

func (c coding) encode(text string) (string, error) {
	if c.isUnicode() {
		return text, nil
	}
	raw, err := c.page.NewEncoder().String(text)
	if err != nil {
		return "", fmt.Errorf("%s cannot hold the new text: export the records as UTF-8", c.page)
	}
	return raw, nil
}
