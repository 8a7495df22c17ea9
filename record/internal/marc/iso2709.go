package marc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"winnow/record"
	"winnow/record/internal/format"
)

// The layout of ISO 2709 as MARC 21 uses it.
const (
	leaderSize    = 24
	entrySize     = 12
	codingAt      = 9 // in the leader: a for Unicode, blank for MARC-8
	maxRecordSize = 99999
	maxFieldSize  = 9999

	subfieldMark = "\x1f"
	fieldEnd     = "\x1e"
	recordEnd    = "\x1d"
	// padding is what transfers and editors leave between records.
	padding = " \t\r\n\x00\x1a\xef\xbb\xbf"
)

type binaryFormat struct{ codePage string }

// OpenBinary recognises ISO 2709. It refuses a file that starts with UNIMARC.
func OpenBinary(source *format.Source) (format.Format, error) {
	head := withoutPadding(source.Head)
	if bytes.HasPrefix(source.Text, []byte("=LDR  ")) {
		return nil, errors.New("this is MARC in the mnemonic form (.mrk), which winnow does not read: save it as .mrc or MARCXML")
	}
	// The first record may be the bad one.
	first, rest, _ := bytes.Cut(head, []byte(recordEnd))
	if !startsRecord(head) && !startsRecord(withoutPadding(rest)) {
		return nil, format.ErrOther
	}
	if _, all, err := parseBinary(string(first) + recordEnd); err == nil && all.isUNIMARC() {
		return nil, errUNIMARC
	}
	if _, err := newCoding(source.Encoding); err != nil {
		return nil, err
	}
	return binaryFormat{source.Encoding}, nil
}

// startsRecord knows a leader, with the first entry of a directory, by where they have digits.
func startsRecord(raw []byte) bool {
	head := string(raw[:min(len(raw), leaderSize+entrySize)])
	return len(head) == leaderSize+entrySize && isDigits(head[12:17]) && isDigits(head[leaderSize+3:]) &&
		!isDigits(head[5:8]) && (head[10:12] == "22" || head[20:22] == "45")
}

func withoutPadding(raw []byte) []byte {
	for len(raw) > 0 && strings.IndexByte(padding, raw[0]) >= 0 {
		raw = raw[1:]
	}
	return raw
}

func isDigits(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

func (binaryFormat) Name() string             { return "MARC 21" }
func (binaryFormat) Holds(record.Field) error { return nil }

// Split cuts at the mark that ends a record, not by the length in the leader, which a bad record may have wrong.
func (b binaryFormat) Split(content io.Reader) (format.Stream, error) {
	coding, err := newCoding(b.codePage)
	if err != nil {
		return format.Stream{}, err
	}
	return format.Stream{Pieces: func(yield func(format.Piece, error) bool) {
		from := bufio.NewReaderSize(content, 2*maxRecordSize)
		for number, offset := 1, 0; ; number++ {
			raw, err := readRecord(from)
			body := withoutPadding(raw)
			if gap := raw[:len(raw)-len(body)]; len(gap) > 0 && !yield(format.Piece{Raw: gap}, nil) {
				return
			}
			switch offset += len(raw); {
			case errors.Is(err, io.EOF) && len(body) == 0:
				return
			case errors.Is(err, io.EOF):
				err = fmt.Errorf("record %d: the file is cut off at byte %d, inside this record: export or copy it again", number, offset)
			case errors.Is(err, bufio.ErrBufferFull):
				err = fmt.Errorf("record %d: no end of record in %d MB, which is the limit: export the file again", number, format.MaxRecordSize>>20)
			case err == nil && yield(format.Piece{Raw: body, Entry: &binaryEntry{raw: body, number: number, coding: coding}}, nil):
				continue
			case err == nil:
				return
			}
			yield(format.Piece{}, err)
			return
		}
	}}, nil
}

func readRecord(from *bufio.Reader) (raw []byte, err error) {
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull) && len(raw) < format.MaxRecordSize; {
		var more []byte
		more, err = from.ReadSlice(recordEnd[0])
		raw = append(raw, more...)
	}
	return raw, err
}

type binaryEntry struct {
	raw    []byte
	number int
	coding coding
}

func (e *binaryEntry) fields() (leader string, all fields, err error) {
	raw := string(e.raw)
	if leader, all, err = parseBinary(raw); err != nil {
		return "", all, fmt.Errorf("%w: export the record again", err)
	}
	if all.isUNIMARC() {
		return "", all, errUNIMARC
	}
	if err := e.coding.check(raw); err != nil {
		return "", all, err
	}
	for _, f := range all {
		f.line = e.number
		f.split(e.coding.decode(f.raw))
	}
	return leader, all, nil
}

func (e *binaryEntry) Parse() *record.Record {
	rec := &record.Record{Line: e.number}
	leader, all, err := e.fields()
	if err == nil {
		all.read(leader, rec)
		return rec
	}
	if id := all.first("001"); id != nil {
		rec.ID = strings.TrimSpace(strings.ToValidUTF8(id.raw, "?"))
	}
	rec.Err = fmt.Errorf("record %d: %w", e.number, err)
	return rec
}

// parseBinary returns the fields with only their tag and raw bytes; beside an error, those before the fault.
func parseBinary(raw string) (leader string, all fields, err error) {
	number := func(digits string) int {
		n, err := strconv.ParseUint(digits, 10, 32)
		if err != nil {
			return -1
		}
		return int(n)
	}
	switch {
	case len(raw) > maxRecordSize:
		return "", nil, errors.New("it is longer than the 99,999 bytes that ISO 2709 allows, and MARCXML would hold it")
	case len(raw) < leaderSize+2:
		return "", nil, errors.New("it is too short to have a leader")
	}
	base := number(raw[12:17])
	if base <= leaderSize || base >= len(raw) || raw[base-1:base] != fieldEnd || (base-leaderSize-1)%entrySize != 0 {
		return "", nil, errors.New("its leader does not match its directory")
	}
	data, unlisted := raw[base:], len(raw)-base-1
	for directory := raw[leaderSize : base-1]; directory != ""; directory = directory[entrySize:] {
		length, start := number(directory[3:7]), number(directory[7:entrySize])
		if length < 1 || start < 0 || start+length >= len(data) || strings.Index(data[start:], fieldEnd) != length-1 {
			return "", all, fmt.Errorf("its directory has the wrong length or place for field %q", directory[:3])
		}
		all, unlisted = append(all, &field{tag: directory[:3], raw: data[start : start+length-1]}), unlisted-length
	}
	if unlisted != 0 {
		// Most often the mark that ends the record is lost, and the next record has run into it.
		return "", all, errors.New("its directory does not account for all its bytes")
	}
	return raw[:leaderSize], all, nil
}

func (f *field) split(text string) {
	if f.isControl() {
		f.value = text
		return
	}
	indicators, rest, _ := strings.Cut(text, subfieldMark)
	f.indicators = [2]byte([]byte(indicators + "  "))
	for part := range strings.SplitSeq(rest, subfieldMark) {
		if part != "" {
			f.subfields = append(f.subfields, &subfield{code: part[0], value: part[1:]})
		}
	}
}

func (f *field) text() string {
	if f.isControl() {
		return f.value
	}
	text := f.indicators[:2:2]
	for _, sub := range f.subfields {
		text = append(append(text, subfieldMark[0], sub.code), sub.value...)
	}
	return string(text)
}

func (e *binaryEntry) Edit(_ *record.Record, edit record.Edit) ([]byte, error) {
	leader, all, err := e.fields()
	if err != nil {
		return nil, err
	}
	err = all.edit(leader, edit)
	for _, f := range all {
		if f.changed && err == nil {
			f.raw, err = e.coding.encode(f.text())
		}
	}
	var edited []byte
	if err == nil {
		edited, err = assemble(leader, all)
	}
	if err != nil {
		return nil, fmt.Errorf("record %d: %w", e.number, err)
	}
	if e.coding.isUnicode() && isASCII(e.raw) && !isASCII(edited) {
		// ASCII is the same in MARC-8 and in UTF-8, so saying so is all the conversion that it needs.
		edited[codingAt] = 'a'
	}
	return edited, nil
}

func assemble(leader string, all fields) ([]byte, error) {
	var directory, data []byte
	for _, f := range all {
		if len(f.raw)+1 > maxFieldSize {
			return nil, fmt.Errorf("field %s would be longer than the 9,999 bytes that ISO 2709 allows: shorten it, or work in MARCXML", f.tag)
		}
		directory = fmt.Appendf(directory, "%s%04d%05d", f.tag, len(f.raw)+1, len(data))
		data = append(append(data, f.raw...), fieldEnd...)
	}
	base := leaderSize + len(directory) + 1
	size := base + len(data) + 1
	if size > maxRecordSize {
		return nil, errors.New("the record would be longer than the 99,999 bytes that ISO 2709 allows: add fewer terms, or work in MARCXML")
	}
	return fmt.Appendf(make([]byte, 0, size), "%05d%s%05d%s%s%s%s%s", size, leader[5:12], base, leader[17:], directory, fieldEnd, data, recordEnd), nil
}
