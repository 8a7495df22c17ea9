package data

import (
	_ "embed"
	"unsafe"
)

//go:embed model.bin
var model string

// Model returns the default model, which must not be written to. It holds numbers only, and is
// rebuilt by suggest/internal/buildmodel.
func Model() []byte {
	// As a string it stays in the binary's read-only pages, where the garbage collector never looks.
	return unsafe.Slice(unsafe.StringData(model), len(model))
}
