package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"winnow/internal/rdf"
	"winnow/internal/thesaurus"
)

// graph gathers the statements that matter. They come in any order, so nothing
// can be judged until the last: whether a node is a concept, or what the text
// of a label node is. It keeps them compactly, as a dump has millions.
type graph struct {
	*reading
	ids      map[string]nodeID
	nodes    []node
	facts    [][]fact // in blocks, so that growing copies nothing
	texts    strings.Builder
	document int // blank nodes of different documents are distinct
	unused   int
	unwanted int

	// Most dumps keep the statements about a subject together.
	lastSubject []byte
	lastID      nodeID
}

// nodeID is an index into graph.nodes. The zero nodeID is no node.
type nodeID uint32

type node struct {
	uri    string
	traits traits
}

// fact is a statement whose object is a node, or else text.
type fact struct {
	subject, object nodeID
	meaning         *meaning
	language        *tagged
	text            string
}

func newGraph(r *reading) *graph {
	return &graph{reading: r, ids: map[string]nodeID{}, nodes: make([]node, 1)}
}

func (g *graph) read(doc document) error {
	text, err := doc.rdfText(g.opts.Encoding)
	if err != nil {
		return err
	}
	g.document++
	properties := properties()
	err = rdf.Read(text, rdf.Syntax(doc.format), rdf.Options{Base: relativeBase, RepairIRIs: true}, func(s *rdf.Statement) {
		if m := properties[string(s.Predicate.Value)]; m == nil || !g.take(m, s) {
			g.unused++
		}
	})
	syntax, ok := errors.AsType[*rdf.SyntaxError](err)
	switch {
	case !ok:
		return err
	case syntax.CutOff:
		return fmt.Errorf("line %d: %w", syntax.Line, errCutOff)
	case strings.Contains(syntax.Problem, "UTF-8") && doc.format != string(rdf.XML):
		return fmt.Errorf("%w: save it as UTF-8, or name its encoding with --encoding", err)
	}
	return fmt.Errorf("%w: mend the %s there, or get the file again", err, doc.format)
}

// take reports whether the statement was of use.
func (g *graph) take(m *meaning, s *rdf.Statement) bool {
	value := s.Object.Value
	switch m.role {
	case roleType:
		traits, known := traitsOf(value)
		g.mark(s, traits)
		return known
	case roleInScheme:
		g.mark(s, inScheme)
		return true
	case roleDeprecated:
		if bytes.EqualFold(value, []byte("true")) || string(value) == "1" {
			g.mark(s, isDeprecated)
		}
		return true
	case roleSubvocabulary:
		if s.Object.Kind == rdf.IRIKind {
			value = value[bytes.LastIndexAny(value, "/#")+1:]
		}
		geographic := bytes.HasPrefix(value, []byte("Geographical"))
		if geographic {
			g.mark(s, isPlace)
		}
		return geographic
	case roleLabel:
		if m.label == thesaurus.Preferred {
			g.mark(s, hasPreferredLabel)
		}
	case roleName:
		g.mark(s, hasName)
	case roleBroader, roleNarrower:
		g.mark(s, inHierarchy)
	case rolePlaceCode:
		g.mark(s, isPlace)
	case roleNotation:
		if string(s.Object.Datatype) == otherCode {
			m = &meaning{role: roleCode}
		}
	}
	return g.keep(m, s)
}

func (g *graph) keep(m *meaning, s *rdf.Statement) bool {
	f := fact{meaning: m}
	isText := s.Object.Kind == rdf.LiteralKind
	switch m.role {
	case roleLabel, roleNote:
	case roleMapping:
		if s.Object.Kind != rdf.IRIKind {
			return false
		}
		// What a mapping points to is only a string to us.
		isText = true
	case roleBroader, roleNarrower, roleRelated, roleReplacedBy:
		if isText {
			return false
		}
	default:
		if !isText {
			return false
		}
	}
	if isText && m.role.hasLanguage() {
		// The scheme's title is wanted in whatever language it comes.
		if f.language = g.language(s.Object.Lang); !f.language.kept && m.role != roleTitle {
			g.unwanted++
			if m.role == roleText {
				g.mark(s, isUnwanted)
			}
			return true
		}
	}
	f.subject = g.subject(s)
	if isText {
		f.text = g.store(s.Object.Value)
	} else {
		f.object = g.node(s.Object)
	}
	const blockSize = 4096
	last := len(g.facts) - 1
	if last < 0 || len(g.facts[last]) == blockSize {
		g.facts = append(g.facts, make([]fact, 0, blockSize))
		last++
	}
	g.facts[last] = append(g.facts[last], f)
	return true
}

func (g *graph) mark(s *rdf.Statement, t traits) {
	if t != 0 {
		id := g.subject(s)
		g.nodes[id].traits |= t
	}
}

func (g *graph) subject(s *rdf.Statement) nodeID {
	if s.Subject.Kind == rdf.BlankKind {
		return g.node(s.Subject)
	}
	if !bytes.Equal(s.Subject.Value, g.lastSubject) {
		g.lastID, g.lastSubject = g.node(s.Subject), append(g.lastSubject[:0], s.Subject.Value...)
	}
	return g.lastID
}

func (g *graph) node(term rdf.Term) nodeID {
	name, traits := term.Value, traits(0)
	if term.Kind == rdf.BlankKind {
		name, traits = fmt.Appendf(nil, "_:%d:%s", g.document, name), isBlank
	}
	if id, ok := g.ids[string(name)]; ok {
		return id
	}
	written := g.store(name)
	uri := g.canonicalURI(written)
	var id nodeID
	if uri != written {
		id = g.ids[uri]
	}
	if id == 0 {
		id = nodeID(len(g.nodes))
		g.nodes = append(g.nodes, node{uri, traits})
		g.ids[uri] = id
	}
	if uri != written {
		g.ids[written] = id
	}
	return id
}

func (g *graph) canonicalURI(iri string) string {
	if relative, ok := strings.CutPrefix(iri, relativeBase); ok {
		return thesaurus.MintURI(g.opts.Scheme, strings.TrimPrefix(relative, "#"))
	}
	return thesaurus.CanonicalURI(iri)
}

// store makes a string within a large block, which spares the collector
// millions of small objects.
func (g *graph) store(text []byte) string {
	if g.texts.Cap()-g.texts.Len() < len(text) {
		g.texts = strings.Builder{}
		g.texts.Grow(max(len(text), 64<<10))
	}
	start := g.texts.Len()
	g.texts.Write(text)
	return g.texts.String()[start:]
}
