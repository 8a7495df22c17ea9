package recordfile

import (
	"winnow/record/internal/corpus"
	"winnow/record/internal/format"
	"winnow/record/internal/jsonl"
	"winnow/record/internal/ris"
)

// tableFormats are tried in order, the least particular last.
var tableFormats = []format.Opener{corpus.OpenFolder, jsonl.Open, ris.Open, corpus.OpenTSV}
