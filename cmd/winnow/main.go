// Command winnow proposes AGROVOC descriptors, AGRIS Subject Categories, countries and languages
// for bibliographic records, and lets an indexer accept them.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
)

const (
	statusDone    = 0
	statusNothing = 1 // nothing was found, or check found errors
	statusFailure = 2
)

// nothingError ends a command with statusNothing. Its text, if any, goes to standard error.
type nothingError string

func (e nothingError) Error() string { return string(e) }

func main() {
	// Vocabularies are mapped, so the heap is tiny and the collector would run every few megabytes.
	// This raises its goal, and takes no memory as it is never touched.
	headroom := make([]byte, 12<<20)
	status := run(&app{in: os.Stdin, out: os.Stdout, notes: os.Stderr}, os.Args[1:])
	runtime.KeepAlive(headroom)
	os.Exit(status)
}

func run(a *app, args []string) (status int) {
	defer func() {
		if cause := recover(); cause != nil {
			a.reportBug(cause, debug.Stack())
			status = statusFailure
		}
	}()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal asks for a tidy stop; a second one ends the process at once.
	context.AfterFunc(ctx, stop)

	root := newRootCommand(a)
	root.SetArgs(args)
	return a.status(root.ExecuteContext(ctx))
}

func (a *app) status(err error) int {
	nothing, isNothing := errors.AsType[nothingError](err)
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE):
		return statusDone
	case isNothing:
		if nothing != "" {
			a.notef("%s", nothing)
		}
		return statusNothing
	case errors.Is(err, context.Canceled):
		a.notef("winnow: interrupted; no file was left half-written")
	default:
		a.notef("winnow: %v", err)
	}
	return statusFailure
}

func (a *app) reportBug(cause any, stack []byte) {
	report, err := os.CreateTemp("", "winnow-bug-*.txt")
	if err != nil {
		a.notef("winnow: internal error: %v", cause)
		return
	}
	defer report.Close()
	fmt.Fprintf(report, "winnow %s\n%v\n%s", version(), cause, stack)
	a.notef("winnow: internal error; please report it with the details in %s", report.Name())
}
