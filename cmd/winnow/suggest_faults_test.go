//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// indexedRecords writes records whose goats are all indexed as tourism.
func indexedRecords(t *testing.T, count int) string {
	t.Helper()
	var lines bytes.Buffer
	for i := range count {
		animal, term := []string{"goats", "sheep"}[i%2], []string{"tourism", "credit"}[i%2]
		fmt.Fprintf(&lines, `{"id": "r%d", "title": "Growth of %s on farm %[1]d", "descriptors": [%[3]q]}`+"\n", i, animal, term)
	}
	path := filepath.Join(t.TempDir(), "indexed.jsonl")
	if err := os.WriteFile(path, lines.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAStoppedOrFailedTrainingLeavesTheModelInUse(t *testing.T) {
	home := plotsHome{t, t.TempDir()}
	home.run("train", indexedRecords(t, 60))
	path := filepath.Join(home.dir, "models", "agrovoc.model")
	before, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}

	many := indexedRecords(t, 50_000)
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGINT} {
		train := home.command("train", many)
		notes, _ := train.StderrPipe()
		if err := train.Start(); err != nil {
			t.Fatal(err)
		}
		// The note about the starter comes just as the training begins.
		_, _ = bufio.NewReader(notes).ReadString('\n')
		_ = train.Process.Signal(signal)
		if err := train.Wait(); err == nil {
			t.Errorf("training went on after %v", signal)
		}
	}
	// A limit on the size of files stands in for a full disk.
	out, err := exec.Command("sh", "-c", `ulimit -f 2000; exec winnow train --home "$0" "$1"`, home.dir, indexedRecords(t, 200)).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "free some space") {
		t.Errorf("on a full disk: %v: %s", err, out)
	}

	after, _ := os.ReadFile(path)
	left, _ := os.ReadDir(filepath.Dir(path))
	if !bytes.Equal(before, after) || len(left) != 1 || !strings.Contains(home.run("suggest", "Growth of goats"), "tourism") {
		t.Errorf("the model changed, or its folder holds more: %v", left)
	}
}

func TestAClosedPipeEndsSuggestQuietly(t *testing.T) {
	suggest := plotsHome{t, t.TempDir()}.command("suggest", "--records", indexedRecords(t, 5000))
	var notes strings.Builder
	suggest.Stderr = &notes
	results, _ := suggest.StdoutPipe()
	if err := suggest.Start(); err != nil {
		t.Fatal(err)
	}
	first, _ := bufio.NewReader(results).ReadString('\n')
	results.Close()
	_ = suggest.Wait()
	if !strings.HasPrefix(first, "== r0") || notes.Len() > 0 {
		t.Errorf("the first line is %q, and the notes %q", first, notes.String())
	}
}

func TestCtrlCEndsACommandThatWaitsForInput(t *testing.T) {
	for _, command := range []string{"suggest", "lookup"} {
		waiting := plotsHome{t, t.TempDir()}.command(command, "-")
		input, _ := waiting.StdinPipe()
		if err := waiting.Start(); err != nil {
			t.Fatal(err)
		}
		// More than a pipe holds, so the write ends only once the command is reading.
		_, _ = input.Write(bytes.Repeat([]byte("a"), 1<<17))
		_ = waiting.Process.Signal(os.Interrupt)
		giveUp := time.AfterFunc(time.Minute, func() { _ = waiting.Process.Kill() })
		if _ = waiting.Wait(); waiting.ProcessState.ExitCode() != statusFailure {
			t.Errorf("%s ended with %v", command, waiting.ProcessState)
		}
		giveUp.Stop()
	}
}

func TestAUserWithNoHomeFolderIsToldHowToNameOne(t *testing.T) {
	suggest := exec.Command("winnow", "suggest", "Goats in Kenya")
	suggest.Env = []string{"PATH=" + os.Getenv("PATH")}
	if out, err := suggest.CombinedOutput(); err == nil || !strings.Contains(string(out), "--home or WINNOW_HOME") {
		t.Errorf("%v: %s", err, out)
	}
}
