package recordfile

import (
	"winnow/record/internal/agrisap"
	"winnow/record/internal/dublincore"
	"winnow/record/internal/format"
	"winnow/record/internal/marc"
	"winnow/record/internal/xmlfile"
)

// markupFormats are tried first: their first bytes leave no doubt.
var markupFormats = []format.Opener{marc.OpenBinary, openXML}

func openXML(source *format.Source) (format.Format, error) {
	return xmlfile.Open(source, map[xmlfile.Kind]xmlfile.NewDialect{
		xmlfile.AgrisAP:    agrisap.New,
		xmlfile.DublinCore: dublincore.New,
		xmlfile.MARC:       marc.NewXML,
	})
}
