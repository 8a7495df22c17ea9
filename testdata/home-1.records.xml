<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented, model-written records for trying winnow. None of these studies exists, and their findings are made up. -->
<ags:resources xmlns:ags="http://purl.org/agmes/1.1/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:agls="http://www.naa.gov.au/recordkeeping/gov_online/agls/1.2" xmlns:dcterms="http://purl.org/dc/terms/">
  <ags:resource ags:ARN="XX2026000001">
    <dc:title xml:lang="en">Drought tolerance of maize varieties grown by smallholders in Kenya</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2021</dcterms:dateIssued>
    </dc:date>
    <dc:subject>
      <ags:subjectThesaurus scheme="ags:AGROVOC" xml:lang="en">cassava</ags:subjectThesaurus>
    </dc:subject>
    <dc:description>
      <dcterms:abstract xml:lang="en">Twelve corn hybrids and four landraces were compared on 86 farms in eastern Kenya from 2015 to 2019. In dry seasons the drought-tolerant varieties gave a fifth more grain, with no loss of crop yield in wet ones. Smallholders ranked early maturity above yield, and named the price of seed as the main obstacle to adoption. Plant breeding for drought tolerance should go together with better seed supply.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000002">
    <dc:title xml:lang="en">Mastitis and milk yield in dairy cows on small farms in the Ethiopian highlands</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2019</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="en">Milk samples from 412 dairy cows were cultured for bacteria. One cow in three had subclinical mastitis, most often caused by Staphylococcus aureus, and infected cows gave less milk. Resistance to antibiotics was common. Hand washing and milking infected animals last were the cheapest measures of disease control.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000003">
    <dc:title xml:lang="en">Biological control of the brown planthopper in irrigated rice in Viet Nam</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2022</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="en">Flowering plants were sown on the bunds of 24 rice fields in the Mekong Delta. Parasitoids and predators of Nilaparvata lugens doubled, and farmers sprayed insecticides half as often without losing yield. Strips of flowers are a cheap addition to integrated pest management.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000004">
    <dc:title xml:lang="en">Cover crops, soil erosion and soil organic matter under corn in southern Brazil</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2018</dcterms:dateIssued>
    </dc:date>
    <dc:subject>
      <ags:subjectClassification scheme="ags:ASC">P36</ags:subjectClassification>
      <ags:subjectThesaurus scheme="ags:AGROVOC" xml:lang="en">cover crops</ags:subjectThesaurus>
      <ags:subjectThesaurus scheme="ags:AGROVOC" xml:lang="en">corn</ags:subjectThesaurus>
      <ags:subjectThesaurus scheme="ags:AGROVOC" xml:lang="en">soil errosion</ags:subjectThesaurus>
      <ags:subjectThesaurus scheme="ags:AGROVOC" xml:lang="en">Brazil</ags:subjectThesaurus>
    </dc:subject>
    <dc:description>
      <dcterms:abstract xml:lang="en">Runoff and soil loss were measured on sloping plots between 2009 and 2016. Zero tillage with cover crops of oats and vetch cut soil erosion by four fifths and raised soil organic matter in the top ten centimetres. Nitrogen fertilizers could be reduced after the vetch.</dcterms:abstract>
    </dc:description>
    <dc:language scheme="ags:ISO639-1">en</dc:language>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000005">
    <dc:title xml:lang="fr">Effet du compost sur la fertilité du sol et le rendement du sorgho au Burkina Faso</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2020</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="fr">Un essai de quatre ans a comparé le compost, le fumier et les engrais minéraux sur des sols dégradés du plateau central. Le compost a amélioré la fertilité du sol et la rétention d'eau, et le rendement du sorgho a augmenté d'un tiers. Le manque de main-d'œuvre reste le principal frein pour les petits exploitants.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000006">
    <dc:title xml:lang="en">Fish meal replaced by insect larvae in feeds for Nile tilapia in Bangladesh</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2023</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="en">Oreochromis niloticus fingerlings were reared for twelve weeks in ponds on diets in which black soldier fly larvae replaced up to all of the fish meal. Growth and feed conversion were unchanged up to half replacement, and feed costs fell. Insect meal could make small-scale aquaculture more profitable.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000007">
    <dc:title xml:lang="es">La roya del cafeto y el manejo de la sombra en fincas de Colombia</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2017</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="es">Se evaluó la incidencia de Hemileia vastatrix en 60 fincas de café con distintos niveles de sombra. Las variedades resistentes y la poda de los árboles redujeron la enfermedad más que los fungicidas. La agroforestería bien manejada mantuvo el rendimiento y la calidad del grano.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000008">
    <dc:title xml:lang="en">Land tenure, women's rights and access to credit in northern Ghana</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2016</dcterms:dateIssued>
    </dc:date>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000009">
    <dc:title xml:lang="en">Deforestation and carbon stocks in the mangroves of Indonesia, 2000-2020</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2022</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="en">Remote sensing and 140 field plots were used to map the loss of mangroves in Sumatra and Kalimantan. Shrimp ponds and oil palm plantations caused most of the deforestation. Where villages held rights to community forestry, forest cover was stable and carbon sequestration continued, which matters for climate change mitigation.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000010">
    <dc:title xml:lang="ru">Урожайность и качество зерна яровой пшеницы при внесении азотных удобрений в Казахстане</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2019</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="ru">В полевых опытах на чернозёмах изучали дозы и сроки внесения азотных удобрений. Урожайность яровой пшеницы выросла на четверть, а содержание белка в зерне повысилось. В засушливые годы лучший результат дал севооборот с горохом.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000011">
    <dc:title xml:lang="en">Aflatoxins in stored groundnuts: food safety, prices and trade in Malawi and Zambia</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2021</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="en">Peanuts from 300 markets and farm stores were tested for aflatoxins. Contamination rose with moisture and time in storage, and a quarter of the lots exceeded the limit for exports. Solar drying and hermetic bags reduced postharvest losses, but traders paid no premium for safe food.</dcterms:abstract>
    </dc:description>
  </ags:resource>
  <ags:resource ags:ARN="XX2026000012">
    <dc:title xml:lang="zh">滴灌对中国新疆棉花产量和水分利用效率的影响</dc:title>
    <dc:creator>
      <ags:creatorCorporate>Invented sample record</ags:creatorCorporate>
    </dc:creator>
    <dc:date>
      <dcterms:dateIssued>2020</dcterms:dateIssued>
    </dc:date>
    <dc:description>
      <dcterms:abstract xml:lang="zh">在新疆进行了三年田间试验，比较滴灌与沟灌。滴灌节约了三成灌溉用水，棉花产量和水分利用效率均有提高，但土壤盐分在湿润区边缘积累，需要定期淋洗。</dcterms:abstract>
    </dc:description>
  </ags:resource>
</ags:resources>
