package sample

// AgrisAP wraps the elements of one record.
func AgrisAP(elements string) string {
	return `<ags:resources xmlns:ags="http://purl.org/agmes/1.1/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
<ags:resource ags:ARN="KE2020000001">
` + elements + `
</ags:resource>
</ags:resources>
`
}

// Unindexed returns a file of one invented record, without terms, in each text format.
func Unindexed() map[string]string {
	return map[string]string{
		"AGRIS AP": AgrisAP("<dc:title>A trial</dc:title>"),
		"oai_dc": `<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
<dc:title>A trial</dc:title>
</oai_dc:dc>`,
		"qualified Dublin Core": `<records xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<record><dc:title>A trial</dc:title><dcterms:issued xsi:type="dcterms:W3CDTF">2020</dcterms:issued></record>
</records>`,
		"MARCXML": `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 a 4500</leader>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">A trial</subfield></datafield>
</record>`,
		"ISO 2709":                 "00050nam a2200037 a 4500245001200000\x1e00\x1faA trial\x1e\x1d",
		"DSpace":                   "id,dc.title,dc.subject,dc.coverage.spatial\n1,A trial,,\n",
		"CGSpace":                  "id,dc.title,dcterms.subject,cg.coverage.country,cg.coverage.iso3166-alpha2,dcterms.language\n1,A trial,,,,\n",
		"sheet":                    "Title,Year\nA trial,2020\n",
		"sheet with keywords":      "Title,Keywords\nA trial,tillage; hoes\n",
		"sheet with names and URI": "Title,Descriptor URIs,Country names\nA trial,,\n",
		"RIS":                      "TY  - JOUR\nTI  - A trial\nER  - \n",
		"JSON Lines":               `{"id": "1", "title": "A trial"}` + "\n",
	}
}
