package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"winnow/internal/sheet"
	"winnow/record/recordfile"
)

// writeReportRows writes CSV in which no cell is a formula.
func writeReportRows(w io.Writer, rows ...[]string) error {
	for _, row := range rows {
		for i, cell := range row {
			row[i] = sheet.Defuse(cell)
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// writeRecords runs fill into the file at path, or into nothing if path is empty.
func writeRecords(path string, fill func(io.Writer) error) error {
	if path == "" {
		return fill(io.Discard)
	}
	return recordfile.WriteFile(path, fill)
}

// reportWriter returns where the report on a file goes. While records are being written to output,
// a reader that has seen enough of the report, such as head, must not cost the user that file.
func (a *app) reportWriter(output string) *bufio.Writer {
	switch {
	case output == "":
		return bufio.NewWriter(a.out)
	case isStandardOutput(output):
		return bufio.NewWriter(a.notes)
	}
	signal.Ignore(syscall.SIGPIPE)
	return bufio.NewWriter(unheardWriter{a.out})
}

// unheardWriter goes on when its reader has gone.
type unheardWriter struct{ io.Writer }

func (w unheardWriter) Write(p []byte) (int, error) {
	if n, err := w.Writer.Write(p); !errors.Is(err, syscall.EPIPE) {
		return n, err
	}
	return len(p), nil
}

func isStandardOutput(path string) bool {
	file, err := os.Stat(path)
	stdout, _ := os.Stdout.Stat()
	return err == nil && os.SameFile(file, stdout)
}

func commaList[T ~string](items []T) string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = string(item)
	}
	return strings.Join(names, ", ")
}
