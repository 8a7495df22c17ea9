package recordfile

import (
	"winnow/record/internal/corpus"
	"winnow/record/internal/format"
	"winnow/record/internal/jsonl"
	"winnow/record/internal/ris"
	"winnow/record/internal/table"
)

// tableFormats are tried in order, the least particular last.
var tableFormats = []format.Opener{corpus.OpenFolder, table.OpenWorkbook, jsonl.Open, ris.Open, corpus.OpenTSV, table.OpenText}
