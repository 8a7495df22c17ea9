package ordered

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// panicError carries a panic from a worker to the caller, who alone can recover from it.
type panicError struct{ report string }

func (e panicError) Error() string { return e.report }

func catching(run func() error) func() error {
	return func() (err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = panicError{fmt.Sprintf("%v\n%s", cause, debug.Stack())}
			}
		}()
		return run()
	}
}

func rethrow(err error) {
	if caught, ok := errors.AsType[panicError](err); ok {
		panic(caught)
	}
}
