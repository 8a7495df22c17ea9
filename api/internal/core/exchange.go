package core

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"reflect"
	"strconv"
	"strings"
)

// Server is what a dialect is mounted on.
type Server struct {
	Mux     *http.ServeMux
	Ledger  *Ledger
	Log     *slog.Logger
	Version string
	// PublicURL is the address that clients use, without a final slash; "" if it is the one that they ask for.
	PublicURL string
	MaxBatch  int
}

// A Handler answers a request, or returns an error before it has written anything.
type Handler func(http.ResponseWriter, *http.Request, *Snapshot) error

// Handle adds a route whose errors are written by refuse.
func (s *Server) Handle(pattern string, handler Handler, refuse func(*Problem, http.ResponseWriter)) {
	s.Mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		if err := handler(w, r, From(r.Context())); err != nil {
			refuse(s.Explain(err), w)
		}
	})
}

// Explain returns what to tell the client of err, and logs it if the fault is the server's.
func (s *Server) Explain(err error) *Problem {
	if problem := AsProblem(err); problem != nil {
		return problem
	}
	s.Log.Error("request failed", "error", err)
	return Internal()
}

// TooMany is the problem of a batch over the limit.
func (s *Server) TooMany(what string) *Problem {
	return Problemf(http.StatusRequestEntityTooLarge, "more than %d %s: send fewer at a time, or start the server with a higher --max-batch", s.MaxBatch, what)
}

// Address is where the client finds the server.
func (s *Server) Address(r *http.Request) string {
	switch {
	case s.PublicURL != "":
		return s.PublicURL
	case r.Header.Get("X-Forwarded-Proto") == "https":
		return "https://" + r.Host
	}
	return "http://" + r.Host
}

// WriteJSON answers with status 200. It returns nil, to end a Handler with.
func WriteJSON[T any](w http.ResponseWriter, value T) error {
	writeJSON(w, http.StatusOK, "application/json", value)
	return nil
}

func writeJSON[T any](w http.ResponseWriter, status int, mediaType string, value T) {
	w.Header().Set("Content-Type", mediaType)
	w.WriteHeader(status)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // our types always encode, and a client that has gone cannot be told
}

type heldBody struct {
	io.ReadCloser
	content []byte
}

// SetBody gives a request the body that was read for it.
func SetBody(r *http.Request, content []byte) {
	r.Body = heldBody{io.NopCloser(bytes.NewReader(content)), content}
}

// Body returns what SetBody gave. It is valid until the request has been answered.
func Body(r *http.Request) []byte { return r.Body.(heldBody).content }

// ReadJSON decodes a request's body. Members that T lacks are passed over.
func ReadJSON[T any](r *http.Request) (T, error) { return ParseJSON[T]("the body", Body(r)) }

// ParseJSON decodes the part of a request that is called name.
func ParseJSON[T any](name string, data []byte) (value T, err error) {
	err = Unmarshal(data, &value)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if wrong.Field != "" {
			name = wrong.Field + " in " + name
		}
		return value, BadRequestf("%s must be %s, not a JSON %s", name, jsonKind(wrong.Type), wrong.Value)
	}
	if err != nil {
		return value, BadRequestf("%s is not JSON: %v", name, err)
	}
	return value, nil
}

// Unmarshal is json.Unmarshal for text that may have been saved with a byte order mark.
func Unmarshal(data []byte, value any) error {
	return json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), value)
}

func jsonKind(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Slice:
		return "a list"
	case reflect.Map, reflect.Struct:
		return "an object"
	case reflect.String:
		return "a string"
	}
	return "a number"
}

// Query returns the parameters in a request's address.
func Query(r *http.Request) url.Values {
	values := url.Values{}
	addPairs(values, r.URL.RawQuery)
	return values
}

// Form returns the fields of a posted form, plain or multipart, followed by the parameters in the address.
func Form(r *http.Request) (url.Values, error) {
	body, values := Body(r), url.Values{}
	if mediaType, params, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType != "multipart/form-data" {
		addPairs(values, string(body))
	} else if err := addParts(values, multipart.NewReader(bytes.NewReader(body), params["boundary"])); err != nil {
		return nil, BadRequestf("the form cannot be read: %v", err)
	}
	addPairs(values, r.URL.RawQuery)
	return values, nil
}

// mostFields bounds the memory that a form can take. No dialect has a tenth as many.
const mostFields = 100

// addPairs keeps a bare ";" or "%", as the servers that we stand in for do: url.ParseQuery would drop the field.
func addPairs(values url.Values, encoded string) {
	for range mostFields {
		var pair string
		if pair, encoded, _ = strings.Cut(encoded, "&"); pair != "" {
			name, value, _ := strings.Cut(pair, "=")
			values.Add(unescape(name), unescape(value))
		}
	}
}

func unescape(encoded string) string {
	plain := make([]byte, 0, len(encoded))
	for i := 0; i < len(encoded); i++ {
		c := encoded[i]
		if c == '+' {
			c = ' '
		} else if c == '%' && i+2 < len(encoded) {
			if code, err := strconv.ParseUint(encoded[i+1:i+3], 16, 8); err == nil {
				c, i = byte(code), i+2
			}
		}
		plain = append(plain, c)
	}
	return strings.ToValidUTF8(string(plain), "\uFFFD")
}

func addParts(values url.Values, parts *multipart.Reader) error {
	for range mostFields {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means that the form was cut off
			break
		}
		if err != nil {
			return err
		}
		value, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		values.Add(part.FormName(), strings.ToValidUTF8(string(value), "\uFFFD"))
	}
	return nil
}

// Number reads a parameter that must be a whole number of at least least. It is otherwise if absent.
func Number(values url.Values, name string, least, otherwise int) (int, error) {
	text := values.Get(name)
	if text == "" {
		return otherwise, nil
	}
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || int(n) < least {
		return 0, BadRequestf("%s must be a whole number, %d or more", name, least)
	}
	return int(n), nil
}
