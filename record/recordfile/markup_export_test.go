package recordfile

// MarkupFormats lets the fuzz targets work in memory and on one goroutine.
var MarkupFormats = markupFormats
