package langid

import (
	"slices"
	"strings"
	"testing"
)

func best(guesses []Guess) string {
	if len(guesses) == 0 {
		return ""
	}
	return guesses[0].Lang
}

var titles = [][2]string{
	{"en", "Mulching keeps Solanum tuberosum L. cooler on steep terraces"},
	{"en", "Goat keepers of São José dos Campos and their markets"},
	{"fr", "Le paillage des terrasses limite-t-il le ruissellement ?"},
	{"es", "Crianza de cuyes (Cavia porcellus) en comunidades altoandinas"},
	{"es", "Produccion y comercializacion del aguacate"},
	{"pt", "Criação de tambaqui em viveiros escavados"},
	{"de", "Zwischenfrüchte mindern die Auswaschung auf Sandböden"},
	{"it", "Potatura meccanica degli oliveti collinari"},
	{"nl", "Groenbemesters beperken de uitspoeling op zandgrond"},
	{"ca", "Els ramats de muntanya i la qualitat dels formatges"},
	{"ro", "Cercetări privind păstrarea merelor în depozite"},
	{"sv", "Fånggrödor minskar läckaget från lätta jordar"},
	{"da", "Efterafgrøder mindsker udvaskningen af kvælstof"},
	{"no", "Fangvekster reduserer tapet av nitrogen etter høsting"},
	{"fi", "Kerääjäkasvit vähentävät typen huuhtoutumista"},
	{"et", "Vahekultuuride mõju lämmastiku leostumisele"},
	{"lv", "Starpkultūru ietekme uz slāpekļa izskalošanos"},
	{"lt", "Tarpinių pasėlių įtaka azoto išplovimui"},
	{"pl", "Międzyplony ograniczają wymywanie azotu z gleb lekkich"},
	{"cs", "Meziplodiny snižují vyplavování dusíku z lehkých půd"},
	{"sk", "Medziplodiny znižujú vyplavovanie dusíka z ľahkých pôd"},
	{"sl", "Vpliv dosevkov na izpiranje dušika iz lahkih tal"},
	{"hr", "Utjecaj međuusjeva na ispiranje dušika iz tla"},
	{"sr", "Uticaj međuuseva na ispiranje azota iz zemljišta"},
	{"sr", "Утицај међуусева на испирање азота из земљишта"},
	{"hu", "A takarónövények csökkentik a nitrogén kimosódását"},
	{"tr", "Örtü bitkilerinin azot yıkanmasına etkisi"},
	{"az", "Örtük bitkilərinin azot itkisinə təsiri"},
	{"id", "Tanaman penutup mengurangi pencucian nitrogen"},
	{"vi", "Cây che phủ làm giảm rửa trôi đạm"},
	{"sw", "Ufugaji wa sungura kwa wakulima wadogo"},
	{"ru", "Зимовка Apis mellifera в неотапливаемых помещениях"},
	{"ru", "Vliyanie sideratov na plodorodie legkikh pochv"},
	{"uk", "Зимівля бджолиних сімей у неопалюваних приміщеннях"},
	{"be", "Зімоўка пчаліных сем'яў у халодных памяшканнях"},
	{"bg", "Зимуване на пчелните семейства в неотопляеми помещения"},
	{"mk", "Презимување на пчелните семејства во ладни простории"},
	{"kk", "Бал араларын қыстату ерекшеліктері"},
	{"el", "Η διαχείμαση των μελισσών"},
	{"ar", "تشتية طوائف النحل في المناطق الجبلية"},
	{"fa", "زمستان گذرانی زنبور عسل در مناطق کوهستانی"},
	{"hi", "पहाड़ी क्षेत्रों में मधुमक्खी पालन की समस्याएं"},
	{"he", "גידול דבורים באזורים הרריים"},
	{"zh", "山区蜜蜂 Apis cerana 越冬技术"},
	{"ja", "山間地域における蜜蜂越冬技術"},
	{"ko", "산간 지역의 꿀벌 월동"},
	{"th", "การเลี้ยงผึ้งบนพื้นที่สูง"},
	{"ka", "მეფუტკრეობა მთიან რეგიონებში"},
	{"hy", "Մեղվաբուծությունը լեռներում"},
}

func TestBareTitlesAreToldApartAlsoInCapitals(t *testing.T) {
	for _, title := range titles {
		for _, text := range []string{title[1], strings.ToUpper(title[1])} {
			if got := Detect(text); best(got) != title[0] {
				t.Errorf("%q gave %v, want %s", text, got, title[0])
			}
		}
		if !Knows(title[0]) {
			t.Errorf("%s is not known", title[0])
		}
	}
}

func TestNothingIsSaidWithoutEvidence(t *testing.T) {
	for _, text := range []string{"", "2019 (3)", "Aspergillus niger", "Triticum aestivum L.", "pH", "<p></p>", "α β", "\xff\xfe"} {
		if got := Detect(text); got != nil {
			t.Errorf("%q gave %v", text, got)
		}
	}
	if Knows("gl") || Knows("la") || Knows("") {
		t.Error("a language that is never answered is known")
	}
}

func TestMarkupAndDecomposedAccentsDoNotMislead(t *testing.T) {
	for text, want := range map[string]string{
		`<span style="font-weight: bold; text-align: left">Riego del maíz</span>`: "es",
		"Criac\u0327a\u0303o de gado":                   "pt",
		"Uptake of β-carotene and α-tocopherol by hens": "en",
	} {
		if got := Detect(text); best(got) != want {
			t.Errorf("%q gave %v, want %s", text, got, want)
		}
	}
}

func TestALongTextIsJudgedPastItsFrontMatter(t *testing.T) {
	text := strings.Repeat("All rights in this book are reserved by the publisher. ", 10) +
		strings.Repeat("Les troupeaux descendent vers le fleuve à la fin de la saison sèche. ", 300)
	if got := Detect(text); best(got) != "fr" {
		t.Errorf("got %v", got)
	}
}

func TestDetectAmongSettlesDoubtButNotAgainstTheEvidence(t *testing.T) {
	const shared = "Agricultura familiar"
	for _, language := range []string{"es", "pt"} {
		if got := DetectAmong(shared, []string{"eng", language}); best(got) != language {
			t.Errorf("among en and %s: %v", language, got)
		}
	}
	for _, text := range []string{"Die Wirkung von Zwischenfrüchten auf den Ertrag", "山区蜜蜂越冬"} {
		if got := DetectAmong(text, []string{"en", "fr"}); got != nil {
			t.Errorf("%q gave %v", text, got)
		}
	}
}

func TestARecordIsInItsOriginalLanguage(t *testing.T) {
	const (
		english = "The herds move down to the river at the end of the dry season"
		french  = "Les troupeaux descendent vers le fleuve à la fin de la saison sèche"
		spanish = "Los rebaños bajan al río al final de la estación seca"
	)
	for name, c := range map[string]struct {
		titles, abstracts []string
		want              string
	}{
		"all English":              {[]string{english}, []string{english}, "en"},
		"translated abstract":      {[]string{french}, []string{english}, "fr"},
		"translated title":         {[]string{english}, []string{french}, "fr"},
		"parallel titles":          {[]string{english, spanish}, []string{english}, "es"},
		"title before abstract":    {[]string{spanish}, []string{french}, "es"},
		"one of several abstracts": {[]string{english}, []string{english, french}, "en"},
		"title says nothing":       {[]string{"Bos indicus"}, []string{spanish}, "es"},
		"nothing says anything":    {[]string{"Bos indicus"}, nil, ""},
	} {
		if got := ofRecord(c.titles, c.abstracts); best(got) != c.want {
			t.Errorf("%s: got %v, want %q", name, got, c.want)
		}
	}
}

func ofRecord(titles, abstracts []string) []Guess {
	weighAll := func(texts []string) (parts []Weighing) {
		for _, text := range texts {
			parts = append(parts, Weigh(text))
		}
		return parts
	}
	return OfParts(weighAll(titles), weighAll(abstracts))
}

func FuzzDetect(f *testing.F) {
	f.Add("Riego <i>del</i> maíz &amp; http://x.y/z пшеница\xcc 水稻")
	f.Fuzz(func(t *testing.T, text string) {
		guesses := slices.Concat(Detect(text), ofRecord([]string{text}, []string{text[len(text)/2:]}))
		for _, g := range guesses {
			if !Knows(g.Lang) || !(g.Score > 0 && g.Score <= 1) {
				t.Fatalf("%q gave %v", text, guesses)
			}
		}
	})
}

func BenchmarkOfRecord(b *testing.B) {
	title := []string{"Mulching keeps potato tubers cooler on steep terraces in the eastern highlands"}
	abstract := []string{strings.Repeat("Mulched plots held more water through the dry spell and gave heavier tubers than the bare plots that lay nearby. ", 10)}
	for b.Loop() {
		ofRecord(title, abstract)
	}
}
