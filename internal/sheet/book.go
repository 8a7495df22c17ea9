package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

const (
	// maxBookSize limits a workbook, zipped and unzipped: it is held in memory.
	maxBookSize = 512 << 20
	// maxCellLength is the most UTF-16 code units that Excel keeps in a cell.
	maxCellLength = 32767
)

// ErrNotBook is the answer to a zip archive of something else.
var ErrNotBook = errors.New("this zip archive is not an .xlsx workbook: unzip it, or save the table as .xlsx or CSV")

// A Book is an .xlsx workbook in memory. CanSet may be called while the rows are being read.
type Book struct {
	mu       sync.Mutex
	merged   map[string][]area // by sheet
	file     *excelize.File
	original []byte
	changed  bool
}

// An area is a block of cells, counted from 1.
type area struct{ left, top, right, bottom int }

// OpenBook reads all of a workbook.
func OpenBook(r io.Reader) (book *Book, err error) {
	defer asDamage(&err)
	content, err := io.ReadAll(io.LimitReader(r, maxBookSize+1))
	if err != nil {
		return nil, err
	}
	if err := checkArchive(content); err != nil {
		return nil, err
	}
	// With both limits alike nothing is unzipped to disk, so there is nothing to close.
	file, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{
		UnzipSizeLimit: maxBookSize, UnzipXMLSizeLimit: maxBookSize, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		return nil, damaged(err)
	}
	return &Book{file: file, original: content, merged: map[string][]area{}}, nil
}

func checkArchive(content []byte) error {
	tooLarge := fmt.Errorf("the workbook unzips to more than the limit of %d MiB: save the sheet as CSV, which has no limit", maxBookSize>>20)
	if len(content) > maxBookSize {
		return tooLarge
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return damaged(err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxBookSize+1); size > maxBookSize {
			return tooLarge
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml") }) {
		return ErrNotBook
	}
	// excelize takes a part that fails its checksum for a shorter one.
	for _, part := range archive.File {
		unzipped, err := part.Open()
		if err == nil {
			_, err = io.Copy(io.Discard, unzipped)
			unzipped.Close()
		}
		if err != nil {
			return damaged(err)
		}
	}
	return nil
}

func damaged(cause error) error {
	return fmt.Errorf("the workbook is cut off or damaged (%w): copy it again, or open it in a spreadsheet and save it anew", cause)
}

// asDamage turns a panic of excelize over a malformed workbook into an error.
func asDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}

// Sheets returns the sheet of that name or, if the name is empty, all that are not hidden.
func (b *Book) Sheets(name string) (names []string, err error) {
	defer asDamage(&err)
	all := b.file.GetSheetList()
	for _, sheet := range all {
		if visible, _ := b.file.GetSheetVisible(sheet); name == "" && visible || strings.EqualFold(sheet, name) {
			names = append(names, sheet)
		}
	}
	switch {
	case len(all) == 0:
		return nil, damaged(errors.New("it has no sheet"))
	case len(names) == 0:
		return nil, fmt.Errorf("the workbook has no sheet %q: give --sheet one of %q", name, all)
	}
	return names, nil
}

func (b *Book) firstFilled(names []string) string {
	for _, name := range names {
		for row, err := range b.Rows(name) {
			if err != nil || row.Width() > 0 {
				return name
			}
		}
	}
	return names[0]
}

// Rows yields the rows of a sheet that have cells, with their values as a spreadsheet shows them.
func (b *Book) Rows(sheet string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		cursor := bookCursor{book: b, sheet: sheet}
		for {
			row, err := cursor.next()
			if errors.Is(err, io.EOF) || !yield(row, err) || err != nil {
				return
			}
		}
	}
}

type bookCursor struct {
	book  *Book
	sheet string
	rows  *excelize.Rows
	line  int
}

func (c *bookCursor) next() (row Row, err error) {
	defer asDamage(&err)
	c.book.mu.Lock()
	defer c.book.mu.Unlock()
	if c.rows == nil {
		if c.rows, err = c.book.file.Rows(c.sheet); err != nil {
			return Row{}, damaged(err)
		}
	}
	for c.rows.Next() {
		if c.line++; c.line > excelize.TotalRows {
			return Row{}, damaged(excelize.ErrMaxRows)
		}
		cells, err := c.rows.Columns()
		if err != nil {
			return Row{}, damaged(fmt.Errorf("row %d: %w", c.line, err))
		}
		if len(cells) > 0 {
			return Row{Line: c.line, Cells: cells}, nil
		}
	}
	if err := c.rows.Error(); err != nil {
		return Row{}, damaged(err)
	}
	return Row{}, io.EOF
}

func cellName(line, column int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, line) // An empty name is refused where it is used.
	return name
}

// FitsCell returns nil if a cell of a workbook can hold all of value.
func FitsCell(value string) error {
	if len(value) > maxCellLength && len(utf16.Encode([]rune(value))) > maxCellLength {
		return fmt.Errorf("a cell would be longer than the %d characters that a workbook allows: save the sheet as CSV", maxCellLength)
	}
	return nil
}

// CanSet returns nil if Set would destroy no formula and no other cell.
func (b *Book) CanSet(sheet string, line, column int) (err error) {
	defer asDamage(&err)
	name := cellName(line, column)
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.isCovered(sheet, line, column+1) {
		return fmt.Errorf("cell %s is merged with another: unmerge them", name)
	}
	formula, err := b.file.GetCellFormula(sheet, name)
	if err != nil {
		return damaged(err)
	}
	if formula != "" {
		return fmt.Errorf("cell %s holds a formula: replace it by its value, or choose another column with --column", name)
	}
	return nil
}

// isCovered reports whether a cell is merged into another, which would receive its value.
func (b *Book) isCovered(sheet string, y, x int) bool {
	areas, known := b.merged[sheet]
	if !known {
		merged, _ := b.file.GetMergeCells(sheet, true) // A sheet that cannot be read fails in the next step.
		for _, cells := range merged {
			var a area
			a.left, a.top, _ = excelize.CellNameToCoordinates(cells.GetStartAxis())
			a.right, a.bottom, _ = excelize.CellNameToCoordinates(cells.GetEndAxis())
			areas = append(areas, a)
		}
		b.merged[sheet] = areas
	}
	return slices.ContainsFunc(areas, func(a area) bool {
		return x >= a.left && x <= a.right && y >= a.top && y <= a.bottom && (x != a.left || y != a.top)
	})
}

// Set stores text in a cell, which keeps its style. It is never taken for a formula or a number.
func (b *Book) Set(sheet string, line, column int, value string) (err error) {
	defer asDamage(&err)
	b.changed = true
	return b.file.SetCellStr(sheet, cellName(line, column), value)
}

// SetHeader is Set for the header of a new column, which takes the style of the one to its left.
func (b *Book) SetHeader(sheet string, line, column int, header string) (err error) {
	defer asDamage(&err)
	style, err := b.file.GetCellStyle(sheet, cellName(line, column-1))
	if err != nil {
		return err
	}
	// A workbook may have no styles at all, and then even the default, 0, cannot be set.
	if err := b.Set(sheet, line, column, header); err != nil || style == 0 {
		return err
	}
	name := cellName(line, column)
	return b.file.SetCellStyle(sheet, name, name, style)
}

// Write writes the workbook: its own bytes, if no cell was set.
func (b *Book) Write(w io.Writer) (err error) {
	defer asDamage(&err)
	if b.changed {
		return b.file.Write(w)
	}
	_, err = w.Write(b.original)
	return err
}
