package printable

import "testing"

func TestControlCharactersAreShownOneForOne(t *testing.T) {
	const text = "a\x1b[2J\tb\n\u009b\u202e玉\x7f"
	if got, want := Line(text), "a␛[2J b \ufffd\ufffd玉␡"; got != want {
		t.Errorf("Line gave %q, want %q", got, want)
	}
	if got, want := Block(text), "a␛[2J b\n\ufffd\ufffd玉␡"; got != want {
		t.Errorf("Block gave %q, want %q", got, want)
	}
}
