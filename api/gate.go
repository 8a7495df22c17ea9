package api

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"winnow/api/internal/core"
	"winnow/api/internal/skosmos"
)

const (
	healthPath  = "/healthz"
	metricsPath = "/metrics"
)

// A gate is what every request passes on its way to a dialect.
type gate struct {
	Options
	live    *core.Live
	mux     *http.ServeMux
	origins origins
	metrics *metrics
	places  chan struct{} // holds one for each request in progress
	turns   chan struct{} // holds one for each request that has been read and is being worked on
}

// turnsPerCore leaves room for short requests to pass long ones, yet bounds the memory that work takes.
const turnsPerCore = 4

func newGate(opts Options, live *core.Live, allowed origins) *gate {
	g := &gate{
		Options: opts, live: live, origins: allowed, mux: http.NewServeMux(),
		places: make(chan struct{}, opts.MaxRequests), turns: make(chan struct{}, turnsPerCore*runtime.GOMAXPROCS(0)),
	}
	g.metrics = newMetrics(live, func() int { return len(g.places) })
	return g
}

func (g *gate) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	began := time.Now()
	header := w.Header()
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'")
	g.origins.allow(header, r)
	// The clients of Annif and Skosmos write their paths both ways.
	if len(r.URL.Path) > 1 {
		r.URL.Path, r.URL.RawPath = strings.TrimSuffix(r.URL.Path, "/"), strings.TrimSuffix(r.URL.RawPath, "/")
	}

	answer := newReply(w)
	defer recycle(answer.body)
	route := g.answer(answer, r)
	took := time.Since(began)
	g.metrics.observe(route, answer.status, took)
	// The path and the query stay out of the log: they may hold what someone is searching for.
	g.Log.LogAttrs(r.Context(), levelOf(r, answer.status), "request",
		slog.String("route", route), slog.Int("status", answer.status), slog.Int("bytes", answer.body.Len()),
		slog.Float64("ms", float64(took.Microseconds())/1000))
	answer.send(g.Timeout)
}

// isMonitoring reports the requests that are answered however busy the server is.
func isMonitoring(r *http.Request) bool { return r.URL.Path == healthPath || r.URL.Path == metricsPath }

func levelOf(r *http.Request, status int) slog.Level {
	switch {
	case status >= http.StatusInternalServerError:
		return slog.LevelError
	case status == http.StatusTooManyRequests:
		return slog.LevelWarn
	case isMonitoring(r):
		return slog.LevelDebug
	}
	return slog.LevelInfo
}

// answer returns the name of the route, which is one of a fixed few.
func (g *gate) answer(w *reply, r *http.Request) (route string) {
	switch {
	case r.Method == http.MethodOptions:
		g.origins.answerPreflight(w)
		return r.Method
	case r.ContentLength > g.MaxBody:
		return g.refuseBody(w, r, &http.MaxBytesError{Limit: g.MaxBody})
	case isMonitoring(r):
		return g.dispatch(w, r)
	}
	select {
	case g.places <- struct{}{}:
		defer func() { <-g.places }()
	default:
		w.Header().Set("Retry-After", "1")
		return g.refuse(w, r, core.Problemf(http.StatusTooManyRequests, "%d requests are in progress: try again in a second", g.MaxRequests))
	}

	// The body is read first, so that a slow client takes nobody's turn.
	body := buffers.Get().(*bytes.Buffer)
	defer recycle(body)
	if _, err := body.ReadFrom(http.MaxBytesReader(w.ResponseWriter, r.Body, g.MaxBody)); err != nil {
		return g.refuseBody(w, r, err)
	}
	core.SetBody(r, body.Bytes())
	g.turns <- struct{}{}
	defer func() { <-g.turns }()
	return g.dispatch(w, r)
}

func (g *gate) refuseBody(w *reply, r *http.Request, err error) (route string) {
	problem := core.BadRequestf("the body cannot be read: %v", err)
	if over, ok := errors.AsType[*http.MaxBytesError](err); ok {
		problem = core.Problemf(http.StatusRequestEntityTooLarge, "the body is over %d bytes: send less, or start the server with a higher --max-body", over.Limit)
	} else if errors.Is(err, os.ErrDeadlineExceeded) {
		problem = core.Problemf(http.StatusRequestTimeout, "the request took over %v to arrive: send it again", g.Timeout)
	}
	w.Header().Set("Connection", "close")
	return g.refuse(w, r, problem)
}

func (g *gate) dispatch(w *reply, r *http.Request) (route string) {
	snapshot := g.live.Hold()
	defer snapshot.Release()
	r = r.WithContext(core.NewContext(r.Context(), snapshot))
	defer func() {
		if cause := recover(); cause != nil {
			g.Log.Error("internal error; please report it", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			route = g.refuse(w, r, core.Internal())
		}
	}()
	g.mux.ServeHTTP(w, r)
	switch {
	case r.Pattern != "":
		return r.Pattern
	case w.status == http.StatusMethodNotAllowed:
		return g.refuse(w, r, core.Problemf(w.status, "this route takes %s", w.Header().Get("Allow")))
	}
	return g.refuse(w, r, core.Problemf(http.StatusNotFound, "there is no such route: see /api/v1/openapi.json"))
}

// refuse replaces whatever was written by a problem, in the form that the dialect's clients expect.
func (g *gate) refuse(w *reply, r *http.Request, problem *core.Problem) (route string) {
	w.body.Reset()
	if slices.ContainsFunc(skosmos.Roots(), func(root string) bool { return strings.HasPrefix(r.URL.Path, root) }) {
		problem.WriteText(w)
	} else {
		problem.Write(w)
	}
	_, pattern := g.mux.Handler(r)
	return cmp.Or(pattern, "none")
}

// A reply gathers an answer, so that a client who is slow to take it holds no place, turn or snapshot.
type reply struct {
	http.ResponseWriter
	status int
	body   *bytes.Buffer
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func newReply(w http.ResponseWriter) *reply {
	return &reply{w, http.StatusOK, buffers.Get().(*bytes.Buffer)}
}

func (r *reply) WriteHeader(status int)      { r.status = status }
func (r *reply) Write(p []byte) (int, error) { return r.body.Write(p) }

func (r *reply) send(timeout time.Duration) {
	if r.body.Len() > 0 {
		r.Header().Set("Content-Length", strconv.Itoa(r.body.Len()))
	}
	_ = http.NewResponseController(r.ResponseWriter).SetWriteDeadline(time.Now().Add(timeout))
	r.ResponseWriter.WriteHeader(r.status)
	_, _ = r.ResponseWriter.Write(r.body.Bytes())
}

func recycle(buffer *bytes.Buffer) {
	const largestKept = 64 << 10
	if buffer.Cap() <= largestKept {
		buffer.Reset()
		buffers.Put(buffer)
	}
}
