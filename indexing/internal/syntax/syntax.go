// Package syntax checks the form of values that need no vocabulary: dates, coordinates, standard
// numbers and class marks.
package syntax

import "fmt"

// A Fault says what is wrong with a value.
type Fault struct {
	Reason string
	// Likely is the value that was probably meant, if one stands out.
	Likely string
}

// A Check returns nil for a well-formed value.
type Check func(value string) *Fault

func faultf(format string, args ...any) *Fault { return &Fault{Reason: fmt.Sprintf(format, args...)} }

// orLikely adds the first candidate that passes check.
func (f *Fault) orLikely(passes func(string) bool, candidates ...string) *Fault {
	for _, candidate := range candidates {
		if passes(candidate) {
			f.Likely = candidate
			break
		}
	}
	return f
}
