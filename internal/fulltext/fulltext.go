// Package fulltext reads the text of a document: a plain text file, or a PDF that has a text layer.
package fulltext

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/ledongthuc/pdf"

	"winnow/internal/textfile"
)

// Longest is the most text that is taken from one document: some twenty thousand pages.
const Longest = 64 << 20

var errTooLong = fmt.Errorf("it has over %d MB of text: give a part of it", Longest>>20)

// ReadFile returns the text of a file, whose kind is told by its content. Encoding may be empty.
func ReadFile(path, encoding string) (string, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%s does not exist: check the name", path)
	} else if err != nil {
		return "", fmt.Errorf("%w: check its permissions", err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		return "", fmt.Errorf("%s is a folder: name a .txt or .pdf file", path)
	}
	var text string
	head := make([]byte, 1024)
	if n, _ := file.ReadAt(head, 0); err == nil && bytes.Contains(head[:n], []byte("%PDF-")) {
		text, err = readPDF(file, info.Size())
	} else {
		text, err = Read(file, encoding)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// Read returns plain text as UTF-8.
func Read(r io.Reader, encoding string) (string, error) {
	decoded, err := textfile.NewReader(r, encoding)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(io.LimitReader(decoded, Longest+1))
	switch {
	case bytes.IndexByte(text, 0) >= 0:
		return "", errors.New("it is neither plain text nor a PDF: save it as one of those")
	case len(text) > Longest:
		return "", errTooLong
	}
	return string(text), err
}

func readPDF(file io.ReaderAt, size int64) (text string, err error) {
	const unreadable = "the PDF is damaged, cut off or locked (%v): save its text as a .txt file"
	// The PDF library reports bad input by panicking.
	defer func() {
		if cause := recover(); cause != nil {
			text, err = "", fmt.Errorf(unreadable, cause)
		}
	}()
	document, err := pdf.NewReader(file, size)
	if err != nil {
		return "", fmt.Errorf(unreadable, err)
	}
	var out strings.Builder
	for number := 1; number <= document.NumPage(); number++ {
		page := document.Page(number)
		if page.V.IsNull() {
			break
		}
		writePage(&out, page.Content().Text)
		if out.Len() > Longest {
			return "", errTooLong
		}
	}
	if strings.TrimSpace(out.String()) == "" {
		return "", errors.New("the PDF has no text layer, as with a scan: run OCR on it first")
	}
	return out.String(), nil
}

// writePage puts back the spaces and line ends that a PDF has only as distances between glyphs.
func writePage(out *strings.Builder, glyphs []pdf.Text) {
	const wordGap, lineGap, paragraphGap = 0.15, 0.6, 2.2 // in font sizes
	for i, glyph := range glyphs {
		if i > 0 {
			last := glyphs[i-1]
			size, drop := max(math.Abs(last.FontSize), 1), math.Abs(glyph.Y-last.Y)
			switch {
			case drop > lineGap*size && (drop > paragraphGap*size || glyph.FontSize != last.FontSize):
				out.WriteString("\n\n")
			case drop > lineGap*size:
				out.WriteByte('\n')
			case last.W > 0 && glyph.X-last.X-last.W > wordGap*size:
				out.WriteByte(' ')
			}
		}
		// The library ends each run of text with a line end of its own, even within a line.
		if glyph.S != "\n" {
			out.WriteString(glyph.S)
		}
	}
	out.WriteString("\n\n")
}
