package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryCommandHasAnExampleThatUsesItsOwnFlags(t *testing.T) {
	root := newRootCommand(&app{})
	flagsIn := regexp.MustCompile(` --([a-z-]+)`)
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for line := range strings.Lines(cmd.Example) {
			_, args, _ := strings.Cut(line, "winnow ")
			args, _, _ = strings.Cut(args, "|")
			named, _, _ := root.Find(strings.Fields(args))
			for _, flag := range flagsIn.FindAllStringSubmatch(args, -1) {
				if named.Flag(flag[1]) == nil {
					t.Errorf("%s has no flag --%s, but an example says: %s", named.CommandPath(), flag[1], line)
				}
			}
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(root)
}

type panickingWriter struct{}

func (panickingWriter) Write([]byte) (int, error) { panic("a planted fault") }

func TestAPanicBecomesOneLineAndAReport(t *testing.T) {
	for _, variable := range []string{"TMPDIR", "TMP"} {
		t.Setenv(variable, t.TempDir())
	}
	var notes strings.Builder
	status := run(&app{out: panickingWriter{}, notes: &notes}, []string{"--version"})
	_, path, _ := strings.Cut(strings.TrimSpace(notes.String()), "details in ")
	report, err := os.ReadFile(path)
	if status != statusFailure || strings.Count(notes.String(), "\n") != 1 || err != nil || !strings.Contains(string(report), "a planted fault") {
		t.Errorf("status %d, notes %q, report %q, %v", status, notes.String(), report, err)
	}
}
