package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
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
	err := recordfile.WriteFile(path, fill)
	// A reader that has seen enough usually ends a command quietly, but here it costs the file.
	if errors.Is(err, syscall.EPIPE) && !isStandardOutput(path) {
		return fmt.Errorf("%s was not written, as the report's reader stopped early: send the report to a file", path)
	}
	return err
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
