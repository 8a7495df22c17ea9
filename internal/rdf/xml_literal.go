package rdf

import (
	"cmp"
	"encoding/xml"
	"maps"
	"slices"
	"strings"
)

// literalWriter spells the content of a parseType="Literal" element in
// exclusive canonical XML, less comments and processing instructions.
type literalWriter struct {
	*xmlTokens
	out                  strings.Builder
	inText, inAttributes *strings.Replacer
}

func (t *xmlTokens) xmlLiteral() (Term, error) {
	w := literalWriter{
		xmlTokens: t,
		inText:    strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;"),
		inAttributes: strings.NewReplacer(
			"&", "&amp;", "<", "&lt;", `"`, "&quot;", "\t", "&#x9;", "\n", "&#xA;", "\r", "&#xD;"),
	}
	err := w.content(map[string]string{"xml": xmlNS})
	return Typed(w.out.String(), NS+"XMLLiteral"), err
}

// content copies up to the end tag of the open element. declared holds the
// namespaces that the output has in force there.
func (w *literalWriter) content(declared map[string]string) error {
	for w.out.Len() <= MaxTextSize {
		token, err := w.next()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.EndElement:
			return nil
		case xml.CharData:
			w.out.WriteString(w.inText.Replace(string(token)))
		case *element:
			if err := w.element(token, declared); err != nil {
				return err
			}
		}
	}
	return errTooLong
}

func (w *literalWriter) element(e *element, declared map[string]string) error {
	used := map[string]bool{e.Name.Space: true}
	var attributes []xml.Attr
	for _, attr := range e.Attr {
		if _, declares := declaredPrefix(attr.Name); !declares {
			attributes = append(attributes, attr)
			if attr.Name.Space != "" {
				used[attr.Name.Space] = true
			}
		}
	}
	namespace := func(attr xml.Attr) string {
		if attr.Name.Space == "" {
			return ""
		}
		return w.namespaces[attr.Name.Space]
	}
	slices.SortFunc(attributes, func(a, b xml.Attr) int {
		return cmp.Or(cmp.Compare(namespace(a), namespace(b)), cmp.Compare(a.Name.Local, b.Name.Local))
	})

	w.out.WriteString("<" + written(e.Name))
	for _, prefix := range slices.Sorted(maps.Keys(used)) {
		if outer := declared[prefix]; outer != w.namespaces[prefix] {
			defer func() { declared[prefix] = outer }()
			declared[prefix] = w.namespaces[prefix]
			w.attribute(strings.TrimSuffix("xmlns:"+prefix, ":"), declared[prefix])
		}
	}
	for _, attr := range attributes {
		w.attribute(written(attr.Name), attr.Value)
	}
	w.out.WriteString(">")
	err := w.content(declared)
	w.out.WriteString("</" + written(e.Name) + ">")
	return err
}

func (w *literalWriter) attribute(name, value string) {
	w.out.WriteString(" " + name + `="` + w.inAttributes.Replace(value) + `"`)
}
