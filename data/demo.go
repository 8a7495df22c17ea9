package data

import _ "embed" // for go:embed

//go:embed demo.xml
var demo string

// Demo returns a dozen invented records as AGRIS AP XML, for trying the desk.
func Demo() []byte { return []byte(demo) }
