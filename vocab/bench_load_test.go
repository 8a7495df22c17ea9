package vocab_test

import (
	"testing"
)

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		loadAgrovoc(b)
	}
}
