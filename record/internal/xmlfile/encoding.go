package xmlfile

import (
	"bytes"
	"cmp"
	"io"
	"strings"

	"winnow/internal/textfile"
	"winnow/internal/xmlscan"
)

func (f *File) decode(content io.Reader) (*textfile.Reader, error) {
	text, err := textfile.NewReader(content, cmp.Or(f.source.Encoding, f.declaredEncoding()))
	if err != nil {
		return nil, err
	}
	text.KeepStrayBytes = true
	return text, nil
}

// declaredEncoding takes the file at its word, which is UTF-8 if it says nothing. But editors save
// in a code page and leave the declaration, so where the text is plainly not UTF-8 it is left to tell.
func (f *File) declaredEncoding() string {
	declared := cmp.Or(xmlscan.DeclaredEncoding(f.source.Text), "UTF-8")
	if !strings.EqualFold(declared, "UTF-8") {
		return declared
	}
	if found, err := textfile.Detect(bytes.NewReader(f.source.Head), ""); err == nil && found.Name() != "UTF-8" {
		return ""
	}
	return declared
}
