package rdf

import (
	"bytes"
	"fmt"
	"strings"
)

// schemeLength measures the "http:" that an absolute IRI starts with. It is 0
// for a relative one.
func schemeLength[T string | []byte](iri T) int {
	for i := range len(iri) {
		switch c := iri[i]; {
		case isLetter(c), i > 0 && (isDigit(c) || c == '+' || c == '-' || c == '.'):
		case i > 0 && c == ':':
			return i + 1
		default:
			return 0
		}
	}
	return 0
}

// reference is an IRI in the parts of RFC 3986, each with its delimiter.
type reference struct{ scheme, authority, path, query, fragment string }

func splitReference(iri string) (ref reference) {
	if i := strings.IndexByte(iri, '#'); i >= 0 {
		iri, ref.fragment = iri[:i], iri[i:]
	}
	if i := strings.IndexByte(iri, '?'); i >= 0 {
		iri, ref.query = iri[:i], iri[i:]
	}
	n := schemeLength(iri)
	ref.scheme, ref.path = iri[:n], iri[n:]
	if rest, ok := strings.CutPrefix(ref.path, "//"); ok {
		host, _, _ := strings.Cut(rest, "/")
		ref.authority, ref.path = ref.path[:2+len(host)], rest[len(host):]
	}
	return ref
}

// resolve follows RFC 3986, section 5.2. net/url will not do: it re-encodes
// what is not ASCII and drops an empty fragment, either of which makes another IRI.
func resolve(base string, iri []byte) ([]byte, error) {
	if schemeLength(iri) > 0 {
		return iri, nil
	}
	if schemeLength(base) == 0 {
		return nil, fmt.Errorf("the IRI %s is relative, and there is no base", excerpt(iri))
	}
	from, to := splitReference(base), splitReference(string(iri))
	switch {
	case to.authority != "":
		from.authority = to.authority
	case to.path == "":
		to.path = from.path
		if to.query == "" {
			to.query = from.query
		}
	case to.path[0] == '/':
	case from.authority != "" && from.path == "":
		to.path = "/" + to.path
	default:
		to.path = from.path[:strings.LastIndexByte(from.path, '/')+1] + to.path
	}
	out := append([]byte(from.scheme), from.authority...)
	out = append(out, withoutDotSegments(to.path)...)
	return append(append(out, to.query...), to.fragment...), nil
}

func withoutDotSegments(path string) []byte {
	var out []byte
	for path != "" {
		end := len(path)
		if i := strings.IndexByte(path[1:], '/'); i >= 0 {
			end = i + 1
		}
		segment := path[:end]
		path = path[end:]
		switch segment {
		case ".", "..":
			path = strings.TrimPrefix(path, "/")
		case "/..":
			out = out[:max(0, bytes.LastIndexByte(out, '/'))]
			fallthrough
		case "/.":
			if path == "" {
				path = "/"
			}
		default:
			out = append(out, segment...)
		}
	}
	return out
}
