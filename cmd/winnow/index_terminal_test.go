//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// A deskTerminal runs the real program in a pseudo-terminal that answers no query.
type deskTerminal struct {
	t   *testing.T
	cmd *exec.Cmd
	pty *os.File
	// ended is closed when the program has exited and all its output is on the screen.
	ended chan struct{}

	mutex  sync.Mutex
	screen *vt.Emulator
	raw    strings.Builder
}

// startDesk runs a shell command in folder, which also holds the home and the temporary files.
func startDesk(t *testing.T, folder, command string) *deskTerminal {
	t.Helper()
	cmd := exec.Command("sh", "-c", command)
	cmd.Dir = folder
	cmd.Env = []string{
		"PATH=" + os.Getenv("PATH"), "TERM=xterm-256color", "GORACE=atexit_sleep_ms=0",
		"WINNOW_HOME=" + filepath.Join(folder, "home"), "TMPDIR=" + folder,
	}
	master, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 80, Rows: 24})
	if err != nil {
		t.Fatal(err)
	}
	d := &deskTerminal{t: t, cmd: cmd, pty: master, ended: make(chan struct{}), screen: vt.NewEmulator(80, 24)}
	go func() { _, _ = io.Copy(io.Discard, d.screen) }()
	go func() {
		defer close(d.ended)
		_, _ = io.Copy(d, master)
		_ = cmd.Wait()
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		<-d.ended
		master.Close()
	})
	return d
}

func (d *deskTerminal) Write(output []byte) (int, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.raw.Write(output)
	return d.screen.Write(output)
}

func (d *deskTerminal) text() string {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.screen.String()
}

// press sends keys in one write, and waits until the screen shows the answer.
func (d *deskTerminal) press(keys, answer string) {
	d.t.Helper()
	if _, err := d.pty.WriteString(keys); err != nil {
		d.t.Fatal(err)
	}
	d.await(answer)
}

func (d *deskTerminal) await(text string) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); !strings.Contains(d.text(), text); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.t.Fatalf("the screen never showed %q:\n%s", text, d.text())
		}
	}
}

func (d *deskTerminal) awaitExit(status int) {
	d.t.Helper()
	select {
	case <-d.ended:
	case <-time.After(time.Minute):
		d.t.Fatalf("the program is still running:\n%s", d.text())
	}
	if got := d.cmd.ProcessState.ExitCode(); got != status {
		d.t.Fatalf("exit status %d, want %d:\n%s", got, status, d.text())
	}
}
