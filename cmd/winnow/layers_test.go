package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// mayImport lists, for each top folder, the others that it may import. Every folder may import internal.
var mayImport = map[string][]string{
	"cmd":      {"tui", "api", "indexing", "suggest", "record", "vocab", "data"},
	"tui":      {"indexing", "suggest", "record", "vocab", "data"},
	"api":      {"indexing", "suggest", "record", "vocab", "data"},
	"indexing": {"suggest", "record", "vocab", "data"},
	"suggest":  {"vocab", "data"}, // it knows no record format
	"record":   {},                // it knows no vocabulary
	"vocab":    {"data"},
	"data":     {},
	"internal": {},
}

func TestImportsRunOneWay(t *testing.T) {
	root, checked := filepath.Join("..", ".."), 0
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		name, _ := filepath.Rel(root, path)
		from, _, _ := strings.Cut(filepath.ToSlash(name), "/")
		for _, imported := range file.Imports {
			if target, ours := strings.CutPrefix(strings.Trim(imported.Path.Value, `"`), "winnow/"); ours {
				checked++
				if to, _, _ := strings.Cut(target, "/"); to != from && to != "internal" && !slices.Contains(mayImport[from], to) {
					t.Errorf("%s imports %s", name, target)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Errorf("checked %d imports: %v", checked, err)
	}
}
