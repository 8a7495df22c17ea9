package recordfile

import "winnow/record/internal/format"

// markupFormats are tried first: their first bytes leave no doubt.
var markupFormats = []format.Opener{}
