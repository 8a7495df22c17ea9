// Package annif speaks the REST API of Annif under /v1. Each scheme is a project.
package annif

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"winnow/api/internal/core"
	"winnow/indexing/decisions"
	"winnow/internal/langcode"
	"winnow/record"
	"winnow/suggest"
	"winnow/vocab"
)

const (
	mostDocuments = 32
	defaultLimit  = 10
)

type dialect struct{ *core.Server }

// Mount adds the routes.
func Mount(server *core.Server) {
	d := dialect{server}
	for pattern, handler := range map[string]core.Handler{
		"GET /v1":                                   d.info,
		"GET /v1/vocabs":                            listVocabs,
		"GET /v1/projects":                          listProjects,
		"GET /v1/projects/{project}":                showProject,
		"POST /v1/projects/{project}/suggest":       suggestOne,
		"POST /v1/projects/{project}/suggest-batch": suggestBatch,
		"POST /v1/projects/{project}/learn":         d.learn,
		"POST /v1/detect-language":                  detectLanguage,
	} {
		server.Handle(pattern, handler, (*core.Problem).Write)
	}
}

func (d dialect) info(w http.ResponseWriter, _ *http.Request, _ *core.Snapshot) error {
	return core.WriteJSON(w, map[string]string{"title": "Annif REST API, served by winnow", "version": d.Version})
}

type vocabulary struct {
	ID        string   `json:"vocab_id"`
	Languages []string `json:"languages"`
	Size      int      `json:"size"`
	Loaded    bool     `json:"loaded"`
}

func vocabularyOf(scheme *vocab.Scheme) vocabulary {
	return vocabulary{scheme.ID(), core.Languages(scheme), scheme.Size(), true}
}

func listVocabs(w http.ResponseWriter, _ *http.Request, s *core.Snapshot) error {
	var list []vocabulary
	for _, scheme := range s.Library.Schemes() {
		list = append(list, vocabularyOf(scheme))
	}
	return core.WriteJSON(w, map[string][]vocabulary{"vocabs": list})
}

// A project is a scheme with the language of its labels. The language of a text is always detected.
type project struct {
	*core.Snapshot
	id, lang string
	scheme   *vocab.Scheme
}

func projectOf(r *http.Request, s *core.Snapshot) (project, error) {
	id := r.PathValue("project")
	scheme, lang, ok := s.SchemeIn(id)
	if !ok {
		problem := core.Problemf(http.StatusNotFound, "Project '%s' not found: see /v1/projects", id)
		problem.Title = "Project not found"
		return project{}, problem
	}
	if lang == "" {
		lang = core.DefaultLanguage(scheme)
	}
	return project{s, id, lang, scheme}, nil
}

type description struct {
	ID            string            `json:"project_id"`
	Name          string            `json:"name"`
	Language      string            `json:"language"`
	Backend       map[string]string `json:"backend"`
	Vocab         vocabulary        `json:"vocab"`
	VocabLanguage string            `json:"vocab_language"`
	IsTrained     bool              `json:"is_trained"`
	Modified      *time.Time        `json:"modification_time"`
}

func (p project) describe() description {
	d := description{p.id, p.scheme.Title(), p.lang, map[string]string{"backend_id": "winnow"}, vocabularyOf(p.scheme), p.lang, true, nil}
	if latest := slices.MaxFunc([]time.Time{p.scheme.Loaded(), p.Suggester.Trained()}, time.Time.Compare).UTC(); !latest.IsZero() {
		d.Modified = &latest
	}
	return d
}

func listProjects(w http.ResponseWriter, _ *http.Request, s *core.Snapshot) error {
	var list []description
	for _, scheme := range s.Library.Schemes() {
		list = append(list, project{s, scheme.ID(), core.DefaultLanguage(scheme), scheme}.describe())
	}
	return core.WriteJSON(w, map[string][]description{"projects": list})
}

func showProject(w http.ResponseWriter, r *http.Request, s *core.Snapshot) error {
	p, err := projectOf(r, s)
	if err != nil {
		return err
	}
	return core.WriteJSON(w, p.describe())
}

func (p project) options(values url.Values) (opts suggest.Options, err error) {
	if opts.Limit, err = core.Number(values, "limit", 1, defaultLimit); err != nil {
		return opts, err
	}
	opts.Limit = min(opts.Limit, core.MostResults)
	if text := values.Get("threshold"); text != "" {
		opts.Threshold, err = strconv.ParseFloat(text, 64)
		if inRange := opts.Threshold >= 0 && opts.Threshold <= 1; err != nil || !inRange {
			return opts, core.BadRequestf("threshold must be a number from 0 to 1")
		}
	}
	opts.LabelLang = p.lang
	if tag := values.Get("language"); tag != "" {
		var held bool
		if opts.LabelLang, held = core.LabelLanguage(p.scheme, tag); !held {
			return opts, core.BadRequestf("language %q not supported by vocabulary: use one of %s", tag, strings.Join(core.Languages(p.scheme), ", "))
		}
	}
	return opts, nil
}

type result struct {
	URI      string  `json:"uri"`
	Label    string  `json:"label"`
	Notation *string `json:"notation"`
	Score    float64 `json:"score"`
}

func (p project) suggest(text string, opts suggest.Options) ([]result, error) {
	found, err := p.SuggestFrom(p.scheme, suggest.Document{Body: text}, opts)
	results := make([]result, len(found))
	for i, one := range found {
		results[i] = result{URI: one.URI, Label: one.Label, Score: one.Score}
		if one.Notation != "" {
			results[i].Notation = &found[i].Notation
		}
	}
	return results, err
}

func suggestOne(w http.ResponseWriter, r *http.Request, s *core.Snapshot) error {
	p, err := projectOf(r, s)
	if err != nil {
		return err
	}
	form, err := core.Form(r)
	if err != nil {
		return err
	}
	if !form.Has("text") {
		return core.BadRequestf("'text' is a required property: send it as a form field")
	}
	opts, err := p.options(form)
	if err != nil {
		return err
	}
	results, err := p.suggest(form.Get("text"), opts)
	if err != nil {
		return err
	}
	return core.WriteJSON(w, map[string][]result{"results": results})
}

type document struct {
	ID       *string `json:"document_id"`
	Text     *string `json:"text"`
	Subjects []struct {
		URI   string `json:"uri"`
		Label string `json:"label"`
	} `json:"subjects"`
}

func requireTexts(documents []document) error {
	if i := slices.IndexFunc(documents, func(d document) bool { return d.Text == nil }); i >= 0 {
		return core.BadRequestf("'text' is a required property, and document %d has none", i+1)
	}
	return nil
}

func suggestBatch(w http.ResponseWriter, r *http.Request, s *core.Snapshot) error {
	p, err := projectOf(r, s)
	if err != nil {
		return err
	}
	opts, err := p.options(core.Query(r))
	if err != nil {
		return err
	}
	batch, err := core.ReadJSON[struct {
		Documents []document `json:"documents"`
	}](r)
	switch {
	case err != nil:
		return err
	case batch.Documents == nil:
		return core.BadRequestf("'documents' is a required property")
	case len(batch.Documents) > mostDocuments:
		return core.BadRequestf("too many items - 'documents': send at most %d at a time", mostDocuments)
	}
	if err := requireTexts(batch.Documents); err != nil {
		return err
	}
	answers := make([]struct {
		ID      *string  `json:"document_id"`
		Results []result `json:"results"`
	}, len(batch.Documents))
	for i, doc := range batch.Documents {
		answers[i].ID = doc.ID
		if answers[i].Results, err = p.suggest(*doc.Text, opts); err != nil {
			return err
		}
	}
	return core.WriteJSON(w, answers)
}

func (d dialect) learn(w http.ResponseWriter, r *http.Request, s *core.Snapshot) error {
	p, err := projectOf(r, s)
	if err != nil {
		return err
	}
	if refusal := d.Ledger.Admit(r); refusal != nil {
		return core.Problemf(http.StatusForbidden, "%s", refusal.Detail) // Annif's clients know no 401
	}
	documents, err := core.ReadJSON[[]document](r)
	if err != nil {
		return err
	}
	if len(documents) > d.MaxBatch {
		return d.TooMany("documents")
	}
	if err := requireTexts(documents); err != nil {
		return err
	}
	all := make([]decisions.Judged, len(documents))
	for i, doc := range documents {
		if all[i], err = p.judged(doc); err != nil {
			return core.BadRequestf("document %d: %v", i+1, err)
		}
	}
	for _, judged := range all {
		if err := d.Ledger.Record(r.Context(), judged); err != nil {
			return err
		}
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}

func (p project) judged(doc document) (decisions.Judged, error) {
	judged := decisions.Judged{Document: suggest.Document{Body: *doc.Text}}
	if doc.Subjects == nil {
		return judged, core.BadRequestf("'subjects' is a required property")
	}
	for _, subject := range doc.Subjects {
		// An unknown URI is kept: a fuller or later version of the scheme may have it.
		decision := decisions.Decision{Field: record.Descriptor, Scheme: p.scheme.ID(), URI: subject.URI, Verdict: decisions.Accepted}
		if concept, ok := p.scheme.Concept(subject.URI); ok {
			decision = core.DecisionOn(concept, decisions.Accepted)
		} else if subject.URI == "" {
			named := p.scheme.Exact(subject.Label, p.lang)
			if len(named) == 0 {
				return judged, core.BadRequestf("a subject needs a uri, or a label that %s has", p.scheme.ID())
			}
			decision = core.DecisionOn(named[0].Concept, decisions.Accepted)
		}
		judged.Decisions = append(judged.Decisions, decision)
	}
	return judged, nil
}

func detectLanguage(w http.ResponseWriter, r *http.Request, s *core.Snapshot) error {
	asked, err := core.ReadJSON[struct {
		Text      *string  `json:"text"`
		Languages []string `json:"languages"`
	}](r)
	if err != nil {
		return err
	}
	if asked.Text == nil || len(asked.Languages) == 0 {
		return core.BadRequestf("'text' and a list of 'languages' to choose from are required")
	}
	type guess struct {
		Language string  `json:"language"`
		Score    float64 `json:"score"`
	}
	var bases []string
	var guesses []guess
	for _, tag := range asked.Languages {
		base := langcode.Base(tag)
		if base == "" {
			return core.BadRequestf("%q is not a language: use a code such as en or fr", tag)
		}
		if !slices.Contains(bases, base) {
			bases, guesses = append(bases, base), append(guesses, guess{Language: tag})
		}
	}
	for _, found := range s.Suggester.DetectLanguage(*asked.Text, bases) {
		if i := slices.Index(bases, found.Notation); i >= 0 {
			guesses[i].Score = found.Score
		}
	}
	slices.SortStableFunc(guesses, func(a, b guess) int { return cmp.Compare(b.Score, a.Score) })
	return core.WriteJSON(w, map[string][]guess{"results": guesses})
}
