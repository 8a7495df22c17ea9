// Package api serves winnow over HTTP: its own API, the dialects of Annif, Skosmos and the
// Reconciliation Service API, and one page. Each dialect is a subpackage that translates for the
// same core. This package holds what they have in common: limits, CORS, logs, metrics and stopping.
//
// This package is winnow's own, and no part of its stable Go API.
package api

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"winnow/api/internal/annif"
	"winnow/api/internal/core"
	"winnow/api/internal/native"
	"winnow/api/internal/page"
	"winnow/api/internal/reconcile"
	"winnow/api/internal/skosmos"
)

// The defaults of Options.
const (
	DefaultMaxBody     = 4 << 20
	DefaultMaxBatch    = 100
	DefaultMaxRequests = 256
	DefaultTimeout     = 30 * time.Second
	DefaultReload      = 2 * time.Second
)

const (
	headerTimeout = 10 * time.Second
	idleTimeout   = 2 * time.Minute
	longestHeader = 64 << 10
)

// Options configure a server. The zero value serves the default home, for reading, to any origin.
type Options struct {
	Home    string
	Version string
	// Token turns on the routes that record decisions, for those who send it.
	Token string
	// Origins, if any, are the only sites whose pages may call the server.
	Origins []string
	// PublicURL is the address that clients use, where a proxy changes it.
	PublicURL string

	MaxBody     int64 // bytes in a request's body
	MaxBatch    int   // records or queries in a request
	MaxRequests int   // requests in progress at once
	// Timeout is how long a client has to send a request, and again to take the answer.
	Timeout time.Duration
	// Reload is how often the home is looked at for a new vocabulary or model.
	Reload time.Duration

	// Log gets a line for each request, and never a client's text.
	Log *slog.Logger
}

func (o Options) settled() (Options, error) {
	o.Version = cmp.Or(o.Version, "devel")
	o.MaxBody = cmp.Or(o.MaxBody, DefaultMaxBody)
	o.MaxBatch = cmp.Or(o.MaxBatch, DefaultMaxBatch)
	o.MaxRequests = cmp.Or(o.MaxRequests, DefaultMaxRequests)
	o.Timeout = cmp.Or(o.Timeout, DefaultTimeout)
	o.Reload = cmp.Or(o.Reload, DefaultReload)
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	if _, ok := webAddress(o.PublicURL); o.PublicURL != "" && !ok {
		return o, fmt.Errorf("%q cannot be the public address: give one such as https://library.example.org/winnow", o.PublicURL)
	}
	o.PublicURL = strings.TrimRight(o.PublicURL, "/")
	return o, nil
}

func webAddress(text string) (*url.URL, bool) {
	u, err := url.Parse(text)
	return u, err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" && u.User == nil && u.RawQuery == "" && u.Fragment == ""
}

// Serve answers on listener until ctx ends, lets the requests in progress finish, and returns nil.
// It closes the listener.
func Serve(ctx context.Context, listener net.Listener, opts Options) error {
	defer listener.Close()
	opts, err := opts.settled()
	if err != nil {
		return err
	}
	origins, err := readOrigins(opts.Origins)
	if err != nil {
		return err
	}
	live, err := core.Open(opts.Home)
	if err != nil {
		return err
	}
	defer live.Close()
	ledger, err := core.OpenLedger(opts.Home, opts.Token)
	if err != nil {
		return err
	}
	defer ledger.Close()

	g := newGate(opts, live, origins)
	if err := g.mount(ledger); err != nil {
		return err
	}

	var watcher sync.WaitGroup
	defer watcher.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	watcher.Go(func() { live.Watch(ctx, opts.Reload, g.reloaded) })
	return g.run(ctx, listener)
}

func (g *gate) mount(ledger *core.Ledger) error {
	server := &core.Server{Mux: g.mux, Ledger: ledger, Log: g.Log, Version: g.Version, PublicURL: g.PublicURL, MaxBatch: g.MaxBatch}
	g.mux.Handle("GET "+metricsPath, g.metrics.handler())
	g.mux.HandleFunc("GET "+healthPath, func(w http.ResponseWriter, _ *http.Request) {
		_ = core.WriteJSON(w, map[string]string{"status": "ok"})
	})
	annif.Mount(server)
	skosmos.Mount(server)
	reconcile.Mount(server)
	page.Mount(server)
	return native.Mount(server)
}

func (g *gate) run(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:           g,
		ReadHeaderTimeout: min(headerTimeout, g.Timeout),
		ReadTimeout:       g.Timeout,
		WriteTimeout:      g.Timeout,
		IdleTimeout:       idleTimeout,
		MaxHeaderBytes:    longestHeader,
		ErrorLog:          slog.NewLogLogger(g.Log.Handler(), slog.LevelWarn),
	}
	defer server.Close()
	g.Log.Info("listening", "url", "http://"+listener.Addr().String(), "version", g.Version, "decisions", g.Token != "")
	g.noteStarter()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	g.Log.Info("stopping", "in_progress", len(g.places))
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*g.Timeout)
	defer cancel()
	if server.Shutdown(grace) != nil {
		g.Log.Warn("cutting off the requests that did not finish", "in_progress", len(g.places))
	}
	return nil
}

func (g *gate) noteStarter() {
	snapshot := g.live.Hold()
	defer snapshot.Release()
	if agrovoc, err := snapshot.Library.Scheme("agrovoc"); err == nil && agrovoc.Embedded() {
		g.Log.Info("using the starter descriptors: for all of AGROVOC, run `winnow vocab fetch agrovoc`", "concepts", agrovoc.Size())
	}
}

func (g *gate) reloaded(err error) {
	if err != nil {
		g.metrics.reloads.WithLabelValues("failed").Inc()
		g.Log.Error("reload failed: still answering from the earlier vocabularies and model", "error", err)
		return
	}
	g.metrics.reloads.WithLabelValues("done").Inc()
	g.Log.Info("reloaded")
}
