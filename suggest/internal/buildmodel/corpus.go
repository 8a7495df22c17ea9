package main

import (
	"compress/gzip"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"winnow/suggest/internal/rank"
	"winnow/suggest/internal/reading"
	"winnow/vocab"
)

type corpus struct {
	scheme                 *vocab.Scheme
	lessons                []rank.Lesson
	collections, providers []string
}

func number(names *[]string, name string) uint16 {
	if !slices.Contains(*names, name) {
		*names = append(*names, name)
	}
	return uint16(slices.Index(*names, name))
}

func (c *corpus) read(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	var content io.Reader = file
	if strings.HasSuffix(path, ".gz") {
		if content, err = gzip.NewReader(file); err != nil {
			return err
		}
	}
	name, _, _ := strings.Cut(strings.ReplaceAll(filepath.Base(path), "-", "."), ".")
	for lines := json.NewDecoder(content); lines.More(); {
		var line struct {
			ID, Provider, Title, Abstract, Text string
			Descriptors, Categories             []string
		}
		if err := lines.Decode(&line); err != nil {
			return err
		}
		lesson := rank.Lesson{
			ID: line.ID, Categories: rank.KnownCategories(line.Categories),
			Collection: number(&c.collections, name), Provider: number(&c.providers, line.Provider),
		}
		for role, text := range []string{reading.Title: line.Title, reading.Abstract: line.Abstract, reading.Body: line.Text} {
			if text != "" {
				lesson.Texts = append(lesson.Texts, reading.Text{Value: text, Role: reading.Role(role)})
			}
		}
		for _, uri := range line.Descriptors {
			if concept, found := c.scheme.Concept(uri); found && !concept.IsPlace() {
				lesson.Descriptors = append(lesson.Descriptors, int32(concept.Index()))
			}
		}
		c.lessons = append(c.lessons, lesson)
	}
	return nil
}
