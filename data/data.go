// Package data holds what winnow knows without loading anything: the starter
// descriptors, the subject categories, the ISO lists and the default model.
//
// Each table is a file embedded in the binary and parsed only when it is asked
// for, so a command pays for what it uses.
//
// This package is winnow's own, and no part of its stable Go API.
package data
