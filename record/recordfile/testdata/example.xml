<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:identifier>report-17</dc:identifier>
  <dc:title>Drought tolerance of maize in Kenya</dc:title>
  <dc:subject>drought</dc:subject>
</oai_dc:dc>
