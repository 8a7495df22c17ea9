//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"winnow/internal/refdata"
)

// BenchmarkCommands times whole runs of the stripped binary, from start to exit, on real abstracts
// with all of AGROVOC.
func BenchmarkCommands(b *testing.B) {
	dir := b.TempDir()
	binary, home := filepath.Join(dir, "winnow"), filepath.Join(dir, "home")
	build := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, ".")
	if out, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	// A child's peak memory starts from its parent's, so it is asked of a small parent: time(1).
	timer := refdata.Tool(b, "time")
	winnow := func(b *testing.B, env string, args ...string) {
		b.Helper()
		peak := filepath.Join(dir, "peak")
		cmd := exec.Command(timer, append([]string{"-f", "%M", "-o", peak, binary}, args...)...)
		cmd.Env = append(os.Environ(), "WINNOW_HOME="+home, env)
		if err := cmd.Run(); err != nil {
			b.Fatalf("winnow %.40q: %v", args, err)
		}
		var kilobytes float64
		text, _ := os.ReadFile(peak)
		_, _ = fmt.Sscan(string(text), &kilobytes)
		b.ReportMetric(kilobytes/1024, "peak-MB")
	}
	const allCores = "GOMAXPROCS="
	winnow(b, allCores, "vocab", "load", "agrovoc", refdata.Path(b, "vocab/agrovoc-2025.nt.gz"))

	var abstracts []byte
	for _, name := range []string{"gold/agris-en.train.jsonl", "gold/cgiar.train.jsonl"} {
		lines, err := os.ReadFile(refdata.Path(b, name))
		if err != nil {
			b.Fatal(err)
		}
		abstracts = append(abstracts, lines...)
	}
	var first struct{ Title, Abstract string }
	if err := json.NewDecoder(bytes.NewReader(abstracts)).Decode(&first); err != nil {
		b.Fatal(err)
	}

	for _, c := range []struct {
		name string
		args []string
	}{
		{"version", []string{"--version"}},
		{"suggest", []string{"suggest", "--title", first.Title, "--abstract", first.Abstract}},
		{"lookup", []string{"lookup", "corn"}},
		{"lookup-misspelt", []string{"lookup", "maizze"}},
	} {
		winnow(b, allCores, c.args...)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				winnow(b, allCores, c.args...)
			}
		})
	}
	b.Run("first-start", func(b *testing.B) {
		for b.Loop() {
			winnow(b, allCores, "suggest", "--home", b.TempDir(), first.Title)
		}
		info, _ := os.Stat(binary)
		b.ReportMetric(float64(info.Size())/(1<<20), "binary-MB")
	})

	for _, c := range []struct{ copies, cores int }{{1, 1}, {8, 1}, {8, 2}} {
		path, records := filepath.Join(dir, "batch.jsonl"), c.copies*bytes.Count(abstracts, []byte("\n"))
		if err := os.WriteFile(path, bytes.Repeat(abstracts, c.copies), 0o666); err != nil {
			b.Fatal(err)
		}
		b.Run(fmt.Sprintf("batch/records=%d/cores=%d", records, c.cores), func(b *testing.B) {
			for b.Loop() {
				winnow(b, fmt.Sprint("GOMAXPROCS=", c.cores), "suggest", "--records", path, "--format", "jsonl")
			}
			b.ReportMetric(float64(b.N*records)/b.Elapsed().Seconds(), "records/s")
		})
	}
}
