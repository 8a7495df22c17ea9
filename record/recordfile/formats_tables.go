package recordfile

import "winnow/record/internal/format"

// tableFormats are tried in order, the least particular last.
var tableFormats = []format.Opener{}
