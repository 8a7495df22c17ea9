package corpus

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"winnow/internal/textfile"
	"winnow/record"
	"winnow/record/internal/format"
	"winnow/record/internal/termlist"
)

type folder struct {
	readOnly
	path, encoding string
	documents      []string
}

// OpenFolder recognises a folder of X.txt, each with its subjects, if it has any, in X.tsv or X.key.
func OpenFolder(source *format.Source) (format.Format, error) {
	if !source.Folder {
		return nil, format.ErrOther
	}
	files, err := os.ReadDir(source.Path)
	if err != nil {
		return nil, err
	}
	f := &folder{path: source.Path, encoding: source.Encoding}
	for _, file := range files {
		if name := file.Name(); !file.IsDir() && name[0] != '.' && strings.EqualFold(filepath.Ext(name), ".txt") {
			f.documents = append(f.documents, name)
		}
	}
	if len(f.documents) == 0 {
		return nil, format.ErrOther
	}
	return f, nil
}

func (*folder) Name() string { return "Annif full-text corpus" }

func (f *folder) Split(io.Reader) (format.Stream, error) {
	pieces := func(yield func(format.Piece, error) bool) {
		for i, name := range f.documents {
			if !yield(format.Piece{Entry: fullText{folder: f, name: name, number: i + 1}}, nil) {
				return
			}
		}
	}
	return format.Stream{Pieces: pieces, NewWriter: func(io.Writer) io.WriteCloser { return unwritable{} }}, nil
}

// unwritable keeps a folder from being written back as an empty file.
type unwritable struct{}

func (unwritable) Write([]byte) (int, error) { return 0, errReadOnly }
func (unwritable) Close() error              { return errReadOnly }

type fullText struct {
	readOnly
	folder *folder
	name   string
	number int
}

func (e fullText) Parse() *record.Record {
	rec := &record.Record{ID: strings.TrimSuffix(e.name, filepath.Ext(e.name)), Line: e.number}
	body, err := e.folder.read(e.name)
	if err != nil {
		rec.Err = err
		return rec
	}
	subjects, err := e.folder.read(rec.ID + ".tsv")
	if errors.Is(err, fs.ErrNotExist) {
		subjects, err = e.folder.read(rec.ID + ".key")
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		rec.Err = err
		return rec
	}
	rec.Body, rec.Terms = body, readSubjects(subjects, rec.Line)
	return rec
}

// readSubjects reads lines of a label, or of a URI and perhaps a tab and a label.
func readSubjects(subjects string, line int) (terms []record.Term) {
	for subject := range strings.FieldsFuncSeq(subjects, func(r rune) bool { return r == '\n' || r == '\r' }) {
		first, rest, _ := strings.Cut(strings.TrimSpace(subject), "\t")
		term := termlist.Read(record.Descriptor, textfile.Clean(first), line)
		if label, _, _ := strings.Cut(rest, "\t"); term.URI != "" {
			term.Value = textfile.Clean(label)
		}
		if termlist.Spell(term) != "" {
			terms = append(terms, term)
		}
	}
	return terms
}

func (f *folder) read(name string) (string, error) {
	file, err := os.Open(filepath.Join(f.path, name))
	if err != nil {
		return "", err
	}
	defer file.Close()
	text, err := textfile.NewReader(file, f.encoding)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	content, err := io.ReadAll(io.LimitReader(text, format.MaxRecordSize+1))
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	if len(content) > format.MaxRecordSize {
		return "", fmt.Errorf("%s is larger than the limit of %d MiB: shorten it", name, format.MaxRecordSize>>20)
	}
	return string(content), nil
}
